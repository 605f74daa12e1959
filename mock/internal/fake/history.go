package fake

import "iter"

const (
	maxCalls = 10_000
	// maxCaptured bounds the size of all the calls' captures.
	maxCaptured = 32 << 20
)

// history is the latest calls, in a ring. Calls are numbered from 0 in the order in which they ended.
type history struct {
	ring         []arrival
	count        int
	captured     int // The size of the captures in the ring.
	firstCapture int // The calls before this one have lost their captures.
}

func (h *history) at(number int) *arrival { return &h.ring[number%maxCalls] }

func (h *history) add(call arrival) {
	if len(h.ring) < maxCalls {
		h.ring = append(h.ring, arrival{})
	}
	if h.count-h.firstCapture == maxCalls { // The ring is about to lose that call.
		h.dropOldestCapture()
	}
	h.captured += call.sent.size()
	*h.at(h.count) = call
	h.count++
	for h.captured > maxCaptured {
		h.dropOldestCapture()
	}
}

func (h *history) dropOldestCapture() {
	oldest := h.at(h.firstCapture)
	h.captured -= oldest.sent.size()
	oldest.sent = capture{}
	h.firstCapture++
}

// all walks the calls, oldest first.
func (h *history) all() iter.Seq[*arrival] {
	return func(yield func(*arrival) bool) {
		for number := h.count - len(h.ring); number < h.count; number++ {
			if !yield(h.at(number)) {
				return
			}
		}
	}
}
