package fakeflow

import (
	"context"
	"errors"
	"maps"
	"net/http"
	"slices"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaikey"
)

func (s *Server) syncDirectory(c *call) (*scaiflow.SyncResult, error) {
	result, err := s.sync(c.Context())
	if err != nil {
		return nil, err
	}
	if u := s.users.Get(c.Caller.id); u != nil && !u.gone && s.mayBootstrap(c) {
		u.granted, u.grantedBy, s.hadSuperAdmin = scaiflow.RoleSuperAdmin, scaiflow.RoleSourceBootstrap, true
		result.SuperAdminCount++
	}
	return result, nil
}

func (s *Server) sweep() {
	s.mu.Lock()
	defer s.mu.Unlock()
	_, _ = s.sync(s.env.Network.Context()) // A failure changes nothing, and the next sweep tries again.
}

func (s *Server) receiveScaiKeyEvent(c *call) (any, error) {
	switch {
	case s.env.World.Flow.DevTokenOnly:
		return nil, fake.Refuse(http.StatusServiceUnavailable, "", "SCAIFLOW_SCAIKEY_WEBHOOK_SECRET is not set")
	case c.Request.Header.Get("X-Scaikey-Timestamp") == "":
		return nil, fake.Refuse(http.StatusBadRequest, "", "X-Scaikey-Timestamp is missing")
	}
	event, handled, err := s.mirror.Receive(c.Input)
	switch {
	case err != nil:
	case event.Type == "application.group_assigned" || event.Type == "application.group_unassigned":
		handled, err = true, s.reloadUsers(c.Context())
	case handled:
		if u := s.users.Get(event.ResourceID); u != nil && event.Type == "user.deleted" {
			u.gone = true
		}
		s.reconcile(func(userID string) bool { return userID == event.ResourceID })
	}
	return fake.Object{"handled": handled}, err
}

// sync reads all of ScaiKey. The lock is released meanwhile.
func (s *Server) sync(ctx context.Context) (*scaiflow.SyncResult, error) {
	start := s.env.Clock.Now()
	old, err := s.mirror.Sync(ctx, &s.mu)
	if e, ok := errors.AsType[*scai.Error](err); ok && e.Operation == "ListGroups" && e.Status == http.StatusForbidden {
		// The vendor's symptom of a missing groups:read is no groups, not an error.
		return &scaiflow.SyncResult{UsersMethod: scaiflow.SyncMethodMemberWalk, SuperAdminCount: s.superAdmins()}, nil
	}
	if err != nil {
		return nil, err
	}
	result := s.reconcileAll()
	result.UsersMethod, result.UsersSeen, result.GroupsSeen = scaiflow.SyncMethod(s.mirror.Method), len(s.mirror.Users), len(s.mirror.Groups)
	result.MembershipsSeen = countMissing(s.mirror.Members, nil)
	result.MembershipsAdded = countMissing(s.mirror.Members, old.Members)
	result.MembershipsSoftDeleted = countMissing(old.Members, s.mirror.Members)
	result.DurationSeconds = s.env.Clock.Now().Sub(start).Seconds()
	return result, nil
}

// reloadUsers is a sync that leaves the groups and their members as they are.
func (s *Server) reloadUsers(ctx context.Context) error {
	old, err := s.mirror.Sync(ctx, &s.mu)
	if err == nil {
		s.mirror.KeepGroups(old)
		s.reconcileAll()
	}
	return err
}

// reconcileAll follows a reading of all users. Only a member walk misses some.
func (s *Server) reconcileAll() *scaiflow.SyncResult {
	for u := range s.users.All() {
		if _, seen := s.mirror.Users[u.ID]; !seen && s.mirror.Method == scaikey.SyncMethodEffectiveUsers {
			u.gone = true
		}
	}
	return s.reconcile(everyone)
}

// countMissing counts the memberships that others lacks. The lists are sorted.
func countMissing(members, others map[string][]string) (count int) {
	for group, ids := range members {
		for _, id := range ids {
			if _, found := slices.BinarySearch(others[group], id); !found {
				count++
			}
		}
	}
	return count
}

func everyone(string) bool { return true }

// reconcile brings the rows in line with the mirror, and counts what that took.
// Fresh says which users ScaiKey has just spoken of.
func (s *Server) reconcile(fresh func(userID string) bool) *scaiflow.SyncResult {
	var result scaiflow.SyncResult
	s.reconcileUsers(&result, fresh)
	s.reconcileGroups(&result)
	s.reconcileSuperAdmins(&result)
	return &result
}

func (s *Server) reconcileUsers(result *scaiflow.SyncResult, fresh func(userID string) bool) {
	now := s.env.Clock.Stamp()
	for _, id := range slices.Sorted(maps.Keys(s.mirror.Users)) {
		u := s.users.Get(id)
		switch {
		case u == nil:
			u = s.users.Put(id, user{syncedAt: now})
			result.UsersAdded++
		case !u.deletedAt.IsZero():
			result.UsersUndeleted++
		}
		u.User, u.deletedAt, u.gone = s.mirror.Users[id], scai.Time{}, false
		if fresh(id) {
			u.syncedAt = now
		}
	}
	for u := range s.users.All() {
		if _, seen := s.mirror.Users[u.ID]; !seen && u.deletedAt.IsZero() {
			u.deletedAt = now
			result.UsersSoftDeleted++
		}
	}
}

func (s *Server) reconcileGroups(result *scaiflow.SyncResult) {
	for id := range s.mirror.Groups {
		switch live, known := s.groupIsLive[id]; {
		case !known:
			result.GroupsAdded++
		case !live:
			result.GroupsUndeleted++
		}
		s.groupIsLive[id] = true
	}
	for id, live := range s.groupIsLive {
		if _, seen := s.mirror.Groups[id]; live && !seen {
			s.groupIsLive[id] = false
			result.GroupsSoftDeleted++
		}
	}
}

func (s *Server) reconcileSuperAdmins(result *scaiflow.SyncResult) {
	listed := s.env.World.Flow.SuperAdminGroups
	isListed := func(id string) bool {
		group, known := s.mirror.Groups[id]
		return slices.Contains(listed, id) || known && slices.Contains(listed, group.Name)
	}
	for u := range s.users.All() {
		was := u.inAdminGroup
		u.inAdminGroup = len(listed) > 0 && slices.ContainsFunc(s.mirror.GroupsOf(u.ID), isListed)
		switch {
		case u.inAdminGroup == was || u.granted == scaiflow.RoleSuperAdmin:
		case was:
			result.SuperAdminsGroupDemoted++
		default:
			result.SuperAdminsGroupPromoted++
		}
	}
	result.SuperAdminCount = s.superAdmins()
	s.hadSuperAdmin = s.hadSuperAdmin || result.SuperAdminCount > 0
}
