package mock_test

import (
	"fmt"
	"net/http"
	"runtime"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/jarcoal/httpmock"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaigrid"
)

// spy is a test that notes why it was failed.
type spy struct {
	*testing.T
	fatal string
}

func (s *spy) Fatal(args ...any) {
	s.fatal = fmt.Sprint(args...)
	runtime.Goexit()
}

// complaint returns what a platform fails a test with.
func complaint(t *testing.T, use func(mock.TB)) string {
	s := &spy{T: t}
	var running sync.WaitGroup
	running.Go(func() { use(s) })
	running.Wait()
	return s.fatal
}

func TestAMistakeFailsTheTestAndIsNamed(t *testing.T) {
	orphan := world.World{Users: []world.User{{ID: "usr_x", Tenant: "tnt_nope"}}}
	for want, use := range map[string]func(mock.TB){
		`no tenant "tnt_nope" (in usr_x)`: func(t mock.TB) { mock.Start(t, mock.WithWorld(orphan)) },
		`"user_jwt" "api_key"`:            func(t mock.TB) { mock.Start(t, mock.WithDeployAuth("jwt")) },
		`no user "bob"`:                   func(t mock.TB) { mock.Start(t).Grid("bob") },
		`no service "grid"`:               func(t mock.TB) { mock.Start(t).Inject(mock.Fault{Service: "grid"}) },
		`no operation "GetMee"`: func(t mock.TB) {
			mock.Start(t).Inject(mock.Fault{Service: mock.Grid, Operation: "GetMee", Status: 500})
		},
		`no operation "Me"`: func(t mock.TB) { mock.Start(t).Calls(mock.Grid, "Me") },
		"give it a delay":   func(t mock.TB) { mock.Start(t).Inject(mock.Fault{Service: mock.Grid}) },
		"not an origin":     func(t mock.TB) { mock.Start(t, mock.WithAllowedOrigins("localhost:5173")) },
		`no caller "usr_bbo"`: func(t mock.TB) {
			mock.Start(t).Inject(mock.Fault{Service: mock.Grid, Caller: "usr_bbo", Status: 500})
		},
		`no tenant "acme"`: func(t mock.TB) {
			mock.Start(t).Inject(mock.Fault{Service: mock.Grid, TenantID: "acme", Status: 500})
		},
		`no route "GET /v1/roms"`: func(t mock.TB) {
			mock.Start(t).Inject(mock.Fault{Service: mock.Grid, Operation: "GET /v1/roms", Status: 500})
		},
		`no user "usr_bbo"`: func(tb mock.TB) { mock.Start(tb).UserContext(t.Context(), "usr_bbo") },
		"only forward":      func(t mock.TB) { mock.Start(t).Advance(-time.Second) },
	} {
		expect.Contains(t, complaint(t, use), want)
	}
}

func TestOneTokenIsGoodAtAllFiveAndAtNoOtherPlatform(t *testing.T) {
	p, other := mock.Start(t, mock.InMemory()), mock.Start(t, mock.InMemory())
	own, foreign := p.Token("usr_alice"), other.Token("usr_alice")
	for service, path := range whoami {
		expect.Equal(t, send(t, p, http.MethodGet, p.URL(service)+path, own, "").status, 200)
		expect.Equal(t, send(t, p, http.MethodGet, p.URL(service)+path, foreign, "").status, 401)
	}
	other.Advance(time.Hour)
	expect.OK(t, other.Key("usr_alice").DeleteUser(t.Context(), "usr_bob"))
	expect.Call(other.Grid("usr_alice").GetUser(t.Context(), "usr_bob")).Refused(t, 404, "USER_NOT_FOUND")
	expect.Call(p.Grid("usr_alice").GetUser(t.Context(), "usr_bob")).OK(t)
}

func TestClientsFollowTheClock(t *testing.T) {
	p := mock.Start(t)
	grid, token := p.Grid("usr_bob"), p.Token("usr_bob")
	p.Advance(61 * time.Minute)
	expect.Call(grid.GetMe(t.Context())).OK(t)
	withOldToken := grid.With(scai.WithCredential(scai.StaticToken(token)))
	expect.Call(withOldToken.GetMe(t.Context())).Refused(t, 401, "AUTH_TOKEN_EXPIRED")
	expect.Equal(t, len(p.Calls(mock.Grid, "")), 2)
}

