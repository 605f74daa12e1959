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
	applications []string // Ids of those that are assigned to it.
}

func (s *Server) listGroups(c *call, q scaikey.ListGroupsParams) (*fake.Page[scaikey.Group], error) {
	if _, err := s.getTenant(c, q.TenantID); q.TenantID != "" && err != nil {
		return nil, err
	}
	return page(&s.groups, q.Page, q.PerPage, func(g *group) (scaikey.Group, bool) {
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
	err := cmp.Or(fake.NotBlank("name", g.Name),
		fake.OneOf("group_type", g.GroupType, scaikey.GroupTypeSecurity, scaikey.GroupTypeDistributionList))
	if err != nil {
		return nil, err
	}
	taken := s.groups.Find(func(other *group) bool {
		return other.TenantID == g.TenantID && other.Name == g.Name && other.ID != g.ID
	})
	if taken != nil {
		return nil, conflict("A group of the tenant has this name already")
	}
	s.emit(c, event{
		kind:     kind,
		id:       g.ID,
		tenantID: g.TenantID,
		data:     fake.Object{"name": g.Name, "description": g.Description, "group_type": g.GroupType},
	})
	return &s.groups.Put(g.ID, g).Group, nil
}

func (s *Server) deleteGroup(c *call, id string) error {
	g, err := s.getGroup(c, id)
	if err != nil {
		return err
	}
	s.remove(c, "group.deleted", id, g.TenantID)
	return nil
}

func (s *Server) listGroupMembers(
	c *call, id string, q scaikey.ListGroupMembersParams,
) (*fake.Page[scaikey.GroupMember], error) {
	g, err := s.getGroup(c, id)
	if err != nil {
		return nil, err
	}
	var members []scaikey.GroupMember
	for _, memberID := range s.nesting.Members[id] {
		members = append(members, *s.member(g, memberID))
	}
	return pageOf(members, q.Page, q.PerPage)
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
	at, present := slices.BinarySearch(s.nesting.Members[id], in.MemberID)
	switch {
	case member == nil:
		return nil, notFound("Member")
	case present:
		return nil, conflict("The member is in the group already")
	case in.MemberID == id || slices.Contains(s.nesting.GroupsOf(id), in.MemberID):
		return nil, conflict("The group would become a member of itself")
	}
	s.nesting.Members[id] = slices.Insert(s.nesting.Members[id], at, in.MemberID)
	s.emitMembership(c, "group.member_added", g, member)
	return member, nil
}

func (s *Server) removeGroupMember(c *call, id, memberID string) error {
	g, err := s.getGroup(c, id)
	if err != nil {
		return err
	}
	at, present := slices.BinarySearch(s.nesting.Members[id], memberID)
	if !present {
		return notFound("Member")
	}
	s.nesting.Members[id] = slices.Delete(s.nesting.Members[id], at, at+1)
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
