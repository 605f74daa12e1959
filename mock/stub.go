package mock

import (
	"errors"
	"net/http"

	"github.com/scai-go/scai/mock/internal/fake"
)

// Stub is a fixed reply for a route. Any route can be stubbed, whether or not the fakes model it or
// the vendor publishes it.
type Stub struct {
	// Service is required.
	Service string
	// Route is a method and a path, such as "GET /v1/rooms/{id}". A parameter matches one segment,
	// and a last parameter written as {name...} matches the rest of the path.
	Route string
	// Status defaults to 200.
	Status int
	// Header is added to the reply. If Body is JSON, Content-Type defaults to application/json.
	Header http.Header
	// Body is sent unchanged, so it must include the service's envelope.
	Body string
}

// Stub makes a fake answer a route with a fixed reply. It returns a function that removes the stub.
// [Platform.Reset] also removes it.
//
// The fake checks the credential first. If it models the route, it also checks the permission. The
// call is recorded and faults apply as usual, but the fake's state does not change. If several stubs
// or routes match a call, the most specific one answers. Among equally specific ones, the newest stub
// answers.
func (p *Platform) Stub(stub Stub) (remove func()) {
	id, err := p.env.Traffic.AddStub(fake.Stub(stub))
	p.check(err)
	return func() { p.env.Traffic.RemoveStub(id) }
}

// StubFunc is like [Platform.Stub], but a function writes each reply. Its call argument identifies the
// caller and the tenant, and r.PathValue returns the route's parameters. The function may be called
// concurrently. It may call the platform, and it may stream by flushing w.
func (p *Platform) StubFunc(
	service, route string, serve func(w http.ResponseWriter, r *http.Request, call Call),
) (remove func()) {
	if serve == nil {
		p.check(errors.New("mock: stub: the function is nil"))
	}
	stub := fake.Stub{Service: service, Route: route}
	id, err := p.env.Traffic.AddStubFunc(stub, func(w http.ResponseWriter, r *http.Request, call fake.Record) {
		serve(w, r, Call(call))
	})
	p.check(err)
	return func() { p.env.Traffic.RemoveStub(id) }
}
