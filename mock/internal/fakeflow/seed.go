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

// seed adds what ScaiFlow keeps of a world, which the mirror must already hold.
func (s *Server) seed(w world.World) {
	var counts scaiflow.SyncResult
	for _, seeded := range w.Users {
		s.reconcileUser(seeded.ID, &counts)
		if role := scaiflow.Role(*seeded.FlowRole); role != "" {
			s.grantRole(s.users.Get(seeded.ID), role, scaiflow.RoleSourceManual)
		}
	}
	for _, group := range w.Groups {
		s.reconcileGroup(group.ID, &counts)
	}
	s.reconcileGroupAdmins(&counts)
}
