package fakesend_test

import (
	"regexp"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaisend"
)

func TestAKeysLife(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Send("usr_alice")
	in := scaisend.CreateAPIKeyRequest{Name: "ci", Scopes: []scaisend.Permission{"mail.send"}}
	created := expect.Call(alice.CreateAPIKey(ctx, in)).OK(t)
	secret := created.Key.Reveal()
	expect.Equal(t, regexp.MustCompile(`^sg_live_[0-9a-f]{32}$`).MatchString(secret), true)
	expect.Equal(t, created.Prefix, secret[:16])

	client := withToken(t, p, secret)
	send(t, client, mailTo(ann))
	call := p.Calls(mock.Send, "SendMail")[0]
	expect.Equal(t, call.Caller, created.ID)
	expect.Equal(t, call.TenantID, acme)
	expect.Equal(t, call.Credential, "api_key")
	refusal := expect.Call(client.ListTemplates(ctx, nil)).Refused(t, 403, "")
	expect.Equal(t, refusal.Message, "Missing required scope: templates.read")
	expect.Equal(t, expect.Call(alice.GetAPIKey(ctx, created.ID)).OK(t).LastUsedAt.IsZero(), false)

	expect.OK(t, alice.RevokeAPIKey(ctx, created.ID))
	expect.Call(client.SendMail(ctx, mailTo(ann))).Refused(t, 401, "")
	expect.Equal(t, len(expect.Call(alice.ListAPIKeys(ctx, nil)).OK(t)), 1)
	withRevoked := expect.Call(alice.ListAPIKeys(ctx, &scaisend.ListAPIKeysParams{IncludeRevoked: true})).OK(t)
	expect.Equal(t, withRevoked[1].RevokedAt.IsZero(), false)

	in.ExpiresAt = scai.Time{Time: p.Now().Add(time.Minute)}
	expiring := expect.Call(alice.CreateAPIKey(ctx, in)).OK(t)
	brief := withToken(t, p, expiring.Key.Reveal())
	send(t, brief, mailTo(ann))
	p.Advance(time.Minute)
	expect.Call(brief.SendMail(ctx, mailTo(ann))).Refused(t, 401, "")
	expect.Call(alice.CreateAPIKey(ctx, in)).Refused(t, 400, "")
}

func TestAKeyCannotMakeAStrongerOne(t *testing.T) {
	p := contract.Start(t)
	client := withKey(t, p, "test", "admin.api_keys", "mail.send")
	create := func(environment scaisend.Environment, scope scaisend.Permission) expect.Result[*scaisend.CreatedAPIKey] {
		return expect.Call(client.CreateAPIKey(t.Context(), scaisend.CreateAPIKeyRequest{
			Name:        "next",
			Environment: environment,
			Scopes:      []scaisend.Permission{scope},
		}))
	}
	expect.Equal(t, create("test", "mail.send").OK(t).Environment, "test")
	create("test", "mail.cancel").Refused(t, 403, "")
	create("", "mail.send").Refused(t, 403, "")
	create("staging", "mail.send").Refused(t, 400, "")
	expect.Equal(t, create("test", "mail.all").Refused(t, 400, "").Problems[0].Field, "scopes.0")
}

func TestTheWorldsKeysHaveTheirScopes(t *testing.T) {
	w := world.Default()
	w.SendKeys = []world.SendKey{{Tenant: globex, Key: "sg_test_1"}}
	admin := expect.Call(contract.Start(t).Send("usr_alice").GetMe(t.Context())).OK(t)
	for _, permission := range admin.Permissions {
		if permission != scaisend.PermissionMailSend {
			w.SendKeys[0].Scopes = append(w.SendKeys[0].Scopes, string(permission))
		}
	}
	client := withToken(t, contract.Start(t, mock.WithWorld(w)), "sg_test_1")
	expect.Call(client.SendMail(t.Context(), mailTo(ann))).Refused(t, 403, "")
	expect.Equal(t, expect.Call(client.ListAPIKeys(t.Context(), nil)).OK(t)[0].Environment, "test")

	w.SendKeys[0].Scopes = []string{"mail:send"}
	expect.Says(t, expect.Call(mock.New(mock.InMemory(), mock.WithWorld(w))).Err(), "send_keys[0].scopes")
}

func TestWhichAdminRoutesTakeAKey(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	full := withToken(t, p, p.World().SendKeys[0].Key)
	expect.Call(full.GetMe(ctx)).Refused(t, 401, "")
	expect.Call(full.ListTenants(ctx, nil)).Refused(t, 401, "")
	expect.Refused(t, full.AssignRole(ctx, "usr_carol", "role_admin"), 401, "")
	expect.Call(full.ListDomains(ctx)).OK(t)
	expect.Call(full.GetTrackingSettings(ctx, acme)).OK(t)
	expect.Call(withKey(t, p, "live").GetTrackingSettings(ctx, acme)).Refused(t, 403, "")
}

