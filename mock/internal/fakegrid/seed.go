package fakegrid

import (
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/live"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaigrid"
)

// Seeder adds rate limits, users, groups and keys.
func (s *Server) Seeder() fake.Seeder {
	add := func(piece world.World) {
		s.directory.Add(piece)
		s.seed(piece)
	}
	has := func(name live.Name) bool { return name.Kind == live.Key && s.keysByHash[fake.HashOf(name.Text)] != nil }
	return fake.Seeder{Lock: &s.mu, Has: has, Check: s.directory.CheckOwners, Add: add}
}

func (s *Server) seed(w world.World) {
	for _, t := range w.Tenants {
		if t.GridRateLimit != 0 {
			s.tenant(t.ID).rateLimit = t.GridRateLimit
		}
	}
	for _, u := range w.Users {
		seeded := s.users.Put(u.ID, user{id: u.ID, tenantID: u.Tenant, modules: fake.Set(u.GridPermissions)})
		s.setEmail(seeded, u.Email)
		for _, role := range fake.Set(u.GridRoles) {
			seeded.roles = append(seeded.roles, scaigrid.Role(role))
		}
	}
	for _, g := range w.Groups {
		s.groups.Put(g.ID, g.ID)
	}
	now := s.env.Clock.Stamp()
	for _, k := range w.GridKeys {
		s.storeKey(k.Key, s.users.Get(k.Owner), scaigrid.APIKey{Name: "initial", CreatedAt: now})
	}
}
