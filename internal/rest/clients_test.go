package rest_test

import (
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"sync"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
	"github.com/scai-go/scai/scaisend"
	"github.com/scai-go/scai/scaivault"
)

const (
	token = "the-bearer-token"
	// good is a reply that every call of a client accepts.
	good = `{"id":"x","data":{"id":"x","key":"k"}}`
)

// client is one of the five, cut down to a read by id, a write and Do.
type client struct {
	value any
	read  func(ctx context.Context, id string) error
	write func(ctx context.Context) error
	do    func(ctx context.Context, method, path string, in, out any) error
}

type service struct {
	name, readPath string
	build          func(baseURL string, options ...scai.Option) (client, error)
}

func failure[T any](_ T, err error) error { return err }

var services = []service{
	{"scaiflow", "/api/v1/flows/", func(url string, options ...scai.Option) (client, error) {
		c, err := scaiflow.New(url, options...)
		update := func(ctx context.Context, body scaiflow.UpdateFlowRequest) (*scaiflow.Flow, error) {
			return c.UpdateFlow(ctx, "f", body)
		}
		return client{value: c, read: reading(c.GetFlow), write: writing(update), do: c.Do}, err
	}},
	{"scaikey", "/api/v1/admin/users/", func(url string, options ...scai.Option) (client, error) {
		c, err := scaikey.New(url, options...)
		return client{value: c, read: reading(c.GetUser), write: writing(c.CreateGroup), do: c.Do}, err
	}},
	{"scaivault", "/v1/policies/", func(url string, options ...scai.Option) (client, error) {
		c, err := scaivault.New(url, options...)
		return client{value: c, read: reading(c.GetPolicy), write: writing(c.CreatePolicy), do: c.Do}, err
	}},
	{"scaisend", "/v3/templates/", func(url string, options ...scai.Option) (client, error) {
		c, err := scaisend.New(url, options...)
		return client{value: c, read: reading(c.GetTemplate), write: writing(c.CreateTemplate), do: c.Do}, err
	}},
	{"scaigrid", "/v1/users/", func(url string, options ...scai.Option) (client, error) {
		c, err := scaigrid.New(url, options...)
		return client{value: c, read: reading(c.GetUser), write: writing(c.CreateAPIKey), do: c.Do}, err
	}},
}

func reading[T any](get func(context.Context, string) (T, error)) func(context.Context, string) error {
	return func(ctx context.Context, id string) error { return failure(get(ctx, id)) }
}

// writing sends an empty body.
func writing[Body, T any](send func(context.Context, Body) (T, error)) func(context.Context) error {
	var empty Body
	return func(ctx context.Context) error { return failure(send(ctx, empty)) }
}

func eachService(t *testing.T, test func(t *testing.T, s service)) {
	for _, s := range services {
		t.Run(s.name, func(t *testing.T) { test(t, s) })
	}
}

// quick gives a client a credential, and retries with no wait to speak of.
func quick(more ...scai.Option) []scai.Option {
	credential := scai.WithCredential(scai.StaticToken(token))
	retry := scai.WithRetry(scai.Retry{MinWait: 1, MaxWait: 1})
	return append([]scai.Option{credential, retry}, more...)
}

// builder is a client package's New.
type builder[C any] func(baseURL string, options ...scai.Option) (C, error)

// clientOf returns a quick client of a server.
func clientOf[C any](t *testing.T, build builder[C], server *server) C {
	t.Helper()
	return expect.Call(build(server.URL, quick()...)).OK(t)
}

// answering returns a quick client that gets the same reply to every call.
func answering[C any](t *testing.T, build builder[C], status int, body string, options ...scai.Option) C {
	t.Helper()
	options = append(options, inMemory(reply(status, body)))
	return expect.Call(build("https://h.example", quick(options...)...)).OK(t)
}

// served returns a client of a new server that follows a script.
func (s service) served(t *testing.T, script ...http.HandlerFunc) client {
	t.Helper()
	return s.at(t, serve(t, script...).URL)
}

func (s service) at(t *testing.T, url string, options ...scai.Option) client {
	t.Helper()
	return expect.Call(s.build(url, quick(options...)...)).OK(t)
}

// server is a loopback server that follows a script, and repeats its last step.
type server struct {
	*httptest.Server
	mu       sync.Mutex
	requests []*http.Request
}

func serve(t *testing.T, script ...http.HandlerFunc) *server {
	s := &server{}
	s.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body) // Or the server would not notice a caller leave.
		s.mu.Lock()
		s.requests = append(s.requests, r)
		step := script[min(len(s.requests), len(script))-1]
		s.mu.Unlock()
		step(w, r)
	}))
	t.Cleanup(s.Close)
	return s
}

// seen returns something about each request so far.
func (s *server) seen(about func(*http.Request) string) (all []string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, r := range s.requests {
		all = append(all, about(r))
	}
	return all
}

func (s *server) count() int { return len(s.seen(target)) }

func target(r *http.Request) string { return r.RequestURI }

func bearer(r *http.Request) string { return r.Header.Get("Authorization") }

func reply(status int, body string, header ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		for i := 0; i < len(header); i += 2 {
			w.Header().Set(header[i], header[i+1])
		}
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}
}

func hangUp(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }

func hang(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }

type roundTripper func(*http.Request) (*http.Response, error)

func (f roundTripper) RoundTrip(r *http.Request) (*http.Response, error) { return f(r) }

// inMemory answers with a handler and no socket.
func inMemory(handler http.HandlerFunc) scai.Option {
	return scai.WithHTTPClient(&http.Client{Transport: roundTripper(func(r *http.Request) (*http.Response, error) {
		w := httptest.NewRecorder()
		handler(w, r)
		return w.Result(), r.Context().Err()
	})})
}
