package rest

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"
)

// timeoutError is one of the SDK's own limits running out. It matches
// [context.DeadlineExceeded], whatever the transport made of the ended context.
type timeoutError struct {
	awaited string
	limit   time.Duration
	option  string
}

func (e *timeoutError) Error() string {
	return fmt.Sprintf("%s: no %s within %s; scai.%s sets this limit", e.Unwrap(), e.awaited, e.limit, e.option)
}

func (e *timeoutError) Unwrap() error { return context.DeadlineExceeded }

// Timeout makes the error a timeout to net.Error and os.IsTimeout.
func (e *timeoutError) Timeout() bool { return true }

func replyTimeout(limit time.Duration) error {
	return &timeoutError{awaited: "reply", limit: limit, option: "WithTimeout"}
}

// endedBy makes err match the error of ctx, if that has ended. Transports differ in
// whether they return the context's error, its cause, or neither.
func endedBy(ctx context.Context, err error) error {
	if ctx.Err() == nil || errors.Is(err, ctx.Err()) {
		return err
	}
	return fmt.Errorf("%w: %w", ctx.Err(), err)
}

// lazyTimeout is [context.WithTimeout] that starts its timer when someone first waits
// on it. Most credentials answer from memory, and their calls need no timer.
type lazyTimeout struct {
	parent context.Context //nolint:containedctx // It is a context itself.
	limit  time.Duration   // 0 means none.

	mu      sync.Mutex
	started context.Context //nolint:containedctx // As above.
	cancel  context.CancelFunc
}

func (t *lazyTimeout) Deadline() (time.Time, bool) { return t.start().Deadline() }

func (t *lazyTimeout) Done() <-chan struct{} { return t.start().Done() }

func (t *lazyTimeout) Err() error { return t.current().Err() }

func (t *lazyTimeout) Value(key any) any { return t.current().Value(key) }

func (t *lazyTimeout) start() context.Context {
	t.mu.Lock()
	defer t.mu.Unlock()
	switch {
	case t.started != nil:
	case t.limit > 0:
		t.started, t.cancel = context.WithTimeout(t.parent, t.limit)
	default:
		t.started = t.parent
	}
	return t.started
}

func (t *lazyTimeout) current() context.Context {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.started == nil {
		return t.parent
	}
	return t.started
}

// stop releases the timer, and keeps a later wait from starting one.
func (t *lazyTimeout) stop() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.limit = 0
	if t.cancel != nil {
		t.cancel()
	}
}

// explain names the option if the wait ran out, and otherwise returns err.
func (t *lazyTimeout) explain(err error) error {
	if t.Err() != nil && t.parent.Err() == nil && errors.Is(err, context.DeadlineExceeded) {
		return &timeoutError{awaited: "credential", limit: t.limit, option: "WithTimeout"}
	}
	return err
}
