package fakekey_test

import (
	"net/url"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaikey"
)

func TestSignInGivesTokensThatVerify(t *testing.T) {
	p := contract.Start(t)
	_, spa := acmeApp(t, p, scaikey.ApplicationTypeSPA, "openid", "email")
	for name, tc := range map[string]struct {
		config  scaikey.OAuthConfig
		refresh bool
	}{"global web": {p.App(), true}, "tenant SPA": {spa, false}} {
		t.Run(name, func(t *testing.T) {
			tokens := expect.Call(signIn(t, p, oauth(t, p, tc.config), "bob@acme.example")).OK(t)
			expect.Equal(t, !tokens.RefreshToken.IsZero(), tc.refresh)
			verifier := expect.Call(scaikey.NewVerifier(anonymous(t, p), scaikey.VerifierConfig{
				Audience: tc.config.ClientID,
			})).OK(t)
			claims := expect.Call(verifier.Verify(t.Context(), tokens.AccessToken.Reveal())).OK(t)
			expect.Equal(t, []string{claims.Subject, claims.TenantID, claims.Groups[0]},
				[]string{"usr_bob", "tnt_acme", "grp_devs"})
			expect.Equal(t, claims.Can("scaicore:manage"), true)
			expect.Says(t, expect.Call(verifier.Verify(t.Context(), tokens.IDToken.Reveal())).Err(), "ID token")
			withIDToken := anonymous(t, p).With(scai.WithCredential(scai.StaticToken(tokens.IDToken.Reveal())))
			expect.Call(withIDToken.ListUsers(t.Context(), nil)).Refused(t, 401, "")
		})
	}
}

func TestAuthorizeRefusals(t *testing.T) {
	p := contract.Start(t)
	_, spa := acmeApp(t, p, scaikey.ApplicationTypeSPA, "openid")
	for _, tc := range []struct{ name, user, key, value, want string }{
		{"redirect with a slash more", "usr_bob", "redirect_uri", callback + "/", "no redirect"},
		{"global client at a tenant", "usr_bob", "client_id", p.App().ClientID, "no redirect"},
		{"scope not allowed", "usr_bob", "scope", "openid admin:write", "invalid_scope"},
		{"no PKCE", "usr_bob", "code_challenge", "", "invalid_request"},
		{"plain PKCE", "usr_bob", "code_challenge_method", "plain", "invalid_request"},
		{"implicit grant", "usr_bob", "response_type", "token", "unsupported_response_type"},
		{"another tenant's user", "usr_dave", "prompt", "login", "login_required"},
	} {
		t.Run(tc.name, func(t *testing.T) {
			address := expect.Call(url.Parse(oauth(t, p, spa).BeginLogin("").URL)).OK(t)
			query := address.Query()
			query.Set(tc.key, tc.value)
			address.RawQuery = query.Encode()
			got := "no redirect"
			if back, err := p.SignIn(t.Context(), address.String(), tc.user); err == nil {
				got = back.Get("error") + back.Get("code")
			}
			expect.Equal(t, got, tc.want)
		})
	}
}

func TestCodesAreBoundAndWorkOnce(t *testing.T) {
	p, ctx := contract.Start(t), t.Context()
	o := oauth(t, p, p.App())
	begin := func() (scaikey.Login, url.Values) {
		login := o.BeginLogin("")
		return login, expect.Call(p.SignIn(ctx, login.URL, "usr_bob")).OK(t)
	}
	login, back := begin()
	expect.Call(o.FinishLogin(ctx, login, back)).OK(t)
	expect.Call(o.FinishLogin(ctx, login, back)).Refused(t, 400, "invalid_grant")

	login, back = begin()
	expect.Is(t, expect.Call(o.FinishLogin(ctx, o.BeginLogin(""), back)).Err(), scai.ErrUnauthorized)
	expect.Call(o.RefreshTokens(ctx, scai.NewSecret(back.Get("code")))).Refused(t, 400, "invalid_grant")
	wrong := p.App()
	wrong.ClientSecret = scai.NewSecret("not the secret")
	expect.Call(oauth(t, p, wrong).FinishLogin(ctx, login, back)).Refused(t, 401, "invalid_client")
	login.Verifier = scai.NewSecret(strings.Repeat("x", 43))
	expect.Call(o.FinishLogin(ctx, login, back)).Refused(t, 400, "invalid_grant")

	login, back = begin()
	elsewhere := p.App()
	elsewhere.RedirectURL += "2"
	expect.Call(oauth(t, p, elsewhere).FinishLogin(ctx, login, back)).Refused(t, 400, "invalid_grant")

	login, back = begin()
	p.Advance(11 * time.Minute)
	expect.Call(o.FinishLogin(ctx, login, back)).Refused(t, 400, "invalid_grant")
}

func TestFiftyCallersCauseOneRefresh(t *testing.T) {
	p := contract.Start(t)
	o := oauth(t, p, p.App())
	first := expect.Call(signIn(t, p, o, "usr_alice")).OK(t)
	var rotated []scai.Tokens
	key := anonymous(t, p).With(scai.WithCredential(o.UserCredential(first, func(next scai.Tokens) {
		rotated = append(rotated, next)
	})))
	p.Advance(59*time.Minute + 30*time.Second)

	var callers sync.WaitGroup
	for range 50 {
		callers.Go(func() {
			if _, err := key.GetUser(t.Context(), "usr_bob"); err != nil {
				t.Error(err)
			}
		})
	}
	callers.Wait()
	expect.Equal(t, len(rotated), 1)
	expect.Call(o.RefreshTokens(t.Context(), first.RefreshToken)).Refused(t, 400, "invalid_grant")
	expect.Call(o.RefreshTokens(t.Context(), rotated[0].RefreshToken)).OK(t)
}

