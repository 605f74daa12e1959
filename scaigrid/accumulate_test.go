package scaigrid_test

import (
	"encoding/json"
	"io"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaigrid"
)

func collect(t *testing.T, events string) expect.Result[*scaigrid.ChatCompletion] {
	grid, _ := script(t, "200 "+events)
	return expect.Call(scaigrid.CollectChat(grid.StreamChat(t.Context(), question)))
}

func TestThePiecesOfAMessageArePutTogether(t *testing.T) {
	for _, test := range []struct {
		deltas []string
		want   string
	}{{
		deltas: []string{`{"role":"assistant","content":""}`, `{"content":"Be"}`, `{"content":"rn"}`, `{}`},
		want:   `"content":"Bern"`,
	}, {
		deltas: []string{`{"content":null,"reasoning":"Let "}`, `{"reasoning":"me"}`, `{"content":"a","reasoning":null}`},
		want:   `"content":"a","reasoning":"Let me"`,
	}, {
		deltas: []string{`{"content":"a"}`, `{"content":[` + image + `]}`, `{"content":"b"}`},
		want:   `"content":[{"type":"text","text":"a"},` + image + `,{"type":"text","text":"b"}]`,
	}, {
		deltas: []string{
			`{"content":null,"tool_calls":[{"index":0,"id":"a","type":"function","function":{"name":"f","arguments":""}}]}`,
			`{"tool_calls":[{"index":1,"id":"b","function":{"name":"g","arguments":"{}"}}]}`,
			`{"tool_calls":[{"index":0,"function":{"arguments":"{\"n\":1"}}]}`,
			`{"tool_calls":[{"index":0,"id":"a","type":"function","function":{"name":"f","arguments":"1}"}}]}`,
		},
		want: `"content":null,"tool_calls":[
			{"id":"a","type":"function","function":{"name":"f","arguments":"{\"n\":11}"}},
			{"id":"b","function":{"name":"g","arguments":"{}"}}]`,
	}, {
		deltas: []string{`{"content":"a","tool_calls":[{"id":"a","input":{}}]}`, `{"tool_calls":[{"id":"b","input":[]}]}`},
		want:   `"content":"a","tool_calls":[{"id":"a","input":{}},{"id":"b","input":[]}]`,
	}, {
		deltas: []string{
			`{"content":"a","tool_calls":[{"index":"0","id":"a","input":"b"}]}`,
			`{"tool_calls":[{"index":"0","input":"c"}]}`,
		},
		want: `"content":"a","tool_calls":[{"id":"a","input":"bc"}]`,
	}} {
		var events string
		for _, delta := range test.deltas {
			events += `data: {"choices":[{"delta":` + delta + "}]}\n\n"
		}
		message := collect(t, events+done).OK(t).Choices[0].Message
		sameJSON(t, string(expect.Call(json.Marshal(message)).OK(t)), `{"role":"assistant",`+test.want+`}`)
	}
}

func TestACollectedStreamIsTheWholeCompletionOrAnError(t *testing.T) {
	const events = `data: {"id":"c1","model":"m","choices":[{"index":1,"delta":{"content":"b"},"finish_reason":"length"}]}

data: {"choices":[{"index":0,"delta":{"content":"a"},"finish_reason":"stop"}]}

data: {"choices":[],"usage":{"total_tokens":3}}

`
	expect.Equal(t, collect(t, events+done).OK(t), &scaigrid.ChatCompletion{
		ID:    "c1",
		Model: "m",
		Usage: scaigrid.TokenUsage{TotalTokens: 3},
		Choices: []scaigrid.ChatChoice{
			{Index: 0, FinishReason: "stop", Message: scaigrid.ChatMessage{Role: "assistant", Content: "a"}},
			{Index: 1, FinishReason: "length", Message: scaigrid.ChatMessage{Role: "assistant", Content: "b"}},
		},
	})
	expect.Is(t, collect(t, events).Err(), io.ErrUnexpectedEOF)
}
