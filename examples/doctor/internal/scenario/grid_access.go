package scenario

import (
	"context"
	"net/http"
	"slices"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/doctor/internal/observe"
	"github.com/scai-go/scai/scaigrid"
)

func readGridAccess(ctx context.Context, t *T) {
	grid := t.Grid
	t.try(grid.GetAuthMe(ctx))
	if me, err := grid.GetMe(ctx); err == nil {
		self := observe.SkipOnStatus(ctx, "need the credential of a user, not of a service", http.StatusNotFound)
		t.try(grid.GetUser(self, me.ID))
		t.try(grid.ListModulePermissions(self, me.ID))
	}
	if user, ok := firstOfPage(grid.ListUsers(ctx, nil)); ok {
		t.try(grid.GetUser(ctx, user.ID))
	}
	if group, ok := firstOfPage(grid.ListGroups(ctx, nil)); ok {
		t.try(grid.GetGroup(ctx, group.ID))
	}
	if role, ok := firstOfPage(grid.ListCustomRoles(ctx, nil)); ok {
		t.try(grid.GetCustomRole(ctx, role.ID))
	}
	t.try(grid.GetAvailablePermissions(ctx))
	t.try(grid.ListRoleMappings(ctx, nil))
}

// gridSignIn begins the caller's own sign-in, which then lapses.
func gridSignIn(ctx context.Context, t *T) error {
	me, err := t.Grid.GetMe(ctx)
	if err != nil {
		return err
	}
	if me.Email == "" {
		return skipped("need the credential of a user with an email address")
	}
	t.try(t.Grid.Identify(ctx, scaigrid.IdentifyRequest{Email: me.Email}))

	ctx = observe.SkipOnStatus(ctx, "need a redirect URI that the deployment knows", http.StatusBadRequest)
	config := scaigrid.LoginConfig{Email: me.Email, TenantID: me.TenantID, RedirectURL: t.address("callback")}
	return errorOf(t.Grid.BeginLogin(ctx, config))
}

// soon is when a key expires, should it not be revoked.
func soon() scai.Time { return scai.Time{Time: time.Now().Add(24 * time.Hour)} }

func gridKeys(ctx context.Context, t *T) error {
	name := t.name("key")
	_, err := create(ctx, t, resource{
		kind:   "API key",
		name:   name,
		find:   among(t.Grid.AllAPIKeys),
		remove: t.Grid.RevokeAPIKey,
	}, t.Grid.CreateAPIKey, scaigrid.CreateAPIKeyRequest{Name: name, ExpiresAt: soon()})
	if err != nil {
		return err
	}
	t.try(t.Grid.ListAPIKeys(ctx, nil))
	return errorOf(t.Grid.ListAuditEntries(ctx, nil))
}

func gridRoles(ctx context.Context, t *T) error {
	grid := t.Grid
	name := t.name("role")
	role, err := create(ctx, t, resource{
		kind:     "custom role",
		name:     name,
		find:     among(grid.AllCustomRoles),
		remove:   grid.DeleteCustomRole,
		read:     reading(grid.GetCustomRole),
		readName: "GetCustomRole",
	}, grid.CreateCustomRole, scaigrid.CreateCustomRoleRequest{
		Name:            name,
		Slug:            name,
		CorePermissions: []string{"models:list"},
	})
	if err != nil {
		return err
	}
	t.try(grid.UpdateCustomRole(ctx, role.ID, scaigrid.UpdateCustomRoleRequest{Description: new(edited)}))
	if read, err := grid.GetCustomRole(ctx, role.ID); err == nil {
		t.checkKept("UpdateCustomRole", "description", read.Description == edited)
	}
	return errorOf(grid.ListCustomRoles(ctx, nil))
}

// gridMappings maps a group that does not exist, so nobody gains a role.
func gridMappings(ctx context.Context, t *T) error {
	grid := t.Grid
	me, err := grid.GetMe(ctx)
	if err != nil {
		return err
	}
	group := t.name("nobody")
	mapping, err := create(ctx, t, resource{
		kind:   "role mapping",
		name:   group,
		find:   among(grid.AllRoleMappings),
		remove: grid.DeleteRoleMapping,
	}, grid.CreateRoleMapping, scaigrid.CreateRoleMappingRequest{
		TenantID:     me.TenantID,
		ScaiKeyGroup: group,
		ScaiGridRole: scaigrid.RoleTenantViewer,
	})
	if err != nil {
		return err
	}
	t.try(grid.UpdateRoleMapping(ctx, mapping.ID, scaigrid.UpdateRoleMappingRequest{AutoRevoke: new(true)}))
	return errorOf(grid.ListRoleMappings(ctx, nil))
}

func gridUsers(ctx context.Context, t *T) error {
	grid := t.Grid
	me, err := grid.GetMe(ctx)
	if err != nil {
		return err
	}
	user, err := t.newUser(ctx, me.TenantID, "grid-user")
	if err != nil {
		return err
	}
	roles := scaigrid.SetUserRolesRequest{Roles: []scaigrid.Role{scaigrid.RoleTenantViewer}}
	err = onceMirrored(ctx, func(ctx context.Context) error { return errorOf(grid.SetUserRoles(ctx, user.ID, roles)) })
	if err != nil {
		return err
	}
	if read, err := grid.GetUser(ctx, user.ID); err == nil {
		t.checkKept("SetUserRoles", "roles", slices.Contains(read.Roles, scaigrid.RoleTenantViewer))
	}

	const view = "scaicore:view"
	t.note(grid.SetModulePermissions(ctx, user.ID, scaigrid.SetModulePermissionsRequest{Permissions: []string{view}}))
	if read, err := grid.ListModulePermissions(ctx, user.ID); err == nil {
		t.checkKept("SetModulePermissions", "permissions", slices.Contains(read, view))
	}
	return grid.DeleteUser(ctx, user.ID)
}
