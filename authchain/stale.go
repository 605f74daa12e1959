package authchain

import (
	"context"
	"sync"
	"time"

	"github.com/scai-go/scai/internal/flight"
	"github.com/scai-go/scai/internal/outage"
	"github.com/scai-go/scai/internal/settings"
)

const (
	// staleWait is how long a call that has a stale key waits for a fresh one.
	staleWait = 2 * time.Second
	// staleRetry is how long calls then use the stale key before one of them tries the vault again.
	staleRetry = 10 * time.Second
)

// mayServeStale reports whether Config.MaxStale allows a key that has passed its TTL.
func (c *keyCache) mayServeStale(slot *keySlot, cached *cachedKey) bool {
	if c.maxStale == 0 || cached == nil {
		return false
	}
	tooOld := flight.Passed(c.now(), cached.At.Add(c.ttl).Add(c.maxStale))
	return !tooOld && slot.health.allows(cached.Value)
}

// getOrStale returns a fresh key if the vault gives one soon, and otherwise the cached key,
// unless the vault's answer rules that out.
func (c *keyCache) getOrStale(ctx context.Context, slot *keySlot, cached *cachedKey) (settings.Grant, bool) {
	if slot.health.isRetryDelayed(c.now()) {
		return cached.Value, true
	}
	wait := staleWait
	if deadline, ok := ctx.Deadline(); ok {
		wait = min(wait, time.Until(deadline)/2)
	}
	brief, cancel := context.WithTimeout(ctx, wait)
	defer cancel()
	fresh, err := slot.Fetch(brief, cached)
	if err == nil {
		return fresh.Value, true
	}
	slot.health.delayRetry(c.now().Add(staleRetry))
	return cached.Value, c.mayServeStale(slot, cached)
}

// keyHealth is what has happened to a cached key since it was read.
type keyHealth struct {
	mu        sync.Mutex
	rejected  settings.Grant // The last one that ScaiGrid refused.
	withdrawn bool           // Whether a read has failed for another reason than an outage.
	failures  outage.Streak
	retryAt   time.Time
}

// record notes how a read of the vault ended.
func (h *keyHealth) record(err error, now time.Time) {
	h.mu.Lock()
	defer h.mu.Unlock()
	switch {
	case err == nil:
		h.withdrawn = false
		h.failures = outage.Streak{}
		h.retryAt = time.Time{}
	case !h.failures.Tolerate(err, now):
		h.withdrawn = true
	}
}

func (h *keyHealth) reject(grant settings.Grant) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.rejected = grant
}

func (h *keyHealth) isRejected(grant settings.Grant) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	return grant.Token != "" && sameGrant(grant, h.rejected)
}

func (h *keyHealth) allows(grant settings.Grant) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	return !h.withdrawn && !sameGrant(grant, h.rejected)
}

func (h *keyHealth) delayRetry(retryAt time.Time) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.retryAt = retryAt
}

func (h *keyHealth) isRetryDelayed(now time.Time) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	return now.Before(h.retryAt)
}
