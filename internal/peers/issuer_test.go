package peers_test

import (
	"testing"

	"github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

// Platform discovery is not under its issuer, so go-oidc is told both.
func TestGoOIDCAcceptsThePlatformsIDToken(t *testing.T) {
	p := mock.Start(t)
	app := p.App()
	ctx := oidc.InsecureIssuerURLContext(t.Context(), p.URL(mock.Key))
	provider, err := oidc.NewProvider(ctx, p.URL(mock.Key)+"/api/v1/platform/oauth")
	expect.OK(t, err)
	config := oauth2.Config{
		ClientID:     app.ClientID,
		ClientSecret: app.ClientSecret.Reveal(),
		Endpoint:     provider.Endpoint(),
		RedirectURL:  app.RedirectURL,
		Scopes:       []string{"openid"},
	}
	back := expect.Call(p.SignIn(ctx, config.AuthCodeURL("state"), "usr_bob")).OK(t)
	token := expect.Call(config.Exchange(ctx, back.Get("code"))).OK(t)
	verifier := provider.Verifier(&oidc.Config{ClientID: app.ClientID})
	expect.Equal(t, expect.Call(verifier.Verify(ctx, token.Extra("id_token").(string))).OK(t).Subject, "usr_bob")
}
