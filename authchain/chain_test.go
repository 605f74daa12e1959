package authchain_test

import (
	"context"
	"errors"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaivault"
)

const acme, globex = "tnt_acme", "tnt_globex"

func start(t *testing.T) *mock.Platform { return mock.Start(t, mock.InMemory()) }

func chainOf(t *testing.T, p *mock.Platform, change func(*authchain.Config)) *authchain.Chain {
	t.Helper()
	config := p.ChainConfig()
	change(&config)
	return expect.Call(authchain.New(config)).OK(t)
}

func job(t *testing.T, tenant string) context.Context {
	return authchain.WithTenant(t.Context(), tenant)
}

// seen returns who ScaiGrid says the caller is, or the error's text.
func seen(ctx context.Context, chain *authchain.Chain) string {
	me, err := chain.Grid().GetMe(ctx)
	if err != nil {
		return err.Error()
	}
	return me.ID
}

func newKey(t *testing.T, p *mock.Platform, owner string) *scaigrid.CreatedAPIKey {
	t.Helper()
	return expect.Call(p.Grid(owner).CreateAPIKey(t.Context(), scaigrid.CreateAPIKeyRequest{Name: "test"})).OK(t)
}

// put writes to the operator's vault behind the chain's back.
func put(t *testing.T, p *mock.Platform, path string, fields any) {
	t.Helper()
	data := expect.Call(scaivault.NewData(fields)).OK(t)
	vault := p.Chain().AsService().Vault()
	expect.Call(vault.PutSecret(t.Context(), path, scaivault.PutSecretRequest{Data: data})).OK(t)
}

func vaultReads(p *mock.Platform) int { return len(p.Calls(mock.Vault, "GetSecret")) }

func TestTheTable(t *testing.T) {
	p := start(t)
	withUser := authchain.WithUserToken(job(t, acme), p.Token("usr_bob"))
	for pin, want := range map[string][2]string{
		"":           {"usr_bob", "usr_acme_bot"},
		" ":          {"usr_bob", "usr_acme_bot"},
		"user_jwt":   {"usr_bob", "SCAIFLOW_DEPLOY_AUTH=user_jwt"},
		"api_key":    {"usr_acme_bot", "usr_acme_bot"},
		" API_Key\n": {"usr_acme_bot", "usr_acme_bot"},
	} {
		chain := chainOf(t, p, func(c *authchain.Config) { c.DeployAuth = pin })
		expect.Contains(t, seen(withUser, chain), want[0])
		expect.Contains(t, seen(job(t, acme), chain), want[1])
	}
}

func TestAUserNeverFallsBackToAKey(t *testing.T) {
	p := start(t)
	chain := chainOf(t, p, func(c *authchain.Config) {
		c.GridAPIKey, c.FallBackToGridAPIKey = newKey(t, p, "usr_alice").Key, true
	})
	expired := expect.Call(p.Mint(mock.TokenSpec{UserID: "usr_bob", Lifetime: -time.Minute})).OK(t)
	for _, token := range []string{"", expired, "forged"} {
		expect.Is(t, expect.Call(chain.Grid().GetMe(authchain.WithUserToken(job(t, acme), token))).Err(),
			scai.ErrUnauthorized)
	}
	expect.Equal(t, vaultReads(p), 0)
	expect.Equal(t, len(p.Calls(mock.Grid, "GetMe")), 2)
}

func TestTheTenantIsNeverTakenFromAnUnverifiedToken(t *testing.T) {
	p := start(t)
	chain := chainOf(t, p, func(c *authchain.Config) { c.DeployAuth = "api_key" })
	_, err := chain.Grid().GetMe(authchain.WithUserToken(t.Context(), p.Token("usr_bob")))
	expect.Is(t, err, authchain.ErrNoCredentials)
	expect.Says(t, err, "WithTenant")
	for _, tenant := range []string{"", "TNT_ACME", "../tnt_acme", "tnt_acme/x", "tnt acme"} {
		expect.Contains(t, seen(job(t, tenant), chain), "is not a tenant id")
	}
	expect.Equal(t, p.Calls("", ""), nil)
}

