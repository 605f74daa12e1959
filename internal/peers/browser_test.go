package peers_test

import (
	"bufio"
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
	"github.com/scai-go/scai/scaisend"
)

// serveSPA serves testdata/spa.html on a port of its own, and returns its origin.
func serveSPA(t *testing.T, config map[string]string) string {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/config.json" {
			_ = json.NewEncoder(w).Encode(config) // The page shows a failure.
			return
		}
		http.ServeFile(w, r, "testdata/spa.html")
	}))
	t.Cleanup(server.Close)
	return server.URL
}

func TestAPageSignsInWithPKCEAndCallsTwoServices(t *testing.T) {
	b, p := openBrowser(t), mock.Start(t)
	config := map[string]string{"key": p.URL(mock.Key), "grid": p.URL(mock.Grid), "send": p.URL(mock.Send)}
	origin := serveSPA(t, config)
	config["client_id"] = expect.Call(p.Key("usr_root").CreateApplication(t.Context(), scaikey.CreateApplicationRequest{
		Name:            "Acme Shop",
		ApplicationType: scaikey.ApplicationTypeSPA,
		Scope:           scaikey.ApplicationScopeGlobal,
		AllowedScopes:   []string{"openid", "email"},
		AllowedOrigins:  []string{origin},
		RedirectURIs:    []string{origin + "/"},
		LogoutURIs:      []string{origin + "/"},
	})).OK(t).ClientID
	const signedIn = "ScaiGrid: 201 req_, ScaiSend: bob@acme.example"

	b.open(origin)
	expect.Contains(t, b.text(".notice"), "This is a fake")
	expect.Contains(t, b.text("#usr_alice"), "tnt_acme", "tenant admin")
	b.checkLayout("sign-in")
	b.click("#usr_bob")
	expect.Equal(t, b.text("#result"), signedIn)

	b.open(origin) // ScaiKey knows the browser, and asks nothing.
	expect.Equal(t, b.text("#result"), signedIn)
	b.click("#logout") // It leads back to the page, which starts a new sign-in.
	expect.Contains(t, b.text(".notice"), "This is a fake")

	b.open(serveSPA(t, config)) // Nobody has registered this origin.
	expect.Equal(t, b.text("#result"), "TypeError: Failed to fetch")
}

// scaimock is a running program's variables.
type scaimock map[string]string

func startScaimock(t *testing.T) scaimock {
	program := filepath.Join(t.TempDir(), "scaimock")
	build := exec.CommandContext(t.Context(), "go", "build", "-o", program, "./mock/cmd/scaimock")
	build.Dir = "../.."
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	cmd := exec.CommandContext(t.Context(), program, "-port", "0")
	lines := bufio.NewScanner(expect.Call(cmd.StdoutPipe()).OK(t))
	expect.OK(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait() }) // The test's context has killed it.
	env := scaimock{}
	for env["SCAIMOCK_URL"] == "" && lines.Scan() {
		name, value, _ := strings.Cut(lines.Text(), "=")
		env[name] = value
	}
	return env
}

func (s scaimock) control(t *testing.T, path, body string) {
	resp, err := http.Post(s["SCAIMOCK_URL"]+path, "application/json", strings.NewReader(body))
	expect.OK(t, err)
	defer resp.Body.Close()
	expect.Equal(t, resp.StatusCode, http.StatusOK)
}

func (s scaimock) grid(t *testing.T, token string) *scaigrid.Client {
	once := scai.WithRetry(scai.Retry{MaxAttempts: 1})
	return expect.Call(scaigrid.New(s["SCAIGRID_BASE_URL"], once, scai.WithCredential(scai.StaticToken(token)))).OK(t)
}

func (s scaimock) send(t *testing.T) *scaisend.Client {
	key := scai.WithCredential(scai.StaticToken(s["SCAISEND_API_KEY"]))
	return expect.Call(scaisend.New(s["SCAISEND_BASE_URL"], key)).OK(t)
}

func (s scaimock) mail(t *testing.T, subject, html string) {
	expect.Call(s.send(t).SendMail(t.Context(), scaisend.SendMailRequest{
		From:             scaisend.Address{Email: "hello@acme.example", Name: "Acme"},
		Personalizations: []scaisend.Personalization{{To: []scaisend.Address{{Email: "erin@example.com"}}}},
		Subject:          subject,
		Content:          []scaisend.Content{{Type: "text/html", Value: html}},
	})).OK(t)
}

// receiveMailEvents registers a webhook with ScaiSend.
func (s scaimock) receiveMailEvents(t *testing.T) {
	receiver := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(http.StatusNoContent)
	}))
	t.Cleanup(receiver.Close)
	webhook := scaisend.CreateWebhookRequest{URL: receiver.URL + "/mail", EnabledEvents: []scaisend.EventType{"delivered"}}
	expect.Call(s.send(t).CreateWebhook(t.Context(), webhook)).OK(t)
}

