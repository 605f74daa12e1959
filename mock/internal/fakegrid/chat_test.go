package fakegrid_test

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaigrid"
)

func TestTheDefaultAnswerIsTheSameStreamedOrNot(t *testing.T) {
	bob, ctx := start(t).Grid("usr_bob"), t.Context()
	short, stopped := ask("one two three"), ask("one two three")
	short.MaxTokens = 3
	stopped.Stop = []string{" two"}
	for want, request := range map[string]scaigrid.ChatRequest{
		"You said: one two three|stop": ask("one two three"),
		"You said: one |length":        short,
		"You said: one|stop":           stopped,
	} {
		whole, chunks := expect.Call(bob.Chat(ctx, request)).OK(t), expect.All(bob.StreamChat(ctx, request)).OK(t)
		last := chunks[len(chunks)-1]
		expect.Equal(t, whole.Text()+"|"+whole.Choices[0].FinishReason, want)
		expect.Equal(t, strings.Join(each(chunks, scaigrid.ChatChunk.Text), "")+"|"+last.Choices[0].FinishReason, want)
		expect.Equal(t, whole.Usage,
			scaigrid.TokenUsage{PromptTokens: 3, CompletionTokens: len(chunks) - 1, TotalTokens: len(chunks) + 2})
		expect.Equal(t, last.Usage, whole.Usage)
	}
}

func TestAChatIsCheckedBeforeItStreams(t *testing.T) {
	p := start(t)
	bob, ctx := p.Grid("usr_bob"), t.Context()
	for field, spoil := range map[string]func(*scaigrid.ChatRequest){
		"messages":        func(r *scaigrid.ChatRequest) { r.Messages = nil },
		"messages.0.role": func(r *scaigrid.ChatRequest) { r.Messages[0].Role = "" },
		"temperature":     func(r *scaigrid.ChatRequest) { r.Temperature = new(2.1) },
		"top_p":           func(r *scaigrid.ChatRequest) { r.TopP = new(-0.1) },
		"max_tokens":      func(r *scaigrid.ChatRequest) { r.MaxTokens = -1 },
		"model":           func(r *scaigrid.ChatRequest) { r.Model = "mistral/mistral-embed" },
		"tools":           func(r *scaigrid.ChatRequest) { r.Tools = []json.RawMessage{json.RawMessage("1")} },
		"tool_choice":     func(r *scaigrid.ChatRequest) { r.ToolChoice = json.RawMessage("1") },
		"metadata":        func(r *scaigrid.ChatRequest) { r.Metadata = json.RawMessage("1") },
	} {
		request := ask("hi")
		spoil(&request)
		expect.Equal(t, expect.Call(bob.Chat(ctx, request)).Refused(t, 422, invalid).Problems[0].Field, field)
		expect.Equal(t, expect.All(bob.StreamChat(ctx, request)).Refused(t, 422, invalid).Problems[0].Field, field)
	}
	expect.All(p.Grid("usr_carol").StreamChat(ctx, ask("hi"))).Refused(t, 403, denied)
	_, body := curl(t, p, "POST", "/v1/inference/chat", "Bearer "+botKey(p),
		`{"model":"openai/gpt-4o","stop":" b","messages":[{"role":"user","content":"a b"}]}`)
	expect.Contains(t, body, `"content":"You said: a"`)
	_, body = curl(t, p, "POST", "/oai/v1/chat/completions", "Bearer "+botKey(p),
		`{"model":"openai/gpt-4o","metadata":null,"tool_choice":"none","messages":[{"role":"user","content":"a"}]}`)
	expect.Contains(t, body, `"content":"You said: a"`)
}

func TestAScriptAnswersAndFails(t *testing.T) {
	p := start(t)
	bob, request, ctx := p.Grid("usr_bob"), ask("hi"), t.Context()
	request.Model = "tenant/acme/own"
	expect.Call(bob.Chat(ctx, request)).Refused(t, 404, "MODEL_NOT_FOUND")
	script := func(piece string, err error) {
		p.ScriptModel(request.Model, func(_ context.Context, _ mock.Prompt, say func(string)) error {
			say(piece)
			return err
		})
	}
	long := strings.Repeat("x", 2<<20)
	script(long, nil)
	expect.Equal(t, expect.All(bob.StreamChat(ctx, request)).OK(t)[0].Text() == long, true)

	script("", &scai.Error{Status: 429, Code: "BUDGET_EXCEEDED"})
	expect.Call(bob.With(scai.WithRetry(scai.Retry{})).Chat(ctx, request)).Refused(t, 429, "BUDGET_EXCEEDED")
	expect.Equal(t, len(p.Calls(mock.Grid, "Chat")), 3)

	script("half", errors.New("the provider fell over"))
	expect.Equal(t, expect.All(bob.StreamChat(ctx, request)).Refused(t, 502, "BACKEND_ERROR").Message,
		"the provider fell over")
	_, body := curl(t, p, "POST", "/v1/inference/chat", "Bearer "+botKey(p),
		`{"model":"tenant/acme/own","stream":true,"messages":[{"role":"user","content":""}]}`)
	expect.Contains(t, body,
		"\n\nevent: error\n"+`data: {"code":"BACKEND_ERROR","message":"the provider fell over"}`+"\n\ndata: [DONE]\n\n")
	expect.Equal(t, len(expect.All(bob.AllUsageRecords(ctx, nil)).OK(t)), 2) // The call that got nothing is free.

	p.ScriptModel(request.Model, nil)
	expect.Equal(t, expect.Call(bob.Chat(ctx, request)).OK(t).Text(), "You said: hi")
}

