package fakesend

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

const maxDepth = 50

var (
	tagShape   = regexp.MustCompile(`(?s)\{\{!--.*?--\}\}|\{\{\{.*?\}\}\}|\{\{.*?\}\}`)
	valueShape = regexp.MustCompile(`^(\.\./)*@?[^>@~/]+$`)
	helpers    = []string{"#if", "#unless", "#each", "#with"}
)

// node is literal text, a value, or a block with its two branches.
type node struct {
	text      string
	path      string // Of a value, or of what a block tests.
	raw       bool   // The value is not escaped.
	block     string // "section", or the name of a helper.
	body      []node
	otherwise []node
}

// parser consumes the source of a template.
type parser struct {
	source       string
	mustacheOnly bool
}

// parse reads up to an else, a closing tag or the end, and says which.
func (p *parser) parse(depth int) (nodes []node, end string, err error) {
	for {
		at := tagShape.FindStringIndex(p.source)
		if at == nil {
			return append(nodes, node{text: p.source}), "", nil
		}
		nodes = append(nodes, node{text: p.source[:at[0]]})
		whole := p.source[at[0]:at[1]]
		p.source = p.source[at[1]:]

		tag := strings.Trim(whole, "{} \t\n")
		words := strings.Fields(tag)
		isHelper := len(words) == 2 && slices.Contains(helpers, words[0])
		isSection := len(words) == 1 && strings.ContainsAny(tag[:1], "#^")
		switch {
		case strings.HasPrefix(tag, "!"):
		case strings.HasPrefix(tag, "/"), tag == "else" && !p.mustacheOnly:
			return nodes, tag, nil
		case isHelper && p.mustacheOnly:
			return nil, "", fmt.Errorf("%.80s is not Mustache; use a section, such as {{#name}}", whole)
		case isHelper || isSection:
			block, err := p.parseBlock(words, depth+1)
			if err != nil {
				return nil, "", err
			}
			nodes = append(nodes, block)
		case strings.HasPrefix(tag, "&"):
			nodes = append(nodes, node{path: strings.TrimSpace(tag[1:]), raw: true})
		case len(words) == 1 && valueShape.MatchString(tag):
			nodes = append(nodes, node{path: tag, raw: strings.HasPrefix(whole, "{{{")})
		default:
			return nil, "", fmt.Errorf("the fake does not know %.80s", whole)
		}
	}
}

func (p *parser) parseBlock(words []string, depth int) (node, error) {
	if depth > maxDepth {
		return node{}, errTooLarge
	}
	name := words[0][1:]
	block := node{block: "section", path: name}
	if len(words) == 2 {
		block = node{block: name, path: words[1]}
	} else if words[0][0] == '^' {
		block.block = "unless"
	}

	body, end, err := p.parse(depth)
	if err != nil {
		return node{}, err
	}
	block.body = body
	if end == "else" {
		block.otherwise, end, err = p.parse(depth)
		if err != nil {
			return node{}, err
		}
	}
	if end != "/"+name {
		return node{}, fmt.Errorf("{{%.80s}} is not closed", words[0])
	}
	return block, nil
}
