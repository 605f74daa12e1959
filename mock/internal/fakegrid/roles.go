package fakegrid

import (
	"regexp"
	"slices"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

var slugShape = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]*$`)

func permissionsOf(role *scaigrid.CustomRole) []string {
	if role == nil {
		return nil
	}
	return slices.Concat(role.CorePermissions, role.ModulePermissions)
}

func (s *Server) getAvailablePermissions(c *call) (*scaigrid.AvailablePermissions, error) {
	return &scaigrid.AvailablePermissions{
		CorePermissions:   corePermissions,
		ModulePermissions: s.enabledPermissions(c.Caller.tenantID),
	}, nil
}

func (s *Server) listCustomRoles(c *call, q scaigrid.ListCustomRolesParams) (*fake.Page[scaigrid.CustomRole], error) {
	return page(&s.roles, q.Cursor, q.Limit, func(role *scaigrid.CustomRole) (scaigrid.CustomRole, bool) {
		return *role, role.TenantID == c.Caller.tenantID
	})
}

func (s *Server) getCustomRole(c *call, id string) (*scaigrid.CustomRole, error) {
	if role := s.roles.Get(id); role != nil && s.administers(c, role.TenantID) {
		return role, nil
	}
	return nil, notFound("Custom role")
}

func (s *Server) createCustomRole(c *call, in scaigrid.CreateCustomRoleRequest) (*scaigrid.CustomRole, error) {
	if !slugShape.MatchString(in.Slug) {
		return nil, fake.Invalid("slug", "must be made of a-z, 0-9, _ and -")
	}
	if s.roleSlugs[tenantName{c.Caller.tenantID, in.Slug}] {
		return nil, slugTaken(in.Slug)
	}
	return s.saveRole(c, scaigrid.CustomRole{
		ID:                fake.ID("role_"),
		TenantID:          c.Caller.tenantID,
		Name:              in.Name,
		Slug:              in.Slug,
		Description:       in.Description,
		CorePermissions:   in.CorePermissions,
		ModulePermissions: in.ModulePermissions,
		CreatedBy:         c.Caller.id,
		CreatedAt:         c.Now,
	})
}

func (s *Server) updateCustomRole(
	c *call, id string, in scaigrid.UpdateCustomRoleRequest,
) (*scaigrid.CustomRole, error) {
	old, err := s.getCustomRole(c, id)
	if err != nil {
		return nil, err
	}
	role := *old
	fake.Patch(&role.Name, in.Name)
	fake.Patch(&role.Description, in.Description)
	fake.PatchList(&role.CorePermissions, in.CorePermissions)
	fake.PatchList(&role.ModulePermissions, in.ModulePermissions)
	return s.saveRole(c, role)
}

func checkAvailable(field string, asked, available []string) error {
	if unknown := added(available, asked); len(unknown) > 0 {
		return fake.Invalid(field, "%q is not among the available permissions of this kind", unknown[0])
	}
	return nil
}

// saveRole lets a role keep the permissions of a module that has since been disabled.
func (s *Server) saveRole(c *call, role scaigrid.CustomRole) (*scaigrid.CustomRole, error) {
	availableModules := s.enabledPermissions(role.TenantID)
	old := s.roles.Get(role.ID)
	if old != nil {
		availableModules = append(availableModules, old.ModulePermissions...)
	}
	err := fake.FirstError(
		fake.NotBlank("name", role.Name),
		checkAvailable("core_permissions", role.CorePermissions, corePermissions),
		checkAvailable("module_permissions", role.ModulePermissions, availableModules),
		c.Caller.mayGrant(rights{permissions: added(permissionsOf(old), permissionsOf(&role))}),
	)
	if err != nil {
		return nil, err
	}
	role.CorePermissions = fake.Set(role.CorePermissions)
	role.ModulePermissions = fake.Set(role.ModulePermissions)
	role.UpdatedAt = c.Now
	c.Caller.created = role.ID
	s.roleSlugs[tenantName{role.TenantID, role.Slug}] = true
	return s.roles.Put(role.ID, role), nil
}

// deleteCustomRole leaves the id with its holders, where customRolesOf passes over it.
func (s *Server) deleteCustomRole(c *call, id string) error {
	role, err := s.getCustomRole(c, id)
	if err != nil {
		return err
	}
	delete(s.roleSlugs, tenantName{role.TenantID, role.Slug})
	s.roles.Delete(id)
	return nil
}

func (s *Server) customRolesOf(u *user) []string {
	return slices.DeleteFunc(slices.Clone(u.customRoles), func(id string) bool { return s.roles.Get(id) == nil })
}
