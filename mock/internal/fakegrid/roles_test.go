package fakegrid_test

import (
	"slices"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
)

func devsAre(role scaigrid.Role, autoRevoke bool) scaigrid.CreateRoleMappingRequest {
	return scaigrid.CreateRoleMappingRequest{
		ScaiKeyGroup: "devs",
		ScaiGridRole: role,
		TenantID:     "tnt_acme",
		AutoRevoke:   autoRevoke,
	}
}

func TestLeavingAGroupTakesItsRoleOnlyWithAutoRevoke(t *testing.T) {
	for autoRevoke, afterLeaving := range map[bool][]scaigrid.Role{
		true:  {"tenant_user"},
		false: {"tenant_admin", "tenant_user"},
	} {
		p := start(t)
		alice, bob, ctx := p.Grid("usr_alice"), p.Grid("usr_bob"), t.Context()
		mapping := expect.Call(alice.CreateRoleMapping(ctx, devsAre("tenant_admin", autoRevoke))).OK(t)
		expect.Call(bob.ListUsers(ctx, nil)).OK(t)
		expect.Equal(t, expect.Call(bob.GetUser(ctx, "usr_bob")).OK(t).Roles, []scaigrid.Role{"tenant_user"})

		expect.OK(t, p.Key("usr_alice").RemoveGroupMember(ctx, "grp_devs", "usr_bob"))
		unchanged := scaigrid.UpdateRoleMappingRequest{AutoRevoke: &autoRevoke}
		expect.Call(alice.UpdateRoleMapping(ctx, mapping.ID, unchanged)).OK(t)
		expect.Equal(t, me(t, bob).Roles, afterLeaving)

		expect.OK(t, alice.DeleteRoleMapping(ctx, mapping.ID))
		expect.Call(bob.ListUsers(ctx, nil)).Refused(t, 403, denied)
	}
}

func TestChangingAMappingShowsAtOnce(t *testing.T) {
	p := start(t)
	alice := p.Grid("usr_alice")
	bob := p.Grid("usr_bob")
	key := p.Key("usr_alice")
	ctx := t.Context()
	id := expect.Call(alice.CreateRoleMapping(ctx, devsAre("tenant_admin", false))).OK(t).ID
	update := func(change scaigrid.UpdateRoleMappingRequest, want ...scaigrid.Role) {
		t.Helper()
		mapping := expect.Call(alice.UpdateRoleMapping(ctx, id, change)).OK(t)
		expect.Equal(t, expect.All(alice.AllRoleMappings(ctx, nil)).OK(t), []scaigrid.RoleMapping{*mapping})
		expect.Equal(t, me(t, bob).Roles, want)
	}
	update(scaigrid.UpdateRoleMappingRequest{ScaiGridRole: new(scaigrid.RoleTenantViewer)}, "tenant_user", "tenant_viewer")
	update(scaigrid.UpdateRoleMappingRequest{ScaiKeyGroup: new("staff")}, "tenant_user")

	staff := expect.Call(key.CreateGroup(ctx, scaikey.CreateGroupRequest{Name: "staff"})).OK(t)
	expect.Call(key.AddGroupMember(ctx, staff.ID, scaikey.AddGroupMemberRequest{MemberID: "grp_devs"})).OK(t)
	update(scaigrid.UpdateRoleMappingRequest{}, "tenant_user", "tenant_viewer")
	expect.OK(t, key.DeleteGroup(ctx, staff.ID))
	update(scaigrid.UpdateRoleMappingRequest{AutoRevoke: new(true)}, "tenant_user")
}

func TestAMappingNeverReachesFurtherThanItsMaker(t *testing.T) {
	p := start(t)
	alice, dave, ctx := p.Grid("usr_alice"), p.Grid("usr_dave"), t.Context()
	expect.Call(p.Grid("usr_bob").CreateRoleMapping(ctx, devsAre("tenant_viewer", true))).Refused(t, 403, denied)
	expect.Call(alice.CreateRoleMapping(ctx, devsAre("super_admin", true))).Refused(t, 403, denied)
	expect.Call(alice.CreateRoleMapping(ctx, devsAre("owner", true))).Refused(t, 422, invalid)
	expect.Call(dave.CreateRoleMapping(ctx, devsAre("tenant_admin", true))).Refused(t, 404, "TENANT_NOT_FOUND")

	namesake := devsAre("tenant_admin", true)
	namesake.TenantID = "tnt_globex"
	expect.Call(dave.CreateRoleMapping(ctx, namesake)).OK(t)
	expect.Equal(t, me(t, p.Grid("usr_bob")).Roles, []scaigrid.Role{"tenant_user"})
	expect.Equal(t, len(expect.All(alice.AllRoleMappings(ctx, nil)).OK(t)), 0)

	own := expect.Call(alice.CreateRoleMapping(ctx, devsAre("tenant_viewer", true))).OK(t)
	expect.Call(alice.CreateRoleMapping(ctx, devsAre("tenant_viewer", false))).Refused(t, 409, "CONFLICT")
	raise := scaigrid.UpdateRoleMappingRequest{ScaiGridRole: new(scaigrid.RolePartnerAdmin)}
	expect.Call(alice.UpdateRoleMapping(ctx, own.ID, raise)).Refused(t, 403, denied)
	expect.Refused(t, dave.DeleteRoleMapping(ctx, own.ID), 404, "ROLE_MAPPING_NOT_FOUND")

	for _, role := range []scaigrid.Role{"super_admin", "partner_viewer"} {
		above := expect.Call(p.Grid("usr_root").CreateRoleMapping(ctx, devsAre(role, true))).OK(t)
		takeOver := scaigrid.UpdateRoleMappingRequest{ScaiKeyGroup: new("mine")}
		expect.Call(alice.UpdateRoleMapping(ctx, above.ID, takeOver)).Refused(t, 403, denied)
	}
}

