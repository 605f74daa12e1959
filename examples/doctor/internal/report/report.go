// Package report is what the doctor found, and how that is shown to a person and saved.
//
// A saved report goes into bug reports, so a field that may hold a value, a token or
// an address is tagged json:"-". Such fields reach only the terminal.
package report

import (
	"encoding/json"
	"io"
	"slices"

	"github.com/scai-go/scai/internal/version"
)

// Report is the outcome of one run.
type Report struct {
	// Checks are about the set-up: addresses, credentials, documents and the token.
	Checks      []Check      `json:"checks"`
	Differences []Difference `json:"differences"`
	// Operations holds every operation of the SDK, once.
	Operations []Operation `json:"operations"`
	// Untyped holds, by service, the deployment's routes that the SDK has no method for.
	Untyped map[string][]string `json:"untyped_routes,omitzero"`
	// Created counts the objects that the scenarios made, and Spent reports that they called models.
	Created int  `json:"created,omitzero"`
	Spent   bool `json:"spent,omitzero"`
	// Leftovers are what the scenarios created and could not remove.
	Leftovers   []Leftover `json:"leftovers,omitzero"`
	Interrupted bool       `json:"interrupted,omitzero"`
}

// Result says how much a check or a difference matters.
type Result string

// The results.
const (
	OK Result = "ok"
	// Shown is for a check that only shows something.
	Shown Result = "seen"
	// Note is a difference that the SDK copes with, or something that could not be checked.
	Note Result = "note"
	// Fail makes the doctor exit with 1.
	Fail Result = "FAIL"
)

// FailIf returns [Fail] or [Note].
func FailIf(fails bool) Result {
	if fails {
		return Fail
	}
	return Note
}

// Check is one finding about the set-up.
type Check struct {
	Service string `json:"service"`
	Name    string `json:"name"`
	Result  Result `json:"result"`
	Detail  string `json:"detail,omitzero"`
	// Seen adds what came from the deployment, such as an issuer.
	Seen   string `json:"-"`
	Remedy Remedy `json:"remedy,omitzero"`
}

// Kind sorts differences.
type Kind string

// The kinds of difference.
const (
	KindRoute        Kind = "route"         // The route or its method is not there.
	KindRequired     Kind = "required"      // The request lacks something.
	KindRequestField Kind = "request_field" // A field that is sent has another name or type, or no effect.
	KindReplyField   Kind = "reply_field"   // A field of the reply is missing, or has another name or type.
	KindReply        Kind = "reply"         // The reply as a whole is of no use.
	KindRefusal      Kind = "refusal"       // A refusal is unexpected, or is not the expected one.
)

// Difference is one way in which the deployment is not what the SDK expects.
type Difference struct {
	Service    string   `json:"service"`
	Operations []string `json:"operations"`
	Kind       Kind     `json:"kind"`
	// Field is a path within the request or the reply's object, such as "choices[].message".
	Field  string `json:"field,omitzero"`
	Result Result `json:"result"`
	Detail string `json:"detail"`
	// Seen adds what came from the deployment, such as an error's code.
	Seen   string `json:"-"`
	Remedy Remedy `json:"remedy"`
}

// Status is what a run has shown of an operation.
type Status string

// The statuses.
const (
	// Proven means that a call succeeded, and that no difference was found.
	Proven    Status = "proven"
	Differing Status = "differing"
	Unchecked Status = "unchecked"
)

// Operation is the verdict on one operation.
type Operation struct {
	Service string `json:"service"`
	Name    string `json:"name"`
	// Route is the method and the path's template.
	Route  string `json:"route"`
	Status Status `json:"status"`
	// Reason says why it is unchecked, and completes "These …".
	Reason     string `json:"reason,omitzero"`
	Permission string `json:"permission,omitzero"`
	// Unread holds the keys of its replies that the SDK does not know. They are most likely
	// the names of fields, but nothing says so.
	Unread []string `json:"-"`
}

// Leftover is an object that is, or may be, still on the deployment.
type Leftover struct {
	Service string `json:"service"`
	Kind    string `json:"kind"`
	Name    string `json:"-"`
	ID      string `json:"-"`
	Why     string `json:"why"`
}

// Add records a difference. One that several operations share is kept once.
func (r *Report) Add(d Difference) {
	for i, known := range r.Differences {
		if !known.isLike(d) {
			continue
		}
		operations := slices.Concat(known.Operations, d.Operations)
		slices.Sort(operations)
		r.Differences[i].Operations = slices.Compact(operations)
		return
	}
	r.Differences = append(r.Differences, d)
}

func (d Difference) isLike(other Difference) bool {
	return d.Service == other.Service && d.Result == other.Result && d.Detail == other.Detail && d.Remedy == other.Remedy
}

// Count returns how many of a service's operations have a status. With "" it counts all services.
func (r *Report) Count(service string, status Status) int {
	count := 0
	for _, op := range r.Operations {
		if op.Status == status && (service == "" || op.Service == service) {
			count++
		}
	}
	return count
}

// Failures counts the checks and the differences that failed.
func (r *Report) Failures() int {
	count := 0
	for _, check := range r.Checks {
		if check.Result == Fail {
			count++
		}
	}
	for _, d := range r.Differences {
		if d.Result == Fail {
			count++
		}
	}
	return count
}

// WriteJSON writes the report without any value, token or address.
func (r *Report) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(struct {
		SDKVersion string `json:"sdk_version"`
		*Report
	}{version.String(), r})
}
