// Package fakekey is the fake ScaiKey: an OAuth server, the directory that the
// other fakes mirror, and the webhooks that keep them current.
package fakekey

import (
	"cmp"
	"sync"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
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
	env.Origins.Follow(s.allowsOrigin)
	fake.Serve(env, fake.Service[*caller]{
		Name:            fake.Key,
		Routes:          routes(s),
		Lock:            &s.mu,
		RequestIDHeader: "X-Request-ID",
		Rewrite:         func(path string) string { return cmp.Or(shortPaths[path], path) },
		Authenticate:    s.authenticate,
		Authorize:       authorize,
		Envelope:        envelope,
		ErrorBody:       errorBody,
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

// allowsOrigin reports whether any application has registered an origin.
func (s *Server) allowsOrigin(canonical string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.origins[canonical] > 0
}

func errorBody(c *call, e *scai.Error) fake.Object {
	if e.Code != "" { // Only the OAuth routes have codes.
		return fake.Object{"error": e.Code, "error_description": e.Message}
	}
	return fake.Detail(c.Input, e)
}
