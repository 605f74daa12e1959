package fakesend

import (
	"errors"
	"fmt"
	"html"
	"maps"
	"slices"
	"strings"
)

// This is the core of Handlebars: values, comments, if, unless, each, with and
// Mustache's sections. The Handlebars libraries lex in a goroutine that a syntax
// error strands, and the Mustache ones have no if or each.

const maxSteps = 1_000_000

var (
	errTooLarge = errors.New("it grows too large")
	errLength   = errors.New(".length is not Mustache, which would print nothing; put the count into the data")
)

// output is a buffer that is limited to the maximum size of a mail.
type output struct {
	text  strings.Builder
	steps int
	renderStyle
}

func (o *output) Write(text []byte) (int, error) {
	if o.text.Len()+len(text) > maxMail {
		return 0, errTooLarge
	}
	return o.text.Write(text)
}

// substitute applies a send's legacy substitutions, the longest key first.
func substitute(text string, substitutions map[string]string) (string, error) {
	var pairs []string
	for _, key := range slices.Backward(slices.Sorted(maps.Keys(substitutions))) {
		if key != "" {
			pairs = append(pairs, key, substitutions[key])
		}
	}
	var out output
	_, err := strings.NewReplacer(pairs...).WriteString(&out, text)
	return out.text.String(), err
}

// renderStyle says how a part of a mail is rendered.
type renderStyle struct {
	html bool // Values are escaped.
	// mustacheOnly follows the real service's renderer, which has no helpers, else or this.
	mustacheOnly bool
}

func render(template string, data any, style renderStyle) (string, error) {
	p := parser{source: template, mustacheOnly: style.mustacheOnly}
	nodes, end, err := p.parse(0)
	if err != nil {
		return "", err
	}
	if end != "" {
		return "", fmt.Errorf("{{%s}} is outside a block", end)
	}
	out := output{renderStyle: style}
	err = out.run(nodes, []scope{{value: data}})
	return out.text.String(), err
}

// run writes nodes. The last of scopes is the innermost.
func (o *output) run(nodes []node, scopes []scope) error {
	for _, n := range nodes {
		o.steps++
		if o.steps > maxSteps {
			return errTooLarge
		}
		if err := o.runNode(n, scopes); err != nil {
			return err
		}
	}
	return nil
}

func (o *output) runNode(n node, scopes []scope) error {
	if n.block == "" && n.path == "" {
		_, err := o.Write([]byte(n.text))
		return err
	}
	value, err := o.lookup(n.path, scopes)
	if err != nil {
		return err
	}
	if n.block != "" {
		return o.runBlock(n, value, scopes)
	}
	text := o.format(value)
	if o.html && !n.raw {
		text = html.EscapeString(text)
	}
	_, err = o.Write([]byte(text))
	return err
}

func (o *output) runBlock(n node, value any, scopes []scope) error {
	if n.block == "if" || n.block == "unless" {
		if isTruthy(value) == (n.block == "if") {
			return o.run(n.body, scopes)
		}
		return o.run(n.otherwise, scopes)
	}
	inner := scopesOf(n.block, value)
	if len(inner) == 0 {
		return o.run(n.otherwise, scopes)
	}
	for _, next := range inner {
		if err := o.run(n.body, append(scopes, next)); err != nil {
			return err
		}
	}
	return nil
}
