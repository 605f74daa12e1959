package fakeflow

import (
	"maps"
	"slices"

	"github.com/scai-go/scai/scaiflow"
)

// superAdmins indexes the super admins, so that no write has to look through all users for them.
type superAdmins struct {
	all     map[*user]bool
	byGroup map[*user]bool
	// namedGroups has the ids of the groups that SCAIFLOW_SUPER_ADMIN_GROUPS lists by name.
	namedGroups map[string]bool
	everExisted bool
}

func newSuperAdmins() superAdmins {
	return superAdmins{all: map[*user]bool{}, namedGroups: map[string]bool{}}
}

// update must follow each change to a user's role or existence.
func (a *superAdmins) update(u *user) {
	if !u.isSuperAdmin() {
		delete(a.all, u)
		return
	}
	a.all[u] = true
	a.everExisted = true
}

// reconcileGroupAdmins gives the role to the members of the listed groups, and takes it from those who left.
func (s *Server) reconcileGroupAdmins(counts *scaiflow.SyncResult) {
	before := s.admins.byGroup
	s.admins.byGroup = s.usersInAdminGroups()
	for u := range before {
		if !s.admins.byGroup[u] && s.setInAdminGroup(u, false) {
			counts.SuperAdminsGroupDemoted++
		}
	}
	for u := range s.admins.byGroup {
		if !before[u] && s.setInAdminGroup(u, true) {
			counts.SuperAdminsGroupPromoted++
		}
	}
	counts.SuperAdminCount = len(s.admins.all)
}

// setInAdminGroup reports whether it changed the user's role.
func (s *Server) setInAdminGroup(u *user, in bool) bool {
	u.inAdminGroup = in
	s.admins.update(u)
	return u.granted != scaiflow.RoleSuperAdmin
}

// usersInAdminGroups includes the members of nested groups.
func (s *Server) usersInAdminGroups() map[*user]bool {
	groups := slices.Collect(maps.Keys(s.admins.namedGroups))
	groups = append(groups, s.env.World.Flow.SuperAdminGroups...)
	users := map[*user]bool{}
	seen := map[string]bool{}
	for i := 0; i < len(groups); i++ {
		for _, id := range s.mirror.Members[groups[i]] {
			if u := s.users.Get(id); u != nil {
				users[u] = true
			} else if !seen[id] {
				seen[id] = true
				groups = append(groups, id)
			}
		}
	}
	return users
}
