package scaivault

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/scai-go/scai"
)

// WatchSecret reads a secret into a T, as [Data.Decode] does, and keeps it fresh: by the config's
// Interval, and at once if [Watch.HandleEvent] is given the vault's events. Ctx bounds only the first
// read, whose error is returned. Close the watch when done.
//
// The last good value is served through an outage, or if a new version does not fit T. It is
// withdrawn when the secret is deleted or expires, or when the credential may no longer read it.
func WatchSecret[T any](ctx context.Context, c *Client, path string, config WatchConfig[T]) (*Watch[T], error) {
	from := secretSource[T]{client: c, path: path, interval: cmp.Or(config.Interval, time.Minute)}
	return startWatch(ctx, c, from, config)
}

type secretSource[T any] struct {
	client   *Client
	path     string
	interval time.Duration
}

func (s secretSource[T]) fetch(ctx context.Context) (fetched[T], error) {
	secret, err := s.client.GetSecret(ctx, s.path, nil)
	if err != nil {
		return fetched[T]{}, err
	}
	next := fetched[T]{identity: secret.Data.object, keepFor: s.interval}
	if err := secret.Data.Decode(&next.value); err != nil {
		return fetched[T]{}, fmt.Errorf("version %d of %s: %w", secret.Version, s.path, err)
	}
	// If the vault still serves a secret that is past its time by our clock, the vault's word stands.
	if secret.ExpiresAt.After(s.client.rest.Now()) {
		next.expiresAt = secret.ExpiresAt.Time
	}
	return next, nil
}

func (secretSource[T]) withdrawn(err error) bool {
	if isOutage(err) {
		return false
	}
	// A refusal with no code is a proxy's. And for some minutes after ScaiKey changes its key, the
	// vault calls every good token invalid.
	refusal, answered := errors.AsType[*scai.Error](err)
	if answered && (refusal.Code == "" || refusal.Code == "token_invalid") {
		return false
	}
	return errors.Is(err, scai.ErrNotFound) || errors.Is(err, scai.ErrForbidden) || errors.Is(err, scai.ErrUnauthorized)
}

func (s secretSource[T]) concerns(event *Event, _ fetched[T]) bool {
	switch event.Type {
	case EventTypePolicyUpdated, EventTypePolicyDeleted, EventTypePolicyBindingCreated, EventTypePolicyBindingDeleted:
		return true
	}
	return event.ChangesSecret() && event.Path == s.path
}
