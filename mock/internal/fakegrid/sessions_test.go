package fakegrid_test

import (
	"context"
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaigrid"
)

func newSession(t *testing.T, owner *scaigrid.Client) *scaigrid.Session {
	t.Helper()
	request := scaigrid.CreateSessionRequest{Model: omni, Title: "Plans", SystemPrompt: "Be brief."}
	return expect.Call(owner.CreateSession(t.Context(), request)).OK(t)
}

func saying(text string) scaigrid.SendSessionMessageRequest {
	return scaigrid.SendSessionMessageRequest{Content: text}
}

func transcript(messages []scaigrid.ChatMessage) string {
	turns := each(messages, func(m scaigrid.ChatMessage) string { return string(m.Role) + ": " + m.Content })
	return strings.Join(turns, " | ")
}

func TestASessionKeepsItsWholeTurnsStreamedOrNot(t *testing.T) {
	p := start(t)
	bob, ctx := p.Grid("usr_bob"), t.Context()
	id := newSession(t, bob).ID
	expect.Equal(t, expect.Call(bob.SendSessionMessage(ctx, id, saying("one"))).OK(t).Text(), "You said: one")
	chunks := expect.All(bob.StreamSessionMessage(ctx, id, saying("two"))).OK(t)
	expect.Equal(t, each(chunks, scaigrid.ChatChunk.Text), []string{"You ", "said: ", "two", ""})
	const turns = "user: one | assistant: You said: one | user: two | assistant: You said: two"

	p.ScriptModel(omni, func(_ context.Context, prompt mock.Prompt, say func(string)) error {
		expect.Equal(t, transcript(prompt.Messages), "system: Be brief. | "+turns+" | user: three")
		say("half")
		return errors.New("down")
	})
	expect.All(bob.StreamSessionMessage(ctx, id, saying("three"))).Refused(t, 502, "BACKEND_ERROR")
	expect.Equal(t, transcript(expect.Call(bob.GetSession(ctx, id)).OK(t).Messages), turns)
	expect.Equal(t, len(expect.All(bob.AllUsageRecords(ctx, nil)).OK(t)), 3)
}

func TestASessionIsItsOwnersToUseCloseAndDelete(t *testing.T) {
	p := start(t)
	alice, bob, ctx := p.Grid("usr_alice"), p.Grid("usr_bob"), t.Context()
	session := newSession(t, bob)
	wholeTenant := &scaigrid.ListSessionsParams{Scope: "tenant"}
	expect.Equal(t, expect.All(alice.AllSessions(ctx, wholeTenant)).OK(t), []scaigrid.Session{*session})
	expect.Equal(t, len(expect.All(alice.AllSessions(ctx, nil)).OK(t)), 0)
	expect.All(bob.AllSessions(ctx, wholeTenant)).Refused(t, 403, denied)
	expect.Call(alice.GetSession(ctx, session.ID)).Refused(t, 404, "SESSION_NOT_FOUND")
	expect.All(alice.StreamSessionMessage(ctx, session.ID, saying("a"))).Refused(t, 404, "SESSION_NOT_FOUND")

	expect.Call(bob.CreateSession(ctx, scaigrid.CreateSessionRequest{Model: "no/such"})).Refused(t, 404, "MODEL_NOT_FOUND")
	expect.Call(bob.SendSessionMessage(ctx, session.ID, saying(" "))).Refused(t, 422, invalid)
	change := scaigrid.UpdateSessionRequest{Status: new(scaigrid.SessionStatusClosed), Metadata: json.RawMessage("1")}
	expect.Call(bob.UpdateSession(ctx, session.ID, change)).Refused(t, 422, invalid)
	change.Metadata = nil
	expect.Equal(t, expect.Call(bob.UpdateSession(ctx, session.ID, change)).OK(t).Title, "Plans")
	expect.Call(bob.SendSessionMessage(ctx, session.ID, saying("a"))).Refused(t, 409, "SESSION_CLOSED")
	expect.OK(t, bob.DeleteSession(ctx, session.ID))
	expect.Equal(t, len(expect.All(bob.AllSessions(ctx, nil)).OK(t)), 0)
}
