package scaigrid_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaigrid"
)

const image = `{"type":"image","url":"https://a.example/1.png"}`

func answering(message string) string {
	return `200 {"data":{"choices":[{"message":` + message + `}]}}`
}

// sameJSON ignores spaces and the order of keys.
func sameJSON(t *testing.T, got, want string) {
	t.Helper()
	decode := func(text string) (value any) {
		decoder := json.NewDecoder(strings.NewReader(text))
		decoder.UseNumber()
		expect.OK(t, decoder.Decode(&value))
		return value
	}
	expect.Equal(t, decode(got), decode(want))
}

func bodyOf(sent string) string {
	_, body, _ := strings.Cut(sent, " Bearer tok ")
	return body
}

func TestAMessageHasItsTextAndGoesBackAsItCame(t *testing.T) {
	for message, text := range map[string]string{
		`{"role":"assistant","content":"a: b"}`:                                                "a: b",
		`{"role":"assistant","content":[{"type":"text","text":"hi"}]}`:                         "hi",
		`{"content":[{"type":"text","text":"a","cite":1},` + image + `,"b"]}`:                  "ab",
		`{"content":[{"type":"reasoning","text":"hm"},{"type":"output_text","text":"hi"}]}`:    "hi",
		`{"role":"assistant","content":[]}`:                                                    "",
		`{"role":"assistant","content":""}`:                                                    "",
		`{"role":"critic","content":"hi","reasoning":{"signature":12345678901234567890123}}`:   "hi",
		`{"role":"assistant","content":"hi","refusal":null,"tool_calls":null}`:                 "hi",
		`{"role":"assistant","content":"hi","tool_calls":[]}`:                                  "hi",
		`{"role":"assistant","content":null,"tool_calls":[{"id":"1","thought":{"a":[1.50]}}]}`: "",
		`{"role":"assistant","tool_calls":[{"id":"1"}]}`:                                       "",
	} {
		grid, sent := script(t, answering(message))
		answer := expect.Call(grid.Chat(t.Context(), question)).OK(t)
		expect.Equal(t, answer.Text(), text)

		again := scaigrid.ChatRequest{Model: "m", Messages: []scaigrid.ChatMessage{answer.Choices[0].Message}}
		expect.Call(grid.Chat(t.Context(), again)).OK(t)
		sameJSON(t, bodyOf((*sent)[1]), `{"model":"m","messages":[`+message+`]}`)
	}
}

func TestContentThatCannotBeReadIsNoAnswer(t *testing.T) {
	grid, _ := script(t, answering(`{"content":{"text":"hi"}}`))
	expect.Call(grid.Chat(t.Context(), question)).Refused(t, 200, scai.CodeUnexpectedReply)
}

func TestAChangedTextReplacesTheTextOfTheParts(t *testing.T) {
	var message scaigrid.ChatMessage
	expect.OK(t, json.Unmarshal([]byte(`{"content":[`+image+`,{"type":"text","text":"secret"}]}`), &message))
	message.Content = "[removed]"
	sameJSON(t, string(expect.Call(json.Marshal(message)).OK(t)),
		`{"content":[{"type":"text","text":"[removed]"},`+image+`]}`)
}

func TestKeysAndPartsThatAreNotModelledAreSentStreamedOrNot(t *testing.T) {
	request := scaigrid.ChatRequest{
		Model:    "m",
		Messages: []scaigrid.ChatMessage{{Role: "user", Content: "What?", Parts: []json.RawMessage{[]byte(image)}}},
		Extra:    map[string]json.RawMessage{"effort": []byte(`"high"`), "model": []byte(`"x"`), "stream": []byte("true")},
	}
	const keys = `"model":"m","effort":"high",
		"messages":[{"role":"user","content":[{"type":"text","text":"What?"},` + image + `]}]`
	grid, sent := script(t, answering(`{"content":"a"}`), "200 "+piece("a")+done)
	expect.Call(grid.Chat(t.Context(), request)).OK(t)
	expect.All(grid.StreamChat(t.Context(), request)).OK(t)
	sameJSON(t, bodyOf((*sent)[0]), `{`+keys+`}`)
	sameJSON(t, bodyOf((*sent)[1]), `{"stream":true,`+keys+`}`)

	request.Extra["effort"] = []byte("high")
	expect.Says(t, expect.Call(grid.Chat(t.Context(), request)).Err(), `Extra["effort"] is not JSON`)
	expect.Equal(t, len(*sent), 2)
}
