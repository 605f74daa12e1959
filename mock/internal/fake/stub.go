package fake

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strconv"
)

// Stub answers a route in place of the fake. Package mock documents its fields.
type Stub struct {
	Service string
	Route   string
	Status  int
	Header  http.Header
	Body    string
}

// StubFunc writes a stub's reply.
type StubFunc func(w http.ResponseWriter, r *http.Request, call Record)

// ActiveStub is a stub that has been added.
type ActiveStub struct {
	ID string
	Stub

	parsed pattern
	serve  StubFunc
}

// AddStub adds a stub with a fixed reply, and returns its id.
func (t *Traffic) AddStub(stub Stub) (id string, err error) {
	stub.Status = cmp.Or(stub.Status, http.StatusOK)
	stub.Header = stub.Header.Clone()
	switch {
	case stub.Status < 200 || stub.Status > 599:
		return "", fmt.Errorf("mock: stub: the status %d is not between 200 and 599", stub.Status)
	case stub.Body != "" && (stub.Status == http.StatusNoContent || stub.Status == http.StatusNotModified):
		return "", fmt.Errorf("mock: stub: a reply with the status %d has no body", stub.Status)
	}
	return t.AddStubFunc(stub, stub.write)
}

func (s Stub) write(w http.ResponseWriter, _ *http.Request, _ Record) {
	if json.Valid([]byte(s.Body)) {
		w.Header().Set("Content-Type", "application/json")
	}
	for name, values := range s.Header {
		w.Header()[http.CanonicalHeaderKey(name)] = slices.Clone(values)
	}
	w.WriteHeader(s.Status)
	_, _ = io.WriteString(w, s.Body) // It goes into a buffer.
}

// AddStubFunc adds a stub that a function answers for, and returns its id.
func (t *Traffic) AddStubFunc(stub Stub, serve StubFunc) (id string, err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	known, err := t.catalog(stub.Service)
	if err != nil {
		return "", err
	}
	parsed, err := known.parse(stub.Route)
	if err != nil {
		return "", fmt.Errorf("mock: stub: %w", err)
	}
	if !slices.ContainsFunc(known.routes, parsed.sameRoute) {
		known.routes = append(known.routes, parsed)
		t.catalogs[stub.Service] = known
	}
	t.stubbed++
	id = "stub_" + strconv.Itoa(t.stubbed)
	t.stubs = append(t.stubs, &ActiveStub{ID: id, Stub: stub, parsed: parsed, serve: serve})
	return id, nil
}

// Stubs returns the stubs, oldest first.
func (t *Traffic) Stubs() []ActiveStub {
	t.mu.Lock()
	defer t.mu.Unlock()
	var stubs []ActiveStub
	for _, stub := range t.stubs {
		stubs = append(stubs, *stub)
	}
	return stubs
}

// RemoveStub removes a stub, or with "" all of them.
func (t *Traffic) RemoveStub(id string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.stubs = slices.DeleteFunc(t.stubs, func(stub *ActiveStub) bool { return Is(id, stub.ID) })
}

// findStub returns the most specific stub for a request, and of several such the newest, or nil.
func (t *Traffic) findStub(service, method string, segments []string) *ActiveStub {
	t.mu.Lock()
	defer t.mu.Unlock()
	var best *ActiveStub
	for _, stub := range t.stubs {
		if stub.Service != service || !stub.parsed.matches(method, segments) {
			continue
		}
		if best == nil || stub.parsed.compare(best.parsed) <= 0 {
			best = stub
		}
	}
	return best
}
