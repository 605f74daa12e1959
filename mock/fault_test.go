package mock_test

import (
	"context"
	"io"
	"net/http"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaigrid"
)

// overEachNetwork runs a test with Bob's ScaiGrid client in memory and on a socket.
func overEachNetwork(t *testing.T, test func(*testing.T, *mock.Platform, *scaigrid.Client)) {
	for name, options := range map[string][]scai.Option{"memory": nil, "socket": {scai.WithHTTPClient(nil)}} {
		t.Run(name, func(t *testing.T) {
			p := mock.Start(t)
			test(t, p, p.Grid("usr_bob").With(options...))
		})
	}
}

func TestAStatusComesInTheServicesDialect(t *testing.T) {
	p := mock.Start(t)
	for service, want := range map[string]string{
		mock.Flow:  `{"detail":"`,
		mock.Key:   `{"detail":"`,
		mock.Vault: `{"error":{"code":"`,
		mock.Grid:  `"status":"error"`,
		mock.Send:  `{"detail":"`,
	} {
		remove := p.Inject(mock.Fault{Service: service, Status: 503})
		for range 2 {
			got := send(t, p, http.MethodGet, p.URL(service)+whoami[service], "", "")
			expect.Equal(t, got.status, 503)
			expect.Contains(t, got.body, want)
		}
		remove()
		expect.Equal(t, send(t, p, http.MethodGet, p.URL(service)+whoami[service], "", "").status, 401)
	}
}

func TestFaultsFireInOrderForTheirOperation(t *testing.T) {
	overEachNetwork(t, func(t *testing.T, p *mock.Platform, grid *scaigrid.Client) {
		p.Inject(mock.Fault{Service: mock.Grid, Operation: "GetMe", RetryAfter: 1500 * time.Millisecond, Times: 2})
		p.Inject(mock.Fault{Service: mock.Grid, Operation: "GetMe", Status: 429, Code: "BUDGET_EXCEEDED", Times: 1})
		p.Inject(mock.Fault{Service: mock.Grid, Operation: "GetMe", DropBefore: true, Times: 1})
		expect.Call(grid.GetHealth(t.Context())).OK(t)
		for range 2 {
			refusal := expect.Call(grid.GetMe(t.Context())).Refused(t, 429, "RATE_LIMITED")
			expect.Equal(t, refusal.RetryAfter, 2*time.Second)
		}
		expect.Call(grid.GetMe(t.Context())).Refused(t, 429, "BUDGET_EXCEEDED")
		expect.Is(t, expect.Call(grid.GetMe(t.Context())).Err(), io.ErrUnexpectedEOF)
		expect.Call(grid.GetMe(t.Context())).OK(t)
	})
}

func TestADropComesBeforeOrAfterTheWrite(t *testing.T) {
	overEachNetwork(t, func(t *testing.T, p *mock.Platform, grid *scaigrid.Client) {
		for keys, fault := range []mock.Fault{{DropBefore: true}, {DropAfter: true}, {CutStream: true}} {
			fault.Service = mock.Grid
			fault.Times = 1
			p.Inject(fault)
			_, err := grid.CreateAPIKey(t.Context(), scaigrid.CreateAPIKeyRequest{Name: "k"})
			expect.Is(t, err, io.ErrUnexpectedEOF)
			expect.Equal(t, len(expect.All(grid.AllAPIKeys(t.Context(), nil)).OK(t)), keys)
		}
	})
}

var hello = scaigrid.ChatRequest{
	Model:    "openai/gpt-4o",
	Messages: []scaigrid.ChatMessage{{Role: "user", Content: "Hello there"}},
}

func TestACutStreamGivesAChunkAndThenAnError(t *testing.T) {
	overEachNetwork(t, func(t *testing.T, p *mock.Platform, grid *scaigrid.Client) {
		p.Inject(mock.Fault{Service: mock.Grid, Operation: "Chat", CutStream: true})
		var failed []bool
		for _, err := range grid.StreamChat(t.Context(), hello) {
			failed = append(failed, err != nil)
		}
		expect.Equal(t, failed, []bool{false, true})
	})
}