func customRole(slug string, core ...string) scaigrid.CreateCustomRoleRequest {
	return scaigrid.CreateCustomRoleRequest{
		Name:            "Analytics Team",
		Slug:            slug,
		Description:     "Reads usage",
		CorePermissions: core,
	}
}

func holding(roleID string) scaigrid.SetUserRolesRequest {
	return scaigrid.SetUserRolesRequest{CustomRoleIDs: []string{roleID}}
}

func TestACustomRoleFromCreationToDeletion(t *testing.T) {
	p := start(t)
	alice, carol, ctx := p.Grid("usr_alice"), p.Grid("usr_carol"), t.Context()
	available := expect.Call(alice.GetAvailablePermissions(ctx)).OK(t)
	expect.Equal(t, len(available.CorePermissions), 15)
	expect.Equal(t, slices.Contains(available.ModulePermissions, "scaicore:view"), true)

	analytics := customRole("analytics", "accounting:view_tenant", "models:list")
	role := expect.Call(alice.CreateCustomRole(ctx, analytics)).OK(t)
	expect.Equal(t, role.CreatedBy+" "+role.TenantID, "usr_alice tnt_acme")
	expect.Equal(t, expect.Call(alice.GetCustomRole(ctx, role.ID)).OK(t), role)
	expect.Equal(t, expect.All(alice.AllCustomRoles(ctx, nil)).OK(t), []scaigrid.CustomRole{*role})
	expect.Call(alice.SetUserRoles(ctx, "usr_carol", holding(role.ID))).OK(t)
	expect.Equal(t, me(t, carol).Permissions, []string{"accounting:view_tenant", "models:list"})

	rename := scaigrid.UpdateCustomRoleRequest{Name: new("Cores"), ModulePermissions: []string{"scaicore:view"}}
	role = expect.Call(alice.UpdateCustomRole(ctx, role.ID, rename)).OK(t)
	expect.Equal(t, role.Name+", "+role.Description, "Cores, Reads usage")
	expect.Equal(t, me(t, carol).Permissions, []string{"accounting:view_tenant", "models:list", "scaicore:view"})
	empty := scaigrid.UpdateCustomRoleRequest{Description: new(""), CorePermissions: []string{}}
	role = expect.Call(alice.UpdateCustomRole(ctx, role.ID, empty)).OK(t)
	expect.Equal(t, role.Description, "")
	expect.Equal(t, me(t, carol).Permissions, []string{"scaicore:view"})

	expect.OK(t, alice.DeleteCustomRole(ctx, role.ID))
	expect.Equal(t, me(t, carol).Permissions, []string{})
	expect.Equal(t, expect.Call(carol.GetUser(ctx, "usr_carol")).OK(t).CustomRoleIDs, []string{})
}

func TestACustomRoleNeverReachesFurtherThanItsMaker(t *testing.T) {
	p := start(t)
	alice := p.Grid("usr_alice")
	carol := p.Grid("usr_carol")
	dave := p.Grid("usr_dave")
	ctx := t.Context()
	expect.Call(alice.CreateCustomRole(ctx, customRole("a", "models:manage"))).Refused(t, 403, denied)
	expect.Call(alice.CreateCustomRole(ctx, customRole("a", "models:eat"))).Refused(t, 422, invalid)
	expect.Call(alice.CreateCustomRole(ctx, customRole("A b"))).Refused(t, 422, invalid)
	helpdesk := expect.Call(alice.CreateCustomRole(ctx, customRole("helpdesk", "users:manage"))).OK(t)
	expect.Call(alice.CreateCustomRole(ctx, customRole("helpdesk"))).Refused(t, 409, "SLUG_CONFLICT")
	expect.Call(dave.GetCustomRole(ctx, helpdesk.ID)).Refused(t, 404, "CUSTOM_ROLE_NOT_FOUND")
	expect.Call(dave.SetUserRoles(ctx, "usr_dave", holding(helpdesk.ID))).Refused(t, 404, "CUSTOM_ROLE_NOT_FOUND")
	expect.Call(dave.CreateCustomRole(ctx, customRole("helpdesk"))).OK(t)

	// users:manage alone is no way up.
	chatter := expect.Call(alice.CreateCustomRole(ctx, customRole("chatter", "models:use"))).OK(t)
	expect.Call(alice.SetUserRoles(ctx, "usr_carol", holding(helpdesk.ID))).OK(t)
	expect.Call(carol.SetUserRoles(ctx, "usr_carol", roles("tenant_user"))).Refused(t, 403, denied)
	expect.Call(carol.SetUserRoles(ctx, "usr_carol", holding(chatter.ID))).Refused(t, 403, denied)
	widen := scaigrid.UpdateCustomRoleRequest{CorePermissions: []string{"models:use"}}
	expect.Call(carol.UpdateCustomRole(ctx, helpdesk.ID, widen)).Refused(t, 403, denied)
	selfGrant := scaigrid.SetModulePermissionsRequest{Permissions: []string{"scaicore:admin"}}
	expect.Refused(t, carol.SetModulePermissions(ctx, "usr_carol", selfGrant), 403, denied)
	expect.Refused(t, carol.DeleteUser(ctx, "usr_alice"), 403, denied)
	expect.OK(t, carol.DeleteUser(ctx, "usr_bob"))
}
