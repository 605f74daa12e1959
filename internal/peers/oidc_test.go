package peers_test

import (
	"testing"

	"github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaikey"
)

func TestGoOIDCSignsInWithPKCE(t *testing.T) {
	p := mock.Start(t)
	const callback = "https://app.example/callback"
	scopes := []string{"openid", "email"}
	app := expect.Call(p.Key("usr_alice").CreateApplication(t.Context(), scaikey.CreateApplicationRequest{
		Name:            "peer",
		ApplicationType: scaikey.ApplicationTypeNative,
		Scope:           scaikey.ApplicationScopeTenant,
		AllowedScopes:   scopes,
		RedirectURIs:    []string{callback},
	})).OK(t)

	// The issuer has the tenant's id, and the discovery address its slug.
	ctx := oidc.InsecureIssuerURLContext(t.Context(), p.URL(mock.Key)+"/tenants/tnt_acme")
	provider := expect.Call(oidc.NewProvider(ctx, p.URL(mock.Key)+"/api/v1/auth/tenants/acme")).OK(t)
	config := oauth2.Config{ClientID: app.ClientID, Endpoint: provider.Endpoint(), RedirectURL: callback, Scopes: scopes}

	challenge := oauth2.GenerateVerifier()
	loginURL := config.AuthCodeURL("state", oauth2.S256ChallengeOption(challenge), oidc.Nonce("nonce"))
	back := expect.Call(p.SignIn(ctx, loginURL, "usr_bob")).OK(t)
	expect.Equal(t, back.Get("state"), "state")
	token := expect.Call(config.Exchange(ctx, back.Get("code"), oauth2.VerifierOption(challenge))).OK(t)

	verifier := provider.Verifier(&oidc.Config{ClientID: app.ClientID})
	id := expect.Call(verifier.Verify(ctx, token.Extra("id_token").(string))).OK(t)
	var claims struct{ Email string }
	expect.OK(t, id.Claims(&claims))
	expect.Equal(t, id.Subject, "usr_bob")
	expect.Equal(t, id.Nonce, "nonce")
	expect.Equal(t, claims.Email, "bob@acme.example")

	spent := &oauth2.Token{RefreshToken: token.RefreshToken}
	expect.Call(config.TokenSource(ctx, spent).Token()).OK(t)
	expect.Says(t, expect.Call(config.TokenSource(ctx, spent).Token()).Err(), "invalid_grant")
}

// BenchmarkVerify checks one RS256 token with cached keys, and reads its claims.
func BenchmarkVerify(b *testing.B) {
	p := mock.Start(b)
	ctx := b.Context()
	token := p.Token("usr_bob")
	audience := p.App().ClientID

	keys := oidc.NewRemoteKeySet(ctx, p.URL(mock.Key)+"/api/v1/platform/.well-known/jwks.json")
	theirs := oidc.NewVerifier(p.URL(mock.Key)+"/tenants/tnt_acme", keys, &oidc.Config{ClientID: audience})
	key := expect.Call(scaikey.New(p.URL(mock.Key))).OK(b)
	ours := expect.Call(scaikey.NewVerifier(key, scaikey.VerifierConfig{Audience: audience})).OK(b)

	inTurns(b,
		side{"go-oidc", func() error {
			verified, err := theirs.Verify(ctx, token)
			if err != nil {
				return err
			}
			var claims struct {
				TenantID    string   `json:"tenant_id"`
				Permissions []string `json:"permissions"`
			}
			return verified.Claims(&claims)
		}},
		side{"scai", func() error {
			_, err := ours.Verify(ctx, token)
			return err
		}},
	)
}
