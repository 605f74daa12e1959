// Package flight shares the fetching of one value, such as a token or a key set,
// among the callers that need it.
//
// A fetch runs in its own goroutine, with the context values of the caller that
// started it but without its cancellation, so any caller may stop waiting and the
// rest still get the result. A fetch has a timeout, and a panic in it becomes an error.
// With [WhileWanted], a fetch can end a step that no caller is waiting for.
package flight

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/time/rate"
)

const (
	defaultTimeout = 5 * time.Minute
	// stallAge is how old a fetch may get before a later caller stops relying on it.
	stallAge = 3 * time.Second
	// burst is how many fetches the limit allows at once.
	burst = 3
)

// ErrPanic matches the error of a fetch that panicked.
var ErrPanic = errors.New("a callback panicked")

// Config describes how a value is fetched.
type Config[T any] struct {
	// Fetch gets the value that follows old, which is zero at first.
	Fetch func(ctx context.Context, old T) (T, error)
	// Now is the clock of [Entry.At] and of the limit. The default is time.Now.
	Now func() time.Time
	// Timeout ends a fetch. The default is five minutes.
	Timeout time.Duration
	// Interval is the limit on refetching: three at once, then one in each
	// Interval. The default is a second.
	Interval time.Duration
	// Repeatable says that two fetches may run at once. A caller that finds a
	// stalled fetch then starts another, within the limit, and the first to end
	// gives the result. Otherwise only one fetch runs at a time.
	Repeatable bool
	// Queued, if set, reports that fetches are slow because they wait in a queue,
	// where starting another would not help.
	Queued func() bool
}

// Entry is a value that was fetched. It never changes.
type Entry[T any] struct {
	Value T
	// At is when the value arrived.
	At time.Time
}

// Cell holds the latest value. It is safe for concurrent use, and has no goroutine
// except during a fetch.
type Cell[T any] struct {
	config Config[T]
	latest atomic.Pointer[Entry[T]]

	mu      sync.Mutex
	limit   *rate.Limiter
	flight  *flight[T] // Nil if no fetch is under way.
	lastErr error
}

// flight is one or more fetches that have one result.
type flight[T any] struct {
	cancels   []context.CancelFunc // One for each fetch.
	startedAt time.Time            // Of the last fetch, in real time.
	waiters   waiters

	done  chan struct{} // Closed once entry or err is set.
	entry *Entry[T]
	err   error
}

// New returns an empty cell.
func New[T any](config Config[T]) *Cell[T] {
	if config.Now == nil {
		config.Now = time.Now
	}
	config.Timeout = cmp.Or(config.Timeout, defaultTimeout)
	config.Interval = cmp.Or(config.Interval, time.Second)
	c := &Cell[T]{config: config}
	c.ResetLimit()
	return c
}

// Load returns the latest value, or nil. It takes no lock.
func (c *Cell[T]) Load() *Entry[T] { return c.latest.Load() }

// Store replaces the value. A fetch under way still replaces it in turn.
func (c *Cell[T]) Store(value T) { c.latest.Store(&Entry[T]{Value: value, At: c.config.Now()}) }

// ResetLimit allows a full burst of fetches again.
func (c *Cell[T]) ResetLimit() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.limit = rate.NewLimiter(rate.Every(c.config.Interval), burst)
}

// Fetch returns a value newer than seen, which is what Load returned. It fetches
// one unless another caller has done so or is doing so. A failure leaves the cell
// as it was.
func (c *Cell[T]) Fetch(ctx context.Context, seen *Entry[T]) (*Entry[T], error) {
	return c.get(ctx, seen, false)
}

// Refetch is Fetch within the limit, for a cause that outsiders can repeat at
// will. Beyond the limit it returns what the last fetch gave: seen, or its error.
func (c *Cell[T]) Refetch(ctx context.Context, seen *Entry[T]) (*Entry[T], error) {
	return c.get(ctx, seen, true)
}

// Prefetch is Refetch without waiting.
func (c *Cell[T]) Prefetch(ctx context.Context, seen *Entry[T]) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.Load() == seen && c.flight == nil && c.allow() {
		c.flight = newFlight[T]()
		c.start(ctx)
	}
}

