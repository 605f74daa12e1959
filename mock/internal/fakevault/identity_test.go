package fakevault_test

import (
	"net/http"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaikey"
	"github.com/scai-go/scai/scaivault"
)

// twoPartners adds Pam, an admin of prt_acme, and Ian, whose tenant has another partner.
func twoPartners() world.World {
	w := world.Default()
	w.Partners = append(w.Partners, world.Partner{ID: "prt_other"})
	w.Tenants = append(w.Tenants, world.Tenant{ID: "tnt_initech", Partner: "prt_other"})
	w.Users = append(w.Users,
		world.User{ID: "usr_pam", Tenant: "tnt_globex", Admin: world.PartnerAdmin},
		world.User{ID: "usr_ian", Tenant: "tnt_initech", Admin: world.TenantAdmin})
	return w
}

func asApplication(t *testing.T, p *mock.Platform, config scaikey.OAuthConfig) *scaivault.Client {
	t.Helper()
	key := expect.Call(scaikey.New(p.URL(mock.Key), p.Options()...)).OK(t)
	oauth := expect.Call(scaikey.NewOAuth(key, config)).OK(t)
	return withToken(t, p, "").With(scai.WithCredential(oauth.ServiceCredential()))
}

func TestWhoMayNameWhichTenant(t *testing.T) {
	p := contract.Start(t, mock.WithWorld(twoPartners()))
	for _, test := range []struct {
		user, tenant string
		status       int
		code         string
	}{
		{"usr_bob", "tnt_acme", 200, ""},
		{"usr_alice", "tnt_globex", 403, "tenant_access_denied"},
		{"usr_alice", "tnt_nowhere", 403, "tenant_access_denied"},
		{"usr_pam", "tnt_acme", 200, ""},
		{"usr_pam", "tnt_initech", 403, "access_denied"},
		{"usr_pam", "tnt_nowhere", 404, "tenant_not_found"},
		{"usr_root", "tnt_initech", 200, ""},
	} {
		t.Run(test.user+" in "+test.tenant, func(t *testing.T) {
			vault := p.Vault(test.user)
			inURL := new(scaivault.Me)
			prefixed := "/v1/t/" + test.tenant + "/auth/whoami"
			for _, me := range []expect.Result[*scaivault.Me]{
				expect.Call(vault.With(scaivault.WithTenant(test.tenant)).GetMe(t.Context())),
				expect.Call(inURL, vault.Do(t.Context(), http.MethodGet, prefixed, nil, inURL)),
			} {
				if test.status == 200 {
					expect.Equal(t, me.OK(t).TenantID, test.tenant)
				} else {
					me.Refused(t, test.status, test.code)
				}
			}
		})
	}
}

func TestEqualPathsInTwoTenantsAreUnrelated(t *testing.T) {
	p := contract.Start(t)
	alice := p.Vault("usr_alice")
	root := p.Vault("usr_root")
	put(t, alice, "app/db", "acme's")
	put(t, p.Vault("usr_dave"), "app/db", "globex's")
	read(t, root, "app/db", 0).Refused(t, 404, "secret_not_found")
	read(t, alice, "tenants/tnt_acme/scaigrid_api_key", 0).Refused(t, 404, "secret_not_found")

	inAcme := root.With(scaivault.WithTenant("tnt_acme"))
	expect.Equal(t, read(t, inAcme, "app/db", 0).OK(t), "acme's")
	var secret scaivault.Secret // The URL wins over the header.
	expect.OK(t, inAcme.Do(t.Context(), http.MethodGet, "/v1/t/tnt_globex/secrets/app/db", nil, &secret))
	expect.Equal(t, secret.Data, request(t, "globex's").Data)
}

func TestThePlatformsOwnCredentialsActInTheOperatorsTenant(t *testing.T) {
	p := contract.Start(t, mock.WithWorld(twoPartners()))
	for kind, vault := range map[string]*scaivault.Client{
		"service_jwt": asApplication(t, p, p.App()),
		"api_key":     withToken(t, p, p.Env()["SCAIVAULT_TOKEN"]),
	} {
		put(t, vault, "probe", kind)
		calls := p.Calls(mock.Vault, "PutSecret")
		last := calls[len(calls)-1]
		expect.Equal(t, last.Credential, kind)
		expect.Equal(t, last.TenantID, "tnt_platform")
		expect.Equal(t, read(t, p.Vault("usr_root"), "probe", 0).OK(t), kind)
		put(t, vault.With(scaivault.WithTenant("tnt_initech")), "probe", kind)
		expect.Equal(t, read(t, p.Vault("usr_ian"), "probe", 0).OK(t), kind)
	}
	narrow := p.App()
	narrow.Scopes = []string{"secrets:read"}
	reader := asApplication(t, p, narrow)
	expect.Call(reader.PutSecret(t.Context(), "probe", request(t, "x"))).Refused(t, 403, "insufficient_scope")
}

