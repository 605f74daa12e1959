package scaigrid

import (
	"context"
	"log/slog"
	"net/http"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/internal/webhook"
)

var webhookScheme = webhook.Scheme{
	Service:         "scaigrid",
	SignatureHeader: "X-ScaiGrid-Signature",
	AgeHeader:       "X-ScaiGrid-Timestamp", // The name is assumed: the vendor only describes the header.
}

// WebhookConfig configures a [WebhookVerifier].
type WebhookConfig struct {
	// Secrets holds the endpoint's secret, and during a rotation the old one too.
	Secrets []scai.Secret
	// Now is the clock. Nil means [time.Now].
	Now func() time.Time
	// Logger, if set, is told of drifts, and of each delivery that the handler refuses or fails.
	Logger *slog.Logger
	// OnDrift, if set, decides what a body that differs from the expected one means. By default
	// a field that cannot be read is left zero, unless it says which event this is, or whose.
	OnDrift scai.DriftHandler
}

// LogValue keeps the secrets out of slog output.
func (c WebhookConfig) LogValue() slog.Value { return webhook.Config(c).LogValue() }

// WebhookVerifier accepts events that were signed with one of its secrets, and whose
// body is at most 4 MiB.
//
// ScaiGrid signs only the body, so a signature cannot show that a delivery is fresh.
// The verifier refuses one whose timestamp header is over 300 seconds old, as the vendor
// advises, but whoever replays it can change that header. To act on an event once,
// remember its [Event.ID] for 7 to 14 days.
type WebhookVerifier struct{ verifier *webhook.Verifier[Event] }

// NewWebhookVerifier refuses an empty secret, with which anyone could sign.
func NewWebhookVerifier(config WebhookConfig) (*WebhookVerifier, error) {
	verifier, err := webhook.NewVerifier(webhookScheme, webhook.Config(config), parseEvent)
	if err != nil {
		return nil, err
	}
	return &WebhookVerifier{verifier}, nil
}

// Verify checks a delivery and returns its event. Body must be the bytes as they
// arrived. A bad signature or timestamp matches [scai.ErrUnauthorized].
func (v *WebhookVerifier) Verify(header http.Header, body []byte) (*Event, error) {
	return v.verifier.Verify(header, body)
}

// Handler serves an endpoint, and calls handle with each verified event, those
// of unknown types included. If handle fails, the answer is 500 and ScaiGrid
// delivers the event again. A delivery that does not verify gets 400.
func (v *WebhookVerifier) Handler(handle func(ctx context.Context, event *Event) error) http.Handler {
	return v.verifier.Handler(handle)
}

// SignWebhook returns the headers with which ScaiGrid would deliver body at a
// given time. It is for testing a receiver.
func SignWebhook(secret scai.Secret, at time.Time, body []byte) (http.Header, error) {
	return webhookScheme.Sign(secret, at, body)
}

func parseEvent(body []byte, decode webhook.Decoder) (*Event, error) {
	var event Event
	if err := decode(body, &event); err != nil {
		return nil, err
	}
	return &event, nil
}

// RequestCompleted returns the data of a request.completed event, and false for any other event.
func (e *Event) RequestCompleted() (RequestCompletedData, bool) {
	var data RequestCompletedData
	if e.Type != EventTypeRequestCompleted {
		return data, false
	}
	err := rest.DecodeEventData(e.Data, &data)
	return data, err == nil
}
