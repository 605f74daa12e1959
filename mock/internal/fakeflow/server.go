// Package fakeflow is the fake ScaiFlow. It mirrors ScaiKey, and reaches ScaiGrid
// and ScaiVault through package authchain, as the vendor describes its own server.
// Flows are checked and compiled, never executed.
package fakeflow

import (
	"cmp"
	"encoding/json"
	"net/http"
	"sync"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/mirror"
)

const maxPageSize = 500

type call = fake.Call[*caller]

// Server is the fake.
type Server struct {
	env   *fake.Env
	chain *authchain.Chain

	mu          sync.Mutex
	mirror      *mirror.Mirror
	users       fake.Table[user]
	groupIsLive map[string]bool // Has every group that was ever mirrored.
	admins      superAdmins
	flows       fake.Table[flow]
	packages    fake.Table[catalogPackage]
	runs        fake.Ledger[ScheduledRun]
	tenants     map[string]*tenantState
	devTargets  map[string]*target // By the id of the graph.
}

// New starts the fake with the world's users already mirrored.
func New(env *fake.Env) (*Server, error) {
	chain, err := authchain.New(env.ChainConfig(fake.Flow))
	if err != nil {
		return nil, err
	}
	s := &Server{
		env:         env,
		chain:       chain,
		mirror:      mirror.New(env, fake.Flow),
		groupIsLive: map[string]bool{},
		admins:      newSuperAdmins(),
		tenants:     map[string]*tenantState{},
		devTargets:  map[string]*target{},
	}
	s.flows.NewestFirst = true
	if !env.World.Flow.DevTokenOnly {
		s.seed(env.World)
		env.Clock.Every(time.Duration(env.World.Flow.SyncIntervalMinutes)*time.Minute, s.sweep)
	}
	fake.Serve(env, fake.Service[*caller]{
		Name:         fake.Flow,
		Routes:       routes(s),
		Lock:         &s.mu,
		Authenticate: s.authenticate,
		Authorize:    s.authorize,
		Envelope:     envelope,
		ErrorBody:    errorBody,
	})
	return s, nil
}

func envelope(c *call, body fake.Object, paging *fake.Paging) {
	switch {
	case paging == nil:
	case c.ListAt == "items":
		body["total"] = paging.Total
	default:
		body.Set("data.next_cursor", orNull(paging.NextCursor))
	}
}

// errorBody writes an object for an error with a code, and else what FastAPI would.
func errorBody(c *call, e *scai.Error) fake.Object {
	if e.Code == "" {
		return fake.Detail(c.Input, e)
	}
	detail := fake.Object{"error": e.Code}
	if c.Open { // ScaiKey rejected a sign-in.
		detail["error_description"] = e.Message
	} else {
		detail["message"] = e.Message
	}
	if e.Fix != "" {
		detail["fix"] = e.Fix
	}
	for key, value := range e.Details {
		detail[key] = value
	}
	if status, ok := e.Details["status"]; ok {
		detail["status"] = json.Number(status)
	}
	if len(e.Problems) > 0 {
		detail["errors"] = convert(e.Problems, func(p scai.Problem) string { return p.Message })
	}
	return fake.Object{"detail": detail}
}

func notFound(what string) error { return fake.Errorf(http.StatusNotFound, "", "%s not found", what) }

func forbidden(format string, args ...any) error {
	return fake.Errorf(http.StatusForbidden, "", format, args...)
}

// pageSize checks a limit, of which 0 stands for the default.
func pageSize(limit, byDefault int) (int, error) {
	size := cmp.Or(limit, byDefault)
	return size, fake.Between("limit", size, 1, maxPageSize)
}

func orNull[S ~string](text S) *S {
	if text == "" {
		return nil
	}
	return &text
}

func convert[T, V any](items []T, view func(T) V) []V {
	views := make([]V, len(items))
	for i, item := range items {
		views[i] = view(item)
	}
	return views
}
