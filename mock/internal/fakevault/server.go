// Package fakevault is the fake ScaiVault: versioned secrets for each tenant,
// behind token scopes and access policies, with an audit log.
package fakevault

import (
	"cmp"
	"net/http"
	"sync"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/mirror"
	"github.com/scai-go/scai/scaikey"
	"github.com/scai-go/scai/scaivault"
)

type call = fake.Call[*caller]

// Server is the fake.
type Server struct {
	env *fake.Env

	mu       sync.Mutex
	mirror   *mirror.Mirror
	deleted  map[string]bool // Users whom ScaiKey deleted, as against ones not yet heard of.
	vaults   map[string]*vault
	policies fake.Table[policy] // Not in a vault, since a partner's span tenants.
}

// vault is what one tenant owns.
type vault struct {
	secrets fake.Table[secret]
	audit   fake.Ledger[scaivault.AuditEntry]
}

// New starts the fake with the world's secrets and stored ScaiGrid keys.
func New(env *fake.Env) *Server {
	s := &Server{env: env, mirror: mirror.New(env, fake.Vault), deleted: map[string]bool{}, vaults: map[string]*vault{}}
	s.seed()
	fake.Serve(env, fake.Service[*caller]{
		Name: fake.Vault, Routes: append(routes(s), mirror.Route[*caller](s.mirror, s.changed)), Lock: &s.mu, RequestIDHeader: "X-Request-ID",
		Rewrite:      func(path string) string { _, route := cutTenant(path); return route },
		Authenticate: s.authenticate, Authorize: s.authorize, Finish: s.finish, Envelope: envelope, Refusal: refusal,
	})
	return s
}

func (s *Server) seed() {
	w, now := s.env.World, scai.Time{Time: s.env.Clock.Now()}
	put := func(tenantID, path string, kind scaivault.SecretType, fields any) {
		data, _ := scaivault.NewData(fields) // The world has checked them.
		s.vault(tenantID).write(now, path, scaivault.PutSecretRequest{Data: data, SecretType: kind}, 0)
	}
	for _, seeded := range w.Secrets {
		if seeded.JSON != nil {
			put(seeded.Tenant, seeded.Path, scaivault.SecretTypeJSON, seeded.JSON)
		} else {
			put(seeded.Tenant, seeded.Path, scaivault.SecretTypeKV, seeded.Data)
		}
	}
	for _, key := range w.GridKeys {
		if key.Stored {
			path := "tenants/" + s.mirror.Users[key.Owner].TenantID + "/scaigrid_api_key"
			put(w.Operator, path, scaivault.SecretTypeAPIKey, map[string]string{"key": key.Key})
		}
	}
}

func (s *Server) vault(tenantID string) *vault {
	if s.vaults[tenantID] == nil {
		s.vaults[tenantID] = new(vault)
		s.vaults[tenantID].audit.NewestFirst = true
	}
	return s.vaults[tenantID]
}

func (s *Server) changed(event *scaikey.Event) {
	if event.Type == "user.deleted" {
		s.deleted[event.ResourceID] = true
	}
}

func (s *Server) getHealth(c *call) (*scaivault.Health, error) {
	return &scaivault.Health{Status: "healthy", Timestamp: c.Now}, nil
}

func (s *Server) getReadiness(*call) (*scaivault.Readiness, error) {
	return &scaivault.Readiness{Status: "ready", Checks: scaivault.ReadinessChecks{Database: "ok", Redis: "ok", Encryption: "ok"}}, nil
}

// page lists a table by cursor.
func page[T, V any](t *fake.Table[T], cursor string, limit int, view func(*T) (V, bool)) (*fake.Page[V], error) {
	if err := fake.Between("limit", limit, 0, 1000); err != nil {
		return nil, err
	}
	found, err := fake.ByCursor(t, cursor, cmp.Or(limit, 100), view)
	if err != nil {
		return nil, fake.Refuse(http.StatusBadRequest, "invalid_cursor", "The cursor is not one that this list gave")
	}
	return found, nil
}
