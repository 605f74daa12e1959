package scaivault

import (
	"context"
	"errors"
	"math/rand/v2"
	"net"
	"net/http"
	"slices"
	"time"

	"github.com/scai-go/scai"
)

// isOutage reports whether an error says nothing about the request, so that a later try may succeed.
func isOutage(err error) bool {
	// A 401 comes joined with the failure to renew the credential, which may be the outage.
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		return slices.ContainsFunc(joined.Unwrap(), isOutage)
	}
	if refusal, ok := errors.AsType[*scai.Error](err); ok {
		return refusal.Status >= http.StatusInternalServerError ||
			refusal.Status == http.StatusTooManyRequests ||
			refusal.Status == http.StatusRequestTimeout
	}
	_, isNetwork := errors.AsType[net.Error](err)
	return isNetwork || errors.Is(err, context.DeadlineExceeded)
}

// backoff returns the wait after so many failures in a row: about a second, doubled each time up to
// a ceiling, or what the service asked for if that is longer.
func backoff(failures int, ceiling time.Duration, err error) time.Duration {
	doublings := min(failures-1, 20) // The bound keeps the shift from overflowing.
	wait := jittered(min(time.Second<<doublings, ceiling))
	if refusal, ok := errors.AsType[*scai.Error](err); ok {
		return max(wait, min(refusal.RetryAfter, time.Hour))
	}
	return wait
}

// jittered shortens a wait by up to a tenth, so that replicas which started together spread out.
func jittered(wait time.Duration) time.Duration { return wait - rand.N(wait/10+1) }
