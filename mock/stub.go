package mock

import (
	"errors"
	"net/http"

	"github.com/scai-go/scai/mock/internal/fake"
)

// Stub is a fixed reply to a route. The route may be one that a fake models, one that the vendor
// only publishes, or any other.
type Stub struct {
	// Service is required.
	Service string
	// Route is a method and a path, such as "GET /v1/rooms/{id}". A parameter matches one segment,
	// and a last parameter written as {name...} matches the rest of the path.
	Route string
	// Status is 200 by default.
	Status int
	// Header is added to the reply. Content-Type is application/json by default, if Body is JSON.
	Header http.Header
	// Body is sent as it is, so include the service's envelope.
	Body string
}

// Stub makes a fake answer a route with a fixed reply, and returns what removes the stub.
// [Platform.Reset] removes it too.
//
// The fake first checks the credential, and the permission if it models the route. It records the
// call and applies faults as usual, but its state does not change. If several stubs or routes match
// a call, the most specific one answers, and of equally specific ones the newest stub.
func (p *Platform) Stub(stub Stub) (remove func()) {
	id, err := p.env.Traffic.AddStub(fake.Stub(stub))
	p.check(err)
	return func() { p.env.Traffic.RemoveStub(id) }
}

// StubFunc is like [Platform.Stub], but a function writes each reply. The call says who the caller is
// and in which tenant they act, and r.PathValue returns the route's parameters. The function may be
// called concurrently, may call the platform, and may stream by flushing w.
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
