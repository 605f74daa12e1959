package fake

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"time"
)

// Fault is an injected failure. Package mock documents its fields.
type Fault struct {
	Service    string
	Operation  string
	Times      int
	Status     int
	Code       string
	RetryAfter time.Duration
	Delay      time.Duration
	DropBefore bool
	DropAfter  bool
	CutStream  bool
	Skip       int
	Caller     string
	TenantID   string
}

func (f Fault) check() error {
	effects := 0
	for _, set := range []bool{f.Status != 0, f.DropBefore, f.DropAfter, f.CutStream} {
		if set {
			effects++
		}
	}
	switch {
	case f.Times < 0:
		return errors.New("the number of times is negative")
	case f.Skip < 0:
		return errors.New("the number of calls to skip is negative")
	case f.Delay < 0:
		return errors.New("the delay is negative")
	case f.RetryAfter < 0:
		return errors.New("the time to retry after is negative")
	case f.Status != 0 && (f.Status < 400 || f.Status > 599):
		return fmt.Errorf("the status %d is not between 400 and 599", f.Status)
	case f.Code != "" && f.Status == 0:
		return errors.New("a code needs a status")
	case effects > 1:
		return errors.New("it has more than one of a status, a drop and a cut stream")
	case effects == 0 && f.Delay == 0:
		return errors.New("it does nothing; give it a delay, a status, a drop or a cut stream")
	}
	return nil
}

// ActiveFault is a fault whose Skip and Times count down.
type ActiveFault struct {
	ID string
	Fault
	calls selector
}

// Inject adds a fault, and returns its id.
func (t *Traffic) Inject(f Fault) (id string, err error) {
	if err := t.CheckCaller(f); err != nil {
		return "", fmt.Errorf("mock: fault: %w", err)
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	calls, err := t.selector(f.Service, f.Operation)
	if err != nil {
		return "", err
	}
	if f.RetryAfter > 0 && f.Status == 0 {
		f.Status = http.StatusTooManyRequests
	}
	if err := f.check(); err != nil {
		return "", fmt.Errorf("mock: fault: %w", err)
	}
	t.injected++
	id = "flt_" + strconv.Itoa(t.injected)
	t.faults = append(t.faults, &ActiveFault{ID: id, Fault: f, calls: calls})
	return id, nil
}

// Faults returns the faults that can still fire, oldest first.
func (t *Traffic) Faults() []ActiveFault {
	t.mu.Lock()
	defer t.mu.Unlock()
	var faults []ActiveFault
	for _, f := range t.faults {
		faults = append(faults, *f)
	}
	return faults
}

// RemoveFault removes a fault, if it has not run out.
func (t *Traffic) RemoveFault(id string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.removeFault(id)
}

func (t *Traffic) removeFault(id string) {
	t.faults = slices.DeleteFunc(t.faults, func(f *ActiveFault) bool { return f.ID == id })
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
	return slices.ContainsFunc(t.faults, func(f *ActiveFault) bool {
		return (f.Caller != "" || f.TenantID != "") && f.calls.matches(call)
	})
}

// take uses up one firing of the oldest fault that is due. The call also counts
// towards the Skip of every fault that matches it.
func (t *Traffic) take(call *arrival) (Fault, bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	var due *ActiveFault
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
	switch due.Times {
	case 0: // It fires until it is removed.
	case 1:
		t.removeFault(due.ID)
	default:
		due.Times--
	}
	return due.Fault, true
}
