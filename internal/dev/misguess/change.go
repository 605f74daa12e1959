package misguess

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/scai-go/scai/internal/spec"
)

// Respellings returns a field's value in each of its other spellings.
func Respellings(field Field, value any) []any {
	schema := field.Schema
	if schema.Extensions["x-go-type"] != nil || len(schema.Type.Slice()) > 1 && !schema.Type.Includes("null") {
		return nil // Its type has spellings of its own.
	}
	switch value := value.(type) {
	case bool:
		if value {
			return []any{1, "true"}
		}
		return []any{0, "false"}
	case json.Number:
		if schema.Type.Includes("integer") {
			return []any{value.String(), value + ".0"}
		}
		if schema.Type.Includes("number") {
			return []any{value.String()}
		}
	case string:
		return respellText(field, value)
	case []any:
		if len(value) != 1 || schema.Items == nil || !schema.Items.Value.Type.Is("string") {
			return nil
		}
		if text, ok := value[0].(string); ok && text != "" && !strings.ContainsAny(text, ", ") {
			return []any{text}
		}
	}
	return nil
}

func respellText(field Field, text string) []any {
	if field.Schema.Format == "date-time" {
		at, err := time.Parse(time.RFC3339, text)
		if err != nil {
			return nil
		}
		return []any{json.Number(fmt.Sprintf("%d.%09d", at.Unix(), at.Nanosecond()))}
	}
	_, err := strconv.ParseUint(text, 10, 64)
	isID := strings.HasSuffix(field.Path[len(field.Path)-1], "id")
	if err != nil || text[0] == '0' || !field.Schema.Type.Includes("string") || field.DecidesAccess && !isID {
		return nil
	}
	return []any{json.Number(text)}
}

// Garbled returns a value that a field cannot hold, or nil if it holds anything.
func Garbled(field Field) any {
	schema := field.Schema
	isFreeForm := schema.Type.Includes("object") && len(schema.Properties) == 0
	isDocument := schema.Extensions["x-keep-unknown"] == "lenient"
	switch {
	case schema.Type == nil || schema.Extensions["x-go-type"] != nil || isDocument:
		return nil
	case isFreeForm && schema.AdditionalProperties.Schema == nil:
		return nil
	case schema.Type.Includes("object"):
		return true
	}
	return map[string]any{"unforeseen": []any{true}}
}

// Renamed returns a reply that has a field under a name that we do not know.
func Renamed(reply any, field Field) any {
	elsewhere := slices.Clone(field.Path)
	elsewhere[len(elsewhere)-1] = "unforeseen"
	return With(With(reply, field.Path, nil), elsewhere, Get(reply, field.Path))
}

// Rewrappings returns a reply's object or list in each other wrapper, without paging.
func Rewrappings(op spec.Operation, reply any) []any {
	path, schema := Payload(op)
	payload := Get(reply, path)
	wrappers := [][]string{nil, {"data"}}
	if op.Extensions["x-list"] != nil {
		wrappers = append(wrappers, []string{"items"}, []string{"data", "items"}, []string{"records"})
	} else if schema.Properties["data"] != nil && len(path) == 0 {
		return nil // Nothing tells a wrapper from the object's own data.
	}

	var replies []any
	for _, wrapper := range wrappers {
		if !slices.Equal(wrapper, path) {
			replies = append(replies, With(nil, wrapper, payload))
		}
	}
	return replies
}

// Harmless changes all that it can of a reply without changing what it says: the spelling
// of each guessed field, and the wrapper of an object or of a list that is not paged.
func Harmless(op spec.Operation, reply any) any {
	for _, field := range Fields(op, reply) {
		spellings := Respellings(field, Get(reply, field.Path))
		if field.Guessed && len(spellings) > 0 {
			reply = With(reply, field.Path, spellings[0])
		}
	}
	list, _ := op.Extensions["x-list"].(map[string]any)
	wrappings := Rewrappings(op, reply)
	if op.Text("x-evidence") == "documented" || list["paging"] != nil || len(wrappings) == 0 {
		return reply
	}
	return wrappings[len(wrappings)-1]
}