// hold makes the model say one piece and wait. The channel tells why it stopped.
func hold(p *mock.Platform) <-chan error {
	stopped := make(chan error, 1)
	p.ScriptModel(omni, func(ctx context.Context, _ mock.Prompt, say func(string)) error {
		say("first")
		<-ctx.Done()
		say("too late")
		stopped <- context.Cause(ctx)
		return nil
	})
	return stopped
}

func TestLosingTheCredentialEndsAStreamInFlight(t *testing.T) {
	for _, how := range []string{"revoked", "deleted", "deleted at ScaiKey", "logged out"} {
		t.Run(how, func(t *testing.T) {
			p := start(t)
			bob, ctx := bearing(t, p, p.Token("usr_bob")), t.Context()
			keyID, caller := newKey(t, bob)
			end := func() error { return bob.RevokeAPIKey(ctx, keyID) }
			switch how {
			case "deleted":
				end = func() error { return p.Grid("usr_alice").DeleteUser(ctx, "usr_bob") }
			case "deleted at ScaiKey":
				caller = bob
				end = func() error { return p.Key("usr_alice").DeleteUser(ctx, "usr_bob") }
			case "logged out":
				caller = bob
				end = func() error { return bob.Logout(ctx) }
			}
			hold(p)
			var text string
			var last error
			for chunk, err := range caller.StreamChat(ctx, ask("hi")) {
				text += chunk.Text()
				last = err
				if err == nil {
					expect.OK(t, end())
				}
			}
			expect.Equal(t, text, "first")
			expect.Refused(t, last, 401, invalidToken)
		})
	}
}

func TestRevocationEndsOnlyTheCallsOfThatKey(t *testing.T) {
	p := start(t)
	bob := p.Grid("usr_bob")
	usedID, key := newKey(t, bob)
	otherID, _ := newKey(t, bob)
	revoking := func(id string) expect.Result[*scaigrid.ChatCompletion] {
		p.ScriptModel(omni, func(context.Context, mock.Prompt, func(string)) error {
			return bob.RevokeAPIKey(t.Context(), id)
		})
		return expect.Call(key.Chat(t.Context(), ask("hi")))
	}
	revoking(otherID).OK(t)
	revoking(usedID).Refused(t, 401, invalidToken)
}

func TestAStreamEndsWithItsConnection(t *testing.T) {
	for name, options := range map[string][]mock.Option{"memory": {mock.InMemory()}, "socket": nil} {
		t.Run(name, func(t *testing.T) {
			p := mock.Start(t, options...)
			bob := expect.Call(scaigrid.New(p.URL(mock.Grid), scai.WithCredential(p.Credential("usr_bob")))).OK(t)
			if name == "memory" {
				bob = p.Grid("usr_bob")
			}
			p.Inject(mock.Fault{Service: mock.Grid, Operation: "Chat", CutStream: true, Times: 1})
			expect.Is(t, expect.All(bob.StreamChat(t.Context(), ask("hi"))).Err(), io.ErrUnexpectedEOF)

			stopped := hold(p)
			for _, err := range bob.StreamChat(t.Context(), ask("hi")) {
				expect.OK(t, err)
				break
			}
			expect.Is(t, <-stopped, context.Canceled)

			var last error
			for _, err := range bob.StreamChat(t.Context(), ask("hi")) {
				last = err
				p.Close()
			}
			expect.Says(t, last, "incomplete")
		})
	}
}

