package fakevault_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaivault"
)

func TestEveryActionIsAuditedRefusalsToo(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Vault("usr_alice")
	bob := p.Vault("usr_bob")
	put(t, alice, "app/db", "x")
	denied := read(t, bob, "app/db", 0).Refused(t, 403, "access_denied")
	read(t, bob.With(scaivault.WithTenant("tnt_globex")), "theirs", 0).Refused(t, 403, "tenant_access_denied")
	p.Advance(time.Minute)
	between := scai.Time{Time: p.Now().Add(-time.Second)}
	id := grant(t, alice, bobID, rules("app/*", "read"))
	expect.Call(bob.GetSecrets(ctx, scaivault.GetSecretsRequest{Paths: []string{"app/db", "app/gone"}})).OK(t)
	paths(t, bob, scaivault.ListSecretsParams{})
	expect.OK(t, alice.DeleteSecret(ctx, "app/db", nil))

	all := []string{
		`delete app/db true `,
		`list  true `,
		`read app/gone false {"error_code":"secret_not_found"}`,
		`read app/db true `,
		`policy_bind  true {"policy_id":"` + id + `"}`,
		`policy_create  true {"policy_id":"` + id + `"}`,
		`read theirs false {"error_code":"tenant_access_denied"}`,
		`read app/db false {"error_code":"access_denied"}`,
		`write app/db true `,
	}
	type params = scaivault.ListAuditEntriesParams
	for _, test := range []struct {
		params params
		want   []string
	}{
		{params{Limit: 4}, all},
		{params{From: between}, all[:6]},
		{params{To: between}, all[6:]},
		{params{RequestID: denied.RequestID}, all[7:8]},
		{params{Success: new(false), PathPrefix: "app/"}, []string{all[2], all[7]}},
		{params{Action: []scaivault.AuditAction{"write", "delete"}, SourceIP: "127.0.0.1"}, []string{all[0], all[8]}},
		{params{IdentityID: bobID, Success: new(true)}, []string{all[1], all[3]}},
		{params{IdentityType: "service_account"}, nil},
	} {
		var got []string
		for _, e := range expect.All(alice.AllAuditEntries(ctx, &test.params)).OK(t) {
			got = append(got, fmt.Sprintf("%s %s %t %s", e.Action, e.SecretPath, e.Success, e.ExtraData))
		}
		expect.Equal(t, got, test.want)
	}
	expect.Equal(t, len(expect.All(p.Vault("usr_dave").AllAuditEntries(ctx, nil)).OK(t)), 0)
	expect.Call(alice.ListAuditEntries(ctx, &params{Limit: 1001})).Refused(t, 422, "validation_error")
}

func TestTheAuditLogIsBounded(t *testing.T) {
	alice := mock.Start(t, mock.InMemory()).Vault("usr_alice") // Checking 10,000 entries against the spec is slow.
	var ask scaivault.GetSecretsRequest
	for i := range 10_001 {
		ask.Paths = append(ask.Paths, fmt.Sprintf("s%05d", i))
	}
	expect.Call(alice.GetSecrets(t.Context(), ask)).OK(t)
	firstTen := &scaivault.ListAuditEntriesParams{PathPrefix: "s0000"}
	oldest := expect.All(alice.AllAuditEntries(t.Context(), firstTen)).OK(t)
	expect.Equal(t, oldest[len(oldest)-1].SecretPath, "s00001")
}
