// Package sample makes a value that fits a JSON Schema, always the same one. It
// knows the keywords that tool definitions and structured output use.
package sample

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"
)

// maxSize bounds the work and the result, counted in values and characters.
const maxSize = 100_000

var (
	errTooLarge  = errors.New("a value for it would be too large")
	errRecursive = errors.New("it requires itself")
	errNothing   = errors.New("no value fits it")
)

// keywords is a schema, with each keyword still to be decoded.
type keywords map[string]json.RawMessage

// read decodes a keyword, which is left zero if it is absent or of another type.
func read[T any](schema keywords, name string) (value T, found bool) {
	err := json.Unmarshal(schema[name], &value)
	return value, err == nil
}

// JSON returns a value that fits the schema.
func JSON(schema json.RawMessage) (json.RawMessage, error) {
	s := &sampler{root: schema, following: map[string]bool{}}
	return s.value(schema, 0)
}

type sampler struct {
	root      json.RawMessage
	following map[string]bool // The references that lead to the present value.
	size      int
}

func (s *sampler) grow(size int) error {
	s.size += min(size, maxSize+1)
	if s.size > maxSize {
		return errTooLarge
	}
	return nil
}

// value fits one schema. Variants differ from each other where the schema allows
// it, so that a list's items are unique.
func (s *sampler) value(raw json.RawMessage, variant int) (json.RawMessage, error) {
	if len(raw) == 0 || string(raw) == "true" {
		raw = json.RawMessage("{}")
	}
	var schema keywords
	if json.Unmarshal(raw, &schema) != nil || schema == nil {
		return nil, errNothing
	}
	return s.fit(schema, variant)
}

func (s *sampler) fit(schema keywords, variant int) (json.RawMessage, error) {
	if err := s.grow(1); err != nil {
		return nil, err
	}
	if constant := schema["const"]; constant != nil {
		return constant, nil
	}
	if choices, _ := read[[]json.RawMessage](schema, "enum"); len(choices) > 0 {
		return choices[variant%len(choices)], nil
	}
	if ref, found := read[string](schema, "$ref"); found {
		return s.follow(ref, without(schema, "$ref"), variant)
	}
	if parts, found := read[[]keywords](schema, "allOf"); found {
		return s.allOf(parts, without(schema, "allOf"), variant)
	}
	for _, name := range []string{"anyOf", "oneOf"} {
		if branches, found := read[[]keywords](schema, name); found {
			return s.firstOf(branches, without(schema, name), variant)
		}
	}
	if types, found := read[[]json.RawMessage](schema, "type"); found {
		branches := make([]keywords, len(types))
		for i, name := range types {
			branches[i] = keywords{"type": name}
		}
		return s.firstOf(branches, without(schema, "type"), variant)
	}
	return s.ofType(schema, variant)
}

func (s *sampler) ofType(schema keywords, variant int) (json.RawMessage, error) {
	kind, _ := read[string](schema, "type")
	switch {
	case kind == "null":
		return json.RawMessage("null"), nil
	case kind == "boolean":
		return json.Marshal(variant%2 == 0)
	case kind == "integer" || kind == "number":
		return number(schema, kind == "integer", variant)
	case kind == "string":
		return s.text(schema, variant)
	case kind == "array" || kind == "" && schema["items"] != nil:
		return s.array(schema, variant)
	}
	return s.object(schema, variant)
}

func (s *sampler) follow(ref string, siblings keywords, variant int) (json.RawMessage, error) {
	if s.following[ref] {
		return nil, errRecursive
	}
	s.following[ref] = true
	defer delete(s.following, ref)
	target, err := s.resolve(ref)
	if err != nil {
		return nil, err
	}
	return s.fit(merge(target, siblings), variant)
}

var pointerEscapes = strings.NewReplacer("~1", "/", "~0", "~")

// resolve follows a JSON pointer within the schema. It fetches nothing.
func (s *sampler) resolve(ref string) (keywords, error) {
	unknown := fmt.Errorf("it has no %s", ref)
	pointer, err := url.PathUnescape(ref)
	steps := strings.Split(pointer, "/")
	if err != nil || steps[0] != "#" {
		return nil, unknown
	}
	raw := s.root
	for _, step := range steps[1:] {
		if err := s.grow(len(raw) / 1000); err != nil {
			return nil, err
		}
		raw = child(raw, pointerEscapes.Replace(step))
	}
	var target keywords
	if json.Unmarshal(raw, &target) != nil {
		return nil, unknown
	}
	return target, nil
}

