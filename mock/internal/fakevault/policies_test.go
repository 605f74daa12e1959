package fakevault_test

import (
	"encoding/json"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaikey"
	"github.com/scai-go/scai/scaivault"
)

func TestAnActionNeedsBothAScopeAndAPolicy(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Vault("usr_alice")
	bob := p.Vault("usr_bob")
	put(t, alice, "db", "x")
	read(t, bob, "db", 0).Refused(t, 403, "access_denied")
	read(t, bob, "missing", 0).Refused(t, 403, "access_denied")

	grant(t, alice, bobID, rules("db", "read"))
	read(t, bob, "db", 0).OK(t)
	expect.Call(bob.PutSecret(ctx, "db", request(t, "y"))).Refused(t, 403, "access_denied")
	expect.Refused(t, bob.DeleteSecret(ctx, "db", nil), 403, "access_denied")
	read(t, p.Vault("usr_carol"), "db", 0).Refused(t, 403, "access_denied")
	for _, user := range []string{"usr_bob", "usr_alice"} {
		token := expect.Call(p.Mint(mock.TokenSpec{UserID: user, Scopes: []string{"secrets:write", "admin"}})).OK(t)
		read(t, withToken(t, p, token), "db", 0).Refused(t, 403, "insufficient_scope")
	}

	grant(t, alice, bobID, rules("db", "admin"))
	put(t, bob, "db", "y")
	expect.OK(t, bob.DeleteSecret(ctx, "db", nil))
}

func TestAUserCannotGrantThemselvesAPolicy(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Vault("usr_alice")
	bob := p.Vault("usr_bob")
	id := grant(t, alice, bobID, rules("app/**", "admin"))
	everything := scaivault.CreatePolicyRequest{Name: "mine", Rules: rules("**", "admin")}
	expect.Call(bob.CreatePolicy(ctx, everything)).Refused(t, 403, "access_denied")
	widening := scaivault.UpdatePolicyRequest{Name: "mine", Rules: everything.Rules}
	expect.Call(bob.UpdatePolicy(ctx, id, widening)).Refused(t, 403, "access_denied")
	expect.Call(bob.ListAuditEntries(ctx, nil)).Refused(t, 403, "access_denied")
	grant(t, alice, bobID, everything.Rules)
	expect.Call(bob.CreatePolicy(ctx, everything)).OK(t)
}

func TestGlobs(t *testing.T) {
	p := contract.Start(t)
	alice := p.Vault("usr_alice")
	bob := p.Vault("usr_bob")
	id := grant(t, alice, bobID, rules("x", "read"))
	for _, test := range []struct{ pattern, fits, misses string }{
		{"app/db", "app/db", "app/db/password"},
		{"app/db/*", "app/db/user", "app/db/primary/password"},
		{"app/db/*", "app/db/user", "app/db"},
		{"app/**", "app/db/password", "other/app/db"},
		{"app/**", "app", "apple"},
		{"**/ssl/*", "app/ssl/cert", "app/ssl"},
		{"**/ssl/*", "ssl/cert", "openssl/cert"},
		{"app/db?", "app/db1", "app/db"},
		{"app/*-key", "app/api-key", "app/a/b-key"},
	} {
		t.Run(test.pattern, func(t *testing.T) {
			change := scaivault.UpdatePolicyRequest{Name: "glob", Rules: rules(test.pattern, "read")}
			expect.Call(alice.UpdatePolicy(t.Context(), id, change)).OK(t)
			read(t, bob, test.fits, 0).Refused(t, 404, "secret_not_found")
			read(t, bob, test.misses, 0).Refused(t, 403, "access_denied")
		})
	}
}

func TestConditions(t *testing.T) {
	p := contract.Start(t)
	alice := p.Vault("usr_alice")
	bob := p.Vault("usr_bob")
	put(t, alice, "db", "x")
	when := func(conditions scaivault.Conditions) string {
		limited := rules("db", "read")
		limited[0].Conditions = conditions
		return grant(t, alice, bobID, limited)
	}
	id := when(scaivault.Conditions{RequireMFA: true})
	read(t, bob, "db", 0).Refused(t, 403, "mfa_required")
	expect.OK(t, alice.DeletePolicy(t.Context(), id, &scaivault.DeletePolicyParams{Force: true}))
	when(scaivault.Conditions{IPRanges: []string{"192.0.2.0/24"}})
	expect.Equal(t, read(t, bob, "db", 0).Refused(t, 403, "ip_not_allowed").Details["failed_condition"], "ip_ranges")
	when(scaivault.Conditions{IPRanges: []string{"192.0.2.0/24", "127.0.0.0/8"}})
	read(t, bob, "db", 0).OK(t)
}

