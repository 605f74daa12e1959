package scaikey_test

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"maps"
	"net/http"
	"testing"

	"github.com/golang-jwt/jwt/v5"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaikey"
)

// verify checks a good token with changes.
func (i *issuer) verify(t *testing.T, config scaikey.VerifierConfig, changes jwt.MapClaims) verdict {
	return expect.Call(i.verifier(t, config).Verify(t.Context(), i.sign(t, "one", changes)))
}

type verdict = expect.Result[*scaikey.Claims]

func TestClaimsThatNoCheckNeedsNeverRefuseAToken(t *testing.T) {
	i := newIssuer(t)
	unchecked := []string{
		"groups", "permissions", "email", "name", "role", "partner_id", "app_scope", "jti", "iat", "x",
	}
	for _, name := range unchecked {
		for _, value := range []any{true, 7, "a b", []any{1, nil, []any{}}, map[string]any{"scaicore:view": false}} {
			claims := i.verify(t, scaikey.VerifierConfig{}, jwt.MapClaims{name: value}).OK(t)
			expect.Equal(t, claims.Subject+" "+claims.TenantID, "usr_1 tnt_a")
			expect.Equal(t, claims.Can("scaicore:view"), false)
		}
	}

	claims := i.verify(t, scaikey.VerifierConfig{}, jwt.MapClaims{
		"groups":      []any{map[string]any{"id": "grp_1"}, "grp_2"},
		"permissions": "a:b c:d",
		"scope":       []string{"openid", "email"},
		"account":     int64(9007199254740993),
	}).OK(t)
	expect.Equal(t, claims.Groups, []string{"grp_1", "grp_2"})
	expect.Equal(t, claims.Permissions, []string{"a:b", "c:d"})
	expect.Equal(t, claims.Scopes, []string{"openid", "email"})
	var raw struct{ Account int64 }
	expect.OK(t, json.Unmarshal(claims.Raw, &raw))
	expect.Equal(t, raw.Account, 9007199254740993)
}

func TestAClaimThatACheckNeedsIsNeverGuessed(t *testing.T) {
	i := newIssuer(t)
	for _, changes := range []jwt.MapClaims{
		{"tenant_id": []string{"tnt_b"}},
		{"platform_token": "yes"},
		{"platform_token": 1},
		{"token_type": []string{"client_credentials"}},
		{"nonce": 7},
		{"exp": "soon"},
		{"nbf": "later"},
		{"aud": map[string]any{"app": true}},
	} {
		expect.Is(t, i.verify(t, scaikey.VerifierConfig{}, changes).Err(), scai.ErrUnauthorized)
	}
}

func TestIssuers(t *testing.T) {
	i := newIssuer(t)
	config := scaikey.VerifierConfig{ExtraIssuers: "https://old.example/, urn:scaikey"}
	const refused = "refused"
	for _, tc := range []struct {
		issuer string
		tenant any
		want   string
	}{
		{host + "/", "tnt_a", "tnt_a"},
		{host + "/api/v1/platform", nil, ""},
		{host + "/api/v1/auth/tenants/acme", "tnt_a", "tnt_a"},
		{host + "/tenants/tnt_b", nil, "tnt_b"},
		{host + "/tenants/tnt_b/oauth", nil, "tnt_b"},
		{"https://old.example/tenants/tnt_a", "tnt_a", "tnt_a"},
		{"urn:scaikey", "tnt_a", "tnt_a"},
		{host + "/tenants/tnt_b/", "tnt_a", refused},
		{host + "/x/../tenants/tnt_b", "tnt_a", refused},
		{"https://old.example/tenants/tnt_b", "tnt_a", refused},
		{host + ":8443", "tnt_a", refused},
		{host + "@other.example", "tnt_a", refused},
	} {
		got := i.verify(t, config, jwt.MapClaims{"iss": tc.issuer, "tenant_id": tc.tenant})
		if tc.want == refused {
			expect.Says(t, got.Err(), "issuer", "VerifierConfig.")
			continue
		}
		expect.Equal(t, got.OK(t).TenantID, tc.want)
	}
}

