package fakegrid

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

// argumentsPiece is how many characters of a tool's arguments make one token.
const argumentsPiece = 8

var errEnough = errors.New("the answer has reached max_tokens")

// Writer takes one choice of an answer from a script. Each piece is a token, and in
// a stream a chunk.
type Writer struct {
	ctx       context.Context //nolint:containedctx // It is the script's, and ends the writing.
	stop      context.CancelCauseFunc
	deliver   func(delta scaigrid.ChatMessage) error
	maxTokens int

	said         strings.Builder
	tokens       int
	toolCalls    int
	finishReason string
}

// Say adds one piece of text.
func (w *Writer) Say(piece string) {
	if piece != "" {
		w.write(scaigrid.ChatMessage{Content: piece})
	}
}

// SayWords adds a string word by word.
func (w *Writer) SayWords(text string) {
	for word := range strings.SplitAfterSeq(text, " ") {
		w.Say(word)
	}
}

// CallTool adds a tool call as OpenAI streams one: its id and name, and then its
// arguments in pieces. An empty id is made up.
func (w *Writer) CallTool(id, name, arguments string) {
	index := w.toolCalls
	w.toolCalls++
	w.writeToolPiece(fake.Object{
		"index":    index,
		"id":       cmp.Or(id, fake.ID("call_")),
		"type":     "function",
		"function": fake.Object{"name": name, "arguments": ""},
	})
	for piece := range slices.Chunk([]rune(arguments), argumentsPiece) {
		w.writeToolPiece(fake.Object{"index": index, "function": fake.Object{"arguments": string(piece)}})
	}
}

// Finish sets the finish reason, in place of "stop" or "tool_calls".
func (w *Writer) Finish(reason string) { w.finishReason = reason }

func (w *Writer) writeToolPiece(piece fake.Object) {
	var content json.RawMessage // OpenAI's first delta has a null content, and the others none.
	if w.tokens == 0 {
		content = encode(nil)
	}
	w.write(scaigrid.ChatMessage{
		ToolCalls: []json.RawMessage{encode(piece)},
		Extra:     map[string]json.RawMessage{"content": content},
	})
}

func (w *Writer) write(delta scaigrid.ChatMessage) {
	if w.ctx.Err() != nil {
		return
	}
	if w.tokens == w.maxTokens {
		w.stop(errEnough)
		return
	}
	if w.tokens == 0 {
		delta.Role = scaigrid.ChatRoleAssistant
	}
	w.tokens++
	w.said.WriteString(delta.Content)
	if err := w.deliver(delta); err != nil {
		w.stop(err)
	}
}

// outcome returns the finish reason, given what the script returned.
func (w *Writer) outcome(scriptErr error) (string, error) {
	err := fake.FirstError(context.Cause(w.ctx), scriptErr)
	switch {
	case errors.Is(err, errEnough):
		return "length", nil
	case err != nil:
		return "", err
	case w.finishReason != "":
		return w.finishReason, nil
	case w.toolCalls > 0:
		return "tool_calls", nil
	}
	return "stop", nil
}
