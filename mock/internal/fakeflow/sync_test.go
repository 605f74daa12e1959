package fakeflow_test

import (
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaikey"
)

func deliver(t *testing.T, p *mock.Platform, body string) (int, string) {
	t.Helper()
	header := expect.Call(scaikey.SignWebhook(p.WebhookSecret(), p.Now(), []byte(body))).OK(t)
	return post(t, p, "/api/v1/webhooks/scaikey", header, body)
}

// row returns the zero User for one who is not mirrored.
func row(t *testing.T, admin *scaiflow.Client, userID string) scaiflow.User {
	t.Helper()
	users := expect.Call(admin.ListTenantUsers(t.Context())).OK(t)
	if i := slices.IndexFunc(users, func(u scaiflow.User) bool { return u.ID == userID }); i >= 0 {
		return users[i]
	}
	return scaiflow.User{}
}

func expectSync(t *testing.T, admin *scaiflow.Client, want scaiflow.SyncResult) {
	t.Helper()
	got := expect.Call(admin.SyncDirectory(t.Context())).OK(t)
	expect.Equal(t, *got, want, cmpopts.IgnoreFields(want, "DurationSeconds"))
}

func join(t *testing.T, key *scaikey.Client, groupID, memberID string) {
	t.Helper()
	expect.Call(key.AddGroupMember(t.Context(), groupID, scaikey.AddGroupMemberRequest{MemberID: memberID})).OK(t)
}

func TestWebhooksKeepTheMirrorCurrent(t *testing.T) {
	p, ctx := start(t), t.Context()
	key, alice, carol := p.Key("usr_alice"), p.Flow("usr_alice"), p.Flow("usr_carol")
	id := save(t, alice, nightly("Note"))
	outer := expect.Call(key.CreateGroup(ctx, scaikey.CreateGroupRequest{Name: "staff"})).OK(t)
	grant(t, alice, id, outer.ID, scaiflow.LevelView).OK(t)
	join(t, key, outer.ID, "grp_devs")
	join(t, key, "grp_devs", "usr_carol")
	expect.Call(carol.GetFlow(ctx, id)).OK(t) // With a token from before she joined.
	expect.OK(t, key.RemoveGroupMember(ctx, "grp_devs", "usr_carol"))
	expect.Call(carol.GetFlow(ctx, id)).Refused(t, http.StatusForbidden, "")
	expect.Equal(t, p.Calls(mock.Flow, "ReceiveScaiKeyEvent")[0].Credential, "signature")

	erin := expect.Call(key.CreateUser(ctx, scaikey.CreateUserRequest{Email: "erin@acme.example"})).OK(t)
	expect.OK(t, alice.SetUserRole(ctx, erin.ID, scaiflow.SetUserRoleRequest{Role: scaiflow.RoleTenantAdmin}))
	expect.OK(t, key.DeleteUser(ctx, erin.ID))
	got := row(t, alice, erin.ID)
	expect.Equal(t, []any{got.Email, got.DeletedAt.IsZero(), *got.AdminRole},
		[]any{"erin@acme.example", false, scaiflow.RoleTenantAdmin})
	grant(t, alice, id, erin.ID, scaiflow.LevelView).Refused(t, http.StatusNotFound, "")
}

func TestTheSweepHealsAStaleMirror(t *testing.T) {
	for minutes, interval := range map[int]time.Duration{0: time.Hour, 5: 5 * time.Minute} {
		p, ctx := start(t, func(w *world.World) { w.Flow.SyncIntervalMinutes = minutes }), t.Context()
		key, alice, bob := p.Key("usr_alice"), p.Flow("usr_alice"), p.Flow("usr_bob")
		id := save(t, alice, nightly("Note"))
		grant(t, alice, id, "grp_devs", scaiflow.LevelView).OK(t)
		p.HoldWebhooks()
		expect.OK(t, key.RemoveGroupMember(ctx, "grp_devs", "usr_bob"))
		erin := expect.Call(key.CreateUser(ctx, scaikey.CreateUserRequest{Email: "erin@acme.example"})).OK(t)

		p.Advance(interval - time.Minute)
		expect.Call(bob.GetFlow(ctx, id)).OK(t)
		grant(t, alice, id, erin.ID, scaiflow.LevelView).Refused(t, http.StatusNotFound, "")
		p.Advance(time.Minute)
		expect.Call(bob.GetFlow(ctx, id)).Refused(t, http.StatusForbidden, "")
		grant(t, alice, id, erin.ID, scaiflow.LevelView).OK(t)
	}
}

