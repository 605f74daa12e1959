package fake

// maxCaptured bounds the size of all the calls' captures.
const maxCaptured = 32 << 20

// history is the latest calls, in the order in which they ended.
type history struct {
	calls Ledger[arrival]
	// withCapture has the calls that still have their captures, oldest first.
	withCapture []*arrival
	captured    int // The size of those captures.
}

func (h *history) add(call arrival) {
	h.calls.OnDrop = h.forget
	stored := h.calls.Put(call.ID, call)
	if call.sent == (capture{}) {
		return
	}
	h.withCapture = append(h.withCapture, stored)
	h.captured += call.sent.size()
	for h.captured > maxCaptured {
		h.dropOldestCapture()
	}
}

// forget drops the capture of the oldest call, if it has one.
func (h *history) forget(oldest *arrival) {
	if oldest.sent != (capture{}) {
		h.dropOldestCapture()
	}
}

func (h *history) dropOldestCapture() {
	oldest := h.withCapture[0]
	h.withCapture[0] = nil
	h.withCapture = h.withCapture[1:]
	h.captured -= oldest.sent.size()
	oldest.sent = capture{}
}