func TestServiceTokens(t *testing.T) {
	p, ctx := contract.Start(t), t.Context()
	_, service := acmeApp(t, p, scaikey.ApplicationTypeService, "users:read")
	users := expect.All(asService(t, p, service).AllUsers(ctx, nil)).OK(t)
	expect.Equal(t, ids(users, userID), []string{"usr_alice", "usr_bob", "usr_carol", "usr_acme_bot"})
	expect.Says(t, expect.Call(asService(t, p, service).ListGroups(ctx, nil)).Err(),
		"Platform token requires admin:read or admin:write scope")

	greedy := service
	greedy.Scopes = []string{"admin:write"}
	elsewhere := service
	elsewhere.TenantSlug = "globex"
	reader := p.App()
	reader.Scopes = []string{"admin:read"}
	expect.Call(oauth(t, p, greedy).ServiceCredential().Token(ctx)).Refused(t, 400, "invalid_scope")
	expect.Call(oauth(t, p, elsewhere).ServiceCredential().Token(ctx)).Refused(t, 401, "invalid_client")
	expect.Call(asService(t, p, reader).GetUser(ctx, "usr_dave")).OK(t)
	expect.Refused(t, asService(t, p, reader).DeleteUser(ctx, "usr_dave"), 403, "")
}

func TestSuspensionStopsTokens(t *testing.T) {
	for name, suspend := range map[string]func(*testing.T, *scaikey.Client){
		"user": func(t *testing.T, key *scaikey.Client) {
			expect.Call(key.UpdateUser(t.Context(), "usr_alice", scaikey.UpdateUserRequest{
				Status: new(scaikey.StatusSuspended),
			})).OK(t)
		},
		"tenant": func(t *testing.T, key *scaikey.Client) {
			expect.Call(key.UpdateTenant(t.Context(), "tnt_acme", scaikey.UpdateTenantRequest{
				Status: new(scaikey.StatusSuspended),
			})).OK(t)
		},
	} {
		t.Run(name, func(t *testing.T) {
			p := contract.Start(t)
			o, alice := oauth(t, p, p.App()), p.Key("usr_alice")
			tokens := expect.Call(signIn(t, p, o, "usr_alice")).OK(t)
			suspend(t, p.Key("usr_root"))
			expect.Says(t, expect.Call(signIn(t, p, o, "usr_alice")).Err(), "access_denied")
			expect.Call(o.RefreshTokens(t.Context(), tokens.RefreshToken)).Refused(t, 400, "invalid_grant")
			expect.Call(alice.ListUsers(t.Context(), nil)).Refused(t, 401, "")
		})
	}
}

func TestDiscoveryAndKeyRotation(t *testing.T) {
	p, ctx := contract.Start(t), t.Context()
	key, base := anonymous(t, p), p.URL(mock.Key)
	expect.Equal(t, expect.Call(key.GetPlatformDiscovery(ctx)).OK(t).Issuer, base)
	expect.Equal(t, expect.Call(key.GetTenantDiscovery(ctx, "acme")).OK(t).Issuer, base+"/tenants/tnt_acme")
	expect.Call(key.GetTenantDiscovery(ctx, "tnt_acme")).Refused(t, 404, "")

	verifier := expect.Call(scaikey.NewVerifier(key, scaikey.VerifierConfig{Audience: p.App().ClientID})).OK(t)
	before := p.Token("usr_bob")
	expect.Call(verifier.Verify(ctx, before)).OK(t)
	p.RotateSigningKey()
	expect.Call(verifier.Verify(ctx, p.Token("usr_bob"))).OK(t)
	expect.Call(verifier.Verify(ctx, before)).OK(t)
	expect.Equal(t, len(expect.Call(key.GetTenantKeySet(ctx, "acme")).OK(t).Keys), 2)
	p.Advance(25 * time.Hour)
	expect.Equal(t, len(expect.Call(key.GetPlatformKeySet(ctx)).OK(t).Keys), 1)
}

func TestShortPaths(t *testing.T) {
	p := contract.Start(t)
	o := oauth(t, p, p.App())
	for _, path := range []string{"/authorize", "/oauth/authorize"} {
		login := o.BeginLogin("")
		back := expect.Call(p.SignIn(t.Context(),
			strings.Replace(login.URL, "/api/v1/platform/oauth/authorize", path, 1), "usr_bob")).OK(t)
		resp, err := p.HTTPClient().PostForm(p.URL(mock.Key)+"/oauth/token", url.Values{
			"grant_type":    {"authorization_code"},
			"code":          back["code"],
			"code_verifier": {login.Verifier.Reveal()},
			"client_id":     {p.App().ClientID},
			"client_secret": {p.App().ClientSecret.Reveal()},
			"redirect_uri":  {p.App().RedirectURL},
		})
		expect.OK(t, err)
		expect.OK(t, resp.Body.Close())
		expect.Equal(t, resp.StatusCode, 200)
	}
	expect.OK(t, p.Key("usr_alice").Do(t.Context(), "GET", "/api/v1/admin/users", nil, nil))
}
