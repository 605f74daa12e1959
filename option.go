package scai

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"net/http"
	"time"

	"github.com/scai-go/scai/internal/settings"
)

// Option configures a client. Pass options to a service's New, or to a client's
// With method to change them for some calls. A later option wins, except that
// hooks, drift handlers and middleware add up.
type Option func(*settings.Settings) error

// WithCredential sets what the client authenticates with.
func WithCredential(credential Credential) Option {
	return func(s *settings.Settings) error {
		if credential == nil {
			return errors.New("WithCredential: the credential is nil; pass one such as scai.StaticToken(key)")
		}
		s.Auth = credentialAuth{credential}
		if _, isStatic := credential.(staticToken); isStatic {
			s.Auth = settings.StaticAuth{Auth: s.Auth}
		}
		return nil
	}
}

// EndSession passes a logout on to a credential that has a session to end.
func (a credentialAuth) EndSession(ctx context.Context) error {
	if session, ok := a.credential.(settings.SessionEnder); ok {
		return session.EndSession(ctx)
	}
	return nil
}

// WithHTTPClient sends calls through client, which is not changed. Leave its
// Timeout unset, since that would cut streams, and use [WithTimeout]. Nil means
// the default: a shared connection pool that honours the proxy variables.
func WithHTTPClient(client *http.Client) Option {
	return func(s *settings.Settings) error {
		s.HTTPClient = client
		return nil
	}
}

// Retry bounds how calls are repeated. A zero field takes its default.
//
// Reads, and the few writes that are safe to repeat, do so after a connection
// error, 429, 502, 503 or 504. Other writes repeat only when they certainly did
// not happen: no connection was made, or the answer was 429.
type Retry struct {
	// MaxAttempts counts the first attempt, so 1 turns retries off. Default 4.
	MaxAttempts int
	// MinWait is the first wait, which doubles each time and is jittered down by
	// up to half. Default 200 ms.
	MinWait time.Duration
	// MaxWait caps that doubling. Default 5 s.
	MaxWait time.Duration
	// MaxRetryAfter is the longest Retry-After to wait for. Beyond it the call
	// fails at once, with [Error.RetryAfter] set. Default 30 s.
	MaxRetryAfter time.Duration
}

// WithRetry sets how calls are repeated.
func WithRetry(retry Retry) Option {
	return func(s *settings.Settings) error {
		if retry.MaxAttempts < 0 || min(retry.MinWait, retry.MaxWait, retry.MaxRetryAfter) < 0 {
			return errors.New("WithRetry: a field is negative; to turn retries off, set MaxAttempts to 1")
		}
		defaults := settings.Default()
		s.MaxAttempts = cmp.Or(retry.MaxAttempts, defaults.MaxAttempts)
		s.MinWait = cmp.Or(retry.MinWait, defaults.MinWait)
		s.MaxWait = cmp.Or(retry.MaxWait, max(defaults.MaxWait, s.MinWait))
		s.MaxRetryAfter = cmp.Or(retry.MaxRetryAfter, defaults.MaxRetryAfter)
		return nil
	}
}

// WithTimeout limits each attempt, from dialling to the last byte of the reply, and
// also the wait for a credential. For a stream or a download it covers only the wait
// for the headers. The default is 60 seconds, and longer for inference, invoking and
// long polls; 0 means no limit. The context's deadline limits the whole call.
func WithTimeout(timeout time.Duration) Option {
	return func(s *settings.Settings) error {
		if timeout < 0 {
			return fmt.Errorf("WithTimeout: %s is negative; use 0 for no limit", timeout)
		}
		s.Timeout = timeout
		s.TimeoutSet = true
		return nil
	}
}

// WithIdleTimeout ends a stream or a download that has sent nothing, not even a
// keep-alive, for this long. The default is 5 minutes, and 0 means no limit.
func WithIdleTimeout(timeout time.Duration) Option {
	return func(s *settings.Settings) error {
		if timeout < 0 {
			return fmt.Errorf("WithIdleTimeout: %s is negative; use 0 for no limit", timeout)
		}
		s.IdleTimeout = timeout
		s.IdleTimeoutSet = true
		return nil
	}
}

// WithLogger logs each attempt at debug level, and each retry and each new [Drift] at
// warn level, without headers, arguments or bodies. By default nothing is logged.
func WithLogger(logger *slog.Logger) Option {
	return func(s *settings.Settings) error {
		s.Logger = logger
		return nil
	}
}

// WithUserAgent replaces the User-Agent header, which by default is "scai-go/" and the SDK's version,
// or "scai-go" in a build that records no version.
func WithUserAgent(userAgent string) Option { return WithHeader("User-Agent", userAgent) }

// WithHeader sets a header on every call, such as one that names the end user. An
// empty value removes the header. Content-Type applies to JSON bodies, since a form
// has its own. Authorization is refused: use [WithCredential]. So are the headers
// that frame a body, such as Content-Length.
func WithHeader(name, value string) Option {
	return func(s *settings.Settings) error {
		header := maps.Clone(s.Header) // The client that this one was made from shares the map.
		if err := settings.SetHeader(header, name, value); err != nil {
			return fmt.Errorf("WithHeader: %w", err)
		}
		s.Header = header
		return nil
	}
}

// WithClock sets the time by which tokens and caches expire and Retry-After
// dates are read. Waits and timeouts still take real time.
func WithClock(now func() time.Time) Option {
	return func(s *settings.Settings) error {
		if now == nil {
			return errors.New("WithClock: the clock is nil; pass a function such as time.Now")
		}
		s.Now = now
		return nil
	}
}

// Response is a reply as it arrived.
type Response struct {
	// Status is the HTTP status.
	Status int
	// Header holds the reply's headers.
	Header http.Header
	// Body is the raw body, secrets included. It is empty for a stream.
	Body Secret
}

// WithResponseHook calls hook with the last reply of each call, refusals included,
// before the call returns. It runs after the hooks that the client already has, and
// nil removes those.
func WithResponseHook(hook func(Response)) Option {
	return func(s *settings.Settings) error {
		if hook == nil {
			s.OnResponse = nil
			return nil
		}
		earlier := s.OnResponse
		s.OnResponse = func(status int, header http.Header, body []byte) {
			if earlier != nil {
				earlier(status, header, body)
			}
			hook(Response{Status: status, Header: header, Body: NewSecret(string(body))})
		}
		return nil
	}
}

// LogValue keeps the headers and the body out of slog output.
func (r Response) LogValue() slog.Value { return slog.GroupValue(slog.Int("status", r.Status)) }

func errNil(option, what string) error {
	return fmt.Errorf("%s: the %s is nil; leave the option out", option, what)
}
