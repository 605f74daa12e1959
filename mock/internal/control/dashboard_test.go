package control

import (
	"html"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaisend"
	"github.com/scai-go/scai/scaivault"
)

// part returns a part of the dashboard, with its entities decoded.
func (c *tester) part(path string) string {
	reply := httptest.NewRecorder()
	c.handler.ServeHTTP(reply, httptest.NewRequest(http.MethodGet, "http://localhost"+path, nil))
	expect.Equal(c, reply.Code, http.StatusOK)
	return html.UnescapeString(reply.Body.String())
}

// openNewest returns what the first row of a kind opens to.
func (c *tester) openNewest(kind string) string {
	return c.part(regexp.MustCompile(`/dashboard/` + kind + `/\w+`).FindString(c.part("/dashboard/live")))
}

func TestACallOpensWithoutItsSecrets(t *testing.T) {
	c := newTester(t, map[string]bool{})
	ctx, vault := t.Context(), c.Vault("usr_alice")
	hides := func(secret string, shown ...string) {
		t.Helper()
		opened := c.openNewest("calls")
		expect.Contains(t, opened, append(shown, "[redacted]")...)
		if strings.Contains(opened, secret) || strings.Contains(opened, "eyJ") {
			t.Errorf("a secret is in:\n%s", opened)
		}
	}
	key := expect.Call(c.Grid("usr_bob").CreateAPIKey(ctx, scaigrid.CreateAPIKeyRequest{Name: "ci"})).OK(t)
	hides(key.Key.Reveal(), "POST /v1/api-keys", `"name": "ci"`, key.ID)

	data := expect.Call(scaivault.NewData(map[string]string{"pin": "pin-0451"})).OK(t)
	expect.Call(vault.PutSecret(ctx, "apps/db", scaivault.PutSecretRequest{Data: data})).OK(t)
	hides("pin-0451", "PUT /v1/secrets/apps/db")
	expect.Call(vault.GetSecret(ctx, "apps/db", nil)).OK(t)
	hides("pin-0451", `"version": 1`)
	expect.Call(vault.GetSecrets(ctx, scaivault.GetSecretsRequest{Paths: []string{"apps/db"}})).OK(t)
	hides("pin-0451", `"version": 1`)

	expect.Contains(t, c.part("/dashboard/calls/req_unknown"), "no longer kept")
}

func TestTheDashboardListsMailInEveryStateAndWebhooks(t *testing.T) {
	c := newTester(t, map[string]bool{})
	ctx, alice := t.Context(), c.Send("usr_alice")
	hook := scaisend.CreateWebhookRequest{
		URL:           c.Serve(http.NotFoundHandler()) + "/events?token=hush",
		EnabledEvents: []scaisend.EventType{"dropped"},
	}
	expect.Call(alice.CreateWebhook(ctx, hook)).OK(t)
	expect.Call(alice.CreateBounce(ctx, scaisend.CreateBounceRequest{Email: "gone@example.com"})).OK(t)
	for _, change := range []func(*scaisend.SendMailRequest){
		func(*scaisend.SendMailRequest) {},
		func(in *scaisend.SendMailRequest) { in.Personalizations[0].To[0].Email = "gone@example.com" },
		func(in *scaisend.SendMailRequest) { in.SendAt = c.Now().Add(time.Hour).Unix() },
		func(in *scaisend.SendMailRequest) { in.MailSettings.SandboxMode.Enable = true },
	} {
		in := scaisend.SendMailRequest{
			From:             scaisend.Address{Email: "hello@acme.example"},
			Personalizations: []scaisend.Personalization{{To: []scaisend.Address{{Email: "erin@example.com"}}}},
			Subject:          "Your code",
			Content:          []scaisend.Content{{Type: "text/plain", Value: "It is 1234."}},
		}
		change(&in)
		expect.Call(alice.SendMail(ctx, in)).OK(t)
	}

	live := c.part("/dashboard/live")
	states := regexp.MustCompile(`>(delivered|suppressed|queued|sandbox)<`).FindAllString(live, -1)
	expect.Equal(t, states, []string{">sandbox<", ">queued<", ">suppressed<", ">delivered<"})
	expect.Contains(t, live, "Not sent to gone@example.com: suppressed_bounce", "Due at")
	expect.Contains(t, live, "scaisend</span> dropped", ".test/events<", ">404<")
	expect.Contains(t, c.openNewest("mail"), "It is 1234.")
}