func TestAGroupGrantsOnlyOnceItHasSynced(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Vault("usr_alice")
	carol := p.Vault("usr_carol")
	key := p.Key("usr_alice")
	put(t, alice, "db", "x")
	grant(t, alice, devsID, rules("db", "read"))
	read(t, p.Vault("usr_bob"), "db", 0).OK(t)

	release := p.HoldWebhooks()
	inner := expect.Call(key.CreateGroup(ctx, scaikey.CreateGroupRequest{Name: "interns"})).OK(t)
	expect.Call(key.AddGroupMember(ctx, inner.ID, scaikey.AddGroupMemberRequest{MemberID: "usr_carol"})).OK(t)
	expect.Call(key.AddGroupMember(ctx, "grp_devs", scaikey.AddGroupMemberRequest{MemberID: inner.ID})).OK(t)
	read(t, p.Vault("usr_carol"), "db", 0).Refused(t, 403, "access_denied")
	release()
	read(t, carol, "db", 0).OK(t)
	expect.OK(t, key.DeleteGroup(ctx, inner.ID))
	read(t, carol, "db", 0).Refused(t, 403, "access_denied")
}

func TestAPolicysLife(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Vault("usr_alice")
	bob := p.Vault("usr_bob")
	dave := p.Vault("usr_dave")
	put(t, alice, "db", "x")
	id := grant(t, alice, bobID, rules("db", "read"))
	bindings := expect.Call(alice.ListBindings(ctx, id)).OK(t)
	expect.Equal(t, bindings[0].IdentityID, bobID)
	expect.Call(dave.GetPolicy(ctx, id)).Refused(t, 404, "policy_not_found")
	expect.Refused(t, dave.DeleteBinding(ctx, id, bindings[0].ID), 404, "policy_not_found")
	expect.Equal(t, len(expect.All(dave.AllPolicies(ctx, nil)).OK(t)), 0)

	change := scaivault.UpdatePolicyRequest{Name: "paused", Rules: rules("db", "read"), IsActive: new(false)}
	expect.Equal(t, expect.Call(alice.UpdatePolicy(ctx, id, change)).OK(t).Bindings, bindings)
	read(t, bob, "db", 0).Refused(t, 403, "access_denied")
	expect.Equal(t, len(expect.All(alice.AllPolicies(ctx, nil)).OK(t)), 0)
	listed := expect.All(alice.AllPolicies(ctx, &scaivault.ListPoliciesParams{IncludeInactive: true})).OK(t)
	expect.Equal(t, listed[0].Name, "paused")
	expect.Equal(t, listed[0].RuleCount, 1)
	expect.Equal(t, listed[0].BindingCount, 1)
	change.IsActive = new(true)
	expect.Call(alice.UpdatePolicy(ctx, id, change)).OK(t)
	read(t, bob, "db", 0).OK(t)

	expect.Refused(t, alice.DeletePolicy(ctx, id, nil), 409, "policy_in_use")
	expect.OK(t, alice.DeleteBinding(ctx, id, bindings[0].ID))
	expect.Refused(t, alice.DeleteBinding(ctx, id, bindings[0].ID), 404, "binding_not_found")
	read(t, bob, "db", 0).Refused(t, 403, "access_denied")
	expect.Equal(t, expect.Call(alice.GetPolicy(ctx, id)).OK(t).Name, "paused")
	expect.OK(t, alice.DeletePolicy(ctx, id, nil))
	expect.Call(alice.GetPolicy(ctx, id)).Refused(t, 404, "policy_not_found")
}

