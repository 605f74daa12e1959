package mock

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"sync/atomic"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fakegrid"
	"github.com/scai-go/scai/scaigrid"
)

// Prompt describes a chat request to a script, whether it came through ScaiGrid's native API or its
// OpenAI-compatible one. Fields that the native request does not have, such as response_format, are in
// Extra.
type Prompt struct {
	scaigrid.ChatRequest
	// Caller is a user ID, or the client ID of a service.
	Caller string
	// TenantID is the caller's tenant.
	TenantID string
	// Header holds the request headers, except Authorization.
	Header http.Header
	// Images lists the URL of each image in the messages. A URL may be a data URL.
	Images []string
}

// Script simulates a chat model. Each call of say adds one token to the answer. In a stream, it also
// sends one chunk immediately. Call say from one goroutine only, and not after the script has
// returned.
//
// A script may block to keep the answer open, and the fake serves other calls in the meantime. It must
// return when ctx is done. That happens when the caller disconnects, the credential is revoked,
// max_tokens is exceeded or the platform stops.
//
// An error fails the call, or ends the stream with an error. A [*scai.Error] sets the status, code and
// message. Any other error becomes a BACKEND_ERROR.
type Script func(ctx context.Context, prompt Prompt, say func(piece string)) error

// ScriptModel sets the script of a chat model. A new slug is added to the model catalog. To return
// tool calls or a finish reason, use [Platform.ScriptModelAnswers] or [Platform.ScriptModelFunc].
//
// A model with no script, or with a nil one, replies "You said: " and the last user message, word by
// word. In the OpenAI-compatible API it also follows a tool_choice that forces a call, and a
// response_format, with JSON that matches the schema.
//
// The catalog starts with the chat models scailabs/poolnoodle-omni and openai/gpt-4o. In a [Fault] or
// a [Call], the operation is "Chat" for the native API, streamed or not, and "OpenAIChat" for the
// OpenAI-compatible one. [AnyChat] matches both.
func (p *Platform) ScriptModel(slug string, script Script) {
	var play fakegrid.Script
	if script != nil {
		play = func(ctx context.Context, prompt fakegrid.Prompt, out *fakegrid.Writer) error {
			return script(ctx, Prompt(prompt), out.Say)
		}
	}
	p.check(p.setScript(slug, play))
}

func (p *Platform) setScript(slug string, script fakegrid.Script) error {
	if slug == "" {
		return errors.New("mock: the model's slug is empty; use one such as openai/gpt-4o")
	}
	p.fakes.Load().grid.SetScript(slug, script)
	return nil
}

// ModelAnswer is one scripted answer of a chat model.
type ModelAnswer struct {
	// Text is streamed word by word.
	Text string `json:"text,omitzero"`
	// ToolCalls follow the text. They are streamed in fragments, as OpenAI does.
	ToolCalls []ToolCall `json:"tool_calls,omitzero"`
	// FinishReason, such as "content_filter", replaces "stop" or "tool_calls".
	FinishReason string `json:"finish_reason,omitzero"`

	// Error fails the call with this message, after the text and the tool calls.
	Error string `json:"error,omitzero"`
	// Status and Code also fail the call. They replace the defaults, 502 and BACKEND_ERROR.
	Status int    `json:"status,omitzero"`
	Code   string `json:"code,omitzero"`
}

// ToolCall is a model's request to call a function.
type ToolCall struct {
	// ID is generated if it is empty.
	ID   string `json:"id,omitzero"`
	Name string `json:"name"`
	// Arguments is a JSON object, and defaults to an empty one. If it is a JSON string, the content of the
	// string is sent, so that a test can return arguments that are not valid JSON.
	Arguments json.RawMessage `json:"arguments,omitzero"`
}

// ScriptModelAnswers makes a chat model return the answers in order, one per call, and then repeat the
// last one. With no answers, it removes the model's script.
func (p *Platform) ScriptModelAnswers(slug string, answers ...ModelAnswer) error {
	if len(answers) == 0 {
		return p.setScript(slug, nil)
	}
	for i, answer := range answers {
		if err := answer.check(); err != nil {
			return fmt.Errorf("mock: answer %d: %w", i+1, err)
		}
	}
	next := inOrder(answers)
	return p.ScriptModelFunc(slug, func(context.Context, Prompt) (ModelAnswer, error) { return next(), nil })
}

// ScriptModelFunc sets a function that computes each answer of a chat model. Its context and its error
// work as for a [Script]. A nil function removes the model's script.
func (p *Platform) ScriptModelFunc(slug string, script func(context.Context, Prompt) (ModelAnswer, error)) error {
	if script == nil {
		return p.setScript(slug, nil)
	}
	return p.setScript(slug, func(ctx context.Context, prompt fakegrid.Prompt, out *fakegrid.Writer) error {
		answer, err := script(ctx, Prompt(prompt))
		if err != nil {
			return err
		}
		if err := answer.check(); err != nil {
			return fmt.Errorf("mock: the script's answer: %w", err)
		}
		return answer.play(out)
	})
}

// inOrder returns a function that returns each item once, and then repeats the last.
func inOrder[T any](items []T) func() T {
	items = slices.Clone(items)
	var taken atomic.Int64
	return func() T { return items[min(taken.Add(1), int64(len(items)))-1] }
}

func (a ModelAnswer) check() error {
	if a.Status != 0 && (a.Status < 400 || a.Status > 599) {
		return fmt.Errorf("the status %d is not between 400 and 599", a.Status)
	}
	for _, call := range a.ToolCalls {
		if call.Name == "" {
			return errors.New("a tool call has no name")
		}
		if len(call.Arguments) > 0 && !json.Valid(call.Arguments) {
			return fmt.Errorf("the arguments of %s are not JSON; to send them anyway, use a JSON string", call.Name)
		}
	}
	return nil
}

func (a ModelAnswer) play(out *fakegrid.Writer) error {
	out.SayWords(a.Text)
	for _, call := range a.ToolCalls {
		out.CallTool(call.ID, call.Name, call.argumentsText())
	}
	out.Finish(a.FinishReason)
	if a.Error != "" || a.Status != 0 || a.Code != "" {
		return &scai.Error{Status: a.Status, Code: a.Code, Message: a.Error}
	}
	return nil
}

func (c ToolCall) argumentsText() string {
	if len(c.Arguments) == 0 || string(c.Arguments) == "null" {
		return "{}"
	}
	var text string
	if json.Unmarshal(c.Arguments, &text) == nil {
		return text
	}
	return string(c.Arguments)
}
