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
// then the work that the handler left for After, and last the reply.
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
	// to. The refusal is nil for a success.
	Finish func(c *Call[P], refusal *scai.Error)
	// Envelope, if set, adds the service's keys to a reply that has an envelope.
	// Paging is nil unless the reply is a page.
	Envelope func(c *Call[P], envelope Object, paging *Paging)
	// Refusal returns the error body in the service's dialect, and may change the
	// status. It also gets the refusals of this package, which have no code: no
	// such route, bad input and faults. It may run without Lock or a Caller.
	Refusal func(c *Call[P], e *scai.Error) Object
}

type server[P any] struct {
	Service[P]
	env    *Env
	router router[P]
}

// Serve puts a fake on the network, at its own address and at the vendor's.
func Serve[P any](env *Env, service Service[P]) {
	s := &server[P]{Service: service, env: env, router: newRouter(service.Routes)}
	names := make([]string, len(s.router))
	for i := range s.router {
		names[i] = s.router[i].Name
	}
	env.Traffic.declare(s.Name, names)
	handler := env.Origins.wrap(s)
	env.Network.Handle(env.URLs[s.Name], handler)
	env.Network.Handle(VendorURL(s.Name), handler)
}

func (s *server[P]) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	c := s.newCall(w, r)
	route, refusal := s.receive(c)
	arrived := arrival{streamed: asksForStream(c.Body)}
	if c.Record.From == "" {
		arrived.sent = newCapture(r, c.Body)
	}
	var fault Fault
	if route != nil {
		fault = s.takeFault(c, arrived.streamed)
	}
	if fault.Status != 0 {
		refusal = Refuse(fault.Status, fault.Code, "%s (an injected fault)", http.StatusText(fault.Status))
		refusal.RetryAfter = fault.RetryAfter
	}
	if fault.Delay > 0 && !wait(r.Context(), fault.Delay) {
		fault.DropBefore = true
	}

	var out reply
	switch {
	case fault.DropBefore:
	case refusal != nil:
		out = s.refusal(c, refusal)
	default:
		out = s.run(c, route)
		for _, work := range c.after {
			work()
		}
	}
	c.Record.Status = out.status
	arrived.Record = c.Record
	s.env.Traffic.record(arrived)
	if route != nil && !fault.DropBefore {
		s.tap(c, out)
	}
	if fault.DropBefore || fault.DropAfter {
		drop(w)
	}
	out.write(w, fault.CutStream)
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
func (s *server[P]) takeFault(c *Call[P], streamed bool) Fault {
	call := arrival{Record: c.Record, streamed: streamed}
	if !c.Open && s.env.Traffic.needsCaller(&call) {
		call.Record = s.whoCalls(c)
	}
	fault, fired := s.env.Traffic.take(&call)
	if fired {
		c.Record = call.Record
		c.Record.Faulted = true
	}
	return fault
}

// whoCalls authenticates a copy of a call, since only the service knows whose an
// API key is, and in which tenant a caller acts.
func (s *server[P]) whoCalls(c *Call[P]) Record {
	trial := *c
	trial.Header = http.Header{}
	s.Lock.Lock()
	defer s.Lock.Unlock()
	_, _ = s.Authenticate(&trial) // The call itself meets the same refusal.
	return trial.Record
}

func (s *server[P]) newCall(w http.ResponseWriter, r *http.Request) *Call[P] {
	now := s.env.Clock.Stamp()
	c := &Call[P]{Input: Input{Request: r}, Now: now, RequestID: ID("req_"), Header: w.Header(), lock: s.Lock}
	c.Record.Time = now.Time
	c.Record.Service = s.Name
	c.Record.From, _ = r.Context().Value(fromKey{}).(string)
	c.identify(s.env.Tokens)
	if s.RequestIDHeader != "" {
		c.Header.Set(s.RequestIDHeader, c.RequestID)
	}
	return c
}

// receive reads the body and finds the route, neither of which needs the lock. It reads the body
// of a request with no route too, so that a test can see what was sent.
func (s *server[P]) receive(c *Call[P]) (*Route[P], *scai.Error) {
	refusal := c.readBody()
	path := c.Request.URL.EscapedPath()
	if s.Rewrite != nil {
		path = s.Rewrite(path)
	}
	route, args, status := s.router.find(c.Request.Method, path, c.Record.From != "")
	if route == nil {
		return nil, Refuse(status, "", "%s", http.StatusText(status))
	}
	c.Operation = route.Operation
	c.Args = args
	c.Status = cmp.Or(c.Status, http.StatusOK)
	c.Record.Operation = route.Name
	return route, refusal
}

func (s *server[P]) run(c *Call[P], route *Route[P]) reply {
	s.Lock.Lock()
	defer s.Lock.Unlock()
	value, err := s.handle(c, route)
	refusal, ok := errors.AsType[*scai.Error](err)
	if err != nil && (!ok || refusal.Service != "") {
		// A handler must say what another service's failure means for its caller.
		refusal = Refuse(http.StatusBadGateway, "", "%v", err)
	}
	if s.Finish != nil {
		s.Finish(c, refusal)
	}
	if refusal != nil {
		return s.refusal(c, refusal)
	}
	return s.success(c, value)
}

func (s *server[P]) handle(c *Call[P], route *Route[P]) (any, error) {
	if route.Open {
		return route.Serve(c)
	}
	var err error
	c.Caller, err = s.Authenticate(c)
	if err != nil {
		return nil, err
	}
	if err := s.Authorize(c); err != nil {
		return nil, err
	}
	return route.Serve(c)
}
