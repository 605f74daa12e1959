package main

import (
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"testing"
	"time"

	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaikey"
)

const hello = "Hello bob@acme.example of tnt_acme. ScaiGrid sees usr_bob."

func TestOnTheFakes(t *testing.T) {
	expect.Contains(t, expect.Call(demo.Output(t.Context(), run, nil)).OK(t),
		"A first visit: You are signed out.",
		"Signing in: "+hello,
		"after a refresh: "+hello,
		"Asking for a job: The job is queued.",
		"The job: bob@acme.example has",
		"Signing out: You are signed out.")
	expect.Says(t, expect.Call(demo.Output(t.Context(), run, mock.Start(t).Env())).Err(), "-listen")
}

// site is the application on a platform's network, and a browser in which Bob has signed in.
type site struct {
	t       *testing.T
	p       *mock.Platform
	baseURL string
	browser *http.Client
	app     *app
}

func signedIn(t *testing.T) *site {
	p := mock.Start(t, mock.InMemory())
	mux := http.NewServeMux()
	s := &site{t: t, p: p, baseURL: p.Serve(mux), browser: p.HTTPClient()}
	s.browser.Jar = expect.Call(cookiejar.New(nil)).OK(t)
	s.app = expect.Call(newApp(p.ChainConfig(), s.baseURL)).OK(t)
	mux.Handle("/", s.app.routes())
	expect.OK(t, register(t.Context(), p, s.baseURL))
	expect.Equal(t, s.visit(http.MethodGet, "/login?email=bob@acme.example").OK(t), hello)
	return s
}

func (s *site) visit(method, path string) expect.Result[string] {
	return expect.Call(visit(s.t.Context(), s.browser, method, s.baseURL+path))
}

func TestSigningOutEndsBothSessions(t *testing.T) {
	s := signedIn(t)
	address := expect.Call(url.Parse(s.baseURL)).OK(t)
	cookies := s.browser.Jar.Cookies(address)
	expect.Equal(t, s.visit(http.MethodPost, "/logout").OK(t), "You are signed out.")
	logout := s.p.Calls(mock.Key, "LogoutPlatform")[0] // ScaiKey ended Bob's session, and sent the browser back.
	expect.Equal(t, logout.Caller, "usr_bob")
	expect.Equal(t, logout.Status, http.StatusFound)

	s.browser.Jar.SetCookies(address, cookies)
	expect.Equal(t, s.visit(http.MethodGet, "/").OK(t), "You are signed out.")
	expect.Says(t, s.visit(http.MethodGet, "/login").Err(), "401") // ScaiKey no longer knows the browser.
}

func TestARefusedRefreshSignsOutAndAnOutageDoesNot(t *testing.T) {
	s := signedIn(t)
	s.p.Advance(2 * time.Hour)
	s.p.Inject(mock.Fault{Service: mock.Key, Status: 503, Times: 1})
	expect.Says(t, s.visit(http.MethodGet, "/").Err(), "502")
	expect.Equal(t, s.visit(http.MethodGet, "/").OK(t), hello)

	suspend := scaikey.UpdateUserRequest{Status: new(scaikey.StatusSuspended)}
	expect.Call(s.p.Key("usr_alice").UpdateUser(t.Context(), "usr_bob", suspend)).OK(t)
	s.p.Advance(2 * time.Hour)
	expect.Equal(t, s.visit(http.MethodGet, "/").OK(t), "You are signed out.")
}

func TestAQueuedJobEndsWithItsSession(t *testing.T) {
	s := signedIn(t)
	s.visit(http.MethodPost, "/jobs").OK(t)
	s.visit(http.MethodPost, "/logout").OK(t)
	expect.Says(t, expect.Call(s.app.runJob(t.Context(), <-s.app.jobs)).Err(), "sign in again")
}

func TestACallbackThatNobodyAskedForIsRefused(t *testing.T) {
	expect.Says(t, signedIn(t).visit(http.MethodGet, "/callback?code=c&state=").Err(), "401")
}
