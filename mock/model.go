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

// Prompt is a chat call in either dialect, as a script sees it. Keys that the native
// request lacks, such as response_format, are in its Extra.
type Prompt struct {
	scaigrid.ChatRequest
	// Caller is a user's id, or a service's client id.
	Caller string
	// TenantID is the caller's.
	TenantID string
	// Header is the request's, without Authorization.
	Header http.Header
	// Images has the address, which may be a data URL, of each image in the messages.
	Images []string
}

// Script plays a chat model. Each piece that it says is one token of the answer,
// and in a stream one chunk, sent at once. Call say from one goroutine, and not
// after returning.
//
// To hold an answer open, wait; the fake serves other calls meanwhile. Stop
// waiting when ctx ends, which it does when the caller hangs up, the credential
// is revoked, max_tokens is passed or the platform stops.
//
// An error fails the call, or the stream at that point. A [*scai.Error] gives
// its status, code and message, and any other is a BACKEND_ERROR.
type Script func(ctx context.Context, prompt Prompt, say func(piece string)) error

// ScriptModel makes a script answer for a chat model, which is added to the
// catalogue if it is new. To answer with tool calls or a finish reason, use
// [Platform.ScriptModelAnswers] or [Platform.ScriptModelFunc].
//
// With no script, or a nil one, a model answers "You said: " and the user's last
// message, word by word. In OpenAI's dialect it also obeys a tool_choice that forces
// a call, and a response_format, with JSON that fits the schema.
//
// The catalogue starts with scailabs/poolnoodle-omni and openai/gpt-4o. For a
// [Fault] or a [Call], the operation is "Chat" whether it is streamed or not, and
// "OpenAIChat" in OpenAI's dialect; [AnyChat] is both.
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

// ModelAnswer is one answer of a chat model, as plain data.
type ModelAnswer struct {
	// Text is streamed word by word.
	Text string `json:"text,omitzero"`
	// ToolCalls follow the text, and are streamed in pieces as OpenAI does.
	ToolCalls []ToolCall `json:"tool_calls,omitzero"`
	// FinishReason, such as "content_filter", replaces "stop" or "tool_calls".
	FinishReason string `json:"finish_reason,omitzero"`

	// Error fails the call with this message, after the text and the tool calls.
	Error string `json:"error,omitzero"`
	// Status and Code also fail it, and replace the 502 and its BACKEND_ERROR.
	Status int    `json:"status,omitzero"`
	Code   string `json:"code,omitzero"`
}

// ToolCall is a model's request to call a function.
type ToolCall struct {
	// ID is made up if it is empty.
	ID   string `json:"id,omitzero"`
	Name string `json:"name"`
	// Arguments is an object, and by default an empty one. A JSON string is sent as its
	// text, so that a test can give arguments that do not parse.
	Arguments json.RawMessage `json:"arguments,omitzero"`
}

// ScriptModelAnswers makes a chat model give the answers in turn, one for each call,
// and then repeat the last. With none, the model has no script.
func (p *Platform) ScriptModelAnswers(slug string, answers ...ModelAnswer) error {
	if len(answers) == 0 {
		return p.setScript(slug, nil)
	}
	for i, answer := range answers {
		if err := answer.check(); err != nil {
			return fmt.Errorf("mock: answer %d: %w", i+1, err)
		}
	}
	next := inTurn(answers)
	return p.ScriptModelFunc(slug, func(context.Context, Prompt) (ModelAnswer, error) { return next(), nil })
}

// ScriptModelFunc makes a function work out each answer of a chat model. Its context
// and its error are as for a [Script]. With nil, the model has no script.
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

// inTurn returns a function that gives each item once, and then the last for ever.
func inTurn[T any](items []T) func() T {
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
			return fmt.Errorf("the arguments of %s are not JSON; to send such a text, give a JSON string", call.Name)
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
