package scai

import (
	"context"
	"fmt"
	"slices"

	"github.com/scai-go/scai/internal/settings"
)

// Drift is a difference between a reply and what this SDK expects, such as a missing field or a field of
// another type. It contains field names and types but never a value, so it is safe to log and to report.
type Drift struct {
	// Service is the package name of the client, such as "scaigrid".
	Service string
	// Operation is the client method, such as "GetUser".
	Operation string
	// Field is a path such as "choices[].message", in which * stands for a map key. It is empty if the
	// drift concerns the whole reply.
	Field string
	// Expected is the expected type, such as "array of string" or "time".
	Expected string
	// Got is the JSON type that was received, or "nothing".
	Got string
	// Fatal reports whether the drift fails the call by default. A [DriftHandler] can override it.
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

// Verdict is the decision of a [DriftHandler].
type Verdict int

const (
	// VerdictDefault leaves the decision to [Drift.Fatal].
	VerdictDefault Verdict = iota
	// VerdictAccept lets the call succeed. Fields that could not be decoded are zero, and a list may be
	// incomplete.
	VerdictAccept
	// VerdictReject fails the call with [CodeUnexpectedReply].
	VerdictReject
)

// DriftHandler decides whether a drift fails its call. It is called once for each distinct drift in a
// reply, and must be safe for concurrent use.
type DriftHandler func(ctx context.Context, drift Drift) Verdict

// WithDriftHandler adds a drift handler. Every handler of a client receives each drift, and the last
// verdict other than [VerdictDefault] applies. The default rules are:
//
//   - A value in another form, such as "7" for 7, or in another envelope is accepted if it is unambiguous.
//   - A read fails if a field cannot be decoded, unless the field is only for display, such as a
//     description.
//   - A write has already happened, so a field that cannot be decoded is left zero. The call fails only if
//     that field is the main result or decides access.
//   - A call fails if its list may be incomplete.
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
