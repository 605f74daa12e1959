package scaigrid

import (
	"cmp"
	"encoding/json"
	"iter"
	"maps"
	"slices"
	"strings"
)

// CollectChat reads a stream to its end and returns the complete answer.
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

// ChatAccumulator assembles the chunks of a stream into a complete answer. Use it instead of [CollectChat]
// if you also need each chunk. Its zero value is ready to use.
//
// It concatenates the content and the fragments of each tool call. It distinguishes tool calls by their
// index and id, as in OpenAI's format, and otherwise by their name and arguments. Strings and lists under
// unknown keys are also concatenated, except that a repeated id, type or name is kept once.
type ChatAccumulator struct {
	id, model string
	usage     TokenUsage
	choices   map[int]*gatheredChoice
}

// Add adds the next chunk.
func (a *ChatAccumulator) Add(chunk ChatChunk) {
	a.id = cmp.Or(a.id, chunk.ID)
	a.model = cmp.Or(a.model, chunk.Model)
	a.usage = cmp.Or(chunk.Usage, a.usage)
	if a.choices == nil {
		a.choices = map[int]*gatheredChoice{}
	}
	for _, piece := range chunk.Choices {
		if a.choices[piece.Index] == nil {
			a.choices[piece.Index] = new(gatheredChoice)
		}
		a.choices[piece.Index].add(piece)
	}
}

// Completion returns the answer that has been assembled so far.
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
	// parts is set once a chunk has had its content as a list. It covers the first textInParts bytes of
	// text.
	parts       []json.RawMessage
	textInParts int
	extra       gatheredValue
	calls       toolCalls
}

func (g *gatheredChoice) add(piece ChatChunkChoice) {
	delta := piece.Delta
	g.role = cmp.Or(g.role, delta.Role)
	g.toolCallID = cmp.Or(g.toolCallID, delta.ToolCallID)
	g.finishReason = cmp.Or(piece.FinishReason, g.finishReason)
	if len(delta.Parts) > 0 {
		g.parts = append(g.partsSoFar(), delta.Parts...)
		g.textInParts = g.text.Len() + len(delta.Content)
	}
	g.text.WriteString(delta.Content)
	for _, call := range delta.ToolCalls {
		g.calls.add(call)
	}
	g.extra.addMembers(delta.Extra)
}

// partsSoFar returns the parts, followed by any plain text that arrived after them.
func (g *gatheredChoice) partsSoFar() []json.RawMessage {
	if rest := g.text.String()[g.textInParts:]; rest != "" {
		return append(slices.Clip(g.parts), textPart(rest))
	}
	return g.parts
}

func (g *gatheredChoice) message() ChatMessage {
	message := ChatMessage{
		Role:       cmp.Or(g.role, ChatRoleAssistant),
		Content:    g.text.String(),
		ToolCallID: g.toolCallID,
		ToolCalls:  g.calls.encode(),
	}
	if g.parts != nil {
		message.Parts = slices.Clone(g.partsSoFar())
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
