package fakevault

import (
	"cmp"
	"context"
	"time"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaivault"
)

// enqueue keeps an event for the polls. A full buffer drops its oldest.
func (sub *subscription) enqueue(e scaivault.Event) {
	sub.waiting.Put(e.ID, e)
	size := cmp.Or(sub.Delivery.BufferSize, defaultBufferSize)
	for oldest := range sub.waiting.All() {
		if sub.waiting.Len() <= size {
			break
		}
		sub.waiting.Delete(oldest.ID)
	}
	sub.wake()
}

func (sub *subscription) wake() {
	close(sub.changed)
	sub.changed = make(chan struct{})
}

func (sub *subscription) batch(sinceID string, limit int) *scaivault.EventBatch {
	batch := new(scaivault.EventBatch)
	for e := range sub.waiting.All() {
		if e.ID <= sinceID {
			continue
		}
		if len(batch.Events) == limit {
			batch.HasMore = true
			break
		}
		batch.Events = append(batch.Events, *e)
	}
	return batch
}

func (s *Server) polledSubscription(c *call, id string) (*subscription, error) {
	sub, err := s.ownSubscription(c, id)
	if err != nil {
		return nil, err
	}
	if sub.Delivery.Type != scaivault.DeliveryTypePolling {
		return nil, badRequest("invalid_request", "The subscription delivers by webhook")
	}
	return sub, nil
}

func (s *Server) pollSubscription(
	c *call, id string, q scaivault.PollSubscriptionParams,
) (*scaivault.EventBatch, error) {
	seconds := 30
	fake.Patch(&seconds, q.Timeout)
	if err := fake.Between("max_events", q.MaxEvents, 0, 1000); err != nil {
		return nil, err
	}
	// The wait ends by the platform's clock, and in real time too, since a reset drops the clock's jobs.
	timeout := time.Duration(seconds) * time.Second
	wait, endWait := context.WithTimeout(c.Context(), timeout)
	defer endWait()
	cancelJob := s.env.Clock.At(c.Now.Add(timeout), endWait)
	defer cancelJob()

	for {
		sub, err := s.polledSubscription(c, id)
		if err != nil {
			return nil, err
		}
		batch := sub.batch(q.SinceEventID, cmp.Or(q.MaxEvents, 100))
		if len(batch.Events) > 0 || wait.Err() != nil {
			return batch, nil
		}
		changed := sub.changed
		c.Unlocked(func() {
			select {
			case <-changed:
			case <-wait.Done():
			}
		})
	}
}

// acknowledgeEvents passes over an id that is not waiting, so that it can be repeated.
func (s *Server) acknowledgeEvents(c *call, id string, in scaivault.AcknowledgeEventsRequest) error {
	sub, err := s.polledSubscription(c, id)
	if err != nil {
		return err
	}
	for _, eventID := range in.EventIDs {
		sub.waiting.Delete(eventID)
	}
	return nil
}
