// Package renew is the renewing credential behind every kind of sign-in.
package renew

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/flight"
	"github.com/scai-go/scai/internal/settings"
)

const (
	// margin is how long before expiry a token is renewed, at most. A short-lived
	// token is renewed when a quarter of its life is left.
	margin = time.Minute
	// pause spaces out early renewals, and is the longest that one holds a call up
	// unless it has sent a refresh token.
	pause = 5 * time.Second
	// minRefreshTime is how much time a call must have left to start an early refresh, which it
	// then has to wait for.
	minRefreshTime = 10 * time.Second
)

// Fetch gets the tokens that follow current.
type Fetch func(ctx context.Context, current scai.Tokens) (scai.Tokens, error)

type entry = flight.Entry[scai.Tokens]

// Credential hands out an access token, and renews it early or after a 401.
type Credential struct {
	now       func() time.Time
	cell      *flight.Cell[scai.Tokens]
	lastEarly atomic.Pointer[earlyRenewal]
	// spending is nil unless a renewal spends a refresh token. It is true from sending
	// that token until the next one is saved.
	spending *atomic.Bool
}

// earlyRenewal is an attempt to replace a token that had not yet expired.
type earlyRenewal struct {
	of *entry
	at time.Time
}

// New returns a credential that calls fetch whenever it has no usable token. A fetch
// that stalls is overtaken by another, so fetch must not spend anything.
func New(now func() time.Time, tokens scai.Tokens, fetch Fetch) *Credential {
	return newCredential(tokens, flight.Config[scai.Tokens]{Fetch: fetch, Now: now, Repeatable: true})
}

func newCredential(tokens scai.Tokens, config flight.Config[scai.Tokens]) *Credential {
	c := &Credential{now: config.Now, cell: flight.New(config)}
	c.cell.Store(tokens)
	return c
}

// Expiry turns an expires_in of a reply into a time. Zero seconds means unknown. The
// time has no monotonic reading, which would stand still while a machine is suspended.
func Expiry(now time.Time, seconds int) time.Time {
	if seconds <= 0 {
		return time.Time{}
	}
	return now.Round(0).Add(time.Duration(min(seconds, 1<<31-1)) * time.Second)
}

// Token returns a token that has not expired.
func (c *Credential) Token(ctx context.Context) (scai.Secret, error) {
	current := c.cell.Load()
	now := c.now()
	if !usable(current.Value, now) {
		return c.replace(ctx, current)
	}
	if !due(current, now) || !c.mayRenewEarly(ctx) || !c.claimEarlyRenewal(current, now) {
		return current.Value.AccessToken, nil
	}
	return c.renewEarly(ctx, current, now)
}

// mayRenewEarly keeps a call that could use the old token from waiting for another call's
// refresh, and from starting one that it has no time to finish.
func (c *Credential) mayRenewEarly(ctx context.Context) bool {
	if c.spending == nil {
		return true
	}
	deadline, hasDeadline := ctx.Deadline()
	return !c.spending.Load() && (!hasDeadline || time.Until(deadline) >= minRefreshTime)
}

// renewEarly replaces a token that has not expired yet, and falls back to it if that fails.
func (c *Credential) renewEarly(ctx context.Context, current *entry, now time.Time) (scai.Secret, error) {
	wait := min(pause, current.Value.Expiry.Sub(now)/2)
	if deadline, ok := ctx.Deadline(); ok {
		wait = min(wait, time.Until(deadline)/2)
	}
	brief, cancel := context.WithTimeout(ctx, wait)
	defer cancel()
	token, err := c.replace(brief, current)
	if err != nil && c.spending != nil && c.spending.Load() {
		// If the call succeeded now, the process could exit with only a spent token stored.
		token, err = c.replace(ctx, current)
	}

	mustReport := errors.Is(err, errNotSaved) || errors.Is(err, flight.ErrPanic) || ctx.Err() != nil
	if err == nil || mustReport || !usable(current.Value, c.now()) {
		return token, err
	}
	return current.Value.AccessToken, nil // The service's failure shows when the old token expires.
}

// Renew replaces the rejected token, unless another caller already has.
func (c *Credential) Renew(ctx context.Context, rejected scai.Secret) (scai.Secret, error) {
	current := c.cell.Load()
	if Trim(current.Value.AccessToken) != Trim(rejected) {
		return c.Token(ctx)
	}
	return c.replace(ctx, current)
}

func (c *Credential) replace(ctx context.Context, current *entry) (scai.Secret, error) {
	next, err := c.cell.Fetch(ctx, current)
	if err != nil {
		return scai.Secret{}, err
	}
	return next.Value.AccessToken, nil
}

// claimEarlyRenewal picks one caller in each pause. The others go on with the old token.
func (c *Credential) claimEarlyRenewal(current *entry, now time.Time) bool {
	last := c.lastEarly.Load()
	if last != nil && last.of == current && !flight.Passed(now, last.at.Add(pause)) {
		return false
	}
	return c.lastEarly.CompareAndSwap(last, &earlyRenewal{of: current, at: now})
}

func usable(tokens scai.Tokens, now time.Time) bool {
	return !tokens.AccessToken.IsZero() && (tokens.Expiry.IsZero() || !flight.Passed(now, tokens.Expiry))
}

// due reports whether a token is near enough to its expiry to be renewed.
func due(current *entry, now time.Time) bool {
	expiry := current.Value.Expiry
	if expiry.IsZero() {
		return false
	}
	life := max(expiry.Sub(current.At), 0)
	return flight.Passed(now, expiry.Add(-min(margin, life/4)))
}

// Trim is [settings.TrimCredential] for a Secret.
func Trim(secret scai.Secret) scai.Secret {
	return scai.NewSecret(settings.TrimCredential(secret.Reveal()))
}
