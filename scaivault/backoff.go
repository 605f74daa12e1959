package scaivault

import (
	"errors"
	"math/rand/v2"
	"time"

	"github.com/scai-go/scai"
)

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
