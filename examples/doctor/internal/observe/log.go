// Package observe watches the clients' calls, and records what each shows about its
// operation. The verdict is the client's own: its result, and the drifts that it reported.
package observe

import (
	"slices"
	"sync"

	"github.com/scai-go/scai/examples/doctor/internal/report"
)

// Key names an operation as the specs do.
type Key struct{ Service, Name string }

// Record is what the calls of one operation have shown.
type Record struct {
	// Succeeded is set once a call has succeeded, and Proven if its reply also had something to judge.
	Succeeded, Proven bool
	// Reason says why the last call proved nothing, as in [report.Operation].
	Reason      string
	Differences []report.Difference
	// Unread holds the fields of its replies that the SDK does not know.
	Unread []string
}

// Contact is how a service has answered.
type Contact struct {
	Reached bool
	// Silence is why the last call that got no answer got none. It may name an address.
	Silence string
	// Blocked is why no more calls go out, as in [report.Operation].
	Blocked string

	silentCalls int // In a row.
	disabled    bool
}

// CredentialStatus says whether a service has accepted or rejected a credential.
type CredentialStatus struct {
	Accepted bool
	// Rejection describes the first refusal, and may hold the service's code for it.
	Rejection string
}

type credentialKey struct{ service, name string }

// Log holds the records of a run. It is safe for concurrent use.
type Log struct {
	mu          sync.Mutex
	records     map[Key]*Record
	contacts    map[string]*Contact
	credentials map[credentialKey]*CredentialStatus
	lastWrite   Key
}

// NewLog returns an empty log.
func NewLog() *Log {
	return &Log{
		records:     map[Key]*Record{},
		contacts:    map[string]*Contact{},
		credentials: map[credentialKey]*CredentialStatus{},
	}
}

// entry returns a map's value, which it adds if need be.
func entry[K comparable, V any](m map[K]*V, key K) *V {
	if m[key] == nil {
		m[key] = new(V)
	}
	return m[key]
}

// Record returns what is known of an operation.
func (l *Log) Record(key Key) Record {
	l.mu.Lock()
	defer l.mu.Unlock()
	record := *entry(l.records, key)
	record.Differences = slices.Clone(record.Differences)
	return record
}

// Contact returns what is known of a service.
func (l *Log) Contact(service string) Contact {
	l.mu.Lock()
	defer l.mu.Unlock()
	return *entry(l.contacts, service)
}

// CredentialStatus returns what is known of a credential, by the name that [Log.Options] was given.
func (l *Log) CredentialStatus(service, credential string) CredentialStatus {
	l.mu.Lock()
	defer l.mu.Unlock()
	return *entry(l.credentials, credentialKey{service, credential})
}

// LastWrite returns the operation of the last write that ended.
func (l *Log) LastWrite() Key {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.lastWrite
}

// Disable keeps every call from a service, even one that would clean up.
func (l *Log) Disable(service, reason string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	*entry(l.contacts, service) = Contact{Blocked: reason, disabled: true}
}

// Differ records a difference that a scenario found by itself.
func (l *Log) Differ(key Key, d report.Difference) {
	l.mu.Lock()
	defer l.mu.Unlock()
	d.Service = key.Service
	d.Operations = []string{key.Name}
	record := entry(l.records, key)
	record.Differences = append(record.Differences, d)
}
