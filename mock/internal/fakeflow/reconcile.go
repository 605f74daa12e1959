package fakeflow

import (
	"maps"
	"slices"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/mirror"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaikey"
)

// follow brings the rows in line with an event that the mirror has applied.
func (s *Server) follow(event *scaikey.Event) {
	var counts scaiflow.SyncResult
	if u := s.users.Get(event.ResourceID); u != nil && event.Type == "user.deleted" {
		u.gone = true
	}
	if event.Type == "tenant.deleted" {
		s.dropTenant(event.ResourceID)
	}
	s.reconcileUser(event.ResourceID, &counts)
	s.reconcileGroup(event.ResourceID, &counts)
	s.reconcileGroupAdmins(&counts)
}

// reconcileAll brings the rows in line with a reading of all users, and counts what that took.
func (s *Server) reconcileAll(old mirror.Copy) *scaiflow.SyncResult {
	for _, id := range s.mirror.TenantsGoneSince(old) {
		s.dropTenant(id)
	}
	var counts scaiflow.SyncResult
	missesUsers := s.mirror.Method != scaikey.SyncMethodEffectiveUsers
	for u := range s.users.All() {
		if _, seen := s.mirror.Users[u.ID]; !seen {
			u.gone = u.gone || !missesUsers
			s.reconcileUser(u.ID, &counts)
		}
	}
	for _, id := range slices.Sorted(maps.Keys(s.mirror.Users)) {
		s.reconcileUser(id, &counts)
	}
	for id := range s.groupIsLive {
		s.reconcileGroup(id, &counts)
	}
	for id := range s.mirror.Groups {
		s.reconcileGroup(id, &counts)
	}
	s.reconcileGroupAdmins(&counts)
	return &counts
}

// reconcileUser does nothing for an id that was never a user's.
func (s *Server) reconcileUser(id string, counts *scaiflow.SyncResult) {
	mirrored, seen := s.mirror.Users[id]
	u := s.users.Get(id)
	switch {
	case u == nil && !seen:
		return
	case u == nil:
		u = s.users.Put(id, user{})
		counts.UsersAdded++
	case seen && !u.deletedAt.IsZero():
		u.deletedAt = scai.Time{}
		counts.UsersUndeleted++
	case !seen && u.deletedAt.IsZero():
		u.deletedAt = s.env.Clock.Stamp()
		counts.UsersSoftDeleted++
	}
	if seen {
		u.User = mirrored
		u.syncedAt = s.env.Clock.Stamp()
		u.gone = false
	}
	s.admins.update(u)
}

// reconcileGroup does nothing for an id that was never a group's.
func (s *Server) reconcileGroup(id string, counts *scaiflow.SyncResult) {
	group, seen := s.mirror.Groups[id]
	wasLive, known := s.groupIsLive[id]
	switch {
	case !known && !seen:
		return
	case !known:
		counts.GroupsAdded++
	case seen && !wasLive:
		counts.GroupsUndeleted++
	case !seen && wasLive:
		counts.GroupsSoftDeleted++
	}
	s.groupIsLive[id] = seen
	if seen && slices.Contains(s.env.World.Flow.SuperAdminGroups, group.Name) {
		s.admins.namedGroups[id] = true
	} else {
		delete(s.admins.namedGroups, id)
	}
}

// dropTenant removes a deleted tenant's flows with their schedules, its packages and its lookups.
func (s *Server) dropTenant(id string) {
	delete(s.tenants, id)
	for f := range s.flows.All() {
		if f.TenantID == id {
			f.stopSchedules()
			s.flows.Delete(f.ID)
		}
	}
	for p := range s.packages.All() {
		if p.tenantID == id {
			s.packages.Delete(id + "/" + p.PackageID)
		}
	}
}
