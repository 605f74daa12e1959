package flight

import (
	"context"
	"sync"
)

type waitersKey struct{}

// WhileWanted returns a context that also ends as soon as no caller is waiting for the fetch
// that ctx belongs to. A fetch uses it for steps that are worth nothing without a caller, such
// as waiting for a lock. Outside a fetch it is [context.WithCancel].
func WhileWanted(ctx context.Context) (context.Context, context.CancelFunc) {
	wanted, cancel := context.WithCancel(ctx)
	if w, ok := ctx.Value(waitersKey{}).(*waiters); ok {
		w.onEmpty(cancel)
	}
	return wanted, cancel
}

// waiters counts the callers that wait for a flight.
type waiters struct {
	mu          sync.Mutex
	waiting     int
	cancels     []context.CancelFunc
	interrupted bool
}

func (w *waiters) enter() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.waiting++
}

func (w *waiters) leave() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.waiting--
	w.cancelIfEmpty()
}

func (w *waiters) onEmpty(cancel context.CancelFunc) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.cancels = append(w.cancels, cancel)
	w.cancelIfEmpty()
}

func (w *waiters) cancelIfEmpty() {
	if w.waiting > 0 {
		return
	}
	for _, cancel := range w.cancels {
		cancel()
		w.interrupted = true
	}
}

// wasInterrupted reports whether a step of the fetch was cancelled because nobody was waiting.
func (w *waiters) wasInterrupted() bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.interrupted
}