func (c *Cell[T]) get(ctx context.Context, seen *Entry[T], limited bool) (*Entry[T], error) {
	for ctx.Err() == nil {
		f, joined := c.join(ctx, seen, limited)
		entry, err := c.wait(ctx, f, joined)
		// A caller may have joined a flight that was already ending for lack of callers.
		if !errors.Is(err, context.Canceled) || !f.waiters.wasInterrupted() {
			return entry, err
		}
		limited = false
	}
	return nil, ctx.Err()
}

func (c *Cell[T]) wait(ctx context.Context, f *flight[T], joined bool) (*Entry[T], error) {
	defer f.waiters.leave()
	if joined && c.config.Repeatable {
		c.overtakeIfStalled(ctx, f)
	}
	select {
	case <-f.done:
		return f.entry, f.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// join adds the caller to the waiters of a flight, and reports whether it was under way already.
func (c *Cell[T]) join(ctx context.Context, seen *Entry[T], limited bool) (f *flight[T], joined bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	switch {
	case c.Load() != seen:
		return finished(c.Load(), nil), false
	case c.flight != nil:
		c.flight.waiters.enter()
		return c.flight, true
	case !limited || c.allow():
		c.flight = newFlight[T]()
		c.flight.waiters.enter()
		c.start(ctx)
		return c.flight, false
	case c.lastErr != nil:
		return finished[T](nil, c.lastErr), false
	}
	return finished(seen, nil), false
}

func newFlight[T any]() *flight[T] { return &flight[T]{done: make(chan struct{})} }

func finished[T any](entry *Entry[T], err error) *flight[T] {
	f := &flight[T]{done: make(chan struct{}), entry: entry, err: err}
	close(f.done)
	return f
}

// overtakeIfStalled adds a fetch to a flight that has grown old, or that has used
// half of the caller's time.
func (c *Cell[T]) overtakeIfStalled(ctx context.Context, f *flight[T]) {
	c.mu.Lock()
	fetches := len(f.cancels)
	wait := stallAge - time.Since(f.startedAt)
	c.mu.Unlock()
	if deadline, ok := ctx.Deadline(); ok {
		wait = min(wait, time.Until(deadline)/2)
	}
	select {
	case <-f.done:
		return
	case <-ctx.Done():
		return
	case <-time.After(wait):
	}
	if c.config.Queued != nil && c.config.Queued() {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.flight == f && len(f.cancels) == fetches && c.allow() {
		c.start(ctx)
	}
}

func (c *Cell[T]) allow() bool { return c.limit.AllowN(c.config.Now(), 1) }

// start adds a fetch to the flight under way. The caller holds mu.
func (c *Cell[T]) start(ctx context.Context) {
	ctx = context.WithValue(ctx, waitersKey{}, &c.flight.waiters)
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), c.config.Timeout)
	c.flight.cancels = append(c.flight.cancels, cancel)
	c.flight.startedAt = time.Now()
	go c.run(ctx, c.flight)
}

// run makes one fetch.
func (c *Cell[T]) run(ctx context.Context, f *flight[T]) {
	var entry *Entry[T]
	var err error
	defer func() {
		if entry == nil && err == nil { // A panic, or runtime.Goexit.
			err = fmt.Errorf("%w: %v", ErrPanic, recover())
		}
		c.finish(f, entry, err)
	}()
	var value T
	if old := c.Load(); old != nil {
		value = old.Value
	}
	value, err = c.config.Fetch(ctx, value)
	if err == nil {
		entry = &Entry[T]{Value: value, At: c.config.Now()}
	}
}

// finish ends a flight with its first result. If an error waited for the later fetches, steady
// traffic could add them for ever.
func (c *Cell[T]) finish(f *flight[T], entry *Entry[T], err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.flight != f {
		return
	}
	if err == nil {
		c.latest.Store(entry)
	}
	c.flight = nil
	if !errors.Is(err, context.Canceled) { // A cancellation says nothing about the source.
		c.lastErr = err
	}
	f.entry = entry
	f.err = err
	close(f.done)
	for _, cancel := range f.cancels {
		cancel()
	}
}
