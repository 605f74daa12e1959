// Package fakekey is the fake ScaiKey: an OAuth server, the directory that the
// other fakes mirror, and the webhooks that keep them current.
package fakekey

import (
	"cmp"
	"maps"
	"slices"
	"sync"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/mirror"
	"github.com/scai-go/scai/scaikey"
)

type call = fake.Call[*caller]

// Server is the fake.
type Server struct {
	env *fake.Env
	// delivering is held while events go to the other fakes, to keep their order.
	delivering chan struct{}

	mu           sync.Mutex
	partners     fake.Table[scaikey.Partner]
	tenants      fake.Table[scaikey.Tenant]
	users        fake.Table[user]
	groups       fake.Table[group]
	nesting      scaikey.Directory // Only its Members are used.
	applications fake.Table[application]
	webhooks     fake.Table[webhook]
	grants       map[fake.Hash]grant    // Codes and refresh tokens.
	sessions     map[fake.Hash]*session // By cookie.
	idTokens     map[fake.Hash]idTokenHint
	queue        []delivery
	holds        int
	deliveries   int
}

// New starts the fake with the world's directory.
func New(env *fake.Env) *Server {
	s := &Server{
		env:        env,
		delivering: make(chan struct{}, 1),
		grants:     map[fake.Hash]grant{},
		sessions:   map[fake.Hash]*session{},
		idTokens:   map[fake.Hash]idTokenHint{},
	}
	s.seed()
	fake.Serve(env, fake.Service[*caller]{
		Name:            fake.Key,
		Routes:          routes(s),
		Lock:            &s.mu,
		RequestIDHeader: "X-Request-ID",
		Rewrite:         func(path string) string { return cmp.Or(shortPaths[path], path) },
		Authenticate:    s.authenticate,
		Authorize:       authorize,
		Envelope:        envelope,
		Refusal:         refusal,
	})
	return s
}

// shortPaths are the spellings on other products' pages.
var shortPaths = map[string]string{
	"/authorize":       platformPath + "/oauth/authorize",
	"/oauth/authorize": platformPath + "/oauth/authorize",
	"/oauth/logout":    platformPath + "/oauth/logout",
	"/oauth/token":     platformPath + "/oauth/token",
}

func (s *Server) seed() {
	w := s.env.World
	seeded := mirror.Seed(s.env)
	for _, p := range w.Partners {
		s.partners.Put(p.ID, seeded.Partners[p.ID])
	}
	for _, t := range w.Tenants {
		s.tenants.Put(t.ID, seeded.Tenants[t.ID])
	}
	for _, u := range w.Users {
		s.users.Put(u.ID, user{User: seeded.Users[u.ID], role: u.Admin, permissions: u.Permissions})
	}
	for _, g := range w.Groups {
		s.groups.Put(g.ID, group{Group: seeded.Groups[g.ID], permissions: g.Permissions})
	}
	s.nesting.Members = seeded.Members
	s.seedApplication()
}

// seedApplication registers the application that the fakes share.
func (s *Server) seedApplication() {
	keyScopes := []string{"offline_access", "admin:read", "admin:write", "users:read", "groups:read"}
	app := scaikey.Application{
		ID:              s.env.App.ID,
		ClientID:        s.env.App.ClientID,
		Name:            "Platform",
		TokenLifetime:   defaultLifetime,
		ApplicationType: scaikey.ApplicationTypeWeb,
		Scope:           scaikey.ApplicationScopeGlobal,
		AllowedScopes:   slices.Concat(userScopes, adminScopes, keyScopes),
		RedirectURIs:    []string{fake.RedirectURL},
	}
	s.applications.Put(app.ID, application{Application: app, secret: fake.HashOf(s.env.App.Secret.Reveal())})
}

func envelope(c *call, body fake.Object, paging *fake.Paging) {
	if paging == nil {
		return
	}
	marks := fake.Object{"total": paging.Total, "page": paging.Number, "per_page": paging.Size}
	if c.ListAt == "data" {
		body["pagination"] = marks
	} else {
		maps.Copy(body, marks)
	}
}

func refusal(c *call, e *scai.Error) fake.Object {
	if e.Code != "" { // Only the OAuth routes have codes.
		return fake.Object{"error": e.Code, "error_description": e.Message}
	}
	return fake.Detail(c.Input, e)
}

// page lists a table as the admin API does.
func page[T, V any](t *fake.Table[T], number, size int, view func(*T) (V, bool)) (*fake.Page[V], error) {
	return pageOf(fake.Select(t, view), number, size)
}

func pageOf[V any](items []V, number, size int) (*fake.Page[V], error) {
	if err := cmp.Or(fake.Between("page", number, 0, 1<<31-1), fake.Between("per_page", size, 0, 100)); err != nil {
		return nil, err
	}
	return fake.ByNumber(items, cmp.Or(number, 1), cmp.Or(size, 20)), nil
}
