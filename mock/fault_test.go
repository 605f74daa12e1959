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
		mock.Flow: `{"detail":"`, mock.Key: `{"detail":"`, mock.Vault: `{"error":{"code":"`, mock.Grid: `"status":"error"`, mock.Send: `{"detail":"`,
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
			expect.Equal(t, expect.Call(grid.GetMe(t.Context())).Refused(t, 429, "RATE_LIMITED").RetryAfter, 2*time.Second)
		}
		expect.Call(grid.GetMe(t.Context())).Refused(t, 429, "BUDGET_EXCEEDED")
		expect.Is(t, expect.Call(grid.GetMe(t.Context())).Err(), io.ErrUnexpectedEOF)
		expect.Call(grid.GetMe(t.Context())).OK(t)
	})
}

func TestADropComesBeforeOrAfterTheWrite(t *testing.T) {
	overEachNetwork(t, func(t *testing.T, p *mock.Platform, grid *scaigrid.Client) {
		for keys, fault := range []mock.Fault{{DropBefore: true}, {DropAfter: true}, {CutStream: true}} {
			fault.Service, fault.Times = mock.Grid, 1
			p.Inject(fault)
			expect.Is(t, expect.Call(grid.CreateAPIKey(t.Context(), scaigrid.CreateAPIKeyRequest{Name: "k"})).Err(), io.ErrUnexpectedEOF)
			expect.Equal(t, len(expect.All(grid.AllAPIKeys(t.Context(), nil)).OK(t)), keys)
		}
	})
}

var hello = scaigrid.ChatRequest{Model: "openai/gpt-4o", Messages: []scaigrid.ChatMessage{{Role: "user", Content: "Hello there"}}}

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
		expect.Is(t, expect.Call(grid.With(scai.WithTimeout(59*time.Second)).GetMe(t.Context())).Err(), context.DeadlineExceeded)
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