func TestTheClockAlsoRunsByItself(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := mock.Start(t, mock.InMemory())
		<-time.After(150 * time.Minute)
		expect.Equal(t, len(p.Calls(mock.Key, "ListTenants")), 2) // ScaiFlow's hourly sweep.
		p.Advance(1000 * time.Hour)
		expect.Equal(t, len(p.Calls(mock.Key, "ListTenants")), 3)
	})
}

func TestTheVendorsHostsResolveToTheFakesAndNoOthersDo(t *testing.T) {
	p, transport := mock.Start(t), httpmock.NewMockTransport()
	transport.RegisterNoResponder(p.RoundTrip)
	for _, client := range []*http.Client{p.HTTPClient(), {Transport: transport}} {
		options := p.Options(scai.WithHTTPClient(client), scai.WithCredential(p.Credential("usr_bob")))
		grid := expect.Call(scaigrid.New("https://scaigrid.scailabs.ai", options...)).OK(t)
		expect.Equal(t, expect.Call(grid.GetMe(t.Context())).OK(t).ID, "usr_bob")
		elsewhere := expect.Call(scaigrid.New(mock.Start(t).URL(mock.Grid), options...)).OK(t)
		expect.Says(t, expect.Call(elsewhere.GetHealth(t.Context())).Err(), "never dials out")
	}
}

func TestCallsAreRecordedWithoutSecrets(t *testing.T) {
	p := mock.Start(t)
	expect.Call(p.Chain().Grid().GetMe(authchain.WithTenant(t.Context(), "tnt_acme"))).OK(t)
	expect.OK(t, p.Key("usr_alice").DeleteUser(t.Context(), "usr_carol"))
	var lines []string
	for _, c := range append(p.Calls(mock.Grid, ""), p.Calls(mock.Key, "")...) {
		lines = append(lines, fmt.Sprintln(c.Operation, c.From, c.Caller, c.TenantID, c.Credential, c.Status))
	}
	expect.Equal(t, lines, []string{
		"GetMe  usr_acme_bot tnt_acme api_key 200\n",
		"ReceiveScaiKeyEvent scaikey   signature 200\n",
		"DeleteUser  usr_alice tnt_acme user_jwt 204\n",
	})
	for _, prefix := range []string{"sgk_", "skt_", "eyJ"} {
		expect.Equal(t, strings.Contains(fmt.Sprint(p.Calls("", "")), prefix), false)
	}

	grid := p.Grid("usr_bob")
	for range 10_000 {
		expect.Call(grid.GetHealth(t.Context())).OK(t)
	}
	expect.Equal(t, []int{len(p.Calls("", "")), len(p.Calls("", "DeleteUser"))}, []int{10_000, 0})
}

func TestReset(t *testing.T) {
	p := mock.Start(t)
	grid, chain := p.Grid("usr_alice"), p.Chain()
	expect.OK(t, grid.DeleteUser(t.Context(), "usr_acme_bot"))
	p.Inject(mock.Fault{Service: mock.Grid, Status: 500})
	expect.OK(t, p.ScriptModelAnswers(hello.Model, mock.ModelAnswer{Text: "Scripted"}))
	p.Advance(2 * time.Hour)
	expect.OK(t, p.Reset())
	expect.Equal(t, p.Calls("", ""), nil)
	expect.Contains(t, expect.Call(grid.Chat(t.Context(), hello)).OK(t).Choices[0].Message.Content, "You said")
	expect.Call(grid.GetUser(t.Context(), "usr_acme_bot")).OK(t)
	expect.Call(chain.Grid().GetMe(authchain.WithTenant(t.Context(), "tnt_acme"))).OK(t)
}

func TestAnEmptyWorldStarts(t *testing.T) {
	p := mock.Start(t, mock.WithWorld(world.World{}))
	expect.Call(p.Chain().AsService().Vault().GetSecret(t.Context(), "a", nil)).Refused(t, 404, "secret_not_found")
	expect.Equal(t, p.Env()["SCAIKEY_ACCESS_TOKEN"], "")
}
