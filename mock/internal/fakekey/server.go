// Package fakekey is the fake ScaiKey: an OAuth server, the directory that the
// other fakes mirror, and the webhooks that keep them current.
package fakekey

import (
	"cmp"
	"slices"
	"sync"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/mirror"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaikey"
)

type call = fake.Call[*caller]

// Server is the fake.
type Server struct {
	env *fake.Env
	// delivering is held while events go to the other fakes, to keep their order.
	delivering chan struct{}

	mu sync.Mutex
	store
	grants     map[fake.Hash]grant    // Codes and refresh tokens.
	sessions   map[fake.Hash]*session // By cookie.
	idTokens   map[fake.Hash]idTokenHint
	queue      []delivery
	holds      int
	deliveries int
}

// New starts the fake with the world's directory.
func New(env *fake.Env) *Server {
	s := &Server{
		env:        env,
		delivering: make(chan struct{}, 1),
		store:      newStore(),
		grants:     map[fake.Hash]grant{},
		sessions:   map[fake.Hash]*session{},
		idTokens:   map[fake.Hash]idTokenHint{},
	}
	s.seed(env.World)
	s.seedApplication()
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

// seed adds the directory of a complete world, or of a piece of one, and emits no event.
func (s *Server) seed(w world.World) {
	seeded := mirror.CopyOf(w)
	for _, p := range w.Partners {
		s.putPartner(seeded.Partners[p.ID])
	}
	for _, t := range w.Tenants {
		s.putTenant(seeded.Tenants[t.ID])
	}
	for _, u := range w.Users {
		s.putUser(user{User: seeded.Users[u.ID], role: u.Admin, permissions: u.Permissions})
	}
	for _, g := range w.Groups {
		s.putGroup(group{Group: seeded.Groups[g.ID], permissions: g.Permissions})
		s.nesting.JoinAll(g.ID, g.Members)
	}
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
	s.putApplication(application{Application: app, secret: fake.HashOf(s.env.App.Secret.Reveal())})
}

func refusal(c *call, e *scai.Error) fake.Object {
	if e.Code != "" { // Only the OAuth routes have codes.
		return fake.Object{"error": e.Code, "error_description": e.Message}
	}
	return fake.Detail(c.Input, e)
}
