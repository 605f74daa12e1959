package scaivault

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/flight"
	"github.com/scai-go/scai/internal/outage"
)

// ErrClosed is returned by a [Watch] that has been closed.
var ErrClosed = errors.New("scaivault: the watch is closed")

// WatchConfig configures a [Watch]. All fields are optional.
type WatchConfig[T any] struct {
	// Interval is the longest time between two fetches. The default is a minute for a secret, and
	// two thirds of its life for a certificate.
	Interval time.Duration
	// MaxStale, if set, is how long the last good value is served once fetches have begun to fail.
	// By default it is served until it expires.
	MaxStale time.Duration
	// OnChange is called with each value after the first, once Get returns that value. Use it, for
	// example, to reconnect a connection pool.
	OnChange func(value T)
	// OnError is called for each fetch that fails. If it is nil, the errors go to the client's logger.
	OnError func(err error)
}

// Watch holds a value from the vault and keeps it up to date. Create one with [WatchSecret] or
// [WatchCertificate]. It is safe for concurrent use, and runs one goroutine until it is closed.
//
// The config's callbacks run one at a time and in order, on the goroutine that fetched the value, so a
// slow callback delays the next fetch. They may call the watch's methods. A panic in a callback is
// reported as an error.
type Watch[T any] struct {
	client *Client
	config WatchConfig[T]
	source source[T]

	state    atomic.Pointer[watchState[T]]
	fetching chan struct{} // Held during a fetch. It is no mutex, so that a caller can stop waiting.
	wake     chan struct{}
	lifetime context.Context //nolint:containedctx // It ends with Close.
	stop     context.CancelFunc
	stopped  chan struct{}

	mu        sync.Mutex
	callbacks []func()
	calling   bool
	served    minimum // What Get has returned. No older value replaces it.
	announced minimum // What the last event spoke of.
}

// source is what a watch follows.
type source[T any] interface {
	// fetch returns the value that follows held, which is zero at first. Only one runs at a time.
	fetch(ctx context.Context, held fetched[T]) (fetched[T], error)
	// withdrawnBy reports whether an error that is no outage means that the old value must no longer be served.
	withdrawnBy(err error) bool
	// concerns reports whether an event may have made a value out of date, and what it says of the new one.
	concerns(event *Event, held fetched[T]) (announcement, bool)
}

// fetched is one value of a source.
type fetched[T any] struct {
	value     T
	identity  scai.Secret   // It differs whenever the value does.
	keepFor   time.Duration // When to fetch again.
	expiresAt time.Time     // Zero means never.
	revision  revision
	restarted bool // The source knows that versions count from 1 again.
}

// watchState is replaced as a whole after each fetch, so that reading it takes no lock.
type watchState[T any] struct {
	fetched[T]
	unavailable error // Why there is no value.
	failure     error // Of the last fetch.
	failures    int
	streak      outage.Streak
	due         time.Time
	nudged      atomic.Bool
}

func startWatch[T any](ctx context.Context, c *Client, from source[T], config WatchConfig[T]) (*Watch[T], error) {
	if config.Interval < 0 || config.MaxStale < 0 {
		return nil, errors.New("scaivault: a watch's Interval and MaxStale must not be negative")
	}
	first, err := from.fetch(ctx, fetched[T]{})
	if err != nil {
		return nil, err
	}
	w := &Watch[T]{
		client:   c,
		config:   config,
		source:   from,
		fetching: make(chan struct{}, 1),
		wake:     make(chan struct{}, 1),
		stopped:  make(chan struct{}),
		served:   minimum{revision: first.revision},
	}
	w.lifetime, w.stop = context.WithCancel(untraced{context.WithoutCancel(ctx)})
	w.state.Store(w.afterSuccess(first))
	go w.run()
	return w, nil
}

// Get returns the latest value without making a request or taking a lock. All callers share the value, so
// do not modify what it points to. Get fails once the value has expired or is no longer available from the
// vault, and works again after a successful fetch.
func (w *Watch[T]) Get() (T, error) {
	var none T
	state := w.state.Load()
	now := w.client.rest.Now()
	// The goroutine's timer stands still while a machine sleeps, and knows nothing of a test's clock.
	if flight.Passed(now, state.due) && !state.nudged.Swap(true) {
		w.nudge()
	}
	if state.unavailable != nil {
		return none, state.unavailable
	}
	if !state.expiresAt.IsZero() && flight.Passed(now, state.expiresAt) {
		return none, errors.Join(errors.New("scaivault: the watched value has expired"), state.failure)
	}
	return state.value, nil
}

