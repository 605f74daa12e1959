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

// arrival is a call, with what faults and filters ask about beyond its Record.
type arrival struct {
	Record
	streamed bool
	sent     capture // Zero for a call from another fake, and once it has made room for later ones.
}

// Traffic holds a platform's faults and its record of calls.
type Traffic struct {
	// OnCall and Tap are those of Config.
	OnCall func(Record)
	Tap    func(Exchange)

	mu         sync.Mutex
	operations map[string][]string
	faults     []*ActiveFault
	injected   int // How many faults there have been.
	history    history
}

func (t *Traffic) declare(service string, operations []string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.operations == nil {
		t.operations = map[string][]string{}
	}
	t.operations[service] = operations
}

// selector refuses a misspelt service or operation. The lock must be held.
func (t *Traffic) selector(service, names string) (selector, error) {
	operations, known := t.operations[service]
	if !known {
		all := strings.Join(Services, ", ")
		return selector{}, fmt.Errorf("mock: there is no service %q; use one of %s", service, all)
	}
	return newSelector(service, names, operations)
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
		t.OnCall(call.Record)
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
	for call := range t.history.all() {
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

// Requests is Records for the calls that have a capture. It also redacts the given secrets.
func (t *Traffic) Requests(service, operation string, secrets []string) ([]Request, error) {
	calls, err := t.matching(service, operation)
	if err != nil {
		return nil, err
	}
	var requests []Request
	for _, call := range calls {
		if call.sent != (capture{}) {
			requests = append(requests, call.request(secrets))
		}
	}
	return requests, nil
}

// ClearRecords forgets the calls so far.
func (t *Traffic) ClearRecords() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.history = history{}
}
