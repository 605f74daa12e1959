package scaivault

import (
	"context"
	"iter"
	"time"

	"github.com/scai-go/scai"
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

// Events gives a polling subscription's events as they happen, until the loop is left or ctx ends.
//
// An event is acknowledged only once the loop's body has finished with it and asked for the next.
// One on which the body breaks, returns or panics comes again in a later loop, and so may the others
// of its batch if the process dies, so handling an event twice must be harmless.
//
// The loop outlasts outages, which go to the client's logger, and no timeout of the client cuts a
// poll short. Any other error, that of ctx included, is given to the body and ends the loop.
func (c *Client) Events(ctx context.Context, subscriptionID string) iter.Seq2[*Event, error] {
	return func(yield func(*Event, error) bool) {
		loop := eventLoop{client: c, subscriptionID: subscriptionID}
		if err := loop.run(ctx, yield); err != nil {
			yield(nil, err)
		}
	}
}

type eventLoop struct {
	client         *Client
	subscriptionID string
	handled        []string // The ids of the events that wait to be acknowledged.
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
			id := event.ID
			if id == "" {
				return unexpectedReply("PollSubscription", "an event has no event_id, so it cannot be acknowledged")
			}
			if !yield(&event, nil) {
				return nil
			}
			l.handled = append(l.handled, id)
		}
	}
}

// next waits for more events, through empty polls and outages.
func (l *eventLoop) next(ctx context.Context) ([]Event, error) {
	failures := 0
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
			wait = minPollInterval - time.Since(started)
		case isOutage(err):
			failures++
			wait = backoff(failures, maxReconnectWait, err)
			l.client.warn(ctx, "scai: subscription interrupted", err)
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

func (l *eventLoop) acknowledgeAndPoll(ctx context.Context) ([]Event, error) {
	if err := l.acknowledge(ctx); err != nil {
		return nil, err
	}
	patient := l.client.With(scai.WithTimeout(pollTimeout))
	batch, err := patient.PollSubscription(ctx, l.subscriptionID, &PollSubscriptionParams{Timeout: new(pollSeconds)})
	if err != nil {
		return nil, err
	}
	return batch.Events, nil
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