func TestADelay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := mock.Start(t, mock.InMemory())
		grid := p.Grid("usr_bob")
		p.Inject(mock.Fault{Service: mock.Grid, Delay: time.Minute})
		_, err := grid.With(scai.WithTimeout(59 * time.Second)).GetMe(t.Context())
		expect.Is(t, err, context.DeadlineExceeded)
		expect.Call(grid.With(scai.WithTimeout(61 * time.Second)).GetMe(t.Context())).OK(t)
	})
}

func TestClosingEndsCallsUnderWay(t *testing.T) {
	overEachNetwork(t, func(t *testing.T, p *mock.Platform, grid *scaigrid.Client) {
		p.ScriptModel(hello.Model, func(ctx context.Context, _ mock.Prompt, say func(string)) error {
			say("Hi")
			<-ctx.Done()
			return ctx.Err()
		})
		var last error
		for _, last = range grid.StreamChat(t.Context(), hello) {
			p.Close()
		}
		expect.Says(t, last, "scaigrid")
		expect.Says(t, expect.Call(grid.GetMe(t.Context())).Err(), "scaigrid GetMe")
	})
}

func TestAFaultSkipsTheFirstCalls(t *testing.T) {
	p := mock.Start(t, mock.InMemory())
	p.Inject(mock.Fault{Service: mock.Grid, Operation: "GetMe", Status: 500, Skip: 1, Times: 1})
	p.Inject(mock.Fault{Service: mock.Grid, Operation: "GetMe", Status: 503, Skip: 3, Times: 2})
	var statuses []int
	for range 6 {
		got := send(t, p, http.MethodGet, p.URL(mock.Grid)+"/v1/me", p.Token("usr_bob"), "")
		statuses = append(statuses, got.status)
	}
	expect.Equal(t, statuses, []int{200, 500, 200, 503, 503, 200})
}

func TestAFaultIsAimedAtACallerOrATenant(t *testing.T) {
	p := mock.Start(t, mock.InMemory())
	credentials := []string{p.Token("usr_bob"), p.World().GridKeys[0].Key, p.Token("usr_dave"), "sgk_unknown"}
	for fault, want := range map[mock.Fault][]int{
		{Caller: "usr_bob"}:                         {503, 200, 200, 401},
		{Caller: "usr_acme_bot"}:                    {200, 503, 200, 401},
		{TenantID: "tnt_acme"}:                      {503, 503, 200, 401},
		{TenantID: "tnt_acme", Skip: 1}:             {200, 503, 200, 401},
		{TenantID: "tnt_globex", Caller: "usr_bob"}: {200, 200, 200, 401},
	} {
		fault.Service = mock.Grid
		fault.Status = 503
		remove := p.Inject(fault)
		var statuses []int
		for _, credential := range credentials {
			statuses = append(statuses, send(t, p, http.MethodGet, p.URL(mock.Grid)+"/v1/me", credential, "").status)
		}
		expect.Equal(t, statuses, want)
		remove()
	}
}

func TestFaultsAndFiltersTakeTheClientsMethodNames(t *testing.T) {
	p := mock.Start(t, mock.InMemory())
	alice, ctx := p.Grid("usr_alice"), t.Context()
	p.Inject(mock.Fault{Service: mock.Grid, Operation: "StreamChat, AllUsers", Status: 500})
	expect.Call(alice.Chat(ctx, hello)).OK(t)
	expect.All(alice.StreamChat(ctx, hello)).Refused(t, 500, "INTERNAL_ERROR")
	expect.All(alice.AllUsers(ctx, nil)).Refused(t, 500, "INTERNAL_ERROR")

	p.Inject(mock.Fault{Service: mock.Grid, Operation: mock.AnyChat, Status: 504})
	expect.Call(alice.Chat(ctx, hello)).Refused(t, 504, "BACKEND_TIMEOUT")
	expect.Refused(t, alice.Do(ctx, http.MethodPost, "/oai/v1/chat/completions", hello, nil), 504, "BACKEND_TIMEOUT")

	for operation, want := range map[string]int{"StreamChat": 1, "Chat": 3, mock.AnyChat: 4, "AllUsers": 1} {
		expect.Equal(t, len(p.Calls(mock.Grid, operation)), want)
		expect.Equal(t, len(p.Calls("", operation)), want)
	}
}
