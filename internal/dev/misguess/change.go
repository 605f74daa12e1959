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
	if len(schema.Type.Slice()) > 1 && !schema.Type.Includes("null") {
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
		return respellString(field, value)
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

func respellString(field Field, text string) []any {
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

// Unreadable returns values that a field cannot hold.
func Unreadable(field Field) []any {
	schema := field.Schema
	isFreeForm := schema.Type.Includes("object") && len(schema.Properties) == 0
	unknownObject := map[string]any{"unforeseen": []any{true}}
	switch {
	case schema.Type == nil:
		return nil
	case isFreeForm && schema.AdditionalProperties.Schema == nil:
		return nil
	case schema.Type.Includes("object"):
		return []any{true}
	case schema.Format == "date-time":
		return []any{unknownObject, "next week", 1_800_000_000_000, 3600}
	case schema.Type.Includes("boolean"):
		return []any{unknownObject, "always", 2}
	case schema.Type.Includes("integer") && !schema.Type.Includes("string"):
		return []any{unknownObject, "many", 1.5}
	case schema.Type.Includes("array") && schema.Items.Value.Type.Is("string"):
		return []any{unknownObject, "a, b"}
	}
	return []any{unknownObject}
}

// Rewrappings returns a reply's object or list in each other wrapper, without paging.
func Rewrappings(op spec.Operation, reply any) []any {
	path, _ := Payload(op)
	payload := Get(reply, path)
	wrappers := [][]string{nil, {"data"}}
	if op.Extensions["x-list"] != nil {
		wrappers = append(wrappers, []string{"items"}, []string{"data", "items"}, []string{"records"})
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
