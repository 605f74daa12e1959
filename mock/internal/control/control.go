// Package control is scaimock's control API. Each route decodes its input and calls the hook of
// package mock that a Go test would call, so that a hook is defined once. openapi/scaimock.yaml
// describes the routes.
package control

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"strings"
	"sync"

	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/dashboard"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/webpage"
)

// API is a running platform and the routes that control it.
type API struct {
	platform  *mock.Platform
	internals fake.Internals
	url       string
	log       *log.Logger

	mu       sync.Mutex
	releases []func() // One for each hold on webhooks.
	// advances has a way to stop each POST /clock that is under way.
	advances map[*advanceRequest]context.CancelCauseFunc
}

// Start starts a platform, whose control API will be reached at url.
func Start(url string, logger *log.Logger, options ...mock.Option) (api *API, err error) {
	defer recoverUsageError(&err)
	a := &API{url: url, log: logger, advances: map[*advanceRequest]context.CancelCauseFunc{}}
	keepInternals := func(c *fake.Config) { c.OnStart = func(internals fake.Internals) { a.internals = internals } }
	a.platform = mock.Start(caller{}, append(options, keepInternals)...)
	return a, nil
}

// Close stops the platform.
func (a *API) Close() { a.platform.Close() }

// Variables returns the platform's environment variables, and SCAIMOCK_URL.
func (a *API) Variables() map[string]string {
	variables := a.platform.Env()
	variables["SCAIMOCK_URL"] = a.url
	return variables
}

// caller stands in for the test that hooks report a mistake to. As testing.T does, it ends the
// work at hand; the mistake then becomes an error in recoverUsageError.
type caller struct{}

type usageError struct{ text string }

func (caller) Helper()           {}
func (caller) Cleanup(func())    {}
func (caller) Fatal(args ...any) { panic(usageError{fmt.Sprint(args...)}) }

func recoverUsageError(err *error) {
	switch caught := recover().(type) {
	case nil:
	case usageError:
		*err = errors.New(caught.text)
	default:
		panic(caught)
	}
}

// Handler serves the routes and the dashboard to the callers that hosts admits.
func (a *API) Handler(hosts Hosts) http.Handler {
	mux := http.NewServeMux()
	var patterns []string
	for _, route := range a.routes() {
		patterns = append(patterns, route.pattern)
		mux.HandleFunc(route.pattern, func(w http.ResponseWriter, r *http.Request) {
			reply, err := route.serve(r)
			if err != nil {
				a.answer(w, r, http.StatusBadRequest, problem{err.Error()})
				return
			}
			a.answer(w, r, http.StatusOK, reply)
		})
	}
	page := dashboard.New(a.platform, a.internals, a.Variables)
	mux.Handle("GET /dashboard/", page)
	mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/" && r.Method == http.MethodGet && webpage.Wanted(r) {
			page.ServeHTTP(w, r)
			return
		}
		a.answer(w, r, http.StatusNotFound, problem{"use one of " + strings.Join(patterns, ", ")})
	})
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if err := hosts.admit(r); err != nil {
			a.answer(w, r, http.StatusForbidden, problem{err.Error()})
			return
		}
		mux.ServeHTTP(w, r)
	})
}

type problem struct {
	Error string `json:"error"`
}

// streamer is a reply that is too large to encode in one piece.
type streamer interface{ stream(w io.Writer) error }

func (a *API) answer(w http.ResponseWriter, r *http.Request, status int, reply any) {
	if large, ok := reply.(streamer); ok {
		a.beginAnswer(w, r, status)
		if large.stream(w) != nil {
			panic(http.ErrAbortHandler) // The client must not take a part for the whole.
		}
		return
	}
	body, err := encode(reply)
	if err != nil {
		a.answer(w, r, http.StatusInternalServerError, problem{err.Error()})
		return
	}
	a.beginAnswer(w, r, status)
	fmt.Fprintf(w, "%s\n", body)
}

func (a *API) beginAnswer(w http.ResponseWriter, r *http.Request, status int) {
	if r.Pattern != healthPattern { // A container's probe would drown the log.
		a.log.Printf("control %s %s %d", r.Method, r.URL.EscapedPath(), status)
	}
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("X-Content-Type-Options", "nosniff")
	w.WriteHeader(status)
}
