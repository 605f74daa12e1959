package fakesend

import (
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

const roleKind = "A role"

var allPermissions = []scaisend.Permission{
	"mail.send", "mail.schedule", "mail.cancel", "templates.read", "templates.write", "templates.delete",
	"suppressions.read", "suppressions.write", "stats.read", "stats.export", "webhooks.read", "webhooks.write",
	"domains.read", "domains.write", "admin.api_keys", "admin.users", "admin.settings",
}

var defaultRoles = []scaisend.Role{
	{Name: "admin", Permissions: allPermissions},
	{Name: "developer", Permissions: []scaisend.Permission{
		"mail.send", "mail.schedule", "templates.read", "stats.read", "webhooks.read",
	}},
	{Name: "viewer", Permissions: []scaisend.Permission{"templates.read", "suppressions.read", "stats.read"}},
}

func defaultRoleID(name string) string { return "role_" + name }

// grant gives a role to a user or a group. Doing so twice changes nothing.
func (t *tenant) grant(holderID, roleID string) {
	t.grants[holderID] = fake.Set(append(t.grants[holderID], roleID))
}

// rightsOf unites the roles of a user and their groups.
func (t *tenant) rightsOf(holderIDs []string) (roles []string, permissions []scaisend.Permission) {
	for _, holderID := range holderIDs {
		for _, roleID := range t.grants[holderID] {
			role := t.roles.Get(roleID)
			roles = append(roles, role.Name)
			permissions = append(permissions, role.Permissions...)
		}
	}
	return fake.Set(roles), fake.Set(permissions)
}

func checkPermissions(field string, permissions []scaisend.Permission) error {
	return checkEach(field, permissions, func(field string, p scaisend.Permission) error {
		return fake.OneOf(field, p, allPermissions...)
	})
}

func (s *Server) listPermissions(_ *call, q scaisend.ListPermissionsParams) ([]scaisend.PermissionEntry, error) {
	var entries []scaisend.PermissionEntry
	for _, permission := range allPermissions {
		category, action, _ := strings.Cut(string(permission), ".")
		if fake.Is(q.Category, category) {
			id := "perm_" + category + "_" + action
			entries = append(entries, scaisend.PermissionEntry{ID: id, Name: permission, Category: category})
		}
	}
	return entries, nil
}

func (s *Server) listRoles(c *call, q scaisend.ListRolesParams) ([]scaisend.Role, error) {
	return fake.Select(&c.Caller.tenant.roles, func(stored *scaisend.Role) (scaisend.Role, bool) {
		role := *stored
		if q.IncludePermissions == nil || !*q.IncludePermissions {
			role.Permissions = nil
		}
		return role, true
	}), nil
}

func (s *Server) createRole(c *call, in scaisend.CreateRoleRequest) (*scaisend.Role, error) {
	if err := checkPermissions("permissions", in.Permissions); err != nil {
		return nil, err
	}
	t := c.Caller.tenant
	if err := t.claimName(roleKind, in.Name); err != nil {
		return nil, err
	}
	role := scaisend.Role{
		ID:          fake.ID("role_"),
		Name:        in.Name,
		Description: in.Description,
		Permissions: fake.Set(in.Permissions),
	}
	return t.roles.Put(role.ID, role), nil
}

// assignRole takes a user of any tenant, since that is how one joins a second.
func (s *Server) assignRole(c *call, userID, roleID string) error {
	if _, exists := s.mirror.Users[userID]; !exists {
		return notFound("User", userID)
	}
	return c.Caller.tenant.grantExisting(userID, roleID)
}

func (s *Server) createGroupMapping(c *call, in scaisend.CreateGroupMappingRequest) error {
	if s.mirror.Groups[in.GroupID].TenantID != c.Caller.tenant.id {
		return notFound("Group", in.GroupID)
	}
	return c.Caller.tenant.grantExisting(in.GroupID, in.RoleID)
}

func (t *tenant) grantExisting(holderID, roleID string) error {
	if _, err := find(&t.roles, "Role", roleID); err != nil {
		return err
	}
	t.grant(holderID, roleID)
	return nil
}
