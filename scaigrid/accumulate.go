package scaigrid

import (
	"bytes"
	"cmp"
	"encoding/json"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/scai-go/scai/internal/wire"
)

// CollectChat reads a stream to its end, and returns the whole answer.
func CollectChat(chunks iter.Seq2[ChatChunk, error]) (*ChatCompletion, error) {
	var answer ChatAccumulator
	for chunk, err := range chunks {
		if err != nil {
			return nil, err
		}
		answer.Add(chunk)
	}
	return answer.Completion(), nil
}

// ChatAccumulator puts the chunks of a stream together, for a caller who also wants
// to see each one. Its zero value is ready to use.
//
// Texts are joined, and so are the pieces of each tool call, which are told apart by
// their index as in OpenAI's format. Of keys that are not modelled, texts and lists
// are joined too, except for an id, a type or a name.
type ChatAccumulator struct {
	id, model string
	usage     TokenUsage
	choices   map[int]*gatheredChoice
}

// Add takes the next chunk.
func (a *ChatAccumulator) Add(chunk ChatChunk) {
	a.id = cmp.Or(a.id, chunk.ID)
	a.model = cmp.Or(a.model, chunk.Model)
	a.usage = cmp.Or(chunk.Usage, a.usage)
	if a.choices == nil {
		a.choices = map[int]*gatheredChoice{}
	}
	for _, piece := range chunk.Choices {
		if a.choices[piece.Index] == nil {
			a.choices[piece.Index] = &gatheredChoice{callsByIndex: map[json.Number]*gatheredValue{}}
		}
		a.choices[piece.Index].add(piece)
	}
}

// Completion returns the answer so far.
func (a *ChatAccumulator) Completion() *ChatCompletion {
	completion := &ChatCompletion{ID: a.id, Model: a.model, Usage: a.usage}
	for _, index := range slices.Sorted(maps.Keys(a.choices)) {
		choice := a.choices[index]
		completion.Choices = append(completion.Choices, ChatChoice{
			Index:        index,
			Message:      choice.message(),
			FinishReason: choice.finishReason,
		})
	}
	return completion
}

type gatheredChoice struct {
	role         ChatRole
	finishReason string
	toolCallID   string
	text         strings.Builder
	// parts has the content up to partedText bytes of text, once a piece has come as parts.
	parts      []json.RawMessage
	partedText int
	extra      gatheredValue

	calls        []*gatheredValue
	callsByIndex map[json.Number]*gatheredValue
}

func (g *gatheredChoice) add(piece ChatChunkChoice) {
	delta := piece.Delta
	g.role = cmp.Or(g.role, delta.Role)
	g.toolCallID = cmp.Or(g.toolCallID, delta.ToolCallID)
	g.finishReason = cmp.Or(piece.FinishReason, g.finishReason)
	if len(delta.Parts) > 0 {
		g.parts = append(g.partsSoFar(), delta.Parts...)
		g.partedText = g.text.Len() + len(delta.Content)
	}
	g.text.WriteString(delta.Content)
	for _, call := range delta.ToolCalls {
		g.toolCall(call).add("", call)
	}
	g.extra.addMembers(delta.Extra)
}

// partsSoFar adds to the parts the plain text that has followed them.
func (g *gatheredChoice) partsSoFar() []json.RawMessage {
	if rest := g.text.String()[g.partedText:]; rest != "" {
		return append(slices.Clip(g.parts), textPart(rest))
	}
	return g.parts
}

// toolCall finds the call that a piece belongs to. A new id starts a new call, since
// some providers give every call the same index, or none.
func (g *gatheredChoice) toolCall(piece json.RawMessage) *gatheredValue {
	place := struct {
		Index json.Number `json:"index"` // It takes a number in quotes too.
		ID    string      `json:"id"`
	}{Index: "0"}
	readable := json.Unmarshal(piece, &place) == nil
	call := g.callsByIndex[place.Index]
	if call == nil || !readable || call.hasAnotherID(place.ID) {
		call = new(gatheredValue)
		g.calls = append(g.calls, call)
		g.callsByIndex[place.Index] = call
	}
	return call
}

func (g *gatheredChoice) message() ChatMessage {
	message := ChatMessage{
		Role:       cmp.Or(g.role, ChatRoleAssistant),
		Content:    g.text.String(),
		ToolCallID: g.toolCallID,
	}
	if g.parts != nil {
		message.Parts = slices.Clone(g.partsSoFar())
	}
	for _, call := range g.calls {
		delete(call.members, "index") // It belongs to the stream.
		message.ToolCalls = append(message.ToolCalls, call.encode())
	}
	for key, value := range g.extra.members {
		isFilled := key == contentKey && (message.Content != "" || message.Parts != nil) ||
			key == "tool_calls" && message.ToolCalls != nil
		if !isFilled && key != "role" && key != "tool_call_id" {
			message.setExtra(key, value.encode())
		}
	}
	return message
}

// gatheredValue is a JSON value that arrives in pieces.
type gatheredValue struct {
	last    json.RawMessage // The latest piece that is not null, whose kind the value has.
	text    strings.Builder
	items   []json.RawMessage
	members map[string]*gatheredValue
}

// add takes a piece of the value at a key.
func (v *gatheredValue) add(key string, piece json.RawMessage) {
	piece = bytes.TrimSpace(piece)
	if len(piece) == 0 || string(piece) == "null" {
		return
	}
	v.last = piece
	var text string
	var items []json.RawMessage
	var members map[string]json.RawMessage
	switch {
	case json.Unmarshal(piece, &text) == nil:
		isLabel := key == "id" || key == "type" || key == "name"
		if !isLabel || v.text.String() != text {
			v.text.WriteString(text)
		}
	case json.Unmarshal(piece, &items) == nil:
		v.items = append(v.items, items...)
	case json.Unmarshal(piece, &members) == nil:
		v.addMembers(members)
	}
}

func (v *gatheredValue) addMembers(members map[string]json.RawMessage) {
	for key, piece := range members {
		if piece == nil { // The key was absent.
			continue
		}
		if v.members == nil {
			v.members = map[string]*gatheredValue{}
		}
		if v.members[key] == nil {
			v.members[key] = new(gatheredValue)
		}
		v.members[key].add(key, piece)
	}
}

func (v *gatheredValue) hasAnotherID(id string) bool {
	own := v.members["id"]
	return id != "" && own != nil && own.text.Len() > 0 && own.text.String() != id
}

func (v *gatheredValue) encode() json.RawMessage {
	var whole any
	switch {
	case v.last == nil:
	case v.last[0] == '"':
		whole = v.text.String()
	case v.last[0] == '[':
		whole = v.items
	case v.last[0] == '{':
		members := map[string]json.RawMessage{}
		for key, member := range v.members {
			members[key] = member.encode()
		}
		whole = members
	default:
		return v.last
	}
	encoded, _ := wire.Marshal(whole) // All of it has decoded.
	return encoded
}