func TestModelsAndEmbeddings(t *testing.T) {
	p := start(t)
	bob, ctx := p.Grid("usr_bob"), t.Context()
	chat := expect.All(bob.AllModels(ctx, &scaigrid.ListModelsParams{Modality: scaigrid.ModalityChat})).OK(t)
	expect.Equal(t, each(chat, func(m scaigrid.Model) string { return m.Slug }), []string{omni, "openai/gpt-4o"})
	expect.Equal(t, expect.Call(bob.GetModel(ctx, omni)).OK(t), &chat[0])
	expect.Call(bob.GetModel(ctx, "no/such")).Refused(t, 404, "MODEL_NOT_FOUND")

	request := scaigrid.EmbedRequest{
		Model: "google/text-embedding-004",
		Input: []string{"red apple", "Red apple", "green apple", "blue sky"},
	}
	vectors := expect.Call(bob.Embed(ctx, request)).OK(t).Data
	expect.Equal(t, len(vectors[0].Embedding), 768)
	expect.Equal(t, each(vectors, func(e scaigrid.Embedding) int {
		var dot float64
		for i, x := range e.Embedding {
			dot += x * vectors[0].Embedding[i]
		}
		return int(dot*100 + 0.5)
	}), []int{100, 100, 50, 0})
	request.Dimensions = 769
	expect.Call(bob.Embed(ctx, request)).Refused(t, 422, invalid)
	request.Dimensions = 0
	request.Input = []string{" "}
	expect.Call(bob.Embed(ctx, request)).Refused(t, 422, invalid)
	_, body := curl(t, p, "POST", "/v1/inference/embed", "Bearer "+botKey(p),
		`{"model":"mistral/mistral-embed","input":"one","dimensions":1}`)
	expect.Contains(t, body, `{"data":{"data":[{"embedding":[1],"index":0}]`)
}

func TestEveryCallCountsTowardsUsage(t *testing.T) {
	p := start(t, acmeUser("usr_vic", "partner_viewer"))
	alice, bob, ctx := p.Grid("usr_alice"), p.Grid("usr_bob"), t.Context()
	expect.Call(bob.Chat(ctx, ask("a b"))).OK(t)
	p.Advance(2 * time.Hour)
	expect.All(bob.StreamChat(ctx, ask("a b"))).OK(t)
	expect.Call(alice.Embed(ctx, scaigrid.EmbedRequest{Model: "mistral/mistral-embed", Input: []string{"a b c"}})).OK(t)
	expect.Call(p.Grid("usr_dave").Chat(ctx, ask("a"))).OK(t)
	expect.Call(p.Grid("usr_far").Chat(ctx, ask("a"))).OK(t)

	expect.Equal(t, expect.Call(alice.GetUsageSummary(ctx, nil)).OK(t), []scaigrid.UsageTotal{
		{
			GroupKey:     "mistral/mistral-embed",
			RequestCount: 1,
			InputTokens:  3,
			TotalTokens:  3,
			TotalCost:    "0.000006",
			BackendCost:  "0.000003",
		},
		{
			GroupKey:     omni,
			RequestCount: 2,
			InputTokens:  4,
			OutputTokens: 8,
			TotalTokens:  12,
			TotalCost:    "0.000072",
			BackendCost:  "0.000036",
		},
	})
	for _, c := range []struct {
		user   string
		params scaigrid.ListUsageRecordsParams
		want   string
	}{
		{"usr_bob", scaigrid.ListUsageRecordsParams{Limit: 1}, "usr_bob usr_bob"},
		{"usr_bob", scaigrid.ListUsageRecordsParams{Period: scaigrid.PeriodHour}, "usr_bob"},
		{"usr_alice", scaigrid.ListUsageRecordsParams{Model: omni}, "usr_bob usr_bob"},
		{"usr_alice", scaigrid.ListUsageRecordsParams{UserID: "usr_dave"}, ""},
		{"usr_vic", scaigrid.ListUsageRecordsParams{}, "usr_dave usr_alice usr_bob usr_bob"},
		{"usr_root", scaigrid.ListUsageRecordsParams{TenantID: "tnt_far"}, "usr_far"},
	} {
		records := expect.All(p.Grid(c.user).AllUsageRecords(ctx, &c.params)).OK(t)
		expect.Equal(t, strings.Join(each(records, func(r scaigrid.UsageRecord) string { return r.UserID }), " "), c.want)
	}
	expect.Call(bob.ListUsageRecords(ctx, &scaigrid.ListUsageRecordsParams{UserID: "usr_alice"})).Refused(t, 403, denied)
	ofGlobex := &scaigrid.GetUsageSummaryParams{TenantID: "tnt_globex"}
	expect.Call(alice.GetUsageSummary(ctx, ofGlobex)).Refused(t, 403, denied)
	expect.Call(alice.GetUsageSummary(ctx, &scaigrid.GetUsageSummaryParams{GroupBy: "day"})).Refused(t, 422, invalid)
	expect.Contains(t, expect.Call(anonymous(t, p).GetMetrics(ctx)).OK(t),
		`scaigrid_requests_total{model="`+omni+`",protocol="http",status="success"} 4`,
		`scaigrid_tokens_total{direction="output",model="`+omni+`",tenant_id="tnt_acme"} 8`)
}
