package scaivault

import "context"

// untraced hides a context's OpenTelemetry span and keeps its other values. Work that runs for
// months would otherwise add all its calls to the trace that started it.
type untraced struct {
	context.Context //nolint:containedctx // It is a context itself.
}

func (c untraced) Value(key any) any {
	value := c.Context.Value(key)
	// The span is known by a method, since this package must not link OpenTelemetry.
	if _, isSpan := value.(interface{ IsRecording() bool }); isSpan {
		return nil
	}
	return value
}
