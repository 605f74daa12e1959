package fakegrid_test

import (
	"slices"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
)

func TestWhoMayReadAUser(t *testing.T) {
	p := start(t)
	alice, bob, ctx := p.Grid("usr_alice"), p.Grid("usr_bob"), t.Context()
	want := &scaigrid.User{
		ID:          "usr_bob",
		TenantID:    "tnt_acme",
		Email:       "bob@acme.example",
		DisplayName: "Bob",
		Status:      "active",
		Roles:       []scaigrid.Role{"tenant_user"}, CustomRoleIDs: []string{},
	}
	expect.Equal(t, expect.Call(bob.GetUser(ctx, "usr_bob")).OK(t), want)
	expect.Equal(t, expect.Call(alice.GetUser(ctx, "usr_bob")).OK(t), want)
	expect.Equal(t, expect.Call(bob.GetAuthMe(ctx)).OK(t), me(t, bob))
	expect.Call(bob.GetUser(ctx, "usr_alice")).Refused(t, 403, denied)
	expect.Call(alice.GetUser(ctx, "usr_dave")).Refused(t, 404, "USER_NOT_FOUND")

	expect.Equal(t, each(expect.All(alice.AllUsers(ctx, nil)).OK(t), userID),
		[]string{"usr_alice", "usr_bob", "usr_carol", "usr_acme_bot"})
	expect.Call(bob.ListUsers(ctx, nil)).Refused(t, 403, denied)
	for field, params := range map[string]scaigrid.ListUsersParams{
		"limit":  {Limit: -1},
		"cursor": {Cursor: "?"},
		"status": {Status: "gone"},
	} {
		expect.Equal(t, expect.Call(alice.ListUsers(ctx, &params)).Refused(t, 422, invalid).Problems[0].Field, field)
	}
}

func TestPagingSurvivesUsersComingAndGoing(t *testing.T) {
	p := start(t)
	alice, ctx := p.Grid("usr_alice"), t.Context()
	var seen []string
	var newcomer string
	for user, err := range alice.AllUsers(ctx, &scaigrid.ListUsersParams{Limit: 1}) {
		expect.OK(t, err)
		seen = append(seen, user.ID)
		if user.ID == "usr_bob" {
			expect.OK(t, alice.DeleteUser(ctx, "usr_bob")) // The row that the cursor points at.
			expect.OK(t, p.Key("usr_alice").DeleteUser(ctx, "usr_carol"))
			request := scaikey.CreateUserRequest{Email: "new@acme.example"}
			newcomer = expect.Call(p.Key("usr_alice").CreateUser(ctx, request)).OK(t).ID
		}
	}
	expect.Equal(t, seen, []string{"usr_alice", "usr_bob", "usr_acme_bot", newcomer})
	expect.Equal(t, me(t, p.Grid(newcomer)).Roles, []scaigrid.Role{})
}

func TestDeletingAUserEndsTheirKeysAndSessions(t *testing.T) {
	p := start(t)
	alice, bob, ctx := p.Grid("usr_alice"), p.Grid("usr_bob"), t.Context()
	_, key := newKey(t, bob)
	tokens := signIn(t, p)
	expect.Refused(t, bob.DeleteUser(ctx, "usr_bob"), 403, denied)
	expect.Refused(t, p.Grid("usr_dave").DeleteUser(ctx, "usr_bob"), 404, "USER_NOT_FOUND")

	expect.OK(t, alice.DeleteUser(ctx, "usr_bob"))
	expect.Call(p.Key("usr_alice").UpdateUser(ctx, "usr_bob", scaikey.UpdateUserRequest{DisplayName: new("Back")})).OK(t)
	expect.Call(key.GetMe(ctx)).Refused(t, 401, invalidToken)
	expect.Call(bob.GetMe(ctx)).Refused(t, 401, invalidToken)
	expect.Call(bob.RefreshTokens(ctx, tokens.RefreshToken)).Refused(t, 401, invalidToken)
	expect.Is(t, expect.Call(alice.GetUser(ctx, "usr_bob")).Err(), scai.ErrNotFound)

	expect.OK(t, p.Key("usr_alice").DeleteUser(ctx, "usr_acme_bot"))
	expect.Call(bearing(t, p, botKey(p)).GetMe(ctx)).Refused(t, 401, invalidToken)
}

