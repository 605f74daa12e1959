package fakekey_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaikey"
)

func TestReach(t *testing.T) {
	w := world.Default()
	w.Partners = append(w.Partners, world.Partner{ID: "prt_other"})
	w.Tenants = append(w.Tenants, world.Tenant{ID: "tnt_far", Partner: "prt_other"})
	w.Users = append(w.Users, world.User{ID: "usr_pat", Tenant: "tnt_acme", Admin: world.PartnerAdmin})
	p, ctx := contract.Start(t, mock.WithWorld(w)), t.Context()
	for user, want := range map[string][]string{
		"usr_root":  {"tnt_platform", "tnt_acme", "tnt_globex", "tnt_far"},
		"usr_pat":   {"tnt_platform", "tnt_acme", "tnt_globex"},
		"usr_alice": {"tnt_acme"},
	} {
		tenants := expect.All(p.Key(user).AllTenants(ctx, nil)).OK(t)
		expect.Equal(t, ids(tenants, func(t scaikey.Tenant) string { return t.ID }), want)
	}
	expect.Call(p.Key("usr_bob").ListUsers(ctx, nil)).Refused(t, 403, "")
	expect.Call(p.Key("usr_pat").ListPartners(ctx, nil)).Refused(t, 403, "")
	expect.Call(p.Key("usr_pat").GetTenant(ctx, "tnt_far")).Refused(t, 404, "")
	expect.Call(p.Key("usr_dave").GetUser(ctx, "usr_bob")).Refused(t, 404, "")
	expect.Call(p.Key("usr_dave").CreateGroup(ctx, scaikey.CreateGroupRequest{
		Name:     "x",
		TenantID: "tnt_acme",
	})).Refused(t, 404, "")
	expect.Refused(t, p.Key("usr_alice").DeleteUser(ctx, "usr_pat"), 403, "")
}

func TestPartnersAndTenants(t *testing.T) {
	p, ctx := contract.Start(t), t.Context()
	root := p.Key("usr_root")
	partner := expect.Call(root.CreatePartner(ctx, scaikey.CreatePartnerRequest{
		Name:       "Initech",
		Slug:       "initech",
		MaxTenants: 1,
	})).OK(t)
	expect.Call(root.CreatePartner(ctx, scaikey.CreatePartnerRequest{
		Name: "Twin",
		Slug: "initech",
	})).Refused(t, 409, "")
	create := func(slug string) expect.Result[*scaikey.Tenant] {
		return expect.Call(root.CreateTenant(ctx, scaikey.CreateTenantRequest{
			Name:      slug,
			Slug:      slug,
			PartnerID: partner.ID,
		}))
	}
	expect.Equal(t, create("Not a slug").Refused(t, 422, "").Problems[0].Field, "slug")
	create("acme").Refused(t, 409, "")
	tenant := create("one").OK(t)
	create("two").Refused(t, 409, "")

	expect.Call(root.UpdatePartner(ctx, partner.ID, scaikey.UpdatePartnerRequest{MaxTenants: new(0)})).OK(t)
	expect.Equal(t, *expect.Call(root.GetPartner(ctx, partner.ID)).OK(t),
		scaikey.Partner{ID: partner.ID, Name: "Initech", Slug: "initech", Status: "ACTIVE"})
	expect.Equal(t, len(expect.All(root.AllPartners(ctx, &scaikey.ListPartnersParams{Search: "INIT"})).OK(t)), 1)

	user := expect.Call(root.CreateUser(ctx, scaikey.CreateUserRequest{
		Email:    "a@one.example",
		TenantID: tenant.ID,
	})).OK(t)
	expect.Equal(t, expect.Call(root.GetTenant(ctx, tenant.ID)).OK(t), tenant)
	expect.Refused(t, root.DeletePartner(ctx, partner.ID), 409, "")
	expect.OK(t, root.DeleteTenant(ctx, tenant.ID))
	expect.Call(root.GetUser(ctx, user.ID)).Refused(t, 404, "")
	expect.OK(t, root.DeletePartner(ctx, partner.ID))
	expect.Call(root.GetPartner(ctx, partner.ID)).Refused(t, 404, "")
}

