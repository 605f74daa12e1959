package scaivault

import "fmt"

// runCallbacks empties the queue, unless another call is doing so further up or on another goroutine.
func (w *Watch[T]) runCallbacks() {
	for {
		callback := w.takeCallback()
		if callback == nil {
			return
		}
		w.call(callback)
	}
}

// takeCallback returns nil if the queue is empty, or a callback is running.
func (w *Watch[T]) takeCallback() func() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.calling || len(w.callbacks) == 0 {
		return nil
	}
	callback := w.callbacks[0]
	w.callbacks = w.callbacks[1:]
	w.calling = true
	return callback
}

// call frees the queue even if the callback ends its goroutine, as a test's Fatal does.
func (w *Watch[T]) call(callback func()) {
	defer func() {
		w.mu.Lock()
		defer w.mu.Unlock()
		w.calling = false
	}()
	callback()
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