func child(raw json.RawMessage, step string) json.RawMessage {
	var members keywords
	if json.Unmarshal(raw, &members) == nil {
		return members[step]
	}
	var items []json.RawMessage
	index, err := strconv.Atoi(step)
	if err != nil || json.Unmarshal(raw, &items) != nil || index < 0 || index >= len(items) {
		return nil
	}
	return items[index]
}

func (s *sampler) allOf(parts []keywords, merged keywords, variant int) (json.RawMessage, error) {
	for i := 0; i < len(parts); i++ {
		if err := s.grow(1); err != nil {
			return nil, err
		}
		part := parts[i]
		if ref, found := read[string](part, "$ref"); found {
			if s.following[ref] {
				return nil, errRecursive
			}
			target, err := s.resolve(ref)
			if err != nil {
				return nil, err
			}
			parts = append(parts, target)
			if len(parts) == 2 { // One reference alone, as generators write to add a description.
				return s.follow(ref, merge(merged, without(part, "$ref")), variant)
			}
		}
		nested, _ := read[[]keywords](part, "allOf")
		parts = append(parts, nested...)
		merged = merge(merged, without(without(part, "$ref"), "allOf"))
	}
	return s.fit(merged, variant)
}

// firstOf fits the first branch that can be fitted, and null only as a last resort.
func (s *sampler) firstOf(branches []keywords, shared keywords, variant int) (json.RawMessage, error) {
	var fallback json.RawMessage
	failure := errNothing
	for _, branch := range branches {
		value, err := s.fit(merge(shared, branch), variant)
		switch {
		case err != nil:
			failure = err
		case string(value) == "null":
			fallback = value
		default:
			return value, nil
		}
	}
	if fallback == nil {
		return nil, failure
	}
	return fallback, nil
}

func without(schema keywords, name string) keywords {
	rest := maps.Clone(schema)
	delete(rest, name)
	return rest
}

// merge joins two schemas' properties and required lists. Of other keywords, b's win.
func merge(a, b keywords) keywords {
	merged := keywords{}
	maps.Copy(merged, a)
	maps.Copy(merged, b)
	if a["properties"] != nil && b["properties"] != nil {
		properties := keywords{}
		for _, schema := range []keywords{a, b} {
			own, _ := read[keywords](schema, "properties")
			maps.Copy(properties, own)
		}
		merged["properties"], _ = json.Marshal(properties) // All of it has decoded.
	}
	if a["required"] != nil && b["required"] != nil {
		first, _ := read[[]string](a, "required")
		second, _ := read[[]string](b, "required")
		merged["required"], _ = json.Marshal(append(first, second...)) // Strings always encode.
	}
	return merged
}

// object has every property that can be fitted, and fails only for a required one.
func (s *sampler) object(schema keywords, variant int) (json.RawMessage, error) {
	properties, _ := read[keywords](schema, "properties")
	required, _ := read[[]string](schema, "required")
	most, limited := read[int](schema, "maxProperties")
	members := keywords{}
	for _, name := range required {
		property, declared := properties[name]
		if !declared && strings.HasPrefix(string(schema["additionalProperties"]), "{") {
			property = schema["additionalProperties"]
		}
		value, err := s.value(property, variant)
		if err != nil {
			return nil, err
		}
		members[name] = value
	}
	for _, name := range slices.Sorted(maps.Keys(properties)) {
		if members[name] != nil || limited && len(members) >= most {
			continue
		}
		if value, err := s.value(properties[name], variant); err == nil {
			members[name] = value
		}
	}
	return json.Marshal(members)
}

// array has one item if it may, and else as many as it must.
func (s *sampler) array(schema keywords, variant int) (json.RawMessage, error) {
	least, _ := read[int](schema, "minItems")
	prefix, found := read[[]json.RawMessage](schema, "prefixItems")
	if !found {
		prefix, _ = read[[]json.RawMessage](schema, "items") // Older drafts write a tuple so.
	}
	count := max(least, cmp.Or(len(prefix), 1))
	if most, found := read[int](schema, "maxItems"); found {
		count = min(count, most)
	}
	items := []json.RawMessage{}
	for i := range count {
		itemSchema := schema["items"]
		if i < len(prefix) {
			itemSchema = prefix[i]
		}
		item, err := s.value(itemSchema, variant+i)
		if err != nil && i < least {
			return nil, err
		}
		if err != nil {
			break
		}
		items = append(items, item)
	}
	return json.Marshal(items)
}
