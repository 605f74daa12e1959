// Package fakegrid is the fake ScaiGrid: access control over a mirror of ScaiKey's
// directory, models that answer predictably in two dialects, their usage and
// budgets, Cores, modules and webhooks.
package fakegrid

import (
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/mirror"
	"github.com/scai-go/scai/scaigrid"
)

type call = fake.Call[*caller]

// Server is the fake.
type Server struct {
	env *fake.Env

	mu        sync.Mutex
	directory *mirror.Mirror
	toRelay   []*delivery // The deliveries that ScaiKey's events have caused.
	tenants   map[string]*tenant
	audit     fake.Ledger[scaigrid.AuditEntry]
	counters  map[string]int // By metric and labels.

	users           fake.Table[user]
	usersByEmail    map[string][]*user // By the address in lower case.
	groups          fake.Table[string] // The directory's ids, in an order that a cursor can follow.
	mappings        fake.Table[mapping]
	mappingsByGroup map[tenantName][]*mapping
	roles           fake.Table[scaigrid.CustomRole]
	roleSlugs       map[tenantName]bool

	keys       fake.Table[apiKey]
	keysByHash map[fake.Hash]*apiKey
	logins     fake.Ledger[login]
	signIns    map[fake.Hash]*signIn // By access token and by refresh token.
	tokenQueue []queuedToken
	windows    map[string][]time.Time

	models   fake.Table[model]
	scripts  map[string]Script
	flights  map[*caller]func(cause error)
	images   fake.Ledger[hostedImage]
	usage    fake.Ledger[usageRecord]
	budgets  fake.Table[budget]
	accounts map[spender]*account

	coreIDs     map[string]bool
	coreScripts map[string]CoreScript // By a Core's id or name.
	events      fake.Ledger[coreEvent]

	disabledByPartner map[partnerModule]bool
}

// New starts the fake with the world's users, roles and keys.
func New(env *fake.Env) *Server {
	s := &Server{
		env:               env,
		directory:         mirror.New(env, fake.Grid),
		tenants:           map[string]*tenant{},
		counters:          map[string]int{},
		usersByEmail:      map[string][]*user{},
		mappingsByGroup:   map[tenantName][]*mapping{},
		roleSlugs:         map[tenantName]bool{},
		keysByHash:        map[fake.Hash]*apiKey{},
		signIns:           map[fake.Hash]*signIn{},
		windows:           map[string][]time.Time{},
		scripts:           map[string]Script{},
		flights:           map[*caller]func(error){},
		accounts:          map[spender]*account{},
		coreIDs:           map[string]bool{},
		coreScripts:       map[string]CoreScript{},
		disabledByPartner: map[partnerModule]bool{},
	}
	s.audit.NewestFirst = true
	s.usage.NewestFirst = true
	s.seed(env.World)
	for _, m := range catalogue {
		s.addModel(m)
	}
	fake.Serve(env, fake.Service[*caller]{
		Name:            fake.Grid,
		Routes:          s.routes(),
		Lock:            &s.mu,
		RequestIDHeader: "X-Scaigrid-Request-Id",
		Authenticate:    s.authenticate,
		Authorize:       s.admit,
		Finish:          s.finish,
		Envelope:        envelope,
		ErrorBody:       errorBody,
	})
	return s
}

// routes adds to the spec's what it cannot say, and those that only the fake has.
func (s *Server) routes() []fake.Route[*caller] {
	all := routes(s)
	for i, route := range all {
		if strings.HasPrefix(route.Path, openAIRoutes) {
			all[i].Serve = withOpenAIRequestID(route.Serve)
		}
		switch route.Name {
		case "SendSessionMessage":
			all[i].Serve = s.orSessionStream(route.Serve)
		case "Embed":
			all[i].Serve = func(c *call) (any, error) {
				c.Body = listed(c.Body, "input")
				return route.Serve(c)
			}
		}
	}
	all = append(all, s.checkpointRoutes()...)
	all = append(all, s.directoryRoutes()...)
	return append(all, s.mediaRoute())
}

// finish follows every call. Any write may have taken away a credential in use.
func (s *Server) finish(c *call, apiErr *scai.Error) {
	if c.Method == http.MethodGet {
		return
	}
	s.record(c, apiErr)
	s.cutOff()
	if deliveries := s.takeOutbox(c.Caller); len(deliveries) > 0 {
		c.After(func() { s.send(deliveries) })
	}
}
