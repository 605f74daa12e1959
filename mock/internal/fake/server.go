package fake

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"sync"
	"time"

	"github.com/scai-go/scai"
)

// Service describes one fake. Every request goes the same way: faults, then
// under Lock Authenticate, Authorize, decoding, the handler, Finish and encoding,
// then the work that the handler left for After, and last the reply. A stub takes
// over after Authorize, and runs without the lock.
type Service[P any] struct {
	Name   string
	Routes []Route[P]
	// Lock guards all of the fake's state.
	Lock sync.Locker
	// RequestIDHeader, if set, carries the call's RequestID.
	RequestIDHeader string

	// Rewrite, if set, maps another spelling of an escaped path to the route's.
	Rewrite func(path string) string
	// Authenticate finds the caller of a route that is not open.
	Authenticate func(*Call[P]) (P, error)
	// Authorize checks the caller against the route's Permission.
	Authorize func(*Call[P]) error
	// Finish, if set, sees the outcome of each routed call, as an audit log needs
	// to. apiErr is nil for a success.
	Finish func(c *Call[P], apiErr *scai.Error)
	// Envelope, if set, adds the service's keys to a reply that has an envelope.
	// Paging is nil unless the reply is a page.
	Envelope func(c *Call[P], envelope Object, paging *Paging)
	// ErrorBody returns the error body in the service's dialect, and may change the
	// status and the code. It also gets the errors of this package, which have no code:
	// no such route, bad input and faults. It may run without Lock or a Caller.
	ErrorBody func(c *Call[P], e *scai.Error) Object
}

type server[P any] struct {
	Service[P]
	env    *Env
	router router[P]
}

// Serve puts a fake on the network, at its own address and at the vendor's.
func Serve[P any](env *Env, service Service[P]) {
	s := &server[P]{Service: service, env: env, router: newRouter(withUnmodelled(service.Name, service.Routes))}
	var known catalog
	for _, route := range s.router {
		known.routes = append(known.routes, route.parsed)
		if route.Serve != nil {
			known.operations = append(known.operations, route.Name)
		}
	}
	env.Traffic.declare(s.Name, known)
	handler := env.Origins.wrap(s)
	env.Network.Handle(env.URLs[s.Name], handler)
	env.Network.Handle(VendorURL(s.Name), handler)
}

func (s *server[P]) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	c := s.newCall(w, r)
	tooLarge := c.readBody() // Even with no route, so that a test can see what was sent.
	arrived := s.newArrival(c)
	route, stub, apiErr := s.resolve(c, arrived.routePath)
	apiErr = cmp.Or(apiErr, tooLarge)

	fault := s.takeFault(c, arrived)
	if fault.Status != 0 {
		apiErr = Errorf(fault.Status, fault.Code, "%s (an injected fault)", http.StatusText(fault.Status))
		apiErr.RetryAfter = fault.RetryAfter
	}
	if fault.Delay > 0 && !wait(r.Context(), fault.Delay) {
		fault.DropBefore = true
	}
	if stub != nil && apiErr == nil && !fault.DropBefore {
		apiErr = s.admitToStub(c)
	}

	end := func(out reply) {
		s.record(c, arrived, out)
		if route != nil && !fault.DropBefore {
			s.tap(c, out)
		}
		if fault.DropBefore || fault.DropAfter {
			drop(w)
		}
	}
	var out reply
	switch {
	case fault.DropBefore:
	case apiErr != nil:
		out = s.errorReply(c, apiErr)
	case stub != nil:
		arrived.Record = c.Record
		arrived.Stubbed = true
		stub.answer(w, c.Input, arrived, fault.CutStream, end)
		return
	default:
		out = s.run(c, route)
		for _, work := range c.after {
			work()
		}
	}
	end(out)
	out.write(w, fault.CutStream)
}

func (s *server[P]) newArrival(c *Call[P]) arrival {
	path := c.Request.URL.EscapedPath()
	arrived := arrival{routePath: path, streamed: asksForStream(c.Body)}
	arrived.Summary = Summary{ID: c.RequestID, Method: c.Request.Method, Path: path}
	if s.Rewrite != nil {
		arrived.routePath = s.Rewrite(path)
	}
	if c.Record.From == "" {
		arrived.sent = newCapture(c.Request, c.Body, maxCapturedBody)
	}
	return arrived
}

func (s *server[P]) record(c *Call[P], arrived arrival, out reply) {
	c.Record.Status = out.status
	arrived.Record = c.Record
	arrived.Method = clip(arrived.Method)
	arrived.Path = clip(arrived.Path)
	arrived.routePath = clip(arrived.routePath)
	arrived.ErrorCode = clip(out.errorCode)
	arrived.ErrorMessage = clip(out.errorMessage)
	s.env.Traffic.Inspector.addCall(arrived, c.Input, c.Header, out)
	s.env.Traffic.record(arrived)
}

