package mock

import (
	"fmt"
	"net/http"
	"net/url"
	"time"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/fakevault"
)

// AnyChat is the operation, for a [Fault] or [Platform.Calls], of every chat with
// ScaiGrid: streamed or not, in its own dialect or in OpenAI's.
const AnyChat = "Chat,OpenAIChat"

// Fault breaks calls to a service, those from the other fakes included. Give it
// one of Status, DropBefore, DropAfter and CutStream, a Delay, or both.
type Fault struct {
	// Service is required.
	Service string
	// Operation is the client's method, such as "GetMe", or several with commas
	// between them, as in [AnyChat]. Empty means any. "AllUsers" is the same as
	// "ListUsers", and "StreamChat" is those calls of "Chat" that ask for a stream.
	// A route, such as "GET /v1/rooms/{id}", may stand in place of a method.
	Operation string
	// Times is how many calls to break. Zero means all, until it is removed.
	Times int
	// Status refuses the call in the service's own dialect, with no effect.
	Status int
	// Code replaces the error code that goes with Status.
	Code string
	// RetryAfter sets that header, and makes Status 429 if it is not set.
	RetryAfter time.Duration
	// Delay holds the call up first, in real time.
	Delay time.Duration
	// DropBefore breaks the connection before the call takes effect.
	DropBefore bool
	// DropAfter breaks the connection after the call has taken effect.
	DropAfter bool
	// CutStream breaks it after a stream's first event, or halfway through a body.
	CutStream bool
	// Skip is how many matching calls to let through first.
	Skip int
	// Caller breaks only the calls of one user or application, as [Call] names them.
	// A ScaiGrid key counts as its owner, and a ScaiSend key as its id. A call to sign in
	// has no caller yet.
	Caller string
	// TenantID breaks only the calls whose credential acts in one tenant.
	TenantID string
}

// Inject adds a fault, and returns what removes it. The oldest fault that matches
// a call fires. One that could never fire, such as for a misspelt operation or for
// a caller or a tenant that does not exist yet, fails the test.
func (p *Platform) Inject(fault Fault) (remove func()) {
	id, err := p.env.Traffic.Inject(fake.Fault(fault))
	p.check(err)
	return func() { p.env.Traffic.RemoveFault(id) }
}

// checkAim rejects a fault whose caller or tenant the platform has never had.
func (p *Platform) checkAim(fault fake.Fault) error {
	f := p.fakes.Load()
	if fault.TenantID != "" && !f.key.KnowsTenant(fault.TenantID) {
		return fmt.Errorf("there is no tenant %q", fault.TenantID)
	}
	switch {
	case fault.Caller == "", f.key.KnowsCaller(fault.Caller):
	case fault.Service == Send && f.send.KnowsKey(fault.Caller):
	case fault.Service == Vault && fault.Caller == fakevault.OperatorIdentity:
	default:
		return fmt.Errorf("there is no caller %.40q; use a user's id, a client id or the id of a ScaiSend key",
			fault.Caller)
	}
	return nil
}

// Call is a request that reached a fake. It holds no secret.
type Call struct {
	// Time is by the platform's clock.
	Time time.Time
	// Service and Operation are as in [Fault]. Operation is the name in the spec,
	// such as "ListUsers" for a page of AllUsers. For a route that is only published or
	// only stubbed, it is the route. It is empty if there is no such route.
	Service   string
	Operation string
	// From is the fake that made the call, or empty.
	From string
	// Caller is a user's id or an application's client id, where that is known.
	Caller string
	// TenantID is where the caller acted.
	TenantID string
	// Credential is user_jwt, service_jwt, api_key, client_secret, dev_token,
	// signature, unrecognised or none.
	Credential string
	// Status is 0 if the connection was dropped before the call took effect.
	Status int
	// Faulted reports that a [Fault] fired.
	Faulted bool
}

// Calls returns the latest 10,000 calls in the order in which they ended. With a
// service, or also an operation, it returns only those; "" matches any. The
// operation is written as in [Fault].
func (p *Platform) Calls(service, operation string) []Call {
	records, err := p.env.Traffic.Records(service, operation)
	p.check(err)
	var calls []Call
	for _, r := range records {
		calls = append(calls, Call(r))
	}
	return calls
}

// Request is a call with what its caller sent, but for credentials: their headers are left out,
// and elsewhere "[redacted]" stands for a key, a token, a password or a secret's value.
type Request struct {
	Call
	Method string
	// Path is escaped, as it was sent.
	Path   string
	Query  url.Values
	Header http.Header
	// Body is at most the first MiB.
	Body []byte
	// Truncated reports that the body was longer.
	Truncated bool
}

// Requests is [Platform.Calls] with what was sent. It leaves out the calls between the fakes, and
// keeps only as many of the latest requests as fit into 32 MiB.
func (p *Platform) Requests(service, operation string) []Request {
	captured, err := p.env.Traffic.Requests(service, operation)
	p.check(err)
	var requests []Request
	for _, r := range captured {
		requests = append(requests, Request{
			Call:      Call(r.Record),
			Method:    r.Method,
			Path:      r.Path,
			Query:     r.Query,
			Header:    r.Header,
			Body:      r.Body,
			Truncated: r.Truncated,
		})
	}
	return requests
}
