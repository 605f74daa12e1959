package scaikey

import (
	"context"
	"log/slog"
	"net/http"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/webhook"
)

var webhookScheme = webhook.Scheme{
	Service:         "scaikey",
	SignatureHeader: "X-ScaiKey-Signature",
	TimestampHeader: "X-ScaiKey-Timestamp",
	Versioned:       true,
}

// WebhookConfig configures a [WebhookVerifier].
type WebhookConfig struct {
	// Secrets holds the endpoint's signing secret. During a rotation, include both the old and the new one.
	Secrets []scai.Secret
	// Now returns the current time. The default is [time.Now].
	Now func() time.Time
	// Logger, if set, logs each new [scai.Drift], and each delivery that the handler rejects or fails to
	// handle.
	Logger *slog.Logger
	// OnDrift, if set, decides whether a body that differs from the expected format is accepted. By
	// default, a field that cannot be decoded is left zero, except that an unreadable event type or tenant
	// id rejects the delivery.
	OnDrift scai.DriftHandler
}

// LogValue keeps the secrets out of slog output.
func (c WebhookConfig) LogValue() slog.Value { return webhook.Config(c).LogValue() }

// WebhookVerifier checks and decodes ScaiKey's webhook deliveries. The Webhooks section of package [scai]
// gives its limits and HTTP statuses.
type WebhookVerifier struct{ verifier *webhook.Verifier[Event] }

// NewWebhookVerifier returns a verifier. It returns an error if there is no secret or if one is empty,
// because anyone could sign with an empty secret.
func NewWebhookVerifier(config WebhookConfig) (*WebhookVerifier, error) {
	verifier, err := webhook.NewVerifier(webhookScheme, webhook.Config(config), parseEvent)
	if err != nil {
		return nil, err
	}
	return &WebhookVerifier{verifier}, nil
}

// Verify checks a delivery and returns its event. The body must be the unmodified request body. If the
// signature or timestamp is wrong, the error matches [scai.ErrUnauthorized].
func (v *WebhookVerifier) Verify(header http.Header, body []byte) (*Event, error) {
	return v.verifier.Verify(header, body)
}

// Handler returns an HTTP handler that calls handle with each verified event. If handle returns an error,
// the service sends the event again.
func (v *WebhookVerifier) Handler(handle func(ctx context.Context, event *Event) error) http.Handler {
	return v.verifier.Handler(handle)
}

// SignWebhook returns the headers that the service would send with body at the given time. Use it to test a
// receiver.
func SignWebhook(secret scai.Secret, at time.Time, body []byte) (http.Header, error) {
	return webhookScheme.Sign(secret, at, body)
}
