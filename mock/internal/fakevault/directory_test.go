package fakevault_test

import (
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaivault"
)

func TestTheDirectoryShowsWhatTheCallerReaches(t *testing.T) {
	p, ctx := contract.Start(t, mock.WithWorld(twoPartners())), t.Context()
	for user, want := range map[string][]int{"usr_alice": {1, 1}, "usr_pam": {1, 3}, "usr_root": {2, 4}} {
		partners := expect.All(p.Vault(user).AllPartners(ctx, nil)).OK(t)
		tenants := expect.All(p.Vault(user).AllTenants(ctx, &scaivault.ListTenantsParams{PageSize: 1})).OK(t)
		expect.Equal(t, []int{len(partners), len(tenants)}, want)
	}

	alice := p.Vault("usr_alice")
	bob := expect.All(alice.AllUsers(ctx, "tnt_acme", &scaivault.ListUsersParams{Search: "BOB"})).OK(t)
	expect.Equal(t, []any{len(bob), bob[0].Groups}, []any{1, []string{"grp_devs"}})
	admin := expect.All(alice.AllUsers(ctx, "tnt_acme", &scaivault.ListUsersParams{Search: "alice"})).OK(t)
	expect.Equal(t, admin[0].Roles, []string{"tenant_admin"})
	expect.Equal(t, expect.All(alice.AllGroups(ctx, "tnt_acme", nil)).OK(t)[0].Name, "devs")
	expect.Equal(t, expect.Call(alice.ListGroupMembers(ctx, "grp_devs")).OK(t), []scaivault.GroupMember{
		{UserID: "usr_bob", Email: "bob@acme.example", MembershipType: "DIRECT"},
	})
	expect.Call(alice.ListUsers(ctx, "tnt_globex", nil)).Refused(t, 403, "tenant_access_denied")
	expect.Call(p.Vault("usr_dave").ListGroupMembers(ctx, "grp_devs")).Refused(t, 404, "identity_not_found")
}

func TestASyncCatchesUpWithMissedEvents(t *testing.T) {
	p, ctx := contract.Start(t), t.Context()
	alice, carol := p.Vault("usr_alice"), withToken(t, p, p.Token("usr_carol"))
	defer p.HoldWebhooks()()
	expect.OK(t, p.Key("usr_alice").DeleteUser(ctx, "usr_carol"))
	expect.Call(carol.GetMe(ctx)).OK(t)

	for _, params := range []scaivault.SyncDirectoryParams{{TenantID: "tnt_globex"}, {PartnerID: "prt_acme"}} {
		expect.Call(alice.SyncDirectory(ctx, &params)).Refused(t, 403, "tenant_access_denied")
	}
	started := expect.Call(alice.SyncDirectory(ctx, nil)).OK(t).StartedAt
	expect.Call(carol.GetMe(ctx)).Refused(t, 401, "token_revoked")
	users := expect.Call(alice.ListUsers(ctx, "tnt_acme", nil)).OK(t)
	expect.Equal(t, []any{users.Total, users.Items[0].LastSyncedAt}, []any{3, started})

	p.Inject(mock.Fault{Service: mock.Key, Status: 500})
	expect.Call(alice.SyncDirectory(ctx, nil)).Refused(t, 503, "service_unavailable")
}
