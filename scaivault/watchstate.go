package scaivault

import (
	"errors"
	"time"

	"github.com/scai-go/scai"
)

// update publishes the outcome of a fetch, and queues its callback.
func (w *Watch[T]) update(old *watchState[T], next fetched[T], err error) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.lifetime.Err() != nil {
		return ErrClosed
	}
	defer w.nudge()
	now := w.client.rest.Now()
	if err == nil && !next.restarted && !w.served.admits(next.revision, now) {
		err = errStaleRead
	}
	state := old
	if err == nil {
		state = w.afterSuccess(next)
		w.served = minimum{revision: next.revision}
		if next.identity != old.identity && w.config.OnChange != nil {
			w.callbacks = append(w.callbacks, func() { w.announce(next.value) })
		}
		if w.announced.admits(next.revision, now) {
			w.announced = minimum{}
			w.state.Store(state)
			return nil
		}
		// The value is the best so far, but the event's is still to come.
		err = errStaleRead
		state.failures = old.failures
	}
	w.state.Store(w.afterFailure(state, err))
	w.callbacks = append(w.callbacks, func() { w.report(err) })
	return err
}

func (w *Watch[T]) afterSuccess(next fetched[T]) *watchState[T] {
	now := w.client.rest.Now()
	due := now.Add(jittered(next.keepFor))
	if !next.expiresAt.IsZero() && next.expiresAt.Before(due) {
		due = next.expiresAt
	}
	return &watchState[T]{fetched: next, due: due}
}

func (w *Watch[T]) afterFailure(old *watchState[T], err error) *watchState[T] {
	now := w.client.rest.Now()
	state := &watchState[T]{
		fetched:     old.fetched,
		unavailable: old.unavailable,
		failure:     err,
		failures:    old.failures + 1,
		streak:      old.streak,
	}
	state.due = now.Add(backoff(state.failures, min(old.keepFor, time.Minute), err))
	if !state.streak.Tolerate(err, now) && w.source.withdrawnBy(err) {
		if errors.Is(err, scai.ErrNotFound) {
			w.served, w.announced = minimum{}, minimum{} // The next version may be 1 again.
		}
		state.fetched = fetched[T]{keepFor: old.keepFor}
		state.unavailable = err
		return state
	}
	staleAt := now.Add(w.config.MaxStale)
	if w.config.MaxStale > 0 && (state.expiresAt.IsZero() || staleAt.Before(state.expiresAt)) {
		state.expiresAt = staleAt
	}
	return state
}
