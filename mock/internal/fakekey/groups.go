package fakekey

import (
	"cmp"
	"slices"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaikey"
)

type group struct {
	scaikey.Group
	permissions  []string
	applications []string // Ids of those that were assigned to it, and may since have been deleted.
}

func (s *Server) listGroups(c *call, q scaikey.ListGroupsParams) (*fake.Page[scaikey.Group], error) {
	if q.TenantID != "" {
		if _, err := s.getTenant(c, q.TenantID); err != nil {
			return nil, err
		}
	}
	rows, reachesAll := candidates(s, c, &s.groups, &s.groupsByTenant, q.TenantID)
	filtered := q.PartnerID != "" || q.GroupType != "" || q.Search != ""
	list := listing[group]{rows: rows, number: q.Page, size: q.PerPage, whole: reachesAll && !filtered}
	return page(list, func(g *group) (scaikey.Group, bool) {
		return g.Group, s.listed(c, g.TenantID, "", q.TenantID, q.PartnerID) && fake.Is(q.GroupType, g.GroupType) &&
			fake.Found(q.Search, g.Name)
	})
}

func (s *Server) getGroup(c *call, id string) (*scaikey.Group, error) {
	if g := s.groups.Get(id); g != nil && s.reaches(c, g.TenantID, "") {
		return &g.Group, nil
	}
	return nil, notFound("Group")
}

func (s *Server) createGroup(c *call, in scaikey.CreateGroupRequest) (*scaikey.Group, error) {
	tenant, err := s.tenantFor(c, in.TenantID)
	if err != nil {
		return nil, err
	}
	return s.saveGroup(c, "group.created", group{Group: scaikey.Group{
		ID:          fake.ID("grp_"),
		TenantID:    tenant.ID,
		Name:        in.Name,
		Description: in.Description,
		GroupType:   cmp.Or(in.GroupType, scaikey.GroupTypeSecurity),
	}})
}

func (s *Server) updateGroup(c *call, id string, in scaikey.UpdateGroupRequest) (*scaikey.Group, error) {
	if _, err := s.getGroup(c, id); err != nil {
		return nil, err
	}
	g := *s.groups.Get(id)
	fake.Patch(&g.Name, in.Name)
	fake.Patch(&g.Description, in.Description)
	fake.Patch(&g.GroupType, in.GroupType)
	return s.saveGroup(c, "group.updated", g)
}

func (s *Server) saveGroup(c *call, kind string, g group) (*scaikey.Group, error) {
	err := fake.FirstError(fake.NotBlank("name", g.Name),
		fake.OneOf("group_type", g.GroupType, scaikey.GroupTypeSecurity, scaikey.GroupTypeDistributionList))
	if err != nil {
		return nil, err
	}
	if other := s.groupNames[tenantName{g.TenantID, g.Name}]; other != nil && other.ID != g.ID {
		return nil, conflict("A group of the tenant has this name already")
	}
	s.emit(c, event{
		kind:     kind,
		id:       g.ID,
		tenantID: g.TenantID,
		data:     fake.Object{"name": g.Name, "description": g.Description, "group_type": g.GroupType},
	})
	return &s.putGroup(g).Group, nil
}

func (s *Server) deleteGroup(c *call, id string) error {
	if _, err := s.getGroup(c, id); err != nil {
		return err
	}
	s.removeGroup(c, s.groups.Get(id))
	return nil
}

func (s *Server) removeGroup(c *call, g *group) {
	s.dropGroup(g)
	s.emit(c, event{kind: "group.deleted", id: g.ID, tenantID: g.TenantID})
}

func (s *Server) listGroupMembers(
	c *call, id string, q scaikey.ListGroupMembersParams,
) (*fake.Page[scaikey.GroupMember], error) {
	g, err := s.getGroup(c, id)
	if err != nil {
		return nil, err
	}
	ids, err := pageOf(s.nesting.Members[id], q.Page, q.PerPage)
	if err != nil {
		return nil, err
	}
	members := &fake.Page[scaikey.GroupMember]{Paging: ids.Paging}
	for _, memberID := range ids.Items {
		members.Items = append(members.Items, *s.member(g, memberID))
	}
	return members, nil
}

// member describes a user or group of the same tenant as g, or is nil.
func (s *Server) member(g *scaikey.Group, id string) *scaikey.GroupMember {
	if u := s.users.Get(id); u != nil && u.TenantID == g.TenantID {
		return &scaikey.GroupMember{
			MemberID:    id,
			MemberType:  scaikey.MemberTypeUser,
			Email:       u.Email,
			DisplayName: u.DisplayName,
			Status:      u.Status,
		}
	}
	if inner := s.groups.Get(id); inner != nil && inner.TenantID == g.TenantID {
		return &scaikey.GroupMember{MemberID: id, MemberType: scaikey.MemberTypeGroup, DisplayName: inner.Name}
	}
	return nil
}

func (s *Server) addGroupMember(c *call, id string, in scaikey.AddGroupMemberRequest) (*scaikey.GroupMember, error) {
	g, err := s.getGroup(c, id)
	if err != nil {
		return nil, err
	}
	member := s.member(g, in.MemberID)
	switch {
	case member == nil:
		return nil, notFound("Member")
	case in.MemberID == id || slices.Contains(s.nesting.GroupsOf(id), in.MemberID):
		return nil, conflict("The group would become a member of itself")
	}
	if !s.nesting.Join(id, in.MemberID) {
		return nil, conflict("The member is in the group already")
	}
	s.emitMembership(c, "group.member_added", g, member)
	return member, nil
}

func (s *Server) removeGroupMember(c *call, id, memberID string) error {
	g, err := s.getGroup(c, id)
	if err != nil {
		return err
	}
	if !s.nesting.Leave(id, memberID) {
		return notFound("Member")
	}
	s.emitMembership(c, "group.member_removed", g, s.member(g, memberID))
	return nil
}

func (s *Server) emitMembership(c *call, kind string, g *scaikey.Group, m *scaikey.GroupMember) {
	data := fake.Object{"group_id": g.ID, "member_id": m.MemberID, "member_type": m.MemberType}
	if m.MemberType == scaikey.MemberTypeUser {
		data["user_id"] = m.MemberID
	}
	s.emit(c, event{kind: kind, id: g.ID, tenantID: g.TenantID, data: data})
}
