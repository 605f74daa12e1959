package rest

import (
	"context"
	"crypto/tls"
	"errors"
	"log/slog"
	"math"
	"math/rand/v2"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/scai-go/scai"
)

// checkRetry judges an attempt. It also settles the wait, so that a call which
// cannot afford it ends now with the service's error and not later with the
// context's.
func (x *exchange) checkRetry(ctx context.Context, err error) bool {
	x.attempts++
	x.serviceErr = nil
	if err == nil && !succeeded(x.status) {
		x.serviceErr = x.parseError()
	}
	x.log(ctx, slog.LevelDebug, "attempt")

	retry := x.shouldRetry(ctx, err)
	if retry {
		x.log(ctx, slog.LevelWarn, "retrying")
	}
	return retry
}

func (x *exchange) shouldRetry(ctx context.Context, err error) bool {
	limits := x.client.settings
	if err == nil && x.serviceErr == nil {
		return false
	}
	if x.attempts >= limits.MaxAttempts || ctx.Err() != nil || !x.mayRepeat(err) {
		return false
	}

	x.wait = jittered(limits.MinWait, limits.MaxWait, x.attempts)
	if x.serviceErr != nil && x.serviceErr.RetryAfter > 0 {
		if x.serviceErr.RetryAfter > limits.MaxRetryAfter {
			return false
		}
		x.wait = x.serviceErr.RetryAfter
	}
	deadline, hasDeadline := ctx.Deadline()
	return !hasDeadline || time.Until(deadline) > x.wait
}

func (x *exchange) mayRepeat(err error) bool {
	if x.bodyIsSpent() {
		return false
	}
	if err != nil {
		_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
		if untrusted || errors.Is(err, http.ErrSchemeMismatch) || errors.Is(err, scai.ErrTooLarge) {
			return false
		}
		return x.repeatable || x.connection.sentNothing(err)
	}
	if slices.Contains(x.client.service.FinalCodes, x.serviceErr.Code) {
		return false
	}
	switch x.status {
	case http.StatusTooManyRequests:
		return !x.client.settings.CallerPaces
	case http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout:
		return x.repeatable
	}
	return false
}

func jittered(first, ceiling time.Duration, attempt int) time.Duration {
	doubled := math.Ldexp(float64(first), attempt-1)
	wait := time.Duration(min(doubled, float64(ceiling), math.MaxInt64/2))
	return wait - rand.N(wait/2+1)
}

// retryAfter reads both forms of the header: seconds, and an HTTP date.
func retryAfter(header string, now func() time.Time) time.Duration {
	header = strings.TrimSpace(header)
	if date, err := http.ParseTime(header); err == nil {
		return max(date.Sub(now()), 0)
	}
	return seconds(header)
}

func seconds(text string) time.Duration {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(value) || value <= 0 {
		return 0
	}
	const century = 100 * 365 * 24 * 60 * 60 // Well short of overflow.
	return time.Duration(min(value, century) * float64(time.Second))
}

func (x *exchange) log(ctx context.Context, level slog.Level, message string) {
	logger := x.client.settings.Logger
	if logger == nil {
		return
	}
	attrs := []slog.Attr{
		slog.String("service", x.operation.Service),
		slog.String("operation", x.operation.Name),
		slog.Int("attempt", x.attempts),
		slog.Int("status", x.status),
	}
	if x.serviceErr != nil {
		attrs = append(attrs, slog.String("code", x.serviceErr.Code), slog.String("request_id", x.serviceErr.RequestID))
	}
	if level == slog.LevelWarn {
		attrs = append(attrs, slog.Duration("wait", x.wait))
	}
	logger.LogAttrs(ctx, level, "scai: "+message, attrs...)
}
