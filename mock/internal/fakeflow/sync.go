package fakeflow

import (
	"context"
	"errors"
	"net/http"
	"slices"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaiflow"
)

func (s *Server) syncDirectory(c *call) (*scaiflow.SyncResult, error) {
	result, err := s.sync(c.Context())
	if err != nil {
		return nil, err
	}
	if u := s.users.Get(c.Caller.id); u != nil && !u.gone && s.mayBootstrap(c) {
		s.grantRole(u, scaiflow.RoleSuperAdmin, scaiflow.RoleSourceBootstrap)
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
		return nil, fake.Errorf(http.StatusServiceUnavailable, "", "SCAIFLOW_SCAIKEY_WEBHOOK_SECRET is not set")
	case c.Request.Header.Get("X-Scaikey-Timestamp") == "":
		return nil, fake.Errorf(http.StatusBadRequest, "", "X-Scaikey-Timestamp is missing")
	}
	event, handled, err := s.mirror.Receive(c.Input)
	if err != nil {
		return nil, err
	}
	if event.Type == "application.group_assigned" || event.Type == "application.group_unassigned" {
		return fake.Object{"handled": true}, s.reloadUsers(c.Context())
	}
	if handled {
		s.follow(event)
	}
	return fake.Object{"handled": handled}, nil
}

// sync reads all of ScaiKey. The lock is released meanwhile.
func (s *Server) sync(ctx context.Context) (*scaiflow.SyncResult, error) {
	start := s.env.Clock.Now()
	old, err := s.mirror.Sync(ctx, &s.mu)
	if e, ok := errors.AsType[*scai.Error](err); ok && e.Operation == "ListGroups" && e.Status == http.StatusForbidden {
		// The vendor's symptom of a missing groups:read is no groups, not an error.
		return &scaiflow.SyncResult{UsersMethod: scaiflow.SyncMethodMemberWalk, SuperAdminCount: len(s.admins.all)}, nil
	}
	if err != nil {
		return nil, err
	}
	result := s.reconcileAll(old)
	result.UsersMethod = scaiflow.SyncMethod(s.mirror.Method)
	result.UsersSeen = len(s.mirror.Users)
	result.GroupsSeen = len(s.mirror.Groups)
	result.MembershipsSeen = countMissing(s.mirror.Members, nil)
	result.MembershipsAdded = countMissing(s.mirror.Members, old.Members)
	result.MembershipsSoftDeleted = countMissing(old.Members, s.mirror.Members)
	result.DurationSeconds = s.env.Clock.Now().Sub(start).Seconds()
	return result, nil
}

// reloadUsers is a sync that leaves the groups and their members as they are.
func (s *Server) reloadUsers(ctx context.Context) error {
	old, err := s.mirror.Sync(ctx, &s.mu)
	if err != nil {
		return err
	}
	s.mirror.KeepGroups(old)
	s.reconcileAll(old)
	return nil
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
