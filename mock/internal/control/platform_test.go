package control

import (
	"context"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaivault"
)

func TestALongAdvanceStopsEarly(t *testing.T) {
	for name, interrupt := range map[string]func(c *tester, hangUp func()){
		"when its client leaves": func(_ *tester, hangUp func()) { hangUp() },
		"for a reset": func(c *tester, _ func()) {
			go c.handler.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodPost, "http://localhost/reset", nil))
		},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				c := newTester(t, map[string]bool{})
				ctx, hangUp := context.WithCancel(t.Context())
				defer hangUp()
				rotations := 0
				rotateHourly(c, func() {
					rotations++
					if rotations == 3 {
						interrupt(c, hangUp)
						synctest.Wait()
					}
				})

				reply := httptest.NewRecorder()
				body := strings.NewReader(`{"advance":"1000h"}`)
				c.handler.ServeHTTP(reply, httptest.NewRequestWithContext(ctx, "POST", "http://localhost/clock", body))
				synctest.Wait()
				expect.Equal(t, reply.Code, http.StatusBadRequest)
				expect.Equal(t, rotations, 3)
				expect.Equal(t, time.Until(c.Now()) < 4*time.Hour, true)
			})
		})
	}
}

// rotateHourly gives the clock endless work, and calls rotated during each piece of it.
func rotateHourly(c *tester, rotated func()) {
	vault, ctx := c.Vault("usr_alice"), c.Context()
	expect.Call(vault.CreateWebhook(ctx, scaivault.CreateWebhookRequest{
		Name:   "rotations",
		URL:    c.Serve(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { rotated() })),
		Secret: c.WebhookSecret(),
		Events: []scaivault.EventType{scaivault.EventTypeSecretRotated},
	})).OK(c)
	hourly := scaivault.CreateRotationPolicyRequest{Name: "hourly", Interval: "1h", AutoGenerate: true}
	secret := scaivault.PutSecretRequest{Data: expect.Call(scaivault.NewData(map[string]string{"key": "a"})).OK(c)}
	secret.Options.RotationPolicyID = expect.Call(vault.CreateRotationPolicy(ctx, hourly)).OK(c).ID
	expect.Call(vault.PutSecret(ctx, "apps/db", secret)).OK(c)
}
