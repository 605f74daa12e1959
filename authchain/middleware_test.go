package authchain_test

import (
	"context"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/MicahParks/jwkset"
	"github.com/golang-jwt/jwt/v5"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaikey"
)

// call sends a request through the middleware, and returns the status and the body.
func call(t *testing.T, chain *authchain.Chain, authorization string, handler http.Handler) string {
	t.Helper()
	w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/", nil)
	r.Header.Set("Authorization", authorization)
	expect.Call(chain.Middleware()).OK(t)(handler).ServeHTTP(w, r)
	expect.Equal(t, w.Header().Get("WWW-Authenticate") != "", w.Code == 401 || w.Code == 403)
	return fmt.Sprint(w.Code, " ", w.Body)
}

func answer(text func(context.Context) string) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { fmt.Fprint(w, text(r.Context())) })
}

func TestMiddleware(t *testing.T) {
	p := start(t)
	chain := p.Chain()
	whoami := answer(func(ctx context.Context) string {
		return seen(ctx, chain) + " of " + expect.Call(authchain.Tenant(ctx)).OK(t)
	})
	mint := func(spec mock.TokenSpec) string { return "Bearer " + expect.Call(p.Mint(spec)).OK(t) }
	oauth := expect.Call(scaikey.NewOAuth(chain.AsService().Key(), p.App())).OK(t)
	service := "Bearer " + expect.Call(oauth.ServiceCredential().Token(t.Context())).OK(t).Reveal()
	for authorization, want := range map[string]string{
		"bearer " + p.Token("usr_bob"):        "200 usr_bob of tnt_acme",
		"Bearer " + p.Token("usr_carol"):      "403 the permission scaicore:manage",
		"":                                    "401",
		"Bearer":                              "401",
		"Basic " + p.Token("usr_bob"):         "401",
		service:                               "401",
		"Bearer " + p.World().GridKeys[0].Key: "401",
		"Bearer " + start(t).Token("usr_bob"): "401",
		mint(mock.TokenSpec{UserID: "usr_bob", Lifetime: -time.Hour}): "401",
		mint(mock.TokenSpec{UserID: "usr_bob", Audience: "other"}):    "401",
	} {
		got := call(t, chain, authorization, authchain.Require(authchain.PermissionManage, whoami))
		expect.Equal(t, got[:len(want)], want)
	}
	expect.Equal(t, len(p.Calls(mock.Grid, "GetMe")), 1)

	open := chainOf(t, p, func(c *authchain.Config) { c.Verifier.AllowServiceTokens = true })
	expect.Equal(t, call(t, open, service, answer(func(ctx context.Context) string {
		return authchain.Claims(ctx).ClientID
	})), "200 "+p.App().ClientID)

	p.Inject(mock.Fault{Service: mock.Key, Status: 401})
	expect.Contains(t, call(t, chain, "Bearer "+p.Token("usr_bob"), whoami), "503")
}

func TestVerifiedClaimsNameTheTenant(t *testing.T) {
	p := start(t)
	chain, bob := chainOf(t, p, func(c *authchain.Config) { c.DeployAuth = "api_key" }), "Bearer "+p.Token("usr_bob")
	for want, change := range map[string]func(context.Context) context.Context{
		"usr_acme_bot": func(ctx context.Context) context.Context { return ctx },
		"200 usr_acme_bot": func(ctx context.Context) context.Context {
			return authchain.WithTenant(ctx, acme)
		},
		"verified token is for tnt_acme": func(ctx context.Context) context.Context {
			return authchain.WithTenant(ctx, globex)
		},
		"names no tenant": func(ctx context.Context) context.Context {
			return authchain.WithUserToken(ctx, "other")
		},
	} {
		expect.Contains(t, call(t, chain, bob, answer(func(ctx context.Context) string {
			return seen(change(ctx), chain)
		})), want)
	}
}

func TestRequireAloneRefusesEveryone(t *testing.T) {
	w := httptest.NewRecorder()
	ctx := authchain.WithUserToken(t.Context(), start(t).Token("usr_bob"))
	guarded := authchain.Require(authchain.PermissionView, http.NotFoundHandler())
	guarded.ServeHTTP(w, httptest.NewRequestWithContext(ctx, http.MethodGet, "/", nil))
	expect.Equal(t, w.Code, http.StatusUnauthorized)
}

