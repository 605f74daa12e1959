package fakeflow

import (
	"net/http"
	"slices"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaikey"
)

// user is a row of the mirror. It outlives the user, and keeps the role.
type user struct {
	scaikey.User
	syncedAt, deletedAt scai.Time
	// gone tells a real deletion from being missed by a member walk.
	gone bool

	// A grant and a group are kept apart, so that leaving the group spares the grant.
	granted      scaiflow.Role
	grantedBy    scaiflow.RoleSource
	inAdminGroup bool
}

func (u *user) role() (scaiflow.Role, scaiflow.RoleSource) {
	if u.inAdminGroup && u.granted != scaiflow.RoleSuperAdmin {
		return scaiflow.RoleSuperAdmin, scaiflow.RoleSourceGroup
	}
	return u.granted, u.grantedBy
}

func (u *user) isSuperAdmin() bool {
	role, _ := u.role()
	return role == scaiflow.RoleSuperAdmin && !u.gone
}

func (s *Server) grantRole(u *user, role scaiflow.Role, source scaiflow.RoleSource) {
	u.granted = role
	u.grantedBy = source
	s.admins.update(u)
}

// mayBootstrap lets a ScaiKey admin run the sync that makes them the first super admin.
func (s *Server) mayBootstrap(c *call) bool {
	if c.Name != "SyncDirectory" || s.admins.everExisted || c.Claims.Role == "" {
		return false
	}
	return slices.ContainsFunc(c.Claims.Scopes(), func(scope string) bool {
		return scope == "admin" || scope == "admin:read" || scope == "admin:write"
	})
}

func (s *Server) listUsers(c *call) ([]scaiflow.User, error) { return s.listTenantUsers(c) }

func (s *Server) listTenantUsers(c *call) ([]scaiflow.User, error) {
	return fake.Select(&s.users, func(u *user) (scaiflow.User, bool) {
		role, source := u.role()
		return scaiflow.User{
			ID:              u.ID,
			TenantID:        u.TenantID,
			Email:           u.Email,
			DisplayName:     u.DisplayName,
			Status:          string(u.Status),
			AdminRole:       orNull(role),
			AdminRoleSource: orNull(source),
			DeletedAt:       u.deletedAt,
			LastSyncedAt:    u.syncedAt,
		}, c.Caller.reaches(u.TenantID)
	}), nil
}

func (s *Server) setUserRole(c *call, userID string, in scaiflow.SetUserRoleRequest) error {
	var sent struct {
		Source scaiflow.RoleSource `json:"source,omitzero"`
	}
	if err := c.BindJSON(&sent); err != nil {
		return err
	}
	if err := fake.OneOf("source", sent.Source, "", scaiflow.RoleSourceManual); err != nil {
		return err
	}
	if err := fake.OneOf("role", in.Role, scaiflow.RoleTenantAdmin, scaiflow.RoleSuperAdmin); err != nil {
		return err
	}
	return s.changeRole(c.Caller, userID, in.Role, scaiflow.RoleSourceManual)
}

func (s *Server) deleteUserRole(c *call, userID string) error {
	return s.changeRole(c.Caller, userID, "", "")
}

func (s *Server) changeRole(who *caller, userID string, role scaiflow.Role, source scaiflow.RoleSource) error {
	u := s.users.Get(userID)
	switch {
	case u == nil || u.gone || !who.reaches(u.TenantID):
		return notFound("User")
	case !who.isSuperAdmin() && (role == scaiflow.RoleSuperAdmin || u.isSuperAdmin()):
		return forbidden("super_admin is required to grant that role, or to change the role of a super admin")
	case role == "" && u.granted == "" && u.inAdminGroup:
		return fake.Errorf(http.StatusConflict, "", "The role comes from a group; take the user out of it in ScaiKey")
	case role != scaiflow.RoleSuperAdmin && u.isSuperAdmin() && !u.inAdminGroup && len(s.admins.all) == 1:
		return fake.Errorf(http.StatusConflict, "", "This is the last super admin; grant the role to another user first")
	}
	s.grantRole(u, role, source)
	return nil
}