// Err returns the error of the last fetch, or nil. Use it in a health check. If Err is not nil and Get
// succeeds, Get is returning the last good value.
func (w *Watch[T]) Err() error { return w.state.Load().failure }

// Refresh fetches the value now, for example after a database has refused the password.
func (w *Watch[T]) Refresh(ctx context.Context) error {
	return w.refreshIf(ctx, func(*watchState[T]) bool { return true })
}

// HandleEvent refreshes the value if the event may affect it, and ignores other events. Pass it to
// [WebhookVerifier.Handler], or call it in a loop over [Client.Events]. It returns an error if the vault
// could not be reached or returned a version from before the event, so that the event is delivered again.
// The watch also keeps retrying by itself.
func (w *Watch[T]) HandleEvent(ctx context.Context, event *Event) error {
	news, concerns := w.source.concerns(event, w.state.Load().fetched)
	if !concerns {
		return nil
	}
	err := w.refreshIf(ctx, func(*watchState[T]) bool {
		w.expect(news)
		return true
	})
	if outage.KindOf(err) != outage.Final || errors.Is(err, errStaleRead) || errors.Is(err, context.Canceled) {
		return err
	}
	return nil
}

// expect makes later reads answer to an event.
func (w *Watch[T]) expect(news announcement) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if news.restarts {
		w.served = minimum{}
		w.announced = minimum{}
	}
	if news.version > w.announced.version {
		w.announced = minimum{revision: news.revision}
	}
}

// Close stops the watch. Afterwards Get returns [ErrClosed], and no callback starts. Close waits for the
// watch's goroutine, unless a callback is running, so a callback may call it.
func (w *Watch[T]) Close() {
	w.mu.Lock()
	w.stop()
	w.state.Store(&watchState[T]{unavailable: ErrClosed, failure: ErrClosed})
	w.callbacks = nil
	calling := w.calling
	w.mu.Unlock()
	if !calling {
		<-w.stopped
	}
}

// Format prints no value, since the value may be secret.
func (w *Watch[T]) Format(f fmt.State, _ rune) { fmt.Fprint(f, "[redacted]") }

func (w *Watch[T]) run() {
	defer close(w.stopped)
	for w.lifetime.Err() == nil {
		state := w.state.Load()
		elapsed := false
		select {
		case <-time.After(state.due.Sub(w.client.rest.Now())):
			elapsed = true
		case <-w.wake:
		case <-w.lifetime.Done():
			return
		}
		// The error is in the state, and has gone to OnError.
		_ = w.refreshIf(w.lifetime, func(latest *watchState[T]) bool {
			timerFired := elapsed && latest == state
			return timerFired || flight.Passed(w.client.rest.Now(), latest.due)
		})
	}
}

// nudge makes the goroutine look at the state again.
func (w *Watch[T]) nudge() {
	select {
	case w.wake <- struct{}{}:
	default:
	}
}

// refreshIf waits for a fetch under way, which may have begun before the change that the caller
// knows of, and then fetches if that is still needed.
func (w *Watch[T]) refreshIf(ctx context.Context, needed func(*watchState[T]) bool) error {
	select {
	case w.fetching <- struct{}{}:
	case <-ctx.Done():
		return ctx.Err()
	}
	defer w.runCallbacks()
	defer func() { <-w.fetching }()

	old := w.state.Load()
	if w.lifetime.Err() != nil {
		return ErrClosed
	}
	if !needed(old) {
		return nil
	}
	next, err := w.fetch(ctx, old.fetched)
	if err != nil && errors.Is(ctx.Err(), context.Canceled) { // The caller has gone; the vault did not fail.
		return err
	}
	return w.update(old, next, err)
}

// fetch ends with ctx or with the watch. It may run the user's UnmarshalJSON, credential and transport.
func (w *Watch[T]) fetch(ctx context.Context, held fetched[T]) (next fetched[T], err error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	unlink := context.AfterFunc(w.lifetime, cancel)
	defer unlink()
	defer func() {
		if panicked := recover(); panicked != nil {
			err = fmt.Errorf("scaivault: fetching the watched value panicked with a %T", panicked)
		}
	}()
	return w.source.fetch(ctx, held)
}