func TestTheDashboard(t *testing.T) {
	b, s, ctx := openBrowser(t), startScaimock(t), t.Context()
	b.open(s["SCAIMOCK_URL"])
	address := run(b, chromedp.Value(chromedp.Search(`//label[code="SCAIGRID_BASE_URL"]/input`)))
	expect.Equal(t, address, s["SCAIGRID_BASE_URL"])

	const token = `[aria-label="A token of usr_carol"]`
	carol := s.grid(t, b.value(token))
	expect.Call(carol.GetMe(ctx)).OK(t)
	expect.Contains(t, b.text(".call"), "GetMe", "usr_carol", "user_jwt", "200")
	expect.Is(t, expect.Call(carol.GetUser(ctx, "usr_bob")).Err(), scai.ErrForbidden)
	expect.Contains(t, b.text(".reason"), "GET /v1/users/usr_bob", "AUTHZ_PERMISSION_DENIED", "users:manage")

	run(b, chromedp.SetValue(chromedp.CSS("[name=service]"), "scaigrid"))
	b.click("#inject button")
	expect.Contains(t, b.text("#faults li:has(button)"), "scaigrid", "503")
	expect.Says(t, expect.Call(carol.GetMe(ctx)).Err(), "503")

	s.receiveMailEvents(t)
	s.mail(t, "Welcome to Acme", `<h2>Welcome, Erin</h2><p>Your code is <b>482 913</b>.</p>
		<p><a href="https://shop.acme.example/confirm">Confirm your address</a></p>`)
	b.click("#outbox summary")
	expect.Equal(t, b.text(`.mail a[href^="`+s["SCAISEND_BASE_URL"]+`"]`), "Confirm your address")
	expect.Contains(t, b.text("#webhooks .row"), "scaisend", "delivered", "204")
	b.checkLayout("dashboard")

	b.click("#calls li:has(.warn) summary")
	expect.Contains(t, b.text(".request"), "GET /v1/users/usr_bob")
	expect.Contains(t, b.text(".reply"), "403 Forbidden", `"code": "AUTHZ_PERMISSION_DENIED"`)

	b.click("#faults button")
	b.text("#faults .inert")
	expect.Call(carol.GetMe(ctx)).OK(t)

	b.click("[data-action=advance] button")
	expect.Equal(t, b.text("#clock .warn"), "1h0m0s ahead")
	expect.Is(t, expect.Call(carol.GetMe(ctx)).Err(), scai.ErrUnauthorized)
	b.click("[data-user=usr_carol]")
	b.text("[data-user=usr_carol][data-label]")
	expect.Call(s.grid(t, b.value(token)).GetMe(ctx)).OK(t)

	b.click("[data-action=reset]")
	b.text("#calls .inert")
}

func TestTheDashboardFitsLongText(t *testing.T) {
	b, s := openBrowser(t), startScaimock(t)
	long := strings.Repeat("UPSTREAM_", 12)
	s.control(t, "/faults", fmt.Sprintf(`{"service":"scaigrid","status":500,"code":%q,"delay":"1ms"}`, long))
	expect.Says(t, s.grid(t, "sgk_unknown").Do(t.Context(), http.MethodGet, "/v1/"+long, nil, nil), long)
	s.mail(t, long, "<p>Hello</p>")

	b.open(s["SCAIMOCK_URL"])
	b.click("#calls li:has(.bad) summary")
	expect.Contains(t, b.text(".reply"), long)
	b.checkLayout("long")
}

func TestTheDashboardRunsAndLoadsNothingThatUsersWrote(t *testing.T) {
	b, s := openBrowser(t), startScaimock(t)
	var connections atomic.Int64
	remote := httptest.NewUnstartedServer(http.NotFoundHandler())
	remote.Config.ConnState = func(net.Conn, http.ConnState) { connections.Add(1) }
	remote.Start()
	defer remote.Close()

	markup := `"><img id="planted" src="` + remote.URL + `">`
	s.control(t, "/world", fmt.Sprintf(`{"users":[{"id":"usr_erin","tenant":"tnt_acme","name":%q}]}`, markup))
	s.control(t, "/faults", fmt.Sprintf(`{"service":"scaigrid","status":500,"code":%q}`, markup))
	s.mail(t, markup, strings.ReplaceAll(`<script>parent.document.title = "ran"; fetch("URL")</script>
		<img src="URL"><link rel="stylesheet" href="URL"><link rel="preconnect" href="URL"><iframe src="URL"></iframe>
		<p style="background: url(URL)">Hello</p><meta http-equiv="refresh" content="0; url=URL">`, "URL", remote.URL))

	b.open(s["SCAIMOCK_URL"])
	b.click("#outbox summary")
	b.text(".mail iframe")
	for _, part := range []string{"#users", "#faults", "#outbox summary"} {
		expect.Contains(t, b.text(part), markup)
	}
	s.mail(t, "Later", "<p>Hello</p>")
	b.text("#outbox li:nth-child(2) details[open]") // The page has refreshed since, and kept the mail open.
	const state = `[document.title, !!window.planted, document.querySelector("iframe").getAttribute("sandbox")]`
	expect.Equal(t, run(b, chromedp.Evaluate[[]any](state)), []any{"scaimock", false, ""})
	expect.Equal(t, connections.Load(), 0)
}
