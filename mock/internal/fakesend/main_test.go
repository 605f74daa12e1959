package fakesend_test

import (
	"encoding/json"
	"net/http"
	"sync"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaisend"
)

func TestMain(m *testing.M) { contract.Main(m, mock.Send) }

const (
	acme   = "tnt_acme"
	globex = "tnt_globex"
	ann    = "ann@example.com"
	ben    = "ben@example.com"
	day    = 24 * time.Hour
)

func withToken(t *testing.T, p *mock.Platform, token string) *scaisend.Client {
	t.Helper()
	options := p.Options(scai.WithCredential(scai.StaticToken(token)))
	return expect.Call(scaisend.New(p.URL(mock.Send), options...)).OK(t)
}

// withKey acts with a new key of tnt_acme.
func withKey(
	t *testing.T, p *mock.Platform, environment scaisend.Environment, scopes ...scaisend.Permission,
) *scaisend.Client {
	t.Helper()
	in := scaisend.CreateAPIKeyRequest{Name: "test", Environment: environment, Scopes: scopes}
	key := expect.Call(p.Send("usr_alice").CreateAPIKey(t.Context(), in)).OK(t)
	return withToken(t, p, key.Key.Reveal())
}

func addresses(emails ...string) (list []scaisend.Address) {
	for _, email := range emails {
		list = append(list, scaisend.Address{Email: email})
	}
	return list
}

// mailTo is one message from Acme's domain.
func mailTo(emails ...string) scaisend.SendMailRequest {
	return scaisend.SendMailRequest{
		From:             scaisend.Address{Email: "hello@acme.example"},
		Subject:          "Hello",
		Personalizations: []scaisend.Personalization{{To: addresses(emails...)}},
		Content:          []scaisend.Content{{Type: scaisend.ContentTypeText, Value: "Hi"}},
	}
}

func send(t *testing.T, client *scaisend.Client, in scaisend.SendMailRequest) (messageID string) {
	t.Helper()
	return expect.Call(client.SendMail(t.Context(), in)).OK(t).MessageID
}

func statusOf(t *testing.T, client *scaisend.Client, messageID string) scaisend.MessageStatus {
	t.Helper()
	return expect.Call(client.GetMessage(t.Context(), messageID)).OK(t).Status
}

func statsSince(t *testing.T, client *scaisend.Client, start time.Time, period scaisend.Period) []scaisend.Stats {
	t.Helper()
	params := &scaisend.GetStatsParams{StartDate: start.Format(time.DateOnly), AggregatedBy: period}
	return expect.Call(client.GetStats(t.Context(), params)).OK(t)
}

// receiver is a webhook endpoint.
type receiver struct {
	id     string
	mu     sync.Mutex
	down   bool
	events []scaisend.Event // Of every attempt.
}

func subscribe(t *testing.T, p *mock.Platform, client *scaisend.Client, types ...scaisend.EventType) *receiver {
	t.Helper()
	r := new(receiver)
	url := p.Serve(http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
		r.mu.Lock()
		defer r.mu.Unlock()
		var event scaisend.Event
		if err := json.NewDecoder(req.Body).Decode(&event); err != nil {
			t.Error(err)
		}
		r.events = append(r.events, event)
		if r.down {
			w.WriteHeader(http.StatusServiceUnavailable)
		}
	}))
	in := scaisend.CreateWebhookRequest{URL: url, EnabledEvents: types}
	r.id = expect.Call(client.CreateWebhook(t.Context(), in)).OK(t).ID
	return r
}

// take returns the events since the last call, each as its type and recipient.
func (r *receiver) take() (lines []string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, event := range r.events {
		lines = append(lines, string(event.EventType)+" "+event.RecipientEmail)
	}
	r.events = nil
	return lines
}
