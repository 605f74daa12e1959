package scaigrid

import (
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"strconv"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/internal/webhook"
)

var webhookScheme = webhook.Scheme{Service: "scaigrid", SignatureHeader: "X-ScaiGrid-Signature"}

const (
	// timestampHeader is assumed: the vendor describes the header without naming it.
	timestampHeader = "X-ScaiGrid-Timestamp"
	maxWebhookAge   = 300 // Seconds.
)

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
type WebhookVerifier struct {
	verifier *webhook.Verifier[Event]
	config   WebhookConfig
}

// NewWebhookVerifier refuses an empty secret, with which anyone could sign.
func NewWebhookVerifier(config WebhookConfig) (*WebhookVerifier, error) {
	verifier, err := webhook.NewVerifier(webhookScheme, webhook.Config(config), parseEvent)
	if err != nil {
		return nil, err
	}
	if config.Now == nil {
		config.Now = time.Now
	}
	return &WebhookVerifier{verifier: verifier, config: config}, nil
}

// Verify checks a delivery and returns its event. Body must be the bytes as they
// arrived. A bad signature or timestamp matches [scai.ErrUnauthorized].
func (v *WebhookVerifier) Verify(header http.Header, body []byte) (*Event, error) {
	if err := v.checkAge(header); err != nil {
		return nil, err
	}
	return v.verifier.Verify(header, body)
}

// Handler serves an endpoint, and calls handle with each verified event, those
// of unknown types included. If handle fails, the answer is 500 and ScaiGrid
// delivers the event again. A delivery that does not verify gets 400.
func (v *WebhookVerifier) Handler(handle func(ctx context.Context, event *Event) error) http.Handler {
	next := v.verifier.Handler(handle)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		err := v.checkAge(r.Header)
		if err == nil {
			next.ServeHTTP(w, r)
			return
		}
		if v.config.Logger != nil {
			v.config.Logger.WarnContext(r.Context(), "webhook refused", "service", service.Name, "error", err)
		}
		http.Error(w, err.Error(), http.StatusBadRequest)
	})
}

// checkAge lets a delivery with no such timestamp pass, since the header's name is a guess.
func (v *WebhookVerifier) checkAge(header http.Header) error {
	sent, err := strconv.ParseInt(header.Get(timestampHeader), 10, 64)
	if err == nil && sent < v.config.Now().Unix()-maxWebhookAge {
		const why = "scaigrid: webhook %w: the timestamp is more than %d seconds old"
		return fmt.Errorf(why, scai.ErrUnauthorized, maxWebhookAge)
	}
	return nil
}

// SignWebhook returns the headers with which ScaiGrid would deliver body at a
// given time. It is for testing a receiver.
func SignWebhook(secret scai.Secret, at time.Time, body []byte) (http.Header, error) {
	header, err := webhookScheme.Sign(secret, at, body)
	if err != nil {
		return nil, err
	}
	header.Set(timestampHeader, strconv.FormatInt(at.Unix(), 10))
	return header, nil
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
	err := rest.DecodeEvent(context.Background(), new(rest.EventDrifts), e.Data, &data)
	return data, err == nil
}
