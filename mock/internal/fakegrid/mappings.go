package fakegrid

import (
	"net/http"
	"slices"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

type mapping struct {
	scaigrid.RoleMapping
	// revision rises when the mapping is changed or deleted, so that its keepers lose the role.
	revision int
}

func (m *mapping) group() tenantName { return tenantName{m.TenantID, m.ScaiKeyGroup} }

// mappingsOf returns the mappings that give a user a role. One may come twice.
func (s *Server) mappingsOf(u *user) []*mapping {
	if s.mappings.Len() == 0 {
		return nil
	}
	var held []*mapping
	for m, revision := range u.kept {
		if m.revision == revision {
			held = append(held, m)
		} else {
			delete(u.kept, m)
		}
	}
	for _, id := range s.directory.GroupsOf(u.id) {
		held = append(held, s.mappingsByGroup[tenantName{u.tenantID, id}]...)
		held = append(held, s.mappingsByGroup[tenantName{u.tenantID, s.directory.Groups[id].Name}]...)
	}
	return held
}

// joinMappings lets a user who authenticates keep the roles that are not revoked by themselves.
func (s *Server) joinMappings(u *user) {
	for _, m := range s.mappingsOf(u) {
		if m.AutoRevoke {
			continue
		}
		if u.kept == nil {
			u.kept = map[*mapping]int{}
		}
		u.kept[m] = m.revision
	}
}

func (s *Server) listRoleMappings(
	c *call, q scaigrid.ListRoleMappingsParams,
) (*fake.Page[scaigrid.RoleMapping], error) {
	return page(&s.mappings, q.Cursor, q.Limit, func(m *mapping) (scaigrid.RoleMapping, bool) {
		return m.RoleMapping, m.TenantID == c.Caller.tenantID
	})
}

func (s *Server) createRoleMapping(c *call, in scaigrid.CreateRoleMappingRequest) (*scaigrid.RoleMapping, error) {
	if err := fake.NotBlank("tenant_id", in.TenantID); err != nil {
		return nil, err
	}
	if _, exists := s.directory.Tenants[in.TenantID]; !exists || !s.administers(c, in.TenantID) {
		return nil, notFound("Tenant")
	}
	return s.saveMapping(c, scaigrid.RoleMapping{
		ID:           fake.ID("mapping_"),
		TenantID:     in.TenantID,
		ScaiKeyGroup: in.ScaiKeyGroup,
		ScaiGridRole: in.ScaiGridRole,
		AutoRevoke:   in.AutoRevoke,
	})
}

func (s *Server) editableMapping(c *call, id string) (*mapping, error) {
	m := s.mappings.Get(id)
	if m == nil || !s.administers(c, m.TenantID) {
		return nil, notFound("Role mapping")
	}
	return m, c.Caller.mayChange(builtIn[m.ScaiGridRole])
}

func (s *Server) updateRoleMapping(
	c *call, id string, in scaigrid.UpdateRoleMappingRequest,
) (*scaigrid.RoleMapping, error) {
	old, err := s.editableMapping(c, id)
	if err != nil {
		return nil, err
	}
	m := old.RoleMapping
	fake.Patch(&m.ScaiKeyGroup, in.ScaiKeyGroup)
	fake.Patch(&m.ScaiGridRole, in.ScaiGridRole)
	fake.Patch(&m.AutoRevoke, in.AutoRevoke)
	if m == old.RoleMapping {
		return &m, nil
	}
	return s.saveMapping(c, m)
}

// saveMapping forgets the keepers: a changed mapping is for present members only.
func (s *Server) saveMapping(c *call, fields scaigrid.RoleMapping) (*scaigrid.RoleMapping, error) {
	next := mapping{RoleMapping: fields}
	err := fake.FirstError(
		fake.NotBlank("scaikey_group", next.ScaiKeyGroup),
		checkRole("scaigrid_role", next.ScaiGridRole),
		c.Caller.mayGrant(builtIn[next.ScaiGridRole]),
	)
	if err != nil {
		return nil, err
	}
	for _, other := range s.mappingsByGroup[next.group()] {
		if other.ID != next.ID && other.ScaiGridRole == next.ScaiGridRole {
			return nil, fake.Errorf(http.StatusConflict, "", "%s already maps this group to this role", other.ID)
		}
	}
	if old := s.mappings.Get(next.ID); old != nil {
		s.withdraw(old)
		next.revision = old.revision
	}
	m := s.mappings.Put(next.ID, next)
	s.mappingsByGroup[m.group()] = append(s.mappingsByGroup[m.group()], m)
	c.Caller.created = m.ID
	return &m.RoleMapping, nil
}

// withdraw takes a mapping's role from all who hold it that way.
func (s *Server) withdraw(m *mapping) {
	m.revision++
	isThis := func(other *mapping) bool { return other == m }
	s.mappingsByGroup[m.group()] = slices.DeleteFunc(s.mappingsByGroup[m.group()], isThis)
}

func (s *Server) deleteRoleMapping(c *call, id string) error {
	m, err := s.editableMapping(c, id)
	if err != nil {
		return err
	}
	s.withdraw(m)
	s.mappings.Delete(id)
	return nil
}
