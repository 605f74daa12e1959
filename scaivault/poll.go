package scaivault

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/scai-go/scai"
)

// polledEvent is an event, or the reason why it cannot be read.
type polledEvent struct {
	Event // If err is set, it has at most an ID.
	err   error
	text  string // Tells events without an ID apart.
}

// poll waits for events. The readable ones come first.
func (c *Client) poll(ctx context.Context, subscriptionID string) ([]polledEvent, error) {
	var reply scai.Secret
	keepReply := scai.WithResponseHook(func(response scai.Response) { reply = response.Body })
	longPoll := c.With(scai.WithTimeout(pollTimeout), keepReply)
	batch, err := longPoll.PollSubscription(ctx, subscriptionID, &PollSubscriptionParams{Timeout: new(pollSeconds)})
	if err == nil {
		return readableFirst(batch.Events, nil), nil
	}

	// One event may have spoiled the batch, so each is decoded by itself.
	var raw struct {
		Events []json.RawMessage `json:"events"`
	}
	failure, ok := errors.AsType[*scai.Error](err)
	if !ok || failure.Code != scai.CodeUnexpectedReply || json.Unmarshal([]byte(reply.Reveal()), &raw) != nil {
		return nil, err
	}
	var readable []Event
	var unreadable []polledEvent
	for _, text := range raw.Events {
		var one EventBatch
		if err := c.rest.Decode(ctx, "PollSubscription", fmt.Appendf(nil, `{"events":[%s]}`, text), &one); err != nil {
			unreadable = append(unreadable, unreadableEvent(text, err))
			continue
		}
		readable = append(readable, one.Events...)
	}
	if len(unreadable) == 0 {
		return nil, err
	}
	return readableFirst(readable, unreadable), nil
}

// readableFirst moves the events that have no ID among the unreadable ones.
func readableFirst(events []Event, unreadable []polledEvent) []polledEvent {
	var readable []polledEvent
	for _, event := range events {
		if event.ID != "" {
			readable = append(readable, polledEvent{Event: event})
			continue
		}
		text, _ := json.Marshal(event) // It was decoded from JSON.
		err := unexpectedReply("PollSubscription", "an event has no event_id, so it cannot be acknowledged")
		unreadable = append(unreadable, unreadableEvent(text, err))
	}
	return append(readable, unreadable...)
}

func unreadableEvent(text []byte, cause error) polledEvent {
	var named struct {
		ID string `json:"event_id"`
	}
	_ = json.Unmarshal(text, &named) // Without an ID, the event is reported but not acknowledged.
	return polledEvent{
		Event: Event{ID: named.ID},
		err:   fmt.Errorf("%w (id %.80q): %w", ErrUnreadableEvent, named.ID, cause),
		text:  string(text),
	}
}