func TestNestedGroups(t *testing.T) {
	p, ctx := contract.Start(t), t.Context()
	alice := p.Key("usr_alice")
	add := func(group, member string) expect.Result[*scaikey.GroupMember] {
		return expect.Call(alice.AddGroupMember(ctx, group, scaikey.AddGroupMemberRequest{MemberID: member}))
	}
	outer := expect.Call(alice.CreateGroup(ctx, scaikey.CreateGroupRequest{Name: "outer", Description: "All"})).OK(t)
	add(outer.ID, "grp_devs").OK(t)
	add(outer.ID, "grp_devs").Refused(t, 409, "")
	add("grp_devs", outer.ID).Refused(t, 409, "")
	add(outer.ID, outer.ID).Refused(t, 409, "")
	add(outer.ID, "usr_dave").Refused(t, 404, "")

	app, _ := acmeApp(t, p, scaikey.ApplicationTypeWeb)
	effective := func() []string {
		return ids(expect.All(alice.AllEffectiveUsers(ctx, "tnt_acme", app, nil)).OK(t), userID)
	}
	expect.Equal(t, effective(), nil)
	assigned := expect.Call(alice.AssignGroupApplication(ctx, "tnt_acme", outer.ID,
		scaikey.AssignGroupApplicationRequest{ApplicationID: app})).OK(t)
	expect.Equal(t, expect.Call(alice.ListGroupApplications(ctx, "tnt_acme", outer.ID)).OK(t),
		[]scaikey.Assignment{*assigned})
	expect.Equal(t, effective(), []string{"usr_bob"})
	expect.OK(t, alice.RemoveGroupMember(ctx, outer.ID, "grp_devs"))
	expect.Equal(t, effective(), nil)

	expect.Call(alice.UpdateGroup(ctx, outer.ID, scaikey.UpdateGroupRequest{Description: new("")})).OK(t)
	outer.Description = ""
	expect.Equal(t, expect.Call(alice.GetGroup(ctx, outer.ID)).OK(t), outer)
	expect.OK(t, alice.DeleteUser(ctx, "usr_bob"))
	expect.Equal(t, expect.All(alice.AllGroupMembers(ctx, "grp_devs", nil)).OK(t), nil)
	expect.OK(t, alice.DeleteGroup(ctx, outer.ID))
	expect.Call(alice.GetGroup(ctx, outer.ID)).Refused(t, 404, "")
}

func TestApplications(t *testing.T) {
	p, ctx := contract.Start(t), t.Context()
	alice := p.Key("usr_alice")
	id, config := acmeApp(t, p, scaikey.ApplicationTypeService, "users:read", "groups:read")
	appID := func(a scaikey.Application) string { return a.ID }
	expect.Equal(t, ids(expect.All(alice.AllApplications(ctx, nil)).OK(t), appID), []string{"app_platform", id})
	expect.Equal(t, ids(expect.All(p.Key("usr_dave").AllApplications(ctx, nil)).OK(t), appID), []string{"app_platform"})
	for _, scope := range []scaikey.ApplicationScope{"GLOBAL", "PARTNER"} {
		in := scaikey.CreateApplicationRequest{Name: "x", ApplicationType: "WEB", Scope: scope, PartnerID: "prt_acme"}
		expect.Call(alice.CreateApplication(ctx, in)).Refused(t, 403, "")
	}
	expect.Refused(t, alice.DeleteApplication(ctx, "app_platform"), 403, "")

	service := asService(t, p, config)
	expect.Call(service.ListUsers(ctx, nil)).OK(t)
	expect.Call(alice.UpdateApplication(ctx, id, scaikey.UpdateApplicationRequest{AllowedScopes: []string{}})).OK(t)
	expect.Equal(t, expect.Call(alice.GetApplication(ctx, id)).OK(t).AllowedScopes, []string{})
	expect.Call(service.ListUsers(ctx, nil)).OK(t) // Scopes are fixed when a token is minted.
	expect.OK(t, alice.DeleteApplication(ctx, id))
	expect.Call(service.ListUsers(ctx, nil)).Refused(t, 401, "")
}

func TestReadDirectory(t *testing.T) {
	w := world.Default()
	for i := range 250 {
		w.Users = append(w.Users, world.User{ID: fmt.Sprint("usr_", i), Tenant: "tnt_acme"})
	}
	w.Groups = append(w.Groups, world.Group{
		ID:      "grp_all",
		Tenant:  "tnt_acme",
		Members: []string{"grp_devs", "usr_carol"},
	})
	p, ctx := contract.Start(t, mock.WithWorld(w)), t.Context()

	d := expect.Call(asService(t, p, p.App()).ReadDirectory(ctx, "tnt_acme", "me")).OK(t)
	expect.Equal(t, d.Method, scaikey.SyncMethodEffectiveUsers)
	expect.Equal(t, len(d.Users), 254)
	expect.Equal(t, d.GroupsOf("usr_bob"), []string{"grp_all", "grp_devs"})

	_, tenantTier := acmeApp(t, p, scaikey.ApplicationTypeService, "groups:read")
	walked := expect.Call(asService(t, p, tenantTier).ReadDirectory(ctx, "tnt_acme", "me")).OK(t)
	expect.Equal(t, walked.Method, scaikey.SyncMethodMemberWalk)
	expect.Equal(t, slices.Sorted(maps.Keys(walked.Users)), []string{"usr_bob", "usr_carol"})
	expect.Equal(t, walked.Users["usr_bob"], d.Users["usr_bob"])
	expect.Equal(t, walked.Members, d.Members)
	expect.Call(asService(t, p, tenantTier).ReadDirectory(ctx, "tnt_globex", "me")).Refused(t, 404, "")

	for _, operation := range []string{"ListEffectiveUsers", "ListGroups", "ListGroupMembers"} {
		p.Inject(mock.Fault{Service: mock.Key, Operation: operation, Status: 500, Times: 1})
		expect.Call(asService(t, p, p.App()).ReadDirectory(ctx, "tnt_acme", "me")).Refused(t, 500, "")
	}
}
