package scai

import (
	"context"
	"fmt"
	"slices"

	"github.com/scai-go/scai/internal/settings"
)

// Drift is one way in which a reply differs from what this SDK expects. It names
// fields and types and never holds a value, so it is safe to log and to report.
type Drift struct {
	// Service is the package name of the client, such as "scaigrid".
	Service string
	// Operation is the client method, such as "GetUser".
	Operation string
	// Field is a path such as "choices[].message", where * stands for a key of a
	// map. It is empty for the reply as a whole.
	Field string
	// Expected is what should have come, such as "array of string" or "time".
	Expected string
	// Got is the JSON type that came, or "nothing".
	Got string
	// Fatal reports whether the call fails, unless a [DriftHandler] says otherwise.
	Fatal bool
}

// String describes the drift on one line.
func (d Drift) String() string {
	field := d.Field
	if field == "" {
		field = "the reply"
	}
	return fmt.Sprintf("%s %s: %s: expected %s, got %s", d.Service, d.Operation, field, d.Expected, d.Got)
}

// Verdict is a [DriftHandler]'s answer.
type Verdict int

const (
	// VerdictDefault leaves the decision to [Drift.Fatal].
	VerdictDefault Verdict = iota
	// VerdictAccept lets the call succeed. What could not be read is zero,
	// and a list may be incomplete.
	VerdictAccept
	// VerdictReject fails the call with [CodeUnexpectedReply].
	VerdictReject
)

// DriftHandler decides what a drift means for its call. It runs once for each
// distinct drift in a reply, and must be safe for concurrent use.
type DriftHandler func(ctx context.Context, drift Drift) Verdict

// WithDriftHandler adds a handler for drifts. Every handler of a client sees each
// drift, and the last verdict other than [VerdictDefault] stands.
//
// By default, a value in another spelling or wrapper is read if it can mean only one
// thing. A read fails if any field is unreadable, except one that is only for display.
// A write has already happened, so an unreadable field is left zero, unless it is the
// main result or decides access. A list that may be incomplete always fails.
func WithDriftHandler(handler DriftHandler) Option {
	return func(s *settings.Settings) error {
		if handler == nil {
			return errNil("WithDriftHandler", "handler")
		}
		s.DriftHandlers = append(slices.Clip(s.DriftHandlers), handler.handle)
		return nil
	}
}

func (h DriftHandler) handle(ctx context.Context, drift settings.Drift) settings.Verdict {
	return settings.Verdict(h(ctx, Drift(drift)))
}
