// Package fakevault is the fake ScaiVault: versioned secrets for each tenant, behind token scopes
// and access policies, with an audit log, events, rotation and certificate authorities.
package fakevault

import (
	"cmp"
	"net/http"
	"sync"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/mirror"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaivault"
)

type call = fake.Call[*caller]

// Server is the fake.
type Server struct {
	env     *fake.Env
	started scai.Time

	mu       sync.Mutex
	mirror   *mirror.Mirror
	deleted  map[string]bool       // Users and tenants that ScaiKey deleted, as against ones not yet heard of.
	synced   map[string]scai.Time  // When the mirror last heard of a partner, tenant, user or group.
	admins   map[string]world.Role // By user id.
	vaults   map[string]*vault
	policies fake.Table[policy] // Not in a vault, since a partner's span tenants.
	grants   map[grantee]*fake.Table[grant]
	emitted  int
	requests map[requestKind]int
	fullAt   map[bucket]time.Time // When each bucket of the rate limits is full again.
}

// vault is what one tenant owns.
type vault struct {
	tenantID string
	dropped  bool // Its tenant is deleted, so its alarms and retries do nothing.
	secrets  fake.Table[secret]
	audit    fake.Ledger[scaivault.AuditEntry]
	exports  fake.Table[scaivault.AuditExport]

	webhooks      fake.Table[webhook]
	subscriptions fake.Table[subscription]

	rotationPolicies fake.Table[rotationPolicy]
	rotationNames    map[string]bool

	authorities    fake.Table[authority]
	authorityNames map[string]bool
	roles          fake.Table[scaivault.PKIRole]
	certificates   fake.Table[certificate]
	bySerial       map[string]*certificate
}

// New starts the fake with the world's secrets and stored ScaiGrid keys.
func New(env *fake.Env) *Server {
	s := &Server{
		env:      env,
		started:  env.Clock.Stamp(),
		mirror:   mirror.New(env, fake.Vault),
		deleted:  map[string]bool{},
		synced:   map[string]scai.Time{},
		admins:   map[string]world.Role{},
		vaults:   map[string]*vault{},
		grants:   map[grantee]*fake.Table[grant]{},
		requests: map[requestKind]int{},
		fullAt:   map[bucket]time.Time{},
	}
	s.seed(env.World)
	fake.Serve(env, fake.Service[*caller]{
		Name:            fake.Vault,
		Routes:          append(routes(s), mirror.Route[*caller](s.mirror, s.directoryChanged)),
		Lock:            &s.mu,
		RequestIDHeader: "X-Request-ID",
		Rewrite:         withoutTenant,
		Authenticate:    s.authenticate,
		Authorize:       s.authorize,
		Finish:          s.finish,
		Envelope:        envelope,
		ErrorBody:       errorBody,
	})
	return s
}

func (s *Server) vault(tenantID string) *vault {
	v := s.vaults[tenantID]
	if v == nil {
		v = &vault{
			tenantID:       tenantID,
			rotationNames:  map[string]bool{},
			authorityNames: map[string]bool{},
			bySerial:       map[string]*certificate{},
		}
		v.audit.NewestFirst = true
		v.dropped = s.deleted[tenantID]
	}
	if !v.dropped { // A call that was under way must not bring a deleted tenant's vault back.
		s.vaults[tenantID] = v
	}
	return v
}

// dropVault ends all the work of a deleted tenant's vault, and removes it.
func (s *Server) dropVault(tenantID string) {
	v := s.vault(tenantID)
	v.dropped = true
	s.deleted[tenantID] = true
	delete(s.vaults, tenantID)
	for sub := range v.subscriptions.All() {
		sub.wake()
	}
	s.dropPolicies(tenantID)
}

// vaultOf returns the vault of the tenant in which a call acts.
func (s *Server) vaultOf(c *call) *vault { return s.vault(c.Caller.TenantID) }

// page lists a table by cursor.
func page[T, V any](t *fake.Table[T], cursor string, limit int, view func(*T) (V, bool)) (*fake.Page[V], error) {
	if err := fake.Between("limit", limit, 0, 1000); err != nil {
		return nil, err
	}
	found, err := fake.ByCursor(t, cursor, cmp.Or(limit, 100), view)
	if err != nil {
		return nil, fake.Errorf(http.StatusBadRequest, "invalid_cursor", "The cursor is not one that this list gave")
	}
	return found, nil
}

// find returns a row, or an error with the code <kind>_not_found.
func find[T any](t *fake.Table[T], kind, id string) (*T, error) {
	row := t.Get(id)
	if row == nil {
		return nil, notFound(kind)
	}
	return row, nil
}