func TestTheDevelopmentKey(t *testing.T) {
	p := start(t)
	key := newKey(t, p, "usr_alice").Key
	noVault := chainOf(t, p, func(c *authchain.Config) { c.GridAPIKey, c.VaultURL = key, "" })
	withVault := chainOf(t, p, func(c *authchain.Config) { c.GridAPIKey = key })
	optedIn := chainOf(t, p, func(c *authchain.Config) { c.GridAPIKey, c.FallBackToGridAPIKey = key, true })

	expect.Equal(t, seen(t.Context(), noVault), "usr_alice")
	expect.Contains(t, seen(job(t, globex), withVault), "no credentials", "FallBackToGridAPIKey")
	expect.Equal(t, seen(job(t, globex), optedIn), "usr_alice")
	expect.Contains(t, seen(t.Context(), optedIn), "names no tenant")
	for _, fault := range []mock.Fault{
		{Status: 403}, {Status: 503}, {Status: 404, Code: "tenant_not_found"}, {DropBefore: true},
	} {
		fault.Service, fault.Times = mock.Vault, 1
		p.Inject(fault)
		_, err := optedIn.Grid().GetMe(job(t, acme))
		expect.Says(t, err, "reading tenants/tnt_acme/scaigrid_api_key")
		for _, misleading := range []error{authchain.ErrNoCredentials, scai.ErrNotFound, scai.ErrForbidden} {
			expect.Equal(t, errors.Is(err, misleading), false)
		}
	}
	expect.Equal(t, seen(job(t, acme), optedIn), "usr_acme_bot")
}

func TestWithNothingTheErrorListsEachSourceAndTheFix(t *testing.T) {
	_, err := start(t).Chain().Grid().GetMe(job(t, globex))
	expect.Is(t, err, authchain.ErrNoCredentials)
	expect.Says(t, err, "user JWT: the context has no user token", "tenants/tnt_globex/scaigrid_api_key",
		"SCAIGRID_API_KEY: it is not set", "fix: ")
}

func TestStoredValues(t *testing.T) {
	p := start(t)
	key, service := newKey(t, p, "usr_dave").Key, p.Chain().AsService()
	const path = "tenants/tnt_globex/scaigrid_api_key"
	for _, tc := range []struct {
		fields map[string]any
		want   string
	}{
		{map[string]any{"key": key, "note": "x"}, "usr_dave"},
		{map[string]any{"value": key}, "usr_dave"},
		{map[string]any{"a": key, "b": "x"}, "lone string"},
		{map[string]any{"key": 5, "b": key}, "lone string"},
		{map[string]any{"key": ""}, "is empty"},
	} {
		put(t, p, path, tc.fields)
		expect.Contains(t, seen(job(t, globex), p.Chain()), tc.want)
	}

	expect.OK(t, service.StoreGridKey(t.Context(), globex, key, "https://scaigrid.scailabs.ai"))
	expect.OK(t, service.StoreGridKey(t.Context(), globex, key, ""))
	expect.Equal(t, expect.Call(service.GridKey(t.Context(), globex)).OK(t), authchain.GridKey{Key: key})
}