func TestATenantsApplicationNeedsAPolicy(t *testing.T) {
	p := contract.Start(t)
	app := expect.Call(p.Key("usr_alice").CreateApplication(t.Context(), scaikey.CreateApplicationRequest{
		Name:            "worker",
		ApplicationType: scaikey.ApplicationTypeService,
		Scope:           scaikey.ApplicationScopeTenant,
		AllowedScopes:   []string{"secrets:read"},
	})).OK(t)
	config := scaikey.OAuthConfig{ClientID: app.ClientID, ClientSecret: app.ClientSecret, TenantSlug: "acme"}
	alice := p.Vault("usr_alice")
	worker := asApplication(t, p, config)
	put(t, alice, "db", "x")
	read(t, worker, "db", 0).Refused(t, 403, "access_denied")
	grant(t, alice, "sa:"+app.ClientID, rules("db", "read"))
	read(t, worker, "db", 0).OK(t)
}

func TestScaiKeysChangesShow(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	key := p.Key("usr_root")
	root := p.Vault("usr_root")
	in := scaikey.CreateTenantRequest{Name: "New", Slug: "new", PartnerID: "prt_acme"}
	tenant := expect.Call(key.CreateTenant(ctx, in)).OK(t)
	put(t, root.With(scaivault.WithTenant(tenant.ID)), "db", "x")

	bob := withToken(t, p, p.Token("usr_bob"))
	carol := withToken(t, p, p.Token("usr_carol"))
	dave := withToken(t, p, p.Token("usr_dave"))
	expect.OK(t, key.DeleteUser(ctx, "usr_bob"))
	expect.Call(key.UpdateUser(ctx, "usr_carol", scaikey.UpdateUserRequest{Status: new(scaikey.StatusSuspended)})).OK(t)
	suspension := scaikey.UpdateTenantRequest{Status: new(scaikey.StatusSuspended)}
	expect.Call(key.UpdateTenant(ctx, "tnt_globex", suspension)).OK(t)
	expect.Call(bob.GetMe(ctx)).Refused(t, 401, "token_revoked")
	expect.Call(carol.GetMe(ctx)).Refused(t, 401, "token_revoked")
	expect.Call(dave.GetMe(ctx)).Refused(t, 403, "forbidden")
}

func TestTokens(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	mint := func(spec mock.TokenSpec) string { return expect.Call(p.Mint(spec)).OK(t) }
	token := mint(mock.TokenSpec{UserID: "usr_bob", Audience: "other", Scopes: []string{"secrets:read"}})
	expired := mint(mock.TokenSpec{UserID: "usr_bob", Lifetime: -time.Second})
	me := expect.Call(withToken(t, p, token).GetMe(ctx)).OK(t)
	expect.Equal(t, *me, scaivault.Me{
		IdentityID:     bobID,
		IdentityType:   "user",
		DisplayName:    "Bob",
		TenantID:       "tnt_acme",
		PartnerID:      "prt_acme",
		Groups:         []string{devsID},
		Scopes:         []string{"secrets:read"},
		TokenExpiresAt: me.TokenExpiresAt,
	})
	expect.Call(withToken(t, p, expired).GetMe(ctx)).Refused(t, 401, "token_expired")
	expect.Call(withToken(t, p, "skt_unknown").GetMe(ctx)).Refused(t, 401, "token_invalid")
	anonymous := expect.Call(scaivault.New(p.URL(mock.Vault), p.Options()...)).OK(t)
	expect.Refused(t, anonymous.Do(ctx, http.MethodGet, "/v1/auth/whoami", nil, nil), 401, "authentication_required")

	introspect := func(user, token string) expect.Result[*scaivault.Introspection] {
		in := scaivault.IntrospectTokenRequest{Token: scai.NewSecret(token)}
		return expect.Call(p.Vault(user).IntrospectToken(ctx, in))
	}
	expect.Equal(t, *introspect("usr_alice", token).OK(t), scaivault.Introspection{
		Active:       true,
		IdentityID:   bobID,
		IdentityType: "user",
		TenantID:     "tnt_acme",
		Scopes:       me.Scopes,
		ExpiresAt:    me.TokenExpiresAt,
		IssuedAt:     scai.Time{Time: me.TokenExpiresAt.Add(-time.Hour)},
	})
	expect.Equal(t, *introspect("usr_alice", expired).OK(t), scaivault.Introspection{})
	expect.Equal(t, *introspect("usr_dave", token).OK(t), scaivault.Introspection{})
	introspect("usr_bob", token).Refused(t, 403, "insufficient_scope")
}

func TestHealthAndFaults(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	anonymous := expect.Call(scaivault.New(p.URL(mock.Vault), p.Options()...)).OK(t)
	expect.Equal(t, expect.Call(anonymous.GetHealth(ctx)).OK(t).Status, "healthy")
	expect.Equal(t, expect.Call(anonymous.GetReadiness(ctx)).OK(t).Checks.Database, "ok")
	for status, code := range map[int]string{
		429: "rate_limited",
		500: "internal_error",
		503: "service_unavailable",
	} {
		p.Inject(mock.Fault{Service: mock.Vault, Status: status, Times: 1})
		expect.Call(anonymous.GetHealth(ctx)).Refused(t, status, code)
	}
	p.Inject(mock.Fault{Service: mock.Vault, Status: 503})
	expect.Equal(t, expect.Call(anonymous.GetReadiness(ctx)).Refused(t, 503, "").Problems[0].Field, "database")
}
