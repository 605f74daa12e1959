package fakeflow_test

import (
	"net/http"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaiflow"
)

// standing is a user's role and its source, or "".
func standing(t *testing.T, admin *scaiflow.Client, userID string) string {
	t.Helper()
	if u := row(t, admin, userID); u.AdminRole != nil {
		return string(*u.AdminRole) + " " + string(*u.AdminRoleSource)
	}
	return ""
}

func TestAdminsSeeTheirTenantAndSuperAdminsAll(t *testing.T) {
	p, ctx := start(t), t.Context()
	save(t, p.Flow("usr_bob"), nightly("Acme's"))
	save(t, p.Flow("usr_dave"), nightly("Globex's"))
	for admin, want := range map[string][3]int{"usr_root": {6, 2, 2}, "usr_alice": {4, 1, 1}, "usr_dave": {1, 1, 1}} {
		c := p.Flow(admin)
		expect.Equal(t, [3]int{
			len(expect.Call(c.ListTenantUsers(ctx)).OK(t)),
			len(expect.Call(c.ListTenantFlows(ctx)).OK(t)),
			expect.Call(c.ListFlows(ctx, nil)).OK(t).Total,
		}, want)
	}
}

func TestManualGrants(t *testing.T) {
	p, ctx := start(t), t.Context()
	root, alice, bob := p.Flow("usr_root"), p.Flow("usr_alice"), p.Flow("usr_bob")
	tenantAdmin := scaiflow.SetUserRoleRequest{Role: scaiflow.RoleTenantAdmin}
	superAdmin := scaiflow.SetUserRoleRequest{Role: scaiflow.RoleSuperAdmin}
	expect.Refused(t, alice.SetUserRole(ctx, "usr_alice", superAdmin), http.StatusForbidden, "")
	owner := scaiflow.SetUserRoleRequest{Role: "owner"}
	expect.Refused(t, root.SetUserRole(ctx, "usr_bob", owner), http.StatusUnprocessableEntity, "")
	expect.Refused(t, root.SetUserRole(ctx, "usr_root", tenantAdmin), http.StatusConflict, "")
	expect.Refused(t, root.DeleteUserRole(ctx, "usr_root"), http.StatusConflict, "")

	expect.OK(t, alice.SetUserRole(ctx, "usr_bob", tenantAdmin))
	expect.Equal(t, standing(t, bob, "usr_bob"), "tenant_admin manual")
	expect.OK(t, alice.DeleteUserRole(ctx, "usr_bob"))
	expect.Call(bob.ListTenantUsers(ctx)).Refused(t, http.StatusForbidden, "")

	const path = "/api/v1/admin/users/usr_bob/role"
	byGroup := map[string]string{"role": "super_admin", "source": "group"}
	expect.Refused(t, root.Do(ctx, http.MethodPost, path, byGroup, nil), http.StatusUnprocessableEntity, "")
	expect.OK(t, root.Do(ctx, http.MethodPost, path, map[string]string{"role": "super_admin", "source": "manual"}, nil))
	expect.Equal(t, expect.Call(bob.SyncDirectory(ctx)).OK(t).SuperAdminCount, 2)
	expect.Equal(t, standing(t, root, "usr_bob"), "super_admin manual")
	expect.Refused(t, alice.SetUserRole(ctx, "usr_bob", tenantAdmin), http.StatusForbidden, "")
	expect.Refused(t, alice.DeleteUserRole(ctx, "usr_bob"), http.StatusForbidden, "")
	expect.OK(t, bob.DeleteUserRole(ctx, "usr_root"))
}

func TestSuperAdminGroups(t *testing.T) {
	for _, idOrName := range []string{"grp_devs", "devs"} {
		p, ctx := start(t, func(w *world.World) { w.Flow.SuperAdminGroups = []string{"grp_none", idOrName} }), t.Context()
		key, root := p.Key("usr_alice"), p.Flow("usr_root")
		expect.Equal(t, standing(t, root, "usr_bob"), "super_admin group")
		expect.Refused(t, root.DeleteUserRole(ctx, "usr_bob"), http.StatusConflict, "")

		join(t, key, "grp_devs", "usr_alice")
		expect.Equal(t, standing(t, root, "usr_alice"), "super_admin group")
		expect.OK(t, key.RemoveGroupMember(ctx, "grp_devs", "usr_alice"))
		expect.Equal(t, standing(t, root, "usr_alice"), "tenant_admin manual")

		join(t, key, "grp_devs", "usr_acme_bot")
		expect.OK(t, root.SetUserRole(ctx, "usr_acme_bot", scaiflow.SetUserRoleRequest{Role: scaiflow.RoleSuperAdmin}))
		p.HoldWebhooks()
		join(t, key, "grp_devs", "usr_carol")
		expect.OK(t, key.RemoveGroupMember(ctx, "grp_devs", "usr_bob"))
		expect.OK(t, key.RemoveGroupMember(ctx, "grp_devs", "usr_acme_bot"))
		result := expect.Call(root.SyncDirectory(ctx)).OK(t)
		counts := []int{result.SuperAdminsGroupPromoted, result.SuperAdminsGroupDemoted, result.SuperAdminCount}
		expect.Equal(t, counts, []int{1, 1, 3})
		expect.Equal(t, each([]string{"usr_carol", "usr_bob", "usr_acme_bot"}, func(id string) string {
			return standing(t, root, id)
		}),
			[]string{"super_admin group", "", "super_admin manual"})
	}
}

func TestTheFirstAdminToSyncBecomesSuperAdmin(t *testing.T) {
	p, ctx := start(t, func(w *world.World) { w.Users[0].FlowRole = new(world.Role("")) }), t.Context()
	root := p.Flow("usr_root")
	for _, unfit := range []mock.TokenSpec{
		{UserID: "usr_bob", Scopes: []string{"admin"}},
		{UserID: "usr_root", Scopes: []string{"openid"}},
	} {
		expect.Call(withToken(t, p, expect.Call(p.Mint(unfit)).OK(t)).SyncDirectory(ctx)).Refused(t, http.StatusForbidden, "")
	}
	expect.Call(root.ListUsers(ctx)).Refused(t, http.StatusForbidden, "")
	expect.Equal(t, expect.Call(root.SyncDirectory(ctx)).OK(t).SuperAdminCount, 1)
	expect.Equal(t, expect.Call(root.SyncDirectory(ctx)).OK(t).SuperAdminCount, 1)
	expect.Equal(t, standing(t, root, "usr_root"), "super_admin bootstrap")
	expect.Call(p.Flow("usr_alice").SyncDirectory(ctx)).Refused(t, http.StatusForbidden, "")
}
