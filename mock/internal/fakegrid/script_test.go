package fakegrid_test

import (
	"context"
	"encoding/json"
	"errors"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaigrid"
)

func runningCore(t *testing.T, owner *scaigrid.Client, name string) (id string) {
	t.Helper()
	core := expect.Call(owner.CreateCore(t.Context(), scaigrid.CreateCoreRequest{Name: name, Source: program})).OK(t)
	return expect.Call(owner.StartCore(t.Context(), core.ID)).OK(t).ID
}

// publishedCore returns a question for a new Core that is a model.
func publishedCore(t *testing.T, owner *scaigrid.Client, name string) scaigrid.ChatRequest {
	t.Helper()
	core := expect.Call(owner.PublishCore(t.Context(), runningCore(t, owner, name), scaigrid.PublishCoreRequest{})).OK(t)
	question := ask("hi")
	question.Model = core.Metadata.PublishedSlug
	return question
}

func TestAModelsAnswersCanBeGivenAsJSON(t *testing.T) {
	p := start(t)
	bob, ctx := p.Grid("usr_bob"), t.Context()
	var answers []mock.ModelAnswer
	expect.OK(t, json.Unmarshal([]byte(`[
		{"tool_calls": [{"id": "call_1", "name": "weather", "arguments": {"city":"Zürich, Switzerland"}}]},
		{"status": 503, "code": "MODEL_UNAVAILABLE"},
		{"text": "I cannot", "finish_reason": "content_filter"}]`), &answers))
	expect.OK(t, p.ScriptModelAnswers(omni, answers...))

	first := expect.Call(scaigrid.CollectChat(bob.StreamChat(ctx, ask("hi")))).OK(t).Choices[0]
	expect.Equal(t, first.FinishReason, "tool_calls")
	expect.Equal(t, string(first.Message.ToolCalls[0]),
		`{"function":{"arguments":"{\"city\":\"Zürich, Switzerland\"}","name":"weather"},"id":"call_1","type":"function"}`)
	again := ask("hi")
	result := scaigrid.ChatMessage{Role: scaigrid.ChatRoleTool, ToolCallID: "call_1", Content: "Rain"}
	again.Messages = append(again.Messages, first.Message, result)
	expect.Call(bob.Chat(ctx, again)).Refused(t, 503, "MODEL_UNAVAILABLE")
	for range 2 {
		last := expect.Call(bob.Chat(ctx, again)).OK(t)
		expect.Equal(t, last.Text()+"|"+last.Choices[0].FinishReason, "I cannot|content_filter")
	}
	expect.OK(t, p.ScriptModelAnswers(omni))
	expect.Equal(t, chatAs(t, p, "usr_bob").OK(t).Text(), "You said: hi")
}

func TestAScriptThatCannotBePlayedIsRefused(t *testing.T) {
	p := start(t)
	cut := json.RawMessage("{")
	cutCall := []mock.ToolCall{{Name: "a", Arguments: cut}}
	unoffered := &mock.CoreCheckpoint{Options: []string{"yes"}, Then: map[string]mock.CoreAnswer{"no": {}}}
	for want, err := range map[string]error{
		"slug is empty":     p.ScriptModelAnswers("", mock.ModelAnswer{}),
		"answer 2":          p.ScriptModelAnswers(omni, mock.ModelAnswer{}, mock.ModelAnswer{Status: 200}),
		"has no name":       p.ScriptModelAnswers(omni, mock.ModelAnswer{ToolCalls: []mock.ToolCall{{}}}),
		"are not JSON":      p.ScriptModelAnswers(omni, mock.ModelAnswer{ToolCalls: cutCall}),
		"no Core":           p.ScriptCoreAnswers("core_unknown", mock.CoreAnswer{}),
		"is not JSON":       p.ScriptCoreAnswers("Helper", mock.CoreAnswer{Output: cut}),
		"only one":          p.ScriptCoreAnswers("Helper", mock.CoreAnswer{Output: program, Error: "down"}),
		"among the options": p.ScriptCoreAnswers("Helper", mock.CoreAnswer{Checkpoint: unoffered}),
	} {
		expect.Says(t, err, want)
	}
}

func TestAScriptedCoreGivesItsOutputOrFails(t *testing.T) {
	p := start(t)
	bob, ctx := p.Grid("usr_bob"), t.Context()
	id := runningCore(t, bob, "Helper")
	invoke := func() expect.Result[*scaigrid.Invocation] {
		return expect.Call(bob.InvokeCore(ctx, id, scaigrid.InvokeCoreRequest{}))
	}
	answers := []mock.CoreAnswer{{Output: json.RawMessage(`{"total":3}`)}, {Error: "out of stock"}}
	expect.OK(t, p.ScriptCoreAnswers("Helper", answers...))
	expect.Equal(t, string(invoke().OK(t).Output), `{"total":3}`)
	expect.Equal(t, invoke().OK(t).Status, "failed")
	events := expect.All(bob.AllCoreEvents(ctx, nil)).OK(t)
	expect.Equal(t, events[3].Type, "scaicore.runtime.invocation.failed")
	expect.Equal(t, string(events[3].Payload.Extra["error"]), `"out of stock"`)

	expect.OK(t, p.ScriptCoreFunc(id, func(ctx context.Context, run mock.CoreRun) (mock.CoreAnswer, error) {
		expect.Equal(t, expect.Call(bob.GetCore(ctx, run.CoreID)).OK(t).CreatedBy, run.Caller)
		return mock.CoreAnswer{}, &scai.Error{Status: 504}
	}))
	invoke().Refused(t, 504, "BACKEND_TIMEOUT")
}

func TestAChatWithAScriptedCoreIsARun(t *testing.T) {
	p := start(t)
	bob, ctx := p.Grid("usr_bob"), t.Context()
	question := publishedCore(t, bob, "Helper")
	script := func(answer mock.CoreAnswer, err error) {
		expect.OK(t, p.ScriptCoreFunc("Helper", func(_ context.Context, run mock.CoreRun) (mock.CoreAnswer, error) {
			expect.Equal(t, string(run.Input), `{"message":"hi","messages":[{"content":"hi","role":"user"}]}`)
			return answer, err
		}))
	}
	script(mock.CoreAnswer{Output: json.RawMessage(`{"response":"Good day","steps":2}`)}, nil)
	expect.Equal(t, expect.Call(bob.Chat(ctx, question)).OK(t).Text(), "Good day")
	body := `{"model":"` + question.Model + `","messages":[{"role":"user","content":"hi"}]}`
	expect.Contains(t, openAI(t, p, "/chat/completions", body), `"content":"Good day"`)
	expect.Equal(t, len(expect.All(bob.AllCoreEvents(ctx, nil)).OK(t)), 4)

	r := subscribe(t, p, scaigrid.EventTypeCoreCheckpointPending)
	script(mock.CoreAnswer{Checkpoint: &mock.CoreCheckpoint{Prompt: "May I?"}}, nil)
	expect.Equal(t, expect.Call(bob.Chat(ctx, question)).OK(t).Text(), "May I?")
	expect.Equal(t, r.take(), "scaicore.checkpoint_pending")
	script(mock.CoreAnswer{}, errors.New("down"))
	expect.Call(bob.Chat(ctx, question)).Refused(t, 502, "BACKEND_ERROR")
}