// wait reports whether the time passed before the context ended.
func wait(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
		return true
	case <-ctx.Done():
		return false
	}
}

func (s *server[P]) tap(c *Call[P], out reply) {
	if s.env.Traffic.Tap == nil {
		return
	}
	s.env.Traffic.Tap(Exchange{
		Service:     s.Name,
		Operation:   c.Name,
		Request:     c.Request,
		RequestBody: c.Body,
		Status:      out.status,
		Header:      c.Header,
		Body:        out.body,
		Faulted:     c.Record.Faulted,
	})
}

// takeFault returns the fault that fires for a call, or the zero Fault.
func (s *server[P]) takeFault(c *Call[P], call arrival) Fault {
	call.Record = c.Record
	if !c.Open && s.env.Traffic.needsCaller(&call) {
		call.Record = s.identifyCaller(c)
	}
	fault, fired := s.env.Traffic.take(&call)
	if fired {
		c.Record = call.Record
		c.Record.Faulted = true
	}
	return fault
}

// identifyCaller authenticates a copy of a call, since only the service knows whose an
// API key is, and in which tenant a caller acts.
func (s *server[P]) identifyCaller(c *Call[P]) Record {
	trial := *c
	trial.Header = http.Header{}
	s.Lock.Lock()
	defer s.Lock.Unlock()
	_, _ = s.Authenticate(&trial) // The call itself gets the same error.
	return trial.Record
}

func (s *server[P]) newCall(w http.ResponseWriter, r *http.Request) *Call[P] {
	now := s.env.Clock.Stamp()
	c := &Call[P]{
		Input:     Input{Request: r, Strict: s.env.Strict},
		Now:       now,
		RequestID: ID("req_"),
		Header:    w.Header(),
		lock:      s.Lock,
	}
	c.Record.Time = now.Time
	c.Record.Service = s.Name
	c.Record.From, _ = r.Context().Value(fromKey{}).(string)
	c.identify(s.env.Tokens)
	if s.RequestIDHeader != "" {
		c.Header.Set(s.RequestIDHeader, c.RequestID)
	}
	return c
}

// resolve finds what answers a call: a route with a handler, a stub, or else an error. It needs no lock.
func (s *server[P]) resolve(c *Call[P], path string) (*Route[P], *ActiveStub, *scai.Error) {
	segments := split(path)
	route, args, status := s.router.find(c.Request.Method, segments, c.Record.From != "")
	stub := s.env.Traffic.findStub(s.Name, c.Request.Method, segments)
	switch {
	case route != nil:
		c.Operation = route.Operation
		c.Args = args
	case stub != nil:
		c.Operation = operationOf(stub.Route, stub.parsed)
	default:
		return nil, nil, Errorf(status, "", "%s", http.StatusText(status))
	}
	c.Status = cmp.Or(c.Status, http.StatusOK)
	c.Record.Operation = c.Name

	// A stub for /images/{id} leaves the route /images/folders alone.
	c.Stubbed = stub != nil && (route == nil || stub.parsed.compare(route.parsed) <= 0)
	switch {
	case c.Stubbed:
		return nil, stub, nil
	case route.Serve == nil:
		return nil, nil, notModelled(s.Name, route.Name)
	}
	return route, nil, nil
}

func (s *server[P]) run(c *Call[P], route *Route[P]) reply {
	s.Lock.Lock()
	defer s.Lock.Unlock()
	var value any
	err := s.admit(c)
	if err == nil {
		value, err = route.Serve(c)
	}
	apiErr := asAPIError(err)
	if s.Finish != nil {
		s.Finish(c, apiErr)
	}
	if apiErr != nil {
		return s.errorReply(c, apiErr)
	}
	return s.success(c, value)
}

// asAPIError returns nil for no error.
func asAPIError(err error) *scai.Error {
	apiErr, ok := errors.AsType[*scai.Error](err)
	if err != nil && (!ok || apiErr.Service != "") {
		// A handler must say what another service's failure means for its caller.
		return Errorf(http.StatusBadGateway, "", "%v", err)
	}
	return apiErr
}

// admit authenticates and authorizes a call. The lock must be held.
func (s *server[P]) admit(c *Call[P]) error {
	if c.Open {
		return nil
	}
	var err error
	c.Caller, err = s.Authenticate(c)
	if err != nil {
		return err
	}
	return s.Authorize(c)
}

func (s *server[P]) admitToStub(c *Call[P]) *scai.Error {
	s.Lock.Lock()
	defer s.Lock.Unlock()
	return asAPIError(s.admit(c))
}
