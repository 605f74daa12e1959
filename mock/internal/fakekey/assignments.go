package fakekey

import (
	"slices"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaikey"
)

func (s *Server) listEffectiveUsers(
	c *call, tenantID, appID string, q scaikey.ListEffectiveUsersParams,
) (*fake.Page[scaikey.User], error) {
	if _, err := s.getTenant(c, tenantID); err != nil {
		return nil, err
	}
	app := s.applications.Get(appID)
	if appID == "me" {
		app = s.clients[c.Claims.ClientID]
	}
	if app == nil || !s.serves(app, tenantID) {
		return nil, notFound("Application")
	}
	assigned := func(groupID string) bool { return slices.Contains(s.groups.Get(groupID).applications, app.ID) }
	everyone := app.ID == s.env.App.ID
	list := listing[user]{rows: s.usersByTenant.Of(tenantID), number: q.Page, size: q.PerPage, whole: everyone}
	return page(list, func(u *user) (scaikey.User, bool) {
		return u.User, everyone || slices.ContainsFunc(s.nesting.GroupsOf(u.ID), assigned)
	})
}

func (s *Server) tenantGroup(c *call, tenantID, groupID string) (*group, error) {
	g, err := s.getGroup(c, groupID)
	if err != nil || g.TenantID != tenantID {
		return nil, notFound("Group")
	}
	return s.groups.Get(groupID), nil
}

func (s *Server) listGroupApplications(c *call, tenantID, groupID string) ([]scaikey.Assignment, error) {
	g, err := s.tenantGroup(c, tenantID, groupID)
	if err != nil {
		return nil, err
	}
	var assignments []scaikey.Assignment
	for _, id := range g.applications {
		if s.applications.Get(id) != nil {
			assignments = append(assignments, scaikey.Assignment{ApplicationID: id, GroupID: groupID})
		}
	}
	return assignments, nil
}

func (s *Server) assignGroupApplication(
	c *call, tenantID, groupID string, in scaikey.AssignGroupApplicationRequest,
) (*scaikey.Assignment, error) {
	g, err := s.tenantGroup(c, tenantID, groupID)
	if err != nil {
		return nil, err
	}
	app := s.applications.Get(in.ApplicationID)
	switch {
	case app == nil || !s.serves(app, tenantID):
		return nil, notFound("Application")
	case slices.Contains(g.applications, app.ID):
		return nil, conflict("The application is assigned to the group already")
	}
	g.applications = append(g.applications, app.ID)
	s.emit(c, event{
		kind:     "application.group_assigned",
		id:       app.ID,
		tenantID: tenantID,
		data:     fake.Object{"application_id": app.ID, "group_id": groupID},
	})
	return &scaikey.Assignment{ApplicationID: app.ID, GroupID: groupID}, nil
}
