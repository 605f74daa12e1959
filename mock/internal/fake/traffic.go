package fake

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"
)

// maxRecords bounds the record of calls.
const maxRecords = 10_000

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
}

// Traffic holds a platform's faults and its record of calls.
type Traffic struct {
	// OnCall and Tap are those of Config.
	OnCall func(Record)
	Tap    func(Exchange)

	mu         sync.Mutex
	operations map[string][]string
	faults     []*activeFault
	records    []arrival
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
	t.records = append(t.records, call)
	if len(t.records) > maxRecords {
		t.records = t.records[1:]
	}
	t.mu.Unlock()
	if t.OnCall != nil {
		t.OnCall(call.Record)
	}
}

// Records returns the latest calls that match, oldest first. "" matches any.
func (t *Traffic) Records(service, operation string) ([]Record, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	selectors, err := t.selectors(service, operation)
	if err != nil {
		return nil, err
	}
	records := []Record{}
	for i := range t.records {
		call := &t.records[i]
		if slices.ContainsFunc(selectors, func(s selector) bool { return s.matches(call) }) {
			records = append(records, call.Record)
		}
	}
	return records, nil
}

// ClearRecords forgets the calls so far.
func (t *Traffic) ClearRecords() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.records = nil
}
