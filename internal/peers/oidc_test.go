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
	app := expect.Call(p.Key("usr_alice").CreateApplication(t.Context(), scaikey.CreateApplicationRequest{
		Name: "peer", ApplicationType: scaikey.ApplicationTypeNative, Scope: scaikey.ApplicationScopeTenant,
		AllowedScopes: []string{"openid", "email"}, RedirectURIs: []string{callback},
	})).OK(t)

	// The issuer has the tenant's id, and the discovery address its slug.
	ctx := oidc.InsecureIssuerURLContext(t.Context(), p.URL(mock.Key)+"/tenants/tnt_acme")
	provider := expect.Call(oidc.NewProvider(ctx, p.URL(mock.Key)+"/api/v1/auth/tenants/acme")).OK(t)
	config := oauth2.Config{ClientID: app.ClientID, Endpoint: provider.Endpoint(), RedirectURL: callback, Scopes: []string{"openid", "email"}}
	verifier := oauth2.GenerateVerifier()
	back := expect.Call(p.SignIn(ctx, config.AuthCodeURL("state", oauth2.S256ChallengeOption(verifier), oidc.Nonce("nonce")), "usr_bob")).OK(t)
	token := expect.Call(config.Exchange(ctx, back.Get("code"), oauth2.VerifierOption(verifier))).OK(t)

	id := expect.Call(provider.Verifier(&oidc.Config{ClientID: app.ClientID}).Verify(ctx, token.Extra("id_token").(string))).OK(t)
	var claims struct{ Email string }
	expect.OK(t, id.Claims(&claims))
	expect.Equal(t, []string{back.Get("state"), id.Subject, id.Nonce, claims.Email}, []string{"state", "usr_bob", "nonce", "bob@acme.example"})

	spent := &oauth2.Token{RefreshToken: token.RefreshToken}
	expect.Call(config.TokenSource(ctx, spent).Token()).OK(t)
	expect.Says(t, expect.Call(config.TokenSource(ctx, spent).Token()).Err(), "invalid_grant")
}
