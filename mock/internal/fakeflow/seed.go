package fakeflow

import (
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaiflow"
)

// Seeder adds users and their roles, unless ScaiFlow runs without ScaiKey.
func (s *Server) Seeder() fake.Seeder {
	return fake.Seeder{Lock: &s.mu, Add: func(piece world.World) {
		if !s.env.World.Flow.DevTokenOnly {
			s.mirror.Add(piece)
			s.seed(piece)
		}
	}}
}

func (s *Server) seed(w world.World) {
	seeded := map[string]bool{}
	for _, u := range w.Users {
		seeded[u.ID] = true
		row := s.users.Put(u.ID, user{User: s.mirror.Users[u.ID], granted: scaiflow.Role(*u.FlowRole)})
		if row.granted != "" {
			row.grantedBy = scaiflow.RoleSourceManual
		}
	}
	s.reconcile(func(userID string) bool { return seeded[userID] })
}