func TestAFailedStoreLeavesAKeyWithItsOwnAddress(t *testing.T) {
	next := authchain.GridKey{Key: scai.NewSecret("sgk_new"), BaseURL: "https://other.example"}
	for _, tc := range []struct {
		path         string
		lands, moves bool
	}{{"_base_url", false, true}, {"_base_url", true, true}, {"_api_key", false, false}, {"_api_key", true, true}} {
		p, broken := start(t), false
		breakOnce := roundTripper(func(r *http.Request) (*http.Response, error) {
			if !broken && r.Method == http.MethodPut && strings.HasSuffix(r.URL.Path, tc.path) {
				broken = true
				p.Inject(mock.Fault{Service: mock.Vault, Times: 1, DropBefore: !tc.lands, DropAfter: tc.lands})
			}
			return p.RoundTrip(r)
		})
		service := chainOf(t, p, func(c *authchain.Config) {
			c.Options = p.Options(scai.WithHTTPClient(&http.Client{Transport: breakOnce}))
		}).AsService()
		want := expect.Call(service.GridKey(t.Context(), acme)).OK(t)
		if tc.moves {
			want = next
		}
		expect.Says(t, service.StoreGridKey(t.Context(), acme, next.Key, next.BaseURL), tc.path)
		expect.Equal(t, expect.Call(service.GridKey(t.Context(), acme)).OK(t), want)
	}
}

type roundTripper func(*http.Request) (*http.Response, error)

func (f roundTripper) RoundTrip(r *http.Request) (*http.Response, error) { return f(r) }

func TestTheStoredAddress(t *testing.T) {
	p := start(t)
	var got []string
	own := p.Serve(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		got = append(got, r.URL.Path+" "+r.Header.Get("Authorization"))
		_, _ = w.Write([]byte(`{"data":{"id":"at_own_address"}}`))
	}))
	for _, tenant := range []string{acme, globex} {
		put(t, p, "tenants/"+tenant+"/scaigrid_base_url", map[string]string{"url": own + "/grid/"})
	}
	expect.Contains(t, seen(job(t, acme), p.Chain()), own, "AllowedGridURLs")

	chain := chainOf(t, p, func(c *authchain.Config) {
		c.AllowedGridURLs, c.GridAPIKey, c.FallBackToGridAPIKey = []string{own}, newKey(t, p, "usr_alice").Key, true
	})
	expect.Equal(t, seen(job(t, acme), chain), "at_own_address")
	expect.Equal(t, seen(authchain.WithUserToken(job(t, acme), p.Token("usr_bob")), chain), "usr_bob")
	expect.Equal(t, seen(job(t, globex), chain), "usr_alice")
	expect.Equal(t, got, []string{"/grid/v1/me Bearer " + p.World().GridKeys[0].Key})

	for _, address := range []string{
		"http://scaigrid.scailabs.ai",
		"https://scaigrid.scailabs.ai:444",
		"https://scaigrid.scailabs.ai.evil.example",
		"https://scaigrid.scailabs.ai@evil.example",
	} {
		put(t, p, "tenants/tnt_acme/scaigrid_base_url", map[string]string{"url": address})
		expect.Contains(t, seen(job(t, acme), p.Chain()), "scaigrid_base_url")
	}
}

func TestExplain(t *testing.T) {
	p := start(t)
	chain, grid := p.Chain(), p.URL(mock.Grid)
	expect.Equal(t, expect.Call(chain.Explain(authchain.WithUserToken(t.Context(), "opaque"))).OK(t),
		authchain.Choice{Source: authchain.SourceUserJWT, Reason: "the context has a user token", GridURL: grid})
	expect.Equal(t, expect.Call(chain.Explain(job(t, acme))).OK(t), authchain.Choice{
		Source:   authchain.SourceTenantKey,
		Reason:   "the context has no user token, and the vault holds the tenant's key",
		TenantID: acme,
		GridURL:  grid,
	})
	expect.Equal(t, p.Calls(mock.Grid, ""), nil)
}