func TestASyncCountsWhatChanged(t *testing.T) {
	p := start(t, func(w *world.World) {
		w.Groups = append(w.Groups, world.Group{ID: "grp_ops", Tenant: "tnt_acme"})
	})
	ctx := t.Context()
	key, root, carol := p.Key("usr_alice"), p.Flow("usr_root"), withToken(t, p, p.Token("usr_carol"))
	steady := scaiflow.SyncResult{
		UsersMethod:     scaiflow.SyncMethodEffectiveUsers,
		UsersSeen:       6,
		GroupsSeen:      2,
		MembershipsSeen: 1,
		SuperAdminCount: 1,
	}
	expectSync(t, root, steady)

	p.HoldWebhooks()
	erin := expect.Call(key.CreateUser(ctx, scaikey.CreateUserRequest{Email: "erin@acme.example"})).OK(t)
	join(t, key, expect.Call(key.CreateGroup(ctx, scaikey.CreateGroupRequest{Name: "new"})).OK(t).ID, erin.ID)
	expect.OK(t, key.DeleteUser(ctx, "usr_carol"))
	expect.OK(t, key.DeleteGroup(ctx, "grp_devs"))
	deliver(t, p, `{"type": "user.deleted", "data": {"user_id": "usr_dave"}}`) // Neither is true.
	deliver(t, p, `{"type": "group.deleted", "data": {"group_id": "grp_ops"}}`)

	fault := mock.Fault{Service: mock.Key, Operation: "ListGroupMembers", Status: http.StatusInternalServerError}
	remove := p.Inject(fault)
	expect.Call(root.SyncDirectory(ctx)).Refused(t, http.StatusBadGateway, "")
	expect.Call(carol.GetMe(ctx)).OK(t)
	remove()

	want := steady
	want.UsersAdded = 1
	want.UsersUndeleted = 1
	want.UsersSoftDeleted = 1
	want.MembershipsAdded = 1
	want.GroupsAdded = 1
	want.GroupsUndeleted = 1
	want.GroupsSoftDeleted = 1
	want.MembershipsSoftDeleted = 1
	expectSync(t, root, want)
	expectSync(t, root, steady)
	expect.Call(carol.GetMe(ctx)).Refused(t, http.StatusUnauthorized, "")
	expect.Equal(t, standing(t, root, "usr_dave"), "tenant_admin manual")
	// A sync needs no ScaiGrid key.
	expect.Equal(t, len(p.Calls(mock.Grid, "GetMe"))+len(p.Calls(mock.Vault, "GetSecret")), 0)
}

func TestWithoutAdminScopesASyncWalksTheGroups(t *testing.T) {
	p := start(t)
	key, root := p.Key("usr_root"), p.Flow("usr_root")
	allow := func(scopes ...string) {
		request := scaikey.UpdateApplicationRequest{AllowedScopes: scopes}
		expect.Call(key.UpdateApplication(t.Context(), "app_platform", request)).OK(t)
	}
	allow("openid")
	expectSync(t, root, scaiflow.SyncResult{UsersMethod: scaiflow.SyncMethodMemberWalk, SuperAdminCount: 1})
	allow("groups:read")
	expectSync(t, root, scaiflow.SyncResult{
		UsersMethod:      scaiflow.SyncMethodMemberWalk,
		UsersSeen:        1,
		UsersSoftDeleted: 5,
		GroupsSeen:       1,
		MembershipsSeen:  1,
		SuperAdminCount:  1,
	})
	// Root is in no group, and so was missed, but a sync takes no manual grant away.
	allow("admin:read")
	expectSync(t, root, scaiflow.SyncResult{
		UsersMethod:     scaiflow.SyncMethodEffectiveUsers,
		UsersSeen:       6,
		UsersUndeleted:  5,
		GroupsSeen:      1,
		MembershipsSeen: 1,
		SuperAdminCount: 1,
	})
}

func TestAnAssignmentReloadsTheUsersAndNoGroup(t *testing.T) {
	p, ctx := start(t), t.Context()
	key, alice := p.Key("usr_alice"), p.Flow("usr_alice")
	p.Inject(mock.Fault{Service: mock.Flow, Operation: "ReceiveScaiKeyEvent", DropBefore: true, Times: 2})
	staff := expect.Call(key.CreateGroup(ctx, scaikey.CreateGroupRequest{Name: "staff"})).OK(t)
	erin := expect.Call(key.CreateUser(ctx, scaikey.CreateUserRequest{Email: "erin@acme.example"})).OK(t)
	expect.Equal(t, row(t, alice, erin.ID).Email, "")
	assignment := scaikey.AssignGroupApplicationRequest{ApplicationID: "app_platform"}
	expect.Call(key.AssignGroupApplication(ctx, "tnt_acme", staff.ID, assignment)).OK(t)
	expect.Equal(t, row(t, alice, erin.ID).Email, "erin@acme.example")
	grant(t, alice, save(t, alice, nightly("Note")), staff.ID, scaiflow.LevelView).Refused(t, http.StatusNotFound, "")
}

func TestWebhookDeliveries(t *testing.T) {
	p := start(t)
	alice := p.Flow("usr_alice")
	const created = `{"type": "user.created", "id": "evt_1", "created_at": "2026-04-29T12:00:00Z",
		"data": {"user_id": "usr_new", "tenant_id": "tnt_acme", "email": "new@acme.example"}}`
	sign := func(secret scai.Secret, at time.Time) http.Header {
		return expect.Call(scaikey.SignWebhook(secret, at, []byte(created))).OK(t)
	}
	undated := sign(p.WebhookSecret(), p.Now())
	undated.Del("X-Scaikey-Timestamp")
	for _, header := range []http.Header{
		nil,
		undated,
		sign(scai.NewSecret("another"), p.Now()),
		sign(p.WebhookSecret(), p.Now().Add(-time.Hour)),
	} {
		got, _ := post(t, p, "/api/v1/webhooks/scaikey", header, created)
		expect.Equal(t, got, http.StatusBadRequest)
	}
	expect.Equal(t, row(t, alice, "usr_new").Email, "")

	for body, want := range map[string]string{
		created: `{"handled":true}`,
		`{"type": "weather.changed", "data": {}}`:                                                      `{"handled":false}`,
		`{"type": "group_membership.added", "data": {"user_id": "usr_carol", "group_id": "grp_devs"}}`: `{"handled":true}`,
	} {
		got, reply := deliver(t, p, body)
		expect.Equal(t, []any{got, reply}, []any{http.StatusOK, want})
	}
	expect.Equal(t, row(t, alice, "usr_new").Email, "new@acme.example")
}
