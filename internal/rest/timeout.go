package rest

import (
	"context"
	"errors"
	"fmt"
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
