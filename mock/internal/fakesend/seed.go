package fakesend

import (
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/live"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaisend"
)

// Seeder adds tenants, roles, keys and sender domains.
func (s *Server) Seeder() fake.Seeder {
	add := func(piece world.World) {
		s.mirror.Add(piece)
		for _, t := range piece.Tenants {
			s.reconcile(t.ID)
		}
		s.seed(piece)
	}
	return fake.Seeder{Lock: &s.mu, Has: s.has, Check: s.mirror.CheckOwners, Add: add}
}

func (s *Server) has(name live.Name) bool {
	switch name.Kind {
	case live.Key:
		return s.keys[fake.HashOf(name.Text)] != nil
	case live.Domain:
		t := s.tenants[name.TenantID]
		return t != nil && t.domainsByName[name.Text] != nil
	}
	return false
}

// seed adds a world's roles, keys and sender domains to tenants that the mirror has.
func (s *Server) seed(w world.World) {
	for _, user := range w.Users {
		for tenantID, names := range user.SendRoles {
			for _, name := range names {
				s.tenants[tenantID].grant(user.ID, defaultRoleID(name))
			}
		}
	}
	for _, key := range w.SendKeys {
		request := scaisend.CreateAPIKeyRequest{Name: "default", Scopes: seededScopes(key)}
		s.addKey(s.tenants[key.Tenant], key.Key, request)
	}
	for _, seeded := range w.SendDomains {
		request := scaisend.CreateDomainRequest{Domain: seeded.Domain, IsShared: seeded.Shared}
		d := s.addDomain(s.tenants[seeded.Tenant], request)
		d.Verified = true
		d.published = true
	}
}

func seededScopes(key world.SendKey) []scaisend.Permission {
	if key.Scopes == nil {
		return allPermissions
	}
	var scopes []scaisend.Permission
	for _, scope := range key.Scopes {
		scopes = append(scopes, scaisend.Permission(scope))
	}
	return scopes
}