func TestDirectModulePermissionsAreReplacedWhole(t *testing.T) {
	p := start(t)
	alice, bob, ctx := p.Grid("usr_alice"), p.Grid("usr_bob"), t.Context()
	set := func(by *scaigrid.Client, permissions ...string) error {
		return by.SetModulePermissions(ctx, "usr_bob", scaigrid.SetModulePermissionsRequest{Permissions: permissions})
	}
	expect.Equal(t, expect.Call(alice.ListModulePermissions(ctx, "usr_carol")).OK(t), []string{}) // Hers come from a role.
	expect.Call(bob.ListModulePermissions(ctx, "usr_carol")).Refused(t, 403, denied)
	expect.Refused(t, set(bob, "scaicore:admin"), 403, denied)
	expect.Refused(t, set(alice, "models:manage"), 422, invalid)
	expect.Call(bob.ListCores(ctx, nil)).OK(t)

	expect.OK(t, set(alice, "scaibot:bots:create", "scaimatrix:ingest"))
	expect.Equal(t, expect.Call(bob.ListModulePermissions(ctx, "usr_bob")).OK(t),
		[]string{"scaibot:bots:create", "scaimatrix:ingest"})
	expect.Call(bob.ListCores(ctx, nil)).Refused(t, 403, denied)
	expect.OK(t, set(alice, "scaicore:admin"))
	expect.Call(bob.ListCores(ctx, nil)).OK(t)
	expect.OK(t, set(alice))
	expect.Equal(t, expect.Call(bob.ListModulePermissions(ctx, "usr_bob")).OK(t), []string{})
}

func TestSeveralRolesAddUp(t *testing.T) {
	p := start(t)
	status, _ := curl(t, p, "PUT", "/v1/users/usr_carol/roles", "Bearer "+p.Token("usr_alice"),
		`{"roles": ["tenant_user", "tenant_viewer"], "custom_role_ids": []}`)
	held := me(t, p.Grid("usr_carol")).Permissions
	expect.Equal(t, []bool{status == 200, slices.Contains(held, "models:use"), slices.Contains(held, "scaicore:view")},
		[]bool{true, true, true})
}

func TestGroupsComeFromScaiKey(t *testing.T) {
	p := start(t)
	alice, key, ctx := p.Grid("usr_alice"), p.Key("usr_alice"), t.Context()
	names := func() []string {
		return each(expect.All(alice.AllGroups(ctx, nil)).OK(t), func(g scaigrid.Group) string { return g.Name })
	}
	expect.Refused(t, alice.Do(ctx, "POST", "/v1/groups", scaigrid.Group{Name: "staff"}, nil), 405, "METHOD_NOT_ALLOWED")
	staff := expect.Call(key.CreateGroup(ctx, scaikey.CreateGroupRequest{Name: "staff"})).OK(t)
	for _, member := range []string{"usr_carol", "grp_devs"} {
		expect.Call(key.AddGroupMember(ctx, staff.ID, scaikey.AddGroupMemberRequest{MemberID: member})).OK(t)
	}
	expect.Equal(t, names(), []string{"devs", "staff"})
	members := expect.Call(alice.GetGroup(ctx, staff.ID)).OK(t).Members
	expect.Equal(t, each(members, func(m scaigrid.GroupMember) string { return m.Email }),
		[]string{"carol@acme.example", "bob@acme.example"})

	dave := p.Grid("usr_dave")
	expect.Call(dave.GetGroup(ctx, staff.ID)).Refused(t, 404, "GROUP_NOT_FOUND")
	expect.Equal(t, len(expect.All(dave.AllGroups(ctx, nil)).OK(t)), 0)
	expect.OK(t, key.DeleteGroup(ctx, staff.ID))
	expect.Equal(t, names(), []string{"devs"})
}
