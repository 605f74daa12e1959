package scaivault

import (
	"context"
	"errors"
	"iter"
	"slices"
	"time"

	"github.com/scai-go/scai/internal/outage"
)

const (
	pollSeconds = 30
	// pollTimeout replaces the client's own timeout, which may be shorter than a poll.
	pollTimeout = 2 * pollSeconds * time.Second
	// minPollInterval paces a server that answers an empty poll at once.
	minPollInterval  = time.Second
	maxReconnectWait = 30 * time.Second
	// lastAckTimeout bounds the acknowledgement with which a loop ends.
	lastAckTimeout = 5 * time.Second
)

// ErrUnreadableEvent matches the error for an event that cannot be decoded. It does not end a loop
// over [Client.Events].
var ErrUnreadableEvent = errors.New("scaivault: an unreadable event was skipped")

// Events yields the events of a polling subscription as they happen, until you leave the loop or ctx ends.
//
// An event is acknowledged only after the loop's body has finished with it and continued. If the body
// breaks, returns or panics, the event is delivered again in a later loop. If the process dies, the other
// events of its batch may be too. Handling an event twice must therefore be harmless.
//
// The loop retries during outages, and the client's timeout does not apply to a poll. Errors that suggest
// a wrong setting, such as a proxy's 404 or an untrusted certificate, are retried for 15 minutes. Each
// failed attempt goes to the client's logger. An event that cannot be decoded is acknowledged, and yielded
// as an [ErrUnreadableEvent]. Any other error, including that of ctx, ends the loop.
func (c *Client) Events(ctx context.Context, subscriptionID string) iter.Seq2[*Event, error] {
	return c.EventsWith(ctx, subscriptionID, EventsConfig{})
}

// EventsConfig configures [Client.EventsWith].
type EventsConfig struct {
	// OnError receives each error that does not end the loop: a failed attempt that will be retried, or an
	// [ErrUnreadableEvent]. If it is set, the only error that the loop yields is the one that ends it.
	// OnError runs on the loop's goroutine.
	OnError func(err error)
}

// EventsWith is like [Client.Events], but takes a config.
func (c *Client) EventsWith(ctx context.Context, subscriptionID string, config EventsConfig) iter.Seq2[*Event, error] {
	return func(yield func(*Event, error) bool) {
		loop := eventLoop{client: c, subscriptionID: subscriptionID, onError: config.OnError}
		if err := loop.run(untraced{ctx}, yield); err != nil {
			yield(nil, err)
		}
	}
}

type eventLoop struct {
	client         *Client
	subscriptionID string
	onError        func(error) // It may be nil.
	handled        []string    // The ids of the events that wait to be acknowledged.
	// withoutID holds the last poll's events without an id. They come again, and are reported once.
	withoutID map[string]bool
}

// run returns nil if the body left the loop.
func (l *eventLoop) run(ctx context.Context, yield func(*Event, error) bool) error {
	defer l.acknowledgeLast(ctx)
	for {
		events, err := l.next(ctx)
		if err != nil {
			return err
		}
		for _, event := range events {
			if err := ctx.Err(); err != nil {
				return err
			}
			if !l.deliver(ctx, event, yield) {
				return nil
			}
		}
	}
}

// deliver reports whether the body wants more.
func (l *eventLoop) deliver(ctx context.Context, event polledEvent, yield func(*Event, error) bool) bool {
	id := event.ID
	if event.err == nil {
		more := yield(&event.Event, nil)
		if more {
			l.handled = append(l.handled, id)
		}
		return more
	}
	if id != "" { // Even if the body leaves, or it would block the next loop too.
		l.handled = append(l.handled, id)
	}
	l.report(ctx, "scai: event skipped", event.err)
	return l.onError != nil || yield(nil, event.err)
}

func (l *eventLoop) report(ctx context.Context, message string, err error) {
	if l.onError != nil {
		l.onError(err)
		return
	}
	l.client.warn(ctx, message, err)
}

// next waits for more events, through empty polls and outages.
func (l *eventLoop) next(ctx context.Context) ([]polledEvent, error) {
	failures := 0
	var streak outage.Streak
	for {
		started := time.Now()
		events, err := l.acknowledgeAndPoll(ctx)
		var wait time.Duration
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case len(events) > 0:
			return events, nil
		case err == nil:
			failures = 0
			streak = outage.Streak{}
			wait = minPollInterval - time.Since(started)
		case streak.Tolerate(err, l.client.rest.Now()):
			failures++
			wait = backoff(failures, maxReconnectWait, err)
			l.report(ctx, "scai: subscription interrupted", err)
		default:
			return nil, err
		}
		select {
		case <-time.After(wait):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

func (l *eventLoop) acknowledgeAndPoll(ctx context.Context) ([]polledEvent, error) {
	if err := l.acknowledge(ctx); err != nil {
		return nil, err
	}
	events, err := l.client.poll(ctx, l.subscriptionID)
	if err != nil {
		return nil, err
	}
	reported := l.withoutID
	l.withoutID = map[string]bool{}
	for _, event := range events {
		if event.ID == "" {
			l.withoutID[event.text] = true
		}
	}
	return slices.DeleteFunc(events, func(event polledEvent) bool { return reported[event.text] }), nil
}

// acknowledge makes one call for a whole batch, since the vault allows only a few in a minute.
func (l *eventLoop) acknowledge(ctx context.Context) error {
	if len(l.handled) == 0 {
		return nil
	}
	err := l.client.AcknowledgeEvents(ctx, l.subscriptionID, AcknowledgeEventsRequest{EventIDs: l.handled})
	if err == nil {
		l.handled = nil
	}
	return err
}

// acknowledgeLast runs even though ctx has ended. If it fails, the events come again.
func (l *eventLoop) acknowledgeLast(ctx context.Context) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), lastAckTimeout)
	defer cancel()
	if err := l.acknowledge(ctx); err != nil {
		l.client.warn(ctx, "scai: events not acknowledged", err)
	}
}
