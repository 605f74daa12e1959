package scaigrid_test

import (
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaigrid"
)

const completed = `{"event_type": "request.completed", "event_id": "evt_1", "source": "inference_service",
	"tenant_id": "tenant_acme", "partner_id": "partner_1", "timestamp": "2026-04-22T00:00:00.000Z",
	"payload": {"model": "openai/gpt-4o", "backend_id": "be_1", "latency_ms": 840, "tokens": 15}}`

func newVerifier(t *testing.T) *scaigrid.WebhookVerifier {
	return expect.Call(scaigrid.NewWebhookVerifier(scaigrid.WebhookConfig{
		Secrets: []scai.Secret{scai.NewSecret("new"), scai.NewSecret("old")},
		Now:     func() time.Time { return now },
	})).OK(t)
}

func TestAnEventThatIsSignedAsPublishedIsRead(t *testing.T) {
	mac := hmac.New(sha256.New, []byte("old"))
	mac.Write([]byte(completed))
	header := http.Header{"X-Scaigrid-Signature": {"sha256=" + hex.EncodeToString(mac.Sum(nil))}}
	event := expect.Call(newVerifier(t).Verify(header, []byte(completed))).OK(t)
	expect.Equal(t, event.ID+" "+event.TenantID+" "+event.PartnerID, "evt_1 tenant_acme partner_1")
	expect.Equal(t, event.Time.Time, now)

	data, ok := event.RequestCompleted()
	expect.Equal(t, ok, true)
	expect.Equal(t, data,
		scaigrid.RequestCompletedData{Model: "openai/gpt-4o", BackendID: "be_1", LatencyMS: 840, Tokens: 15})
	event.Type = scaigrid.EventTypeRequestFailed
	_, ok = event.RequestCompleted()
	expect.Equal(t, ok, false)
}

func TestAReceiverAnswersByTheSignatureAndTheAge(t *testing.T) {
	handler := newVerifier(t).Handler(func(context.Context, *scaigrid.Event) error { return nil })
	for name, test := range map[string]struct {
		secret, body string
		age          time.Duration
		want         int
	}{
		"a good one":          {"new", completed, 300 * time.Second, 200},
		"an unknown type":     {"new", `{"event_id":"e","event_type":"scaiqueue.message.completed"}`, 0, 200},
		"an old one":          {"new", completed, 301 * time.Second, 400},
		"another secret":      {"other", completed, 0, 400},
		"no event":            {"new", `{"payload":{}}`, 0, 400},
		"an unreadable owner": {"new", `{"event_id":"e","event_type":"a.b","tenant_id":{}}`, 0, 400},
	} {
		req := httptest.NewRequest(http.MethodPost, "/", strings.NewReader(test.body))
		header, err := scaigrid.SignWebhook(scai.NewSecret(test.secret), now.Add(-test.age), []byte(test.body))
		expect.OK(t, err)
		req.Header = header
		reply := httptest.NewRecorder()
		handler.ServeHTTP(reply, req)
		if reply.Code != test.want {
			t.Errorf("%s: got %d, want %d", name, reply.Code, test.want)
		}
	}
	expect.Is(t, expect.Call(newVerifier(t).Verify(nil, []byte(completed))).Err(), scai.ErrUnauthorized)
	expect.Says(t, expect.Call(scaigrid.NewWebhookVerifier(scaigrid.WebhookConfig{})).Err(), "missing or empty")
}

func TestASecretThatWasReadFromAFileVerifies(t *testing.T) {
	config := scaigrid.WebhookConfig{Secrets: []scai.Secret{scai.NewSecret("\ufeffsecret\r\n")}}
	verifier := expect.Call(scaigrid.NewWebhookVerifier(config)).OK(t)
	body := []byte(`{"event_id":"evt_1","event_type":"ping"}`)
	header := expect.Call(scaigrid.SignWebhook(scai.NewSecret("secret"), time.Now(), body)).OK(t)
	expect.Call(verifier.Verify(header, body)).OK(t)
}