func TestClaimsUnderOtherNames(t *testing.T) {
	config := scaikey.VerifierConfig{
		ScopeClaim:       "scp",
		TenantClaim:      "tid",
		GroupsClaim:      "https://key.example/groups",
		PermissionsClaim: "realm.roles",
	}
	i := newIssuer(t)
	claims := i.verify(t, config, jwt.MapClaims{
		"iss":                        host,
		"scope":                      nil,
		"scp":                        []string{"openid"},
		"tid":                        "tnt_b",
		"https://key.example/groups": "Domain Users",
		"realm":                      map[string]any{"roles": []string{"scaicore:view"}},
		"permissions":                []string{"scaicore:manage"},
	}).OK(t)
	expect.Equal(t, [][]string{claims.Scopes, {claims.TenantID}, claims.Groups, claims.Permissions},
		[][]string{{"openid"}, {"tnt_b"}, {"Domain Users"}, {"scaicore:view"}})
	expect.Says(t, i.verify(t, scaikey.VerifierConfig{}, jwt.MapClaims{"scope": nil, "scp": "x"}).Err(), "ScopeClaim")
}

func TestNoMappingTurnsOffTheSignatureAudienceOrExpiry(t *testing.T) {
	i := newIssuer(t)
	mapped := 0
	config := scaikey.VerifierConfig{Mapping: &scaikey.ClaimMapping{Before: func(raw map[string]any) error {
		mapped++
		raw["aud"] = "app"
		raw["exp"] = i.now.Unix() + 3600
		delete(raw, "nbf")
		return nil
	}}}
	forged := newIssuer(t).sign(t, "one", nil)
	expect.Is(t, expect.Call(i.verifier(t, config).Verify(t.Context(), forged)).Err(), scai.ErrUnauthorized)
	expect.Equal(t, mapped, 0)
	for _, changes := range []jwt.MapClaims{{"aud": "x"}, {"aud": nil}, {"exp": 1}, {"exp": nil}, {"nbf": 1 << 40}} {
		expect.Is(t, i.verify(t, config, changes).Err(), scai.ErrUnauthorized)
	}
}

func TestAFailedLookUpDoesNotBlameTheToken(t *testing.T) {
	i := newIssuer(t)
	for failure, refuses := range map[error]bool{
		errors.New("the database is down"): false,
		&scai.Error{Status: 401}:           false,
		scai.ErrUnauthorized:               true,
	} {
		mapping := &scaikey.ClaimMapping{After: func(context.Context, *scaikey.Claims) error { return failure }}
		err := i.verify(t, scaikey.VerifierConfig{Mapping: mapping}, nil).Err()
		expect.Says(t, err, failure.Error())
		expect.Equal(t, errors.Is(err, scai.ErrUnauthorized), refuses)
	}
}

func TestVerifyIDToken(t *testing.T) {
	i := newIssuer(t)
	verifier := i.verifier(t, scaikey.VerifierConfig{ClientID: "client"})
	sum := sha256.Sum256([]byte("access"))
	for name, tc := range map[string]struct {
		changes jwt.MapClaims
		refusal string
	}{
		"good":                {nil, ""},
		"its at_hash":         {jwt.MapClaims{"at_hash": base64.RawURLEncoding.EncodeToString(sum[:16])}, ""},
		"two audiences, ours": {jwt.MapClaims{"aud": []string{"client", "x"}, "azp": "client"}, ""},
		"two audiences":       {jwt.MapClaims{"aud": []string{"client", "x"}}, "azp"},
		"another party":       {jwt.MapClaims{"azp": "x"}, "azp"},
		"another audience":    {jwt.MapClaims{"aud": "app"}, "VerifierConfig.ClientID"},
		"another issuer":      {jwt.MapClaims{"iss": "https://other.example"}, "issuer"},
		"another nonce":       {jwt.MapClaims{"nonce": "m"}, "nonce"},
		"no nonce":            {jwt.MapClaims{"nonce": nil}, "nonce"},
		"no iat":              {jwt.MapClaims{"iat": nil}, "iat"},
		"another at_hash":     {jwt.MapClaims{"at_hash": "x"}, "at_hash"},
		"expired":             {jwt.MapClaims{"exp": 1}, "expired"},
		"an access token":     {jwt.MapClaims{"nonce": nil, "scope": "openid"}, "access token"},
	} {
		t.Run(name, func(t *testing.T) {
			claims := jwt.MapClaims{"aud": "client", "scope": nil, "nonce": "n", "iat": i.now.Unix(), "email": "u@a"}
			maps.Copy(claims, tc.changes)
			tokens := scai.Tokens{
				AccessToken: scai.NewSecret("access"),
				IDToken:     scai.NewSecret(i.sign(t, "one", claims)),
			}
			got := expect.Call(verifier.VerifyIDToken(t.Context(), tokens, "n"))
			if tc.refusal == "" {
				expect.Equal(t, got.OK(t).Email, "u@a")
				return
			}
			expect.Says(t, got.Err(), tc.refusal)
			expect.Is(t, got.Err(), scai.ErrUnauthorized)
		})
	}
	expect.Says(t, expect.Call(verifier.VerifyIDToken(t.Context(), scai.Tokens{}, "n")).Err(), "openid")
}