func TestABindingLapses(t *testing.T) {
	p := contract.Start(t)
	alice := p.Vault("usr_alice")
	carol := p.Vault("usr_carol")
	put(t, alice, "db", "x")
	id := grant(t, alice, bobID, rules("db", "read"))
	in := binding("user:Carol@acme.example")
	in.ExpiresAt = scai.Time{Time: p.Now().Add(time.Minute)}
	expect.Call(alice.CreateBinding(t.Context(), id, in)).OK(t)
	read(t, carol, "db", 0).OK(t)
	p.Advance(time.Minute)
	read(t, carol, "db", 0).Refused(t, 403, "access_denied")
	expect.Call(alice.CreateBinding(t.Context(), id, in)).Refused(t, 400, "invalid_policy")
}

func TestAPartnersPolicyReachesItsTenants(t *testing.T) {
	p := contract.Start(t, mock.WithWorld(twoPartners()))
	ctx := t.Context()
	alice := p.Vault("usr_alice")
	pam := p.Vault("usr_pam")
	put(t, alice, "db", "x")
	in := scaivault.CreatePolicyRequest{Name: "shared", Rules: rules("db", "read"), Scope: scaivault.PolicyScopePartner}
	expect.Call(alice.CreatePolicy(ctx, in)).Refused(t, 403, "forbidden")
	id := expect.Call(pam.CreatePolicy(ctx, in)).OK(t).ID
	expect.Call(alice.CreateBinding(ctx, id, binding(devsID))).Refused(t, 403, "forbidden")
	expect.Call(pam.CreateBinding(ctx, id, binding(devsID))).OK(t)
	read(t, p.Vault("usr_bob"), "db", 0).OK(t)
	for scope, want := range map[scaivault.PolicyScope]int{"": 1, "partner": 1, "tenant": 0} {
		listed := expect.All(alice.AllPolicies(ctx, &scaivault.ListPoliciesParams{Scope: scope})).OK(t)
		expect.Equal(t, len(listed), want)
	}
	expect.Call(p.Vault("usr_ian").GetPolicy(ctx, id)).Refused(t, 404, "policy_not_found")
}

func TestBadPoliciesAndBindings(t *testing.T) {
	alice := contract.Start(t).Vault("usr_alice")
	ctx := t.Context()
	create := func(rules []scaivault.Rule) expect.Result[*scaivault.Policy] {
		return expect.Call(alice.CreatePolicy(ctx, scaivault.CreatePolicyRequest{Name: "bad", Rules: rules}))
	}
	for _, pattern := range []string{"", "/app", "app/", "a//b", "a**", "***", "[a-z]", "{a,b}", "App"} {
		create(rules(pattern, "read")).Refused(t, 400, "invalid_glob")
	}
	badRange := rules("a", "read")
	unknown := rules("a", "read")
	badRange[0].Conditions.IPRanges = []string{"10.0.0.1"}
	unknown[0].Conditions.Extra = map[string]json.RawMessage{"time_window": []byte("{}")}
	for _, bad := range [][]scaivault.Rule{nil, rules("a"), rules("a", "own"), badRange, unknown} {
		create(bad).Refused(t, 400, "invalid_policy")
	}
	nameless := scaivault.CreatePolicyRequest{Rules: rules("a", "read")}
	expect.Call(alice.CreatePolicy(ctx, nameless)).Refused(t, 422, "validation_error")

	id := create(rules("secrets/*.key", "read")).OK(t).ID
	for _, bad := range []scaivault.CreateBindingRequest{
		binding("unknown"),
		binding("user:"),
		binding("robot:1"),
		{IdentityType: "group", IdentityID: bobID},
	} {
		expect.Call(alice.CreateBinding(ctx, id, bad)).Refused(t, 400, "invalid_policy")
	}
}

func TestABindingNamesAnIdentityInEachPublishedWay(t *testing.T) {
	p := contract.Start(t)
	alice := p.Vault("usr_alice")
	put(t, alice, "db", "x")
	for _, engine := range []string{"dynamic:postgres", "system:dynamic-engines"} {
		id := grant(t, alice, engine, rules("db", "read"))
		expect.Equal(t, expect.Call(alice.ListBindings(t.Context(), id)).OK(t)[0].IdentityID, engine)
	}
	for user, identity := range map[string]string{"usr_carol": "usr_carol", "usr_bob": "grp_devs"} {
		read(t, p.Vault(user), "db", 0).Refused(t, 403, "access_denied")
		grant(t, alice, identity, rules("db", "read"))
		read(t, p.Vault(user), "db", 0).OK(t)
	}
}
