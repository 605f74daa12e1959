package scaivault

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/outage"
)

// WatchSecret reads a secret into a T, as [Data.Decode] does, and keeps it up to date. It reads the secret
// again at the config's Interval, and immediately when [Watch.HandleEvent] receives an event for it. The
// context applies only to the first read, whose error is returned. Close the watch when you are done.
//
// The last good value is served during an outage, or if a new version cannot be decoded into T. It is
// dropped when the secret is deleted or expires, or when the credential may no longer read it. It is also
// dropped after 15 minutes of errors that suggest a wrong setting, as in [Client.Events]. A stale read
// never brings back an older version.
func WatchSecret[T any](ctx context.Context, c *Client, path string, config WatchConfig[T]) (*Watch[T], error) {
	from := secretSource[T]{client: c, path: path, interval: cmp.Or(config.Interval, time.Minute)}
	return startWatch(ctx, c, from, config)
}

type secretSource[T any] struct {
	client   *Client
	path     string
	interval time.Duration
}

func (s secretSource[T]) fetch(ctx context.Context, held fetched[T]) (fetched[T], error) {
	secret, err := s.client.GetSecret(ctx, s.path, nil)
	if err != nil {
		return fetched[T]{}, err
	}
	next := fetched[T]{identity: secret.Data.object, keepFor: s.interval}
	next.revision = revision{version: secret.Version, writtenAt: cmp.Or(secret.UpdatedAt, secret.CreatedAt).Time}
	next.restarted = s.wasRecreated(ctx, held.revision, next.revision)
	if err := secret.Data.Decode(&next.value); err != nil {
		return fetched[T]{}, fmt.Errorf("version %d of %s: %w", secret.Version, s.path, err)
	}
	// If the vault still serves a secret that is past its time by our clock, the vault's word stands.
	if secret.ExpiresAt.After(s.client.rest.Now()) {
		next.expiresAt = secret.ExpiresAt.Time
	}
	return next, nil
}

// wasRecreated asks whether the held version still exists, when a lower one has the very same time.
func (s secretSource[T]) wasRecreated(ctx context.Context, held, read revision) bool {
	if !read.precedes(held) || held.writtenAt.IsZero() || !read.writtenAt.Equal(held.writtenAt) {
		return false
	}
	_, err := s.client.GetSecret(ctx, s.path, &GetSecretParams{Version: held.version})
	return errors.Is(err, scai.ErrNotFound)
}

func (secretSource[T]) withdrawnBy(err error) bool {
	// A reply that cannot be read is no reason to doubt the last good value.
	if e, ok := errors.AsType[*scai.Error](err); ok && e.Code == scai.CodeUnexpectedReply {
		return false
	}
	return outage.KindOf(err) == outage.Ambiguous ||
		errors.Is(err, scai.ErrNotFound) || errors.Is(err, scai.ErrForbidden) || errors.Is(err, scai.ErrUnauthorized)
}

func (s secretSource[T]) concerns(event *Event, held fetched[T]) (announcement, bool) {
	switch event.Type {
	case EventTypePolicyUpdated, EventTypePolicyDeleted, EventTypePolicyBindingCreated, EventTypePolicyBindingDeleted:
		return announcement{}, true
	}
	if !event.ChangesSecret() || event.Path != s.path {
		return announcement{}, false
	}
	news := announcementOf(event)
	heldAt := held.revision.writtenAt
	switch {
	case event.Time.IsZero() || heldAt.IsZero():
	case event.Time.Before(heldAt):
		news.restarts = false // The event is an old one.
	case event.Type == EventTypeSecretDeleted && event.Time.After(heldAt):
		// Only a 404 will do, or a secret that was written after the held one.
		news.revision = revision{version: held.revision.version + 1, writtenAt: heldAt}
	}
	return news, true
}

func announcementOf(event *Event) announcement {
	news := announcement{revision: revision{writtenAt: event.Time.Time}}
	if created, ok := event.SecretCreated(); ok {
		news.version = created.Version
	}
	if updated, ok := event.SecretUpdated(); ok {
		news.version = updated.NewVersion
	}
	if rotated, ok := event.SecretRotated(); ok {
		news.version = rotated.NewVersion
	}
	news.restarts = event.Type == EventTypeSecretCreated || event.Type == EventTypeSecretDeleted
	return news
}
