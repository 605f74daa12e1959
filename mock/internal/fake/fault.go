package fake

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"time"
)

// Fault is an injected failure. Package mock documents its fields; the tags are scaimock's.
type Fault struct {
	Service    string        `json:"service"`
	Operation  string        `json:"operation"`
	Times      int           `json:"times"`
	Status     int           `json:"status"`
	Code       string        `json:"code"`
	RetryAfter time.Duration `json:"-"`
	Delay      time.Duration `json:"-"`
	DropBefore bool          `json:"drop_before"`
	DropAfter  bool          `json:"drop_after"`
	CutStream  bool          `json:"cut_stream"`
	Skip       int           `json:"skip"`
	Caller     string        `json:"caller"`
	TenantID   string        `json:"tenant_id"`
}

func (f Fault) check() error {
	effects := 0
	for _, set := range []bool{f.Status != 0, f.DropBefore, f.DropAfter, f.CutStream} {
		if set {
			effects++
		}
	}
	switch {
	case f.Times < 0 || f.Skip < 0 || f.Delay < 0 || f.RetryAfter < 0:
		return errors.New("a count or a duration is negative")
	case f.Status != 0 && (f.Status < 400 || f.Status > 599):
		return fmt.Errorf("the status %d is not between 400 and 599", f.Status)
	case f.Code != "" && f.Status == 0:
		return errors.New("a code needs a status")
	case effects > 1 || effects == 0 && f.Delay == 0:
		return errors.New("give it a delay, or one of a status, a drop and a cut stream, or a delay and one of those")
	}
	return nil
}

// activeFault is a fault whose Skip and Times count down.
type activeFault struct {
	Fault
	calls selector
}

// Inject adds a fault, and returns what removes it.
func (t *Traffic) Inject(f Fault) (remove func(), err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	calls, err := t.selector(f.Service, f.Operation)
	if err != nil {
		return nil, err
	}
	if f.RetryAfter > 0 && f.Status == 0 {
		f.Status = http.StatusTooManyRequests
	}
	if err := f.check(); err != nil {
		return nil, fmt.Errorf("mock: fault: %w", err)
	}
	active := &activeFault{Fault: f, calls: calls}
	t.faults = append(t.faults, active)
	return func() {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.removeFault(active)
	}, nil
}

func (t *Traffic) removeFault(f *activeFault) {
	t.faults = slices.DeleteFunc(t.faults, func(other *activeFault) bool { return other == f })
}

// ClearFaults removes every fault.
func (t *Traffic) ClearFaults() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.faults = nil
}

// needsCaller reports whether a fault for this call depends on who makes it.
func (t *Traffic) needsCaller(call *arrival) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return slices.ContainsFunc(t.faults, func(f *activeFault) bool {
		return (f.Caller != "" || f.TenantID != "") && f.calls.matches(call)
	})
}

// take uses up one firing of the oldest fault that is due. The call also counts
// towards the Skip of every fault that matches it.
func (t *Traffic) take(call *arrival) (Fault, bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	var due *activeFault
	for _, f := range t.faults {
		if !f.calls.matches(call) || !Is(f.Caller, call.Caller) || !Is(f.TenantID, call.TenantID) {
			continue
		}
		if f.Skip > 0 {
			f.Skip--
		} else if due == nil {
			due = f
		}
	}
	if due == nil {
		return Fault{}, false
	}
	due.Times--
	if due.Times == 0 {
		t.removeFault(due)
	}
	return due.Fault, true
}
