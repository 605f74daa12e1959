package scaivault

import "fmt"

// runCallbacks empties the queue, unless another call is doing so further up or on another goroutine.
func (w *Watch[T]) runCallbacks() {
	w.mu.Lock()
	defer w.mu.Unlock()
	for !w.calling && len(w.callbacks) > 0 {
		callback := w.callbacks[0]
		w.callbacks = w.callbacks[1:]
		w.calling = true
		w.mu.Unlock()
		callback()
		w.mu.Lock()
		w.calling = false
	}
}

func (w *Watch[T]) announce(value T) {
	defer func() {
		if panicked := recover(); panicked != nil {
			w.report(fmt.Errorf("scaivault: OnChange panicked: %v", panicked))
		}
	}()
	w.config.OnChange(value)
}

func (w *Watch[T]) report(err error) {
	if w.config.OnError == nil {
		w.client.warn(w.lifetime, "scai: watch failed", err)
		return
	}
	defer func() {
		if panicked := recover(); panicked != nil {
			w.client.warn(w.lifetime, "scai: OnError panicked", fmt.Errorf("%v", panicked))
		}
	}()
	w.config.OnError(err)
}
