package fake

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"
)

// The kinds of credential in a Record.
const (
	NoCredential = "none"
	UserJWT      = "user_jwt"
	ServiceJWT   = "service_jwt"
	APIKey       = "api_key"
	DevToken     = "dev_token"
	Signature    = "signature"
	ClientSecret = "client_secret"
	Unrecognised = "unrecognised"
)

// Record is one call. Package mock documents its fields; the tags are scaimock's.
type Record struct {
	Time       time.Time `json:"time"`
	Service    string    `json:"service"`
	Operation  string    `json:"operation"`
	From       string    `json:"from"`
	Caller     string    `json:"caller"`
	TenantID   string    `json:"tenant_id"`
	Credential string    `json:"credential"`
	Status     int       `json:"status"`
	Faulted    bool      `json:"faulted"`
}

// Summary is a Record with what was asked for, and why the call failed.
type Summary struct {
	Record
	// ID is the call's RequestID.
	ID     string `json:"id"`
	Method string `json:"method"`
	// Path is escaped, and has no query.
	Path string `json:"path"`
	// ErrorCode and ErrorMessage are those of the fake's error response, if it gave one.
	ErrorCode    string `json:"error_code,omitzero"`
	ErrorMessage string `json:"error_message,omitzero"`
	Stubbed      bool   `json:"stubbed,omitzero"`
}

// Failed reports whether the call got an error response, or none.
func (r Record) Failed() bool { return r.Status == 0 || r.Status >= http.StatusBadRequest }

// Exchange is a request and its reply, for checks against the specs.
type Exchange struct {
	Service, Operation string
	Request            *http.Request
	RequestBody        []byte
	Status             int
	Header             http.Header
	Body               []byte
	Faulted            bool
}

// arrival is a call, with what faults and filters ask about. Nothing in it is redacted yet.
type arrival struct {
	Summary
	routePath string // The path as the service's routes spell it.
	streamed  bool
	sent      capture // Zero for a call from another fake, and once it has made room for later ones.
}

// Traffic holds a platform's faults, its stubs and its record of calls.
type Traffic struct {
	// OnCall and Tap are those of Config.
	OnCall func(Summary)
	Tap    func(Exchange)
	// Secrets are redacted wherever they appear.
	Secrets []string
	// CheckCaller returns an error if a fault's Caller or TenantID names nobody.
	CheckCaller func(Fault) error
	// Inspector is nil unless there is a dashboard.
	Inspector *Inspector

	mu       sync.Mutex
	catalogs map[string]catalog // By service.
	faults   []*ActiveFault
	injected int // How many faults there have been.
	stubs    []*ActiveStub
	stubbed  int // How many stubs there have been.
	history  history
}

func (t *Traffic) declare(service string, known catalog) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.catalogs == nil {
		t.catalogs = map[string]catalog{}
	}
	t.catalogs[service] = known
}

// catalog rejects a misspelt service. The lock must be held.
func (t *Traffic) catalog(service string) (catalog, error) {
	known, found := t.catalogs[service]
	if !found {
		all := strings.Join(Services, ", ")
		return catalog{}, fmt.Errorf("mock: there is no service %q; use one of %s", service, all)
	}
	return known, nil
}

// selector rejects a misspelt service or operation. The lock must be held.
func (t *Traffic) selector(service, names string) (selector, error) {
	known, err := t.catalog(service)
	if err != nil {
		return selector{}, err
	}
	return newSelector(service, names, known)
}

// selectors is selector, with "" for every service that has such an operation.
func (t *Traffic) selectors(service, names string) ([]selector, error) {
	if service != "" {
		one, err := t.selector(service, names)
		return []selector{one}, err
	}
	var all []selector
	for name := range strings.SplitSeq(names, ",") {
		before := len(all)
		for _, service := range Services {
			if one, err := t.selector(service, name); err == nil {
				all = append(all, one)
			}
		}
		if len(all) == before {
			return nil, fmt.Errorf("mock: no service has the operation %q", name)
		}
	}
	return all, nil
}

func (t *Traffic) record(call arrival) {
	t.mu.Lock()
	t.history.add(call)
	t.mu.Unlock()
	if t.OnCall != nil {
		t.OnCall(call.summary(t.Secrets))
	}
}

// matching returns the latest calls that match, oldest first. "" matches any.
func (t *Traffic) matching(service, operation string) ([]arrival, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	selectors, err := t.selectors(service, operation)
	if err != nil {
		return nil, err
	}
	var calls []arrival
	for call := range t.history.calls.All() {
		if slices.ContainsFunc(selectors, func(s selector) bool { return s.matches(call) }) {
			calls = append(calls, *call)
		}
	}
	return calls, nil
}

// Records returns the latest calls that match, oldest first. "" matches any.
func (t *Traffic) Records(service, operation string) ([]Record, error) {
	calls, err := t.matching(service, operation)
	if err != nil {
		return nil, err
	}
	records := make([]Record, len(calls))
	for i, call := range calls {
		records[i] = call.Record
	}
	return records, nil
}

// Summaries is Records with each call's path and error. Keep, if not nil, filters them.
func (t *Traffic) Summaries(service, operation string, keep func(Record) bool) ([]Summary, error) {
	calls, err := t.matching(service, operation)
	if err != nil {
		return nil, err
	}
	summaries := []Summary{}
	for _, call := range calls {
		if keep == nil || keep(call.Record) {
			summaries = append(summaries, call.summary(t.Secrets))
		}
	}
	return summaries, nil
}

// Requests is Records for the calls that have a capture.
func (t *Traffic) Requests(service, operation string) ([]Request, error) {
	calls, err := t.matching(service, operation)
	if err != nil {
		return nil, err
	}
	var requests []Request
	for _, call := range calls {
		if call.sent != (capture{}) {
			requests = append(requests, call.request(t.Secrets))
		}
	}
	return requests, nil
}

// Reset drops the faults and the stubs, and forgets the calls so far.
func (t *Traffic) Reset() {
	t.Inspector.reset()
	t.mu.Lock()
	defer t.mu.Unlock()
	t.faults = nil
	t.stubs = nil
	t.history = history{}
}
