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

// Option configures a client. Pass options to a service's New function, or to a client's With method to
// change them for some calls. A later option overrides an earlier one, except that response hooks, drift
// handlers and middleware accumulate.
type Option func(*settings.Settings) error

// WithCredential sets the credential that the client authenticates with.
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

// EndSession ends the credential's session, if it has one.
func (a credentialAuth) EndSession(ctx context.Context) error {
	if session, ok := a.credential.(settings.SessionEnder); ok {
		return session.EndSession(ctx)
	}
	return nil
}

// WithHTTPClient sends calls through client. The SDK does not modify its fields. Leave its Timeout unset,
// because that would also interrupt streams, and use [WithTimeout] instead. Nil selects the default, which
// is a shared connection pool that uses the proxy environment variables.
//
// After an HTTPS request times out, the SDK closes the transport's idle connections before its next
// request, because an HTTP/2 connection may be dead. Requests in progress are not interrupted.
func WithHTTPClient(client *http.Client) Option {
	return func(s *settings.Settings) error {
		s.HTTPClient = client
		return nil
	}
}

// Retry sets the limits for retrying calls. A zero field takes its default.
//
// Reads, and writes that are safe to repeat, are retried after a temporary failure: a connection error, a
// timeout, or the status 429, 502, 503 or 504. Each method's documentation and docs/api.md say whether the
// method is retried.
//
// Other writes are retried only if the service certainly did not process them. That is the case if no
// connection was obtained, as after a failed dial or TLS handshake, or if the status was 429.
//
// Errors that a retry cannot fix, such as an untrusted certificate or an exceeded budget, are never
// retried.
type Retry struct {
	// MaxAttempts is the number of attempts, including the first, so 1 turns retries off. The default is 4.
	MaxAttempts int
	// MinWait is the delay before the first retry. The delay doubles for each further retry, and random
	// jitter shortens it by up to half. The default is 200 ms.
	MinWait time.Duration
	// MaxWait is the upper limit of that delay. The default is 5 s, or MinWait if that is longer.
	MaxWait time.Duration
	// MaxRetryAfter is the longest Retry-After delay that the client waits for. If the service asks for
	// more, the call fails immediately with [Error.RetryAfter] set. The default is 30 s.
	MaxRetryAfter time.Duration
}

// WithRetry sets the limits for retrying calls.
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

// WithTimeout limits each attempt, from dialing to the last byte of the reply. It also limits the wait for
// a credential. For a stream or a download, it covers only the wait for the response headers. To limit a
// whole call, including its retries, give the context a deadline.
//
// The default is 60 seconds, and longer for inference, invocations and long polls. Zero means no limit, and
// also removes the idle timeout unless [WithIdleTimeout] is given.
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

// WithIdleTimeout sets the idle timeout of streams and downloads, which fail if no data arrives for this
// long. Keep-alives reset it. The default is 5 minutes, and zero means no limit.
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

// WithLogger logs each attempt at debug level. It logs each retry, and the first occurrence of each
// [Drift], at warn level. Headers, arguments and bodies are not logged. By default the client logs nothing.
func WithLogger(logger *slog.Logger) Option {
	return func(s *settings.Settings) error {
		s.Logger = logger
		return nil
	}
}

// WithUserAgent replaces the User-Agent header. The default is "scai-go/" followed by the SDK's version, or
// "scai-go" if the build records no version.
func WithUserAgent(userAgent string) Option { return WithHeader("User-Agent", userAgent) }

// WithHeader sets a header on every call. An empty value removes the header. Some headers have special
// rules:
//
//   - Authorization is an error. Use [WithCredential].
//   - Content-Length, Transfer-Encoding and Trailer are errors, because the body determines them.
//   - Content-Type applies only to JSON bodies. A form has its own type.
//   - Accept-Encoding must be "gzip", which is the default, or "identity".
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

// WithClock sets the clock that is used for the expiry of tokens and caches, and for Retry-After dates.
// Delays and timeouts still use real time.
func WithClock(now func() time.Time) Option {
	return func(s *settings.Settings) error {
		if now == nil {
			return errors.New("WithClock: the clock is nil; pass a function such as time.Now")
		}
		s.Now = now
		return nil
	}
}

// Response is an HTTP response before it is decoded.
type Response struct {
	// Status is the HTTP status.
	Status int
	// Header holds the reply's headers.
	Header http.Header
	// Body is the raw body, including any secrets. It is empty for a stream.
	Body Secret
}

// WithResponseHook calls hook with the last response of each call, including an error response, before the
// call returns. The hook runs after those that the client already has. A nil hook removes them all.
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
