package fakegrid

import (
	"regexp"
	"slices"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

// user is what ScaiGrid adds to a user of the directory. The row of a deleted one
// stays, so that a later event from ScaiKey does not bring them back.
type user struct {
	id, tenantID string
	roles        []scaigrid.Role
	customRoles  []string
	modules      []string
	deleted      bool

	email string // The user's key in usersByEmail.
	keys  map[*apiKey]bool
	// kept has the mappings whose role the user keeps after leaving the group, each with
	// the revision at which they authenticated as a member.
	kept map[*mapping]int
}

// followUser keeps a user's row in step with the directory. A new user has no role.
func (s *Server) followUser(id string) {
	known, inDirectory := s.directory.Users[id]
	u := s.users.Get(id)
	switch {
	case inDirectory && u == nil:
		u = s.users.Put(id, user{id: id, tenantID: known.TenantID})
	case u == nil:
		return
	case !inDirectory:
		s.remove(u)
	}
	s.setEmail(u, known.Email)
}

func (s *Server) setEmail(u *user, email string) {
	email = strings.ToLower(email)
	if email == u.email {
		return
	}
	if u.email != "" {
		isThis := func(other *user) bool { return other == u }
		s.usersByEmail[u.email] = slices.DeleteFunc(s.usersByEmail[u.email], isThis)
	}
	u.email = email
	if email != "" {
		s.usersByEmail[email] = append(s.usersByEmail[email], u)
	}
}

func (s *Server) profile(u *user) scaigrid.User {
	known := s.directory.Users[u.id]
	return scaigrid.User{
		ID:            u.id,
		TenantID:      u.tenantID,
		Email:         known.Email,
		DisplayName:   known.DisplayName,
		Status:        scaigrid.UserStatus(strings.ToLower(string(known.Status))),
		Roles:         u.roles,
		CustomRoleIDs: s.customRolesOf(u),
	}
}

func (s *Server) getAuthMe(c *call) (*scaigrid.Me, error) { return s.getMe(c) }

func (s *Server) getMe(c *call) (*scaigrid.Me, error) {
	who := c.Caller
	me := &scaigrid.Me{ID: who.id, TenantID: who.tenantID, Status: scaigrid.UserStatusActive, Permissions: who.all()}
	if who.user != nil {
		known := s.directory.Users[who.id]
		me.Email = known.Email
		me.DisplayName = known.DisplayName
		me.Roles = fake.Set(s.rolesOf(who.user))
	}
	return me, nil
}

func (s *Server) listUsers(c *call, q scaigrid.ListUsersParams) (*fake.Page[scaigrid.User], error) {
	if err := fake.OneOf("status", q.Status, "", scaigrid.UserStatusActive, scaigrid.UserStatusSuspended); err != nil {
		return nil, err
	}
	return page(&s.users, q.Cursor, q.Limit, func(u *user) (scaigrid.User, bool) {
		if u.deleted || u.tenantID != c.Caller.tenantID {
			return scaigrid.User{}, false
		}
		profile := s.profile(u)
		return profile, fake.Is(q.Status, profile.Status)
	})
}

// readableUser finds the caller, or a user whom the caller manages.
func (s *Server) readableUser(c *call, id string) (*user, error) {
	if id != c.Caller.id && !c.Caller.has(manageUsers) {
		return nil, lacks(manageUsers)
	}
	if u := s.users.Get(id); u != nil && !u.deleted && s.administers(c, u.tenantID) {
		return u, nil
	}
	return nil, notFound("User")
}

func (s *Server) editableUser(c *call, id string) (*user, error) {
	u, err := s.readableUser(c, id)
	if err != nil {
		return nil, err
	}
	return u, c.Caller.mayChange(s.rightsOf(u))
}

func (s *Server) getUser(c *call, id string) (*scaigrid.User, error) {
	u, err := s.readableUser(c, id)
	if err != nil {
		return nil, err
	}
	return new(s.profile(u)), nil
}

func (s *Server) setUserRoles(c *call, id string, in scaigrid.SetUserRolesRequest) (*scaigrid.User, error) {
	u, err := s.editableUser(c, id)
	if err != nil {
		return nil, err
	}
	for _, role := range added(u.roles, in.Roles) {
		if err := checkRole("roles", role); err != nil {
			return nil, err
		}
		if err := c.Caller.mayGrant(builtIn[role]); err != nil {
			return nil, err
		}
	}
	for _, roleID := range added(s.customRolesOf(u), in.CustomRoleIDs) {
		role := s.roles.Get(roleID)
		if role == nil || role.TenantID != u.tenantID {
			return nil, notFound("Custom role")
		}
		if err := c.Caller.mayGrant(rights{permissions: permissionsOf(role)}); err != nil {
			return nil, err
		}
	}
	u.roles = fake.Set(in.Roles)
	u.customRoles = fake.Set(in.CustomRoleIDs)
	return new(s.profile(u)), nil
}

func (s *Server) listModulePermissions(c *call, id string) ([]string, error) {
	u, err := s.readableUser(c, id)
	if err != nil {
		return nil, err
	}
	return u.modules, nil
}

// Modules declare their own keys, so any of this shape will do. No core permission has it.
var moduleKey = regexp.MustCompile(`^scai[a-z]+(:[a-z0-9_.]+){1,2}$`)

func (s *Server) setModulePermissions(c *call, id string, in scaigrid.SetModulePermissionsRequest) error {
	u, err := s.editableUser(c, id)
	if err != nil {
		return err
	}
	granted := added(u.modules, in.Permissions)
	for _, permission := range granted {
		if !moduleKey.MatchString(permission) {
			return fake.Invalid("permissions", "%q is not a module permission such as scaicore:view", permission)
		}
		if err := checkPermissionExists(c, permission); err != nil {
			return err
		}
	}
	if err := c.Caller.mayGrant(rights{permissions: granted}); err != nil {
		return err
	}
	u.modules = fake.Set(in.Permissions)
	return nil
}

func (s *Server) deleteUser(c *call, id string) error {
	u, err := s.editableUser(c, id)
	if err != nil {
		return err
	}
	s.remove(u)
	return nil
}

func (s *Server) remove(u *user) {
	u.deleted = true
	for key := range u.keys {
		s.revoke(key)
	}
}
