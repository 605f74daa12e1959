package flight

import (
	"context"
	"sync"
)

type audienceKey struct{}

// WhileWanted returns a context that also ends as soon as no caller is waiting for the fetch
// that ctx belongs to. A fetch uses it for steps that are worth nothing without a caller, such
// as waiting for a lock. Outside a fetch it is [context.WithCancel].
func WhileWanted(ctx context.Context) (context.Context, context.CancelFunc) {
	wanted, cancel := context.WithCancel(ctx)
	if a, ok := ctx.Value(audienceKey{}).(*audience); ok {
		a.onEmpty(cancel)
	}
	return wanted, cancel
}

// audience counts the callers that wait for a flight.
type audience struct {
	mu          sync.Mutex
	waiting     int
	cancels     []context.CancelFunc
	interrupted bool
}

func (a *audience) enter() {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.waiting++
}

func (a *audience) leave() {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.waiting--
	a.cancelIfEmpty()
}

func (a *audience) onEmpty(cancel context.CancelFunc) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.cancels = append(a.cancels, cancel)
	a.cancelIfEmpty()
}

func (a *audience) cancelIfEmpty() {
	if a.waiting > 0 {
		return
	}
	for _, cancel := range a.cancels {
		cancel()
		a.interrupted = true
	}
	a.cancels = nil
}

// wasInterrupted reports whether a step of the fetch was cancelled because nobody was waiting.
func (a *audience) wasInterrupted() bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.interrupted
}
