package scaigrid

import (
	"encoding/json"
	"slices"
	"strings"
)

// toolCalls joins the streamed pieces of tool calls. Some providers give every call the same
// index or none, some give no id, and some repeat the name in every piece.
type toolCalls []*toolCall

type toolCall struct {
	index string
	value gatheredValue
	// repeatedName is a piece that named the function again after its arguments were complete.
	// It begins another call only if more arguments follow.
	repeatedName json.RawMessage
}

// toolCallPiece is what tells the pieces of different calls apart.
type toolCallPiece struct {
	index, id, name string
	arguments       *gatheredValue
}

func readToolCallPiece(raw json.RawMessage) toolCallPiece {
	var value gatheredValue
	value.add("", raw)
	index := strings.Trim(string(value.at("index").last), `"`) // It may be a number in quotes.
	if index == "" {
		index = "0"
	}
	return toolCallPiece{
		index:     index,
		id:        value.at("id").text.String(),
		name:      value.at("function", "name").text.String(),
		arguments: value.at("function", "arguments"),
	}
}

func (p toolCallPiece) opensArguments() bool {
	text := strings.TrimSpace(p.arguments.text.String())
	return strings.HasPrefix(text, "{") || p.arguments.isWholeObject()
}

func (calls *toolCalls) add(raw json.RawMessage) {
	piece := readToolCallPiece(raw)
	call := calls.find(piece)
	switch {
	case call == nil:
		call = calls.start(piece.index)
	case piece.id != "" && piece.id == call.id():
	case call.hasAnotherName(piece.name):
		call = calls.start(piece.index)
	case piece.opensArguments() && call.arguments().isWholeObject():
		name := call.repeatedName
		call = calls.start(piece.index)
		if piece.name == "" {
			call.value.add("", name)
		}
	case piece.name != "" && call.arguments().isWholeObject():
		call.repeatedName = raw
	}
	call.value.add("", raw)
}

// find returns the latest call that has the piece's index and no other id, or nil.
func (calls *toolCalls) find(piece toolCallPiece) *toolCall {
	for _, call := range slices.Backward(*calls) {
		hasAnotherID := piece.id != "" && call.id() != "" && call.id() != piece.id
		if call.index == piece.index && !hasAnotherID {
			return call
		}
	}
	return nil
}

func (calls *toolCalls) start(index string) *toolCall {
	call := &toolCall{index: index}
	*calls = append(*calls, call)
	return call
}

func (calls *toolCalls) encode() []json.RawMessage {
	var encoded []json.RawMessage
	for _, call := range *calls {
		delete(call.value.members, "index") // It belongs to the stream.
		encoded = append(encoded, call.value.encode())
	}
	return encoded
}

func (c *toolCall) id() string { return c.value.at("id").text.String() }

func (c *toolCall) arguments() *gatheredValue { return c.value.at("function", "arguments") }

// hasAnotherName reports whether name is not this call's. In OpenAI's format, where each call
// has an id, a name can arrive in pieces before the arguments.
func (c *toolCall) hasAnotherName(name string) bool {
	own := c.value.at("function", "name").text.String()
	mayGrow := c.id() != "" && c.arguments().text.Len() == 0 && !c.arguments().isWholeObject()
	return name != "" && own != "" && name != own && !mayGrow
}
