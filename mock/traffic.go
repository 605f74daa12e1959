package mock

import (
	"fmt"
	"net/http"
	"net/url"
	"time"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/fakevault"
)

// AnyChat is an operation name for a [Fault] or [Platform.Calls]. It matches every chat with ScaiGrid,
// streamed or not, in the native API or the OpenAI-compatible one.
const AnyChat = "Chat,OpenAIChat"

// Fault makes calls to a service fail, including calls from the other fakes. Set at most one of
// Status, DropBefore, DropAfter and CutStream. Delay can be combined with any of them, or used alone.
type Fault struct {
	// Service is required.
	Service string
	// Operation selects the calls. It is a name from docs/api.md, such as "GetMe", or a route, such as
	// "GET /v1/rooms/{id}". Separate several with commas, as in [AnyChat]. An empty string matches all
	// calls.
	//
	// An iterator such as "AllUsers" means the same as "ListUsers". "StreamChat" matches the "Chat" calls
	// that request a stream. For a helper such as Events or Apply, name the operations that it calls.
	Operation string
	// Times is the number of calls to fail. Zero means all calls, until the fault is removed.
	Times int
	// Status makes the call return this status in the service's error format. The call has no effect.
	Status int
	// Code replaces the default error code for Status.
	Code string
	// RetryAfter sets the Retry-After header. If Status is zero, it becomes 429.
	RetryAfter time.Duration
	// Delay makes the call wait first, in real time.
	Delay time.Duration
	// DropBefore closes the connection before the call takes effect.
	DropBefore bool
	// DropAfter closes the connection after the call has taken effect.
	DropAfter bool
	// CutStream closes the connection after the first event of a stream, or halfway through a body.
	CutStream bool
	// Skip is the number of matching calls that pass before the fault starts.
	Skip int
	// Caller limits the fault to one user or application, named as in [Call]. A ScaiGrid key counts as its
	// owner, and a ScaiSend key as its ID. A sign-in call has no caller yet.
	Caller string
	// TenantID limits the fault to calls that act in one tenant.
	TenantID string
}

// Inject adds a fault and returns a function that removes it. If several faults match a call, the
// oldest one applies. Inject fails the test if the fault is invalid, or names an operation, caller or
// tenant that does not exist.
func (p *Platform) Inject(fault Fault) (remove func()) {
	id, err := p.env.Traffic.Inject(fake.Fault(fault))
	p.check(err)
	return func() { p.env.Traffic.RemoveFault(id) }
}

// checkCaller rejects a fault whose caller or tenant the platform has never had.
func (p *Platform) checkCaller(fault fake.Fault) error {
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

// Call is a request that reached a fake. It contains no secrets.
type Call struct {
	// Time is the time of the call on the platform's clock.
	Time time.Time
	// Service and Operation are as in [Fault]. Operation is the name in the spec, such as "ListUsers" for
	// a page of AllUsers. For a route that the fake does not model, it is the published or stubbed route.
	// It is empty if no route matched.
	Service   string
	Operation string
	// From is the fake that made the call. It is empty for your own calls.
	From string
	// Caller is a user ID or an application's client ID, if it is known.
	Caller string
	// TenantID is the tenant in which the caller acted.
	TenantID string
	// Credential is user_jwt, service_jwt, api_key, client_secret, dev_token,
	// signature, unrecognised or none.
	Credential string
	// Status is 0 if the connection was dropped before the call took effect.
	Status int
	// Faulted reports whether a [Fault] applied to the call.
	Faulted bool
}

// Calls returns the calls to a service and an operation, in the order in which they ended. An empty
// string matches any service or operation. The operation is written as in [Fault]. The platform keeps
// the latest 10,000 calls.
func (p *Platform) Calls(service, operation string) []Call {
	records, err := p.env.Traffic.Records(service, operation)
	p.check(err)
	var calls []Call
	for _, r := range records {
		calls = append(calls, Call(r))
	}
	return calls
}

// Request is a call together with what the caller sent. Headers that carry credentials are omitted.
// Elsewhere, "[redacted]" replaces keys, tokens, passwords and secret values.
type Request struct {
	Call
	Method string
	// Path is the escaped path, as it was sent.
	Path   string
	Query  url.Values
	Header http.Header
	// Body is the first MiB of the body.
	Body []byte
	// Truncated reports whether the body was longer than that.
	Truncated bool
}

// Requests is like [Platform.Calls], but includes what was sent. It omits calls between the fakes. The
// platform keeps the latest 32 MiB of requests.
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
