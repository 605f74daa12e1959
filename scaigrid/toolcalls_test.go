package scaigrid_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaigrid"
)

// part is a piece of a tool call. Label holds its index and id, each with a comma after it.
func part(label, name, arguments string) string {
	return fmt.Sprintf(`{%s"function":{"name":%q,"arguments":%q}}`, label, name, arguments)
}

func TestStreamedToolCallsStayApart(t *testing.T) {
	const zero, one, a, b = `"index":0,`, `"index":1,`, `"id":"a",`, `"id":"b",`
	tests := map[string]struct{ pieces, want []string }{
		"other names, one index": {
			[]string{part(zero, "f", `{"n":1}`), part(zero, "g", `{"n":2}`)},
			[]string{`f {"n":1}`, `g {"n":2}`},
		},
		"other names, no index or arguments": {
			[]string{part("", "f", ""), part("", "g", "")},
			[]string{"f ", "g "},
		},
		"one name, twice": {
			[]string{part("", "f", `{"n":1}`), part("", "f", `{"n":`), part("", "", `2}`)},
			[]string{`f {"n":1}`, `f {"n":2}`},
		},
		"one name, each time before its arguments": {
			[]string{part("", "f", ""), part("", "", "{}"), part("", "f", ""), part("", "", "{}")},
			[]string{"f {}", "f {}"},
		},
		"the name in every piece": {
			[]string{part("", "f", `{"a":`), part("", "f", `{"b":1}`), part("", "f", "}"), part("", "f", "")},
			[]string{`f {"a":{"b":1}}`},
		},
		"a name in pieces": {
			[]string{part(zero+a, "get_", ""), part(zero, "time", "{}")},
			[]string{"get_time {}"},
		},
		"an id for the first only": {
			[]string{part(zero+a, "f", "{}"), part(zero, "g", "{}")},
			[]string{"f {}", "g {}"},
		},
		"an id for the second only": {
			[]string{part(zero, "f", "{}"), part(zero+b, "g", "{}")},
			[]string{"f {}", "g {}"},
		},
		"interleaved by id": {
			[]string{part(a, "f", `{"n":`), part(b, "g", `{"n":`), part(a, "", "1}"), part(b, "", "2}")},
			[]string{`f {"n":1}`, `g {"n":2}`},
		},
		"interleaved by index": {
			[]string{part(zero, "f", `{"n":`), part(one, "f", `{"n":`), part("", "", "1}"), part(one, "", "2}")},
			[]string{`f {"n":1}`, `f {"n":2}`},
		},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			var got []string
			for _, raw := range collectToolCalls(t, test.pieces...) {
				var call struct {
					Function struct{ Name, Arguments string }
				}
				expect.OK(t, json.Unmarshal(raw, &call))
				got = append(got, call.Function.Name+" "+call.Function.Arguments)
			}
			expect.Equal(t, got, test.want)
		})
	}
}

func TestToolCallsWhoseArgumentsAreObjectsStayApart(t *testing.T) {
	first := `{"function":{"arguments":{"n":1},"name":"f"}}`
	second := `{"function":{"arguments":{"n":2},"name":"f"}}`
	expect.Equal(t, collectToolCalls(t, first, second), []json.RawMessage{[]byte(first), []byte(second)})
}

func collectToolCalls(t *testing.T, pieces ...string) []json.RawMessage {
	var events string
	for _, piece := range pieces {
		events += `data: {"choices":[{"delta":{"tool_calls":[` + piece + "]}}]}\n\n"
	}
	return collect(t, events+done).OK(t).Choices[0].Message.ToolCalls
}

func TestTextGoesByIndexAndNotByPosition(t *testing.T) {
	second := scaigrid.ChatMessage{Content: "second"}
	first := scaigrid.ChatMessage{Content: "first"}
	completion := scaigrid.ChatCompletion{Choices: []scaigrid.ChatChoice{{Index: 1, Message: second}, {Message: first}}}
	expect.Equal(t, completion.Text(), "first")

	chunk := scaigrid.ChatChunk{Choices: []scaigrid.ChatChunkChoice{{Index: 1, Delta: second}}}
	expect.Equal(t, chunk.Text(), "")
	chunk.Choices = append(chunk.Choices, scaigrid.ChatChunkChoice{Delta: first})
	expect.Equal(t, chunk.Text(), "first")
}
