package fakesend

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
)

// scope is the data that a block of a template sees.
type scope struct {
	value any
	// inherits lets a Mustache section find what the scope around it has. Handlebars' blocks do not.
	inherits bool
	// position has @index, @key, @first and @last, inside an each.
	position map[string]any
}

// scopesOf returns a scope for each time that an each, a with or a section runs its body.
func scopesOf(block string, value any) []scope {
	items, isList := value.([]any)
	object, _ := value.(map[string]any)
	var scopes []scope
	switch {
	case !isTruthy(value):
	case block == "each" && isList:
		for i, item := range items {
			scopes = append(scopes, scope{value: item, position: positionOf(i, len(items), number(i))})
		}
	case block == "each":
		for i, key := range slices.Sorted(maps.Keys(object)) {
			scopes = append(scopes, scope{value: object[key], position: positionOf(i, len(object), key)})
		}
	case block == "section" && isList:
		for _, item := range items {
			scopes = append(scopes, scope{value: item, inherits: true})
		}
	default:
		scopes = append(scopes, scope{value: value, inherits: block == "section"})
	}
	return scopes
}

func positionOf(index, count int, key any) map[string]any {
	return map[string]any{"index": number(index), "key": key, "first": index == 0, "last": index == count-1}
}

func number(n int) json.Number { return json.Number(strconv.Itoa(n)) }

func isTruthy(value any) bool {
	switch value := value.(type) {
	case []any:
		return len(value) > 0
	case json.Number:
		n, _ := value.Float64() // One that is out of range is infinite.
		return n != 0
	}
	return value != nil && value != false && value != ""
}

// lookup returns the value at a path such as user.name, ../title or @index, or nil.
func (s renderStyle) lookup(path string, scopes []scope) (any, error) {
	if s.mustacheOnly && (strings.HasPrefix(path, "../") || strings.HasPrefix(path, "@")) {
		return nil, fmt.Errorf("{{%.80s}} is not Mustache; a section finds an outer value by its name", path)
	}
	for strings.HasPrefix(path, "../") {
		if len(scopes) == 1 {
			return nil, nil
		}
		path = strings.TrimPrefix(path, "../")
		scopes = scopes[:len(scopes)-1]
	}
	innermost := scopes[len(scopes)-1].value
	keys := strings.Split(path, ".")
	switch first := keys[0]; {
	case path == ".":
		return innermost, nil
	case first == "this" && !s.mustacheOnly:
		return s.follow(innermost, keys[1:])
	case first == "@root":
		return s.follow(scopes[0].value, keys[1:])
	case strings.HasPrefix(first, "@"):
		return nearestPosition(scopes)[first[1:]], nil
	}
	return s.follow(holderOf(keys[0], scopes), keys)
}

func nearestPosition(scopes []scope) map[string]any {
	for _, scope := range slices.Backward(scopes) {
		if scope.position != nil {
			return scope.position
		}
	}
	return nil
}

// holderOf returns the value of the innermost scope that has a key, as far as the scopes inherit.
func holderOf(key string, scopes []scope) any {
	for _, scope := range slices.Backward(scopes) {
		object, _ := scope.value.(map[string]any)
		if _, found := object[key]; found || !scope.inherits {
			return scope.value
		}
	}
	return nil
}

func (s renderStyle) follow(value any, keys []string) (any, error) {
	for _, key := range keys {
		length, hasLength := lengthOf(value)
		switch {
		case key != "length" || !hasLength:
			value = member(value, strings.Trim(key, "[]"))
		case s.mustacheOnly:
			return nil, errLength
		default:
			value = number(length)
		}
	}
	return value, nil
}

func lengthOf(value any) (length int, hasLength bool) {
	switch value := value.(type) {
	case []any:
		return len(value), true
	case string:
		return len(utf16.Encode([]rune(value))), true // As JavaScript counts.
	}
	return 0, false
}

// member returns a field of an object or an item of a list, or nil.
func member(value any, key string) any {
	items, _ := value.([]any)
	if i, err := strconv.Atoi(key); err == nil && i >= 0 && i < len(items) {
		return items[i]
	}
	object, _ := value.(map[string]any)
	return object[key]
}