func TestAnAccessTokenPassesWithAnAzpThatIsNotText(t *testing.T) {
	newIssuer(t).verify(t, scaikey.VerifierConfig{}, jwt.MapClaims{"azp": []string{"app"}}).OK(t)
}

func TestAnIssuerThatIsOneTenantsStillChecksTheTenant(t *testing.T) {
	i := newIssuer(t)
	for name, configured := range map[string]string{
		"the tenant's issuer": host + "/tenants/tnt_a/oauth",
		"the tenant":          host + "/tenants/tnt_a",
		"all tenants":         host + "/tenants",
	} {
		t.Run(name, func(t *testing.T) {
			config := scaikey.VerifierConfig{Issuer: configured, AllowServiceTokens: true}
			const iss = host + "/tenants/tnt_a/oauth"
			expect.Says(t, i.verify(t, config, jwt.MapClaims{"iss": iss, "tenant_id": "tnt_b"}).Err(), "tnt_b")
			service := jwt.MapClaims{"iss": iss, "tenant_id": nil, "token_type": "client_credentials"}
			expect.Equal(t, i.verify(t, config, service).OK(t).TenantID, "tnt_a")
		})
	}
	onHost := scaikey.VerifierConfig{Issuer: "https://tenants/key"}
	expect.Equal(t, i.verify(t, onHost, jwt.MapClaims{"iss": onHost.Issuer}).OK(t).TenantID, "tnt_a")
}

func TestAKeySetOnAnotherOriginGetsNoneOfTheUsersHeaders(t *testing.T) {
	for keySetURL, want := range map[string]string{
		"/keys":                     "agent own added",
		host + ":443/keys":          "agent own added",
		"https://keys.example/keys": "agent  ",
	} {
		i := newIssuer(t)
		var got string
		i.outage = func(r *http.Request) error {
			got = r.UserAgent() + " " + r.Header.Get("X-Own") + " " + r.Header.Get("X-Added")
			return errors.New("down")
		}
		addHeader := func(ctx context.Context, call *scai.Call, next func(context.Context) error) error {
			call.Header.Set("X-Added", "added")
			return next(ctx)
		}
		client := expect.Call(scaikey.New(host,
			scai.WithHTTPClient(&http.Client{Transport: i}), scai.WithRetry(scai.Retry{MaxAttempts: 1}),
			scai.WithUserAgent("agent"), scai.WithHeader("X-Own", "own"), scai.WithMiddleware(addHeader),
		)).OK(t)
		config := scaikey.VerifierConfig{Audience: "app", KeySetURL: keySetURL}
		verifier := expect.Call(scaikey.NewVerifier(client, config)).OK(t)
		expect.Says(t, expect.Call(verifier.Verify(t.Context(), i.sign(t, "one", nil))).Err(), "down")
		expect.Equal(t, got, want)
	}
}

func TestAnIDTokenCanBeVerifiedWithoutItsAccessToken(t *testing.T) {
	i := newIssuer(t)
	claims := jwt.MapClaims{"scope": nil, "nonce": "n", "iat": i.now.Unix(), "at_hash": "of another token"}
	tokens := scai.Tokens{IDToken: scai.NewSecret(i.sign(t, "one", claims))}
	verified := expect.Call(i.verifier(t, scaikey.VerifierConfig{}).VerifyIDToken(t.Context(), tokens, "n")).OK(t)
	expect.Equal(t, verified.Subject, "usr_1")
}