func TestTrackingKeepsWhatAnUpdateLeavesOut(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Send("usr_alice")
	bob := p.Send("usr_bob")
	change := scaisend.UpdateTrackingSettingsRequest{OpenTrackingEnabled: new(false), GanalyticsEnabled: new(true)}
	want := &scaisend.TrackingSettings{ClickTrackingEnabled: true, GanalyticsEnabled: true, ImageEmbedMode: "proxy"}
	expect.Call(bob.UpdateTrackingSettings(ctx, acme, change)).Refused(t, 403, "")
	expect.Equal(t, expect.Call(alice.UpdateTrackingSettings(ctx, acme, change)).OK(t), want)
	noMode := scaisend.UpdateTrackingSettingsRequest{OpenTrackingEnabled: new(true), ImageEmbedMode: new("")}
	expect.Call(alice.UpdateTrackingSettings(ctx, acme, noMode)).Refused(t, 400, "")
	expect.Equal(t, expect.Call(bob.GetTrackingSettings(ctx, acme)).OK(t), want)
	expect.Equal(t, expect.Call(p.Send("usr_dave").GetTrackingSettings(ctx, globex)).OK(t).OpenTrackingEnabled, true)
}

func TestACustomRole(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Send("usr_alice")
	carol := p.Send("usr_carol")
	in := scaisend.CreateRoleRequest{Name: "dns", Permissions: []scaisend.Permission{"domains.read"}}
	role := expect.Call(alice.CreateRole(ctx, in)).OK(t)
	expect.Call(alice.CreateRole(ctx, in)).Refused(t, 400, "")
	unknownPermission := scaisend.CreateRoleRequest{Name: "bad", Permissions: []scaisend.Permission{"all"}}
	expect.Call(alice.CreateRole(ctx, unknownPermission)).Refused(t, 400, "")
	roles := expect.Call(alice.ListRoles(ctx, &scaisend.ListRolesParams{IncludePermissions: new(true)})).OK(t)
	expect.Equal(t, roles[3], *role)

	expect.Call(carol.ListDomains(ctx)).Refused(t, 403, "")
	expect.Refused(t, alice.AssignRole(ctx, "grp_devs", role.ID), 404, "")
	expect.OK(t, alice.AssignRole(ctx, "usr_carol", role.ID))
	expect.Call(carol.ListDomains(ctx)).OK(t)
}

func TestADomainSendsOnceItIsVerified(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Send("usr_alice")
	in := mailTo(ann)
	in.From.Email = "news@mail.acme.example"
	for _, bad := range []scaisend.CreateDomainRequest{
		{Domain: "acme"},
		{Domain: "ACME.example"},
		{Domain: "a.example", DMARCPolicy: "maybe"},
		{Domain: "a.example", DMARCRUAEmail: "x"},
	} {
		expect.Call(alice.CreateDomain(ctx, bad)).Refused(t, 400, "")
	}

	domain := expect.Call(alice.CreateDomain(ctx, scaisend.CreateDomainRequest{
		Domain:        "mail.acme.example",
		DMARCPolicy:   "quarantine",
		DMARCRUAEmail: ann,
	})).OK(t)
	expect.Equal(t, domain.DNSRecords[2], scaisend.DNSRecord{
		Type:  "TXT",
		Name:  "_dmarc.mail.acme.example",
		Value: "v=DMARC1; p=quarantine; rua=mailto:" + ann,
	})
	expect.Equal(t, len(expect.Call(alice.VerifyDomain(ctx, domain.ID)).OK(t).Errors), 3)

	p.PublishDNS(domain.ID)
	expect.Call(alice.SendMail(ctx, in)).Refused(t, 403, "")
	expect.Equal(t, expect.Call(alice.VerifyDomain(ctx, domain.ID)).OK(t).Verified, true)
	expect.Equal(t, expect.Call(alice.GetDomain(ctx, domain.ID)).OK(t).Verified, true)
	send(t, alice, in)
}

func TestPartnersTenantsAndPermissions(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Send("usr_alice")
	expect.Equal(t, expect.Call(alice.GetPartner(ctx, "prt_acme")).OK(t).Slug, "acme")
	expect.Call(alice.GetPartner(ctx, "prt_other")).Refused(t, 404, "")

	expect.Call(alice.UpdateTenant(ctx, acme, scaisend.UpdateTenantRequest{Settings: []byte(`{"a":1}`)})).OK(t)
	rename := scaisend.UpdateTenantRequest{Name: new("Acme Mail")}
	tenant := expect.Call(alice.UpdateTenant(ctx, acme, rename)).OK(t)
	expect.Equal(t, tenant.Name, "Acme Mail")
	expect.Equal(t, string(tenant.Settings), `{"a":1}`)
	expect.Call(p.Send("usr_bob").UpdateTenant(ctx, acme, rename)).Refused(t, 403, "")
	expect.Call(p.Send("usr_root").UpdateTenant(ctx, acme, rename)).Refused(t, 404, "")

	expect.Equal(t, len(expect.Call(alice.ListPermissions(ctx, nil)).OK(t)), 17)
	stats := expect.Call(alice.ListPermissions(ctx, &scaisend.ListPermissionsParams{Category: "stats"})).OK(t)
	expect.Equal(t, stats[0].Name, "stats.read")
	expect.Equal(t, stats[1].Name, "stats.export")
}
