// Package fakesend is the fake ScaiSend. It checks, queues and renders mail as the
// service does, and delivers it to an outbox that tests read.
package fakesend

import (
	"sync"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/mirror"
	"github.com/scai-go/scai/scaisend"
)

type call = fake.Call[*caller]

// Server is the fake.
type Server struct {
	env *fake.Env

	mu      sync.Mutex
	mirror  *mirror.Mirror
	tenants map[string]*tenant // One for each in the mirror.
	holding map[string]bool    // The ids of the tenants that have mail held back.
	logins  map[string]pendingLogin
	pending []fake.Delivery // Made under the lock, and sent once it is released.

	// These find a tenant's objects for callers that name no tenant.
	keys          map[fake.Hash]*apiKey
	messages      map[string]*message
	trackedMail   map[string]*message // By tracking id.
	domains       map[string]*domain
	sharedDomains map[string][]*domain // By name.
	images        map[string]*storedImage

	lastGroupID int
	accepted    int // How many messages there have been.
}

// New starts the fake with the world's roles, keys and sender domains.
func New(env *fake.Env) *Server {
	s := &Server{
		env:           env,
		mirror:        mirror.New(env, fake.Send),
		tenants:       map[string]*tenant{},
		holding:       map[string]bool{},
		logins:        map[string]pendingLogin{},
		keys:          map[fake.Hash]*apiKey{},
		messages:      map[string]*message{},
		trackedMail:   map[string]*message{},
		domains:       map[string]*domain{},
		sharedDomains: map[string][]*domain{},
		images:        map[string]*storedImage{},
	}
	s.reconcileAll()
	s.seed(env.World)
	fake.Serve(env, fake.Service[*caller]{
		Name:         fake.Send,
		Routes:       append(acceptAnyCustomArgs(routes(s)), releaseRoute),
		Lock:         &s.mu,
		Authenticate: s.authenticate,
		Authorize:    s.authorize,
		Finish:       s.finish,
		Envelope:     envelope,
		ErrorBody:    errorBody,
	})
	return s
}

// do runs work that no request asked for: under the lock, and then its webhooks.
func (s *Server) do(work func() error) error {
	s.mu.Lock()
	err := work()
	deliver := s.takePending()
	s.mu.Unlock()
	deliver()
	return err
}

// now is in whole seconds, as all of ScaiSend's times are.
func (s *Server) now() scai.Time { return scai.Time{Time: s.env.Clock.Now().Truncate(time.Second)} }

func (s *Server) getHealth(*call) (*scaisend.Health, error) {
	return &scaisend.Health{Status: "healthy"}, nil
}

func (s *Server) getReadiness(*call) (*scaisend.Health, error) {
	return &scaisend.Health{Status: "ready"}, nil
}

// find looks in a table of the caller's tenant, so another tenant's id is a 404.
func find[T any](table *fake.Table[T], kind, id string) (*T, error) {
	if row := table.Get(id); row != nil {
		return row, nil
	}
	return nil, notFound(kind, id)
}