func TestFlowTakesOnlyTheUserAndTheServiceClientsNeverDo(t *testing.T) {
	p := start(t)
	chain := chainOf(t, p, func(c *authchain.Config) { c.DeployAuth, c.VaultToken = "api_key", scai.Secret{} })
	asCarol := authchain.WithUserToken(job(t, acme), p.Token("usr_carol"))
	expect.Equal(t, expect.Call(chain.Flow().GetMe(asCarol)).OK(t).ID, "usr_carol")
	expect.Is(t, expect.Call(chain.Flow().GetMe(job(t, acme))).Err(), authchain.ErrNoCredentials)
	expect.Call(chain.AsService().Key().GetUser(asCarol, "usr_dave")).OK(t)
	expect.Equal(t, seen(asCarol, chain), "usr_acme_bot")
	expect.Equal(t, p.Calls(mock.Vault, "GetSecret")[0].Credential, "service_jwt")
	expect.Equal(t, len(p.Calls(mock.Key, "IssuePlatformToken")), 1)
}

func TestOnlyATenantWithoutAKeyIsErrNoTenantKey(t *testing.T) {
	p := start(t)
	for name, tc := range map[string]struct {
		change func(*authchain.Config)
		ctx    context.Context //nolint:containedctx // It is the case's input.
		want   bool
	}{
		"no key":    {func(*authchain.Config) {}, job(t, globex), true},
		"no tenant": {func(*authchain.Config) {}, t.Context(), false},
		"no vault":  {func(c *authchain.Config) { c.VaultURL = "" }, job(t, globex), false},
		"pinned":    {func(c *authchain.Config) { c.DeployAuth = "user_jwt" }, job(t, globex), false},
	} {
		_, err := chainOf(t, p, tc.change).Grid().GetMe(tc.ctx)
		expect.Is(t, err, authchain.ErrNoCredentials)
		if errors.Is(err, authchain.ErrNoTenantKey) != tc.want {
			t.Errorf("%s: got %v", name, err)
		}
	}
	expect.Is(t, expect.Call(p.Chain().AsService().GridKey(t.Context(), globex)).Err(), authchain.ErrNoTenantKey)
}

func TestAsTenantLeavesTheUserBehind(t *testing.T) {
	p := start(t)
	chain := p.Chain()
	dave := expect.Call(chain.Verify(t.Context(), p.Token("usr_dave")+"\n")).OK(t)
	expect.Equal(t, seen(authchain.WithTenant(dave, globex), chain), "usr_dave")
	ctx := authchain.AsTenant(dave, acme)
	expect.Equal(t, seen(ctx, chain), "usr_acme_bot")
	expect.Equal(t, authchain.Claims(ctx), nil)
	expect.Is(t, expect.Call(chain.Flow().GetMe(ctx)).Err(), authchain.ErrNoCredentials)
}

func TestVaultScopesNarrowOnlyTheVaultsToken(t *testing.T) {
	p := start(t)
	service := chainOf(t, p, func(c *authchain.Config) {
		c.VaultToken = scai.Secret{}
		c.VaultScopes = []string{"secrets:read"}
	}).AsService()
	expect.Call(service.GridKey(t.Context(), acme)).OK(t)
	expect.Is(t, service.StoreGridKey(t.Context(), acme, scai.NewSecret("sgk_new"), ""), scai.ErrForbidden)
	expect.Call(service.Key().GetUser(t.Context(), "usr_bob")).OK(t)

	both := map[string]string{"SCAIVAULT_SCOPES": "secrets:read", "SCAIVAULT_TOKEN": "skt_1"}
	expect.Says(t, expect.Call(fromVariables(both)).Err(), "SCAIVAULT_SCOPES", "SCAIVAULT_TOKEN")
}

func TestMiddlewareSeesTheChainsChoice(t *testing.T) {
	p := start(t)
	var got []string
	record := func(ctx context.Context, call *scai.Call, next func(context.Context) error) error {
		err := next(ctx)
		got = append(got, call.TenantID+" "+call.CredentialSource)
		return err
	}
	grid := p.Chain().Grid().With(scai.WithMiddleware(record))
	expect.Call(grid.GetMe(job(t, acme))).OK(t)
	expect.Is(t, expect.Call(grid.GetMe(job(t, globex))).Err(), authchain.ErrNoTenantKey)
	expect.Equal(t, got, []string{"tnt_acme tenant_key", "tnt_globex "})
}
