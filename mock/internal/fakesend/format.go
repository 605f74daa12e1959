package fakesend

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// format returns the text of a value in a template.
func (s renderStyle) format(value any) string {
	switch value.(type) {
	case []any, map[string]any:
		if s.mustacheOnly {
			return asPython(value)
		}
	}
	return asJavaScript(value)
}

// asJavaScript writes a value as Handlebars does.
func asJavaScript(value any) string {
	switch value := value.(type) {
	case nil:
		return ""
	case map[string]any:
		return "[object Object]"
	case []any:
		return joinItems(value, asJavaScript, ",")
	}
	return fmt.Sprint(value)
}

// asPython writes a value as chevron does, the Mustache library that the vendor names.
func asPython(value any) string {
	switch value := value.(type) {
	case nil:
		return "None"
	case bool:
		return map[bool]string{true: "True", false: "False"}[value]
	case string:
		return "'" + value + "'"
	case []any:
		return "[" + joinItems(value, asPython, ", ") + "]"
	case map[string]any:
		entry := func(key string) string { return asPython(key) + ": " + asPython(value[key]) }
		return "{" + joinItems(slices.Sorted(maps.Keys(value)), entry, ", ") + "}"
	}
	return fmt.Sprint(value)
}

func joinItems[T any](items []T, format func(T) string, separator string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = format(item)
	}
	return strings.Join(texts, separator)
}
