package fakevault

import (
	"cmp"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/live"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaivault"
)

// Seeder adds admins, secrets and stored ScaiGrid keys.
func (s *Server) Seeder() fake.Seeder {
	add := func(piece world.World) {
		s.mirror.Add(piece)
		s.seed(piece)
	}
	return fake.Seeder{Lock: &s.mu, Has: s.has, Check: s.mirror.CheckOwners, Add: add}
}

func (s *Server) has(name live.Name) bool {
	v := s.vaults[name.TenantID]
	return name.Kind == live.Secret && v != nil && v.find(s.env.Clock.Stamp(), name.Text) != nil
}

// seed stores the secrets and the ScaiGrid keys of a complete world, or of a piece of one, and emits
// no event. The vault must have heard of the keys' owners, or find them in the piece.
func (s *Server) seed(w world.World) {
	now := s.env.Clock.Stamp()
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
	tenantOf := make(map[string]string, len(w.Users))
	for _, user := range w.Users {
		tenantOf[user.ID] = user.Tenant
		if user.Admin != "" {
			s.admins[user.ID] = user.Admin
		}
	}
	for _, key := range w.GridKeys {
		if key.Stored {
			tenantID := cmp.Or(tenantOf[key.Owner], s.mirror.Users[key.Owner].TenantID)
			path := "tenants/" + tenantID + "/scaigrid_api_key"
			put(s.env.World.Operator, path, scaivault.SecretTypeAPIKey, map[string]string{"key": key.Key})
		}
	}
}
