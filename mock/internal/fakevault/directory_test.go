package fakevault_test

import (
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaivault"
)

func TestTheDirectoryShowsWhatTheCallerReaches(t *testing.T) {
	p := contract.Start(t, mock.WithWorld(twoPartners()))
	ctx := t.Context()
	for _, test := range []struct {
		user              string
		partners, tenants int
	}{
		{user: "usr_alice", partners: 1, tenants: 1},
		{user: "usr_pam", partners: 1, tenants: 3},
		{user: "usr_root", partners: 2, tenants: 4},
	} {
		vault := p.Vault(test.user)
		partners := expect.All(vault.AllPartners(ctx, nil)).OK(t)
		expect.Equal(t, len(partners), test.partners)
		tenants := expect.All(vault.AllTenants(ctx, &scaivault.ListTenantsParams{PageSize: 1})).OK(t)
		expect.Equal(t, len(tenants), test.tenants)
	}

	alice := p.Vault("usr_alice")
	bob := expect.All(alice.AllUsers(ctx, "tnt_acme", &scaivault.ListUsersParams{Search: "BOB"})).OK(t)
	expect.Equal(t, len(bob), 1)
	expect.Equal(t, bob[0].Groups, []string{"grp_devs"})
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
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Vault("usr_alice")
	carol := withToken(t, p, p.Token("usr_carol"))
	release := p.HoldWebhooks()
	defer release()
	expect.OK(t, p.Key("usr_alice").DeleteUser(ctx, "usr_carol"))
	expect.Call(carol.GetMe(ctx)).OK(t)

	for _, params := range []scaivault.SyncDirectoryParams{{TenantID: "tnt_globex"}, {PartnerID: "prt_acme"}} {
		expect.Call(alice.SyncDirectory(ctx, &params)).Refused(t, 403, "tenant_access_denied")
	}
	started := expect.Call(alice.SyncDirectory(ctx, nil)).OK(t).StartedAt
	expect.Call(carol.GetMe(ctx)).Refused(t, 401, "token_revoked")
	users := expect.Call(alice.ListUsers(ctx, "tnt_acme", nil)).OK(t)
	expect.Equal(t, users.Total, 3)
	expect.Equal(t, users.Items[0].LastSyncedAt, started)

	p.Inject(mock.Fault{Service: mock.Key, Status: 500})
	expect.Call(alice.SyncDirectory(ctx, nil)).Refused(t, 503, "service_unavailable")
}