// The alphabet of real tenant ids is not published, and only a vault path limits it.
func TestAVerifiedTenantOfAnyShapeServesTheUser(t *testing.T) {
	p := start(t)
	key := expect.Call(ecdsa.GenerateKey(elliptic.P256(), rand.Reader)).OK(t)
	jwk := expect.Call(jwkset.NewJWKFromKey(key.Public(), jwkset.JWKOptions{})).OK(t)
	issuer := p.Serve(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		expect.OK(t, json.NewEncoder(w).Encode(jwkset.JWKSMarshal{Keys: []jwkset.JWKMarshal{jwk.Marshal()}}))
	}))
	token := expect.Call(jwt.NewWithClaims(jwt.SigningMethodES256, jwt.MapClaims{
		"iss":       issuer,
		"aud":       p.App().ClientID,
		"sub":       "u",
		"exp":       p.Now().Unix() + 60,
		"scope":     "",
		"tenant_id": "tnt_V1/x",
	}).SignedString(key)).OK(t)
	for pin, want := range map[string]string{"": "user_jwt", "api_key": "is not a tenant id"} {
		chain := chainOf(t, p, func(c *authchain.Config) { c.KeyURL, c.DeployAuth = issuer, pin })
		expect.Contains(t, call(t, chain, "Bearer "+token, answer(func(ctx context.Context) string {
			return fmt.Sprint(chain.Explain(ctx))
		})), want)
	}
	expect.Equal(t, vaultReads(p), 0)
}

// withoutTenants makes the verifier see tokens as a ScaiKey that names no tenant would issue them.
func withoutTenants(c *authchain.Config) {
	c.Verifier.Mapping = &scaikey.ClaimMapping{Before: func(raw map[string]any) error {
		raw["iss"] = c.KeyURL
		delete(raw, "tenant_id")
		return nil
	}}
}

func TestOnlyAServiceWithoutATenantMayNameOne(t *testing.T) {
	p := start(t)
	chain := chainOf(t, p, func(c *authchain.Config) {
		c.DeployAuth = "api_key"
		c.Verifier.AllowServiceTokens = true
		withoutTenants(c)
	})
	oauth := expect.Call(scaikey.NewOAuth(chain.AsService().Key(), p.App())).OK(t)
	service := expect.Call(oauth.ServiceCredential().Token(t.Context())).OK(t).Reveal()
	for token, want := range map[string]string{p.Token("usr_dave"): "user has no tenant", service: "usr_acme_bot"} {
		namedAfter := authchain.WithTenant(expect.Call(chain.Verify(t.Context(), token)).OK(t), acme)
		namedBefore := expect.Call(chain.Verify(job(t, acme), token)).OK(t)
		expect.Contains(t, seen(namedAfter, chain), want)
		expect.Contains(t, seen(namedBefore, chain), want)
	}
}

func TestAContextWhoseTokenWasRefusedMakesNoCall(t *testing.T) {
	p := start(t)
	for _, pin := range []string{"", "api_key"} {
		chain := chainOf(t, p, func(c *authchain.Config) { c.DeployAuth = pin })
		ctx, err := chain.Verify(job(t, acme), "forged")
		expect.Is(t, err, scai.ErrUnauthorized)
		expect.Is(t, expect.Call(chain.Grid().GetMe(ctx)).Err(), scai.ErrUnauthorized)
	}
	expect.Equal(t, p.Calls(mock.Grid, ""), nil)
}

func TestA403HasAChallenge(t *testing.T) {
	p := start(t)
	ctx := expect.Call(p.Chain().Verify(t.Context(), p.Token("usr_carol"))).OK(t)
	w := httptest.NewRecorder()
	guarded := authchain.Require(authchain.PermissionManage, http.NotFoundHandler())
	guarded.ServeHTTP(w, httptest.NewRequestWithContext(ctx, http.MethodGet, "/", nil))
	expect.Equal(t, w.Header().Get("WWW-Authenticate"), `Bearer error="insufficient_scope", scope="scaicore:manage"`)
}

func TestTheCauseOfA503IsLogged(t *testing.T) {
	p := start(t)
	var logged strings.Builder
	chain := chainOf(t, p, func(c *authchain.Config) {
		c.Options = p.Options(scai.WithLogger(slog.New(slog.NewTextHandler(&logged, nil))))
	})
	p.Inject(mock.Fault{Service: mock.Key, Status: 502})
	expect.Equal(t, call(t, chain, "Bearer "+p.Token("usr_bob"), nil), "503 the token cannot be checked now\n")
	expect.Contains(t, logged.String(), "level=ERROR", "GetPlatformKeySet: 502")
}

func TestA403NamesTheSettingIfTheTokenHasNoPermissions(t *testing.T) {
	p := start(t)
	for claim, wantHint := range map[string]bool{"permissions": false, "elsewhere": true} {
		chain := chainOf(t, p, func(c *authchain.Config) { c.Verifier.PermissionsClaim = claim })
		ctx := expect.Call(chain.Verify(t.Context(), p.Token("usr_carol"))).OK(t)
		w := httptest.NewRecorder()
		guarded := authchain.Require(authchain.PermissionManage, http.NotFoundHandler())
		guarded.ServeHTTP(w, httptest.NewRequestWithContext(ctx, http.MethodGet, "/", nil))
		expect.Equal(t, strings.Contains(w.Body.String(), "PermissionsClaim"), wantHint)
	}
}
