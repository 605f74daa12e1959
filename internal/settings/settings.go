// Package settings holds the values that options set. It is a separate package so that package scai can
// write them and package rest can read them, without exporting them to users.
package settings

import (
	"context"
	"log/slog"
	"net/http"
	"net/url"
	"time"

	"github.com/scai-go/scai/internal/version"
)

// Settings configures one client.
type Settings struct {
	Auth       Auth
	HTTPClient *http.Client
	Header     http.Header
	Logger     *slog.Logger
	Now        func() time.Time
	OnResponse func(status int, header http.Header, body []byte)

	// WrapTransport, if set, adds the wire log.
	WrapTransport func(http.RoundTripper) http.RoundTripper

	Middleware    []Middleware // The first is the outermost.
	DriftHandlers []DriftHandler

	Timeout time.Duration
	// TimeoutSet distinguishes the user's timeout from the default, which an operation may extend.
	TimeoutSet     bool
	IdleTimeout    time.Duration
	IdleTimeoutSet bool

	MaxAttempts                     int
	MinWait, MaxWait, MaxRetryAfter time.Duration
	// CallerPaces disables retries after a 429, for a caller that queues its own requests.
	CallerPaces bool
}

// Default returns the settings of a client with no options.
func Default() Settings {
	return Settings{
		Header:        http.Header{"User-Agent": {version.UserAgent()}},
		Now:           time.Now,
		Timeout:       60 * time.Second,
		IdleTimeout:   5 * time.Minute,
		MaxAttempts:   4,
		MinWait:       200 * time.Millisecond,
		MaxWait:       5 * time.Second,
		MaxRetryAfter: 30 * time.Second,
	}
}

// IdleLimit returns the idle timeout of a stream, or 0 for no limit.
func (s *Settings) IdleLimit() time.Duration {
	if s.Timeout == 0 && !s.IdleTimeoutSet {
		return 0
	}
	return s.IdleTimeout
}

// Apply runs options in order, and skips nil ones.
func Apply[O ~func(*Settings) error](s *Settings, options []O) error {
	for _, option := range options {
		if option == nil {
			continue
		}
		if err := option(s); err != nil {
			return err
		}
	}
	return nil
}

// Auth chooses the credential of each call.
type Auth interface {
	// Grant returns what to send.
	Grant(ctx context.Context) (Grant, error)
	// Regrant is called after a 401. Returning the same grant ends the call.
	Regrant(ctx context.Context, rejected Grant) (Grant, error)
}

// StaticAuth marks an Auth that never waits, and so needs no timeout.
type StaticAuth struct{ Auth }

// Grant is a bearer token together with the address that it belongs to.
type Grant struct {
	Token string
	// Base replaces the client's base URL, unless it is nil.
	Base *url.URL
	// TenantID and Source tell middleware what a chain chose.
	TenantID, Source string
}

// SessionEnder is a credential, or an Auth, that a logout ends.
type SessionEnder interface {
	EndSession(ctx context.Context) error
}

// OperationKey is the context key of a request's *scai.Operation.
type OperationKey struct{}
