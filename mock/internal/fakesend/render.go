package fakesend

import (
	"encoding/json"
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

var errTooLarge = errors.New("it grows too large")

// output refuses to grow beyond the size of a mail.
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
	err = out.run(nodes, []any{data})
	return out.text.String(), err
}

// run writes nodes. The last of scopes is the innermost.
func (o *output) run(nodes []node, scopes []any) error {
	for _, n := range nodes {
		o.steps++
		if o.steps > maxSteps {
			return errTooLarge
		}
		var err error
		switch {
		case n.block != "":
			err = o.runBlock(n, scopes)
		case n.path == "":
			_, err = o.Write([]byte(n.text))
		default:
			err = o.writeValue(o.lookup(n.path, scopes), n.raw)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (o *output) writeValue(value any, raw bool) error {
	if value == nil {
		return nil
	}
	text := fmt.Sprint(value)
	if o.html && !raw {
		text = html.EscapeString(text)
	}
	_, err := o.Write([]byte(text))
	return err
}

func (o *output) runBlock(n node, scopes []any) error {
	value := o.lookup(n.path, scopes)
	items, isList := value.([]any)
	object, isObject := value.(map[string]any)
	runsBody := isTruthy(value)
	if n.block == "unless" {
		runsBody = !runsBody
	}
	switch {
	case !runsBody:
		return o.run(n.otherwise, scopes)
	case n.block == "if" || n.block == "unless":
		return o.run(n.body, scopes)
	case n.block == "each" && isObject:
		for _, key := range slices.Sorted(maps.Keys(object)) {
			items = append(items, object[key])
		}
	case n.block == "with" || !isList:
		items = []any{value}
	}
	for _, item := range items {
		if err := o.run(n.body, append(scopes, item)); err != nil {
			return err
		}
	}
	return nil
}

func isTruthy(value any) bool {
	if items, isList := value.([]any); isList {
		return len(items) > 0
	}
	return value != nil && value != false && value != "" && value != json.Number("0")
}

// lookup follows a dotted path from the innermost scope that has its first key.
func (o *output) lookup(path string, scopes []any) any {
	if path == "." || (path == "this" && !o.mustacheOnly) {
		return scopes[len(scopes)-1]
	}
	if !o.mustacheOnly {
		path = strings.TrimPrefix(path, "this.")
	}
	keys := strings.Split(path, ".")
	for _, scope := range slices.Backward(scopes) {
		if member(scope, keys[0]) == nil {
			continue
		}
		value := scope
		for _, key := range keys {
			value = member(value, key)
		}
		return value
	}
	return nil
}

// member returns nil if the value is no object, or lacks the key.
func member(value any, key string) any {
	object, _ := value.(map[string]any)
	return object[key]
}
