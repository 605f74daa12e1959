package webhook

import (
	"cmp"
	"context"
	"crypto/hmac"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"strconv"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/internal/settings"
)

const (
	replayWindow = 300 // Seconds, either way.
	maxBody      = 4 << 20
)

// Config has the fields of each client's WebhookConfig, which converts to it.
type Config struct {
	Secrets []scai.Secret
	Now     func() time.Time
	Logger  *slog.Logger
	OnDrift scai.DriftHandler
}

// LogValue keeps the secrets out of slog output.
func (c Config) LogValue() slog.Value {
	return slog.GroupValue(slog.Int("secrets", len(c.Secrets)))
}

// Verifier checks deliveries, and parses those that pass as events of type E.
type Verifier[E any] struct {
	scheme  Scheme
	secrets []scai.Secret
	now     func() time.Time
	parse   Parser[E]
	logger  *slog.Logger
	drifts  rest.EventDrifts
}

// NewVerifier returns an error for an empty secret, because anyone could sign with it.
func NewVerifier[E any](scheme Scheme, config Config, parse Parser[E]) (*Verifier[E], error) {
	secrets := usableSecrets(config.Secrets)
	if len(secrets) == 0 {
		const advice = "pass the one that the endpoint was registered with"
		return nil, fmt.Errorf("%s: a webhook secret is missing or empty; %s", scheme.Service, advice)
	}
	v := &Verifier[E]{
		scheme:  scheme,
		secrets: secrets,
		now:     config.Now,
		parse:   parse,
		logger:  cmp.Or(config.Logger, slog.New(slog.DiscardHandler)),
		drifts:  rest.EventDrifts{Service: scheme.Service, Logger: config.Logger, Handler: config.OnDrift},
	}
	if v.now == nil {
		v.now = time.Now
	}
	return v, nil
}

// usableSecrets returns nil if any secret is blank. A secret that was read from a file may have
// been registered with or without its newline, so both forms are kept.
func usableSecrets(given []scai.Secret) []scai.Secret {
	var secrets []scai.Secret
	for _, secret := range given {
		trimmed := settings.TrimCredential(secret.Reveal())
		if trimmed == "" {
			return nil
		}
		secrets = append(secrets, secret)
		if trimmed != secret.Reveal() {
			secrets = append(secrets, scai.NewSecret(trimmed))
		}
	}
	return secrets
}

// Verify checks a delivery and returns its event. The error for a wrong signature or timestamp matches
// [scai.ErrUnauthorized], and the error for a body over maxBody matches [scai.ErrTooLarge].
func (v *Verifier[E]) Verify(header http.Header, body []byte) (*E, error) {
	return v.verify(context.Background(), header, body)
}

func (v *Verifier[E]) verify(ctx context.Context, header http.Header, body []byte) (*E, error) {
	service := v.scheme.Service
	if len(body) > maxBody {
		const limit = maxBody >> 20
		return nil, fmt.Errorf("%s: the webhook body is %w: the limit is %d MiB", service, scai.ErrTooLarge, limit)
	}
	if err := v.authenticate(header, body); err != nil {
		return nil, fmt.Errorf("%s: webhook %w: %w", service, scai.ErrUnauthorized, err)
	}
	event, err := v.parse(body, func(data []byte, target any) error {
		return rest.DecodeEvent(ctx, &v.drifts, data, target)
	})
	if err != nil {
		return nil, fmt.Errorf("%s: the webhook body is not an event: %w", service, err)
	}
	return event, nil
}

func (v *Verifier[E]) authenticate(header http.Header, body []byte) error {
	claimed, err := v.scheme.read(header)
	if err != nil {
		return err
	}
	if v.scheme.signsTimestamp() {
		if err := v.checkTimestamp(claimed.timestamp); err != nil {
			return err
		}
	}
	if v.isOld(firstValue(header, v.scheme.AgeHeader)) {
		return fmt.Errorf("the timestamp is more than %d seconds old", replayWindow)
	}
	for _, secret := range v.secrets {
		want := v.scheme.digest(secret, claimed.timestamp, body)
		for _, got := range claimed.digests {
			if hmac.Equal(got, want) {
				return nil
			}
		}
	}
	return errors.New("the signature matches no secret")
}

func (v *Verifier[E]) checkTimestamp(timestamp string) error {
	sent, err := strconv.ParseInt(timestamp, 10, 64)
	if err != nil {
		return fmt.Errorf("%s is missing, or is not Unix seconds", v.scheme.TimestampHeader)
	}
	now := v.now().Unix()
	if sent < now-replayWindow || sent > now+replayWindow {
		return fmt.Errorf("the timestamp is more than %d seconds from now", replayWindow)
	}
	return nil
}

// isOld reports false for a timestamp that is missing or cannot be read.
func (v *Verifier[E]) isOld(timestamp string) bool {
	sent, err := strconv.ParseInt(timestamp, 10, 64)
	return err == nil && sent < v.now().Unix()-replayWindow
}

// Handler returns an HTTP handler that calls handle with each verified event. If handle fails, it responds
// with 500, so that the service sends the event again.
func (v *Verifier[E]) Handler(handle func(ctx context.Context, event *E) error) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method != http.MethodPost {
			w.Header().Set("Allow", http.MethodPost)
			http.Error(w, "webhooks are POSTed", http.StatusMethodNotAllowed)
			return
		}
		event, err := v.receive(r)
		if err != nil {
			v.warn(r.Context(), "scai: webhook refused", err)
			status := http.StatusBadRequest
			if errors.Is(err, scai.ErrTooLarge) {
				status = http.StatusRequestEntityTooLarge
			}
			http.Error(w, err.Error(), status)
			return
		}
		if err := handle(r.Context(), event); err != nil {
			v.warn(r.Context(), "scai: webhook not handled", err)
			http.Error(w, "the event was not handled", http.StatusInternalServerError)
		}
	})
}

func (v *Verifier[E]) receive(r *http.Request) (*E, error) {
	body, err := io.ReadAll(io.LimitReader(r.Body, maxBody+1))
	if err != nil {
		return nil, err
	}
	return v.verify(r.Context(), r.Header, body)
}

func (v *Verifier[E]) warn(ctx context.Context, message string, err error) {
	v.logger.WarnContext(ctx, message, "service", v.scheme.Service, "error", err)
}
