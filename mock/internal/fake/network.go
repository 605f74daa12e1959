package fake

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"sync"
	"time"

	"github.com/scai-go/scai/internal/rest"
)

const receiverTimeout = 30 * time.Second

// Network carries requests to handlers in memory, by origin.
type Network struct {
	sockets bool
	ctx     context.Context //nolint:containedctx // It is the platform's lifetime.
	cancel  context.CancelFunc
	running sync.WaitGroup

	mu       sync.RWMutex
	handlers map[string]http.Handler
}

// NewNetwork returns an empty network. Without sockets it never dials at all.
func NewNetwork(sockets bool) *Network {
	n := &Network{sockets: sockets, handlers: map[string]http.Handler{}}
	n.ctx, n.cancel = context.WithCancel(context.Background())
	return n
}

// Context ends when the platform stops. It is for work that no caller waits on.
func (n *Network) Context() context.Context { return n.ctx }

// Handle serves the origin of baseURL, in place of whatever did before.
func (n *Network) Handle(baseURL string, handler http.Handler) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.handlers[rest.Origin(must(url.Parse(baseURL)))] = handler
}

// Relay returns the handler for a socket that stands for baseURL.
func (n *Network) Relay(baseURL string) http.Handler {
	origin := rest.Origin(must(url.Parse(baseURL)))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		handler, err := n.enter(origin)
		if err != nil {
			panic(http.ErrAbortHandler)
		}
		defer n.running.Done()
		handler.ServeHTTP(w, r)
	})
}

// Close ends every request under way, and waits for their handlers.
func (n *Network) Close() {
	n.mu.Lock()
	n.cancel()
	n.mu.Unlock()
	n.running.Wait()
}

var errUnknownHost = errors.New("the fake platform serves no such address, and never dials out")

// enter finds a handler and counts it as running.
func (n *Network) enter(origin string) (http.Handler, error) {
	n.mu.RLock()
	defer n.mu.RUnlock()
	handler := n.handlers[origin]
	switch {
	case n.ctx.Err() != nil:
		return nil, errors.New("the fake platform has stopped")
	case handler == nil:
		return nil, fmt.Errorf("%s: %w", origin, errUnknownHost)
	}
	n.running.Add(1)
	return handler, nil
}

// Transport reaches the network's handlers and nothing else. From is the calling
// service, or "".
func (n *Network) Transport(from string) http.RoundTripper { return transport{network: n, from: from} }

// Receivers is the client for webhooks, which alone may dial an address that a
// user registered.
func (n *Network) Receivers(from string) *http.Client {
	return &http.Client{
		Transport:     transport{network: n, from: from, dials: n.sockets},
		Timeout:       receiverTimeout,
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
}

type transport struct {
	network *Network
	from    string
	dials   bool
}

type fromKey struct{}

func (t transport) RoundTrip(req *http.Request) (*http.Response, error) {
	handler, err := t.network.enter(rest.Origin(req.URL))
	if t.dials && errors.Is(err, errUnknownHost) {
		return (&http.Transport{DisableKeepAlives: true}).RoundTrip(req)
	}
	if err != nil {
		if req.Body != nil {
			_ = req.Body.Close()
		}
		return nil, &net.OpError{Op: "dial", Net: "memory", Err: err}
	}
	// The handler gets none of the caller's context values, as over a socket.
	return serveInMemory(context.WithValue(t.network.ctx, fromKey{}, t.from), handler, req, t.network.running.Done)
}
