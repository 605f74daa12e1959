package fakekey_test

import (
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaikey"
)

func TestMain(m *testing.M) { contract.Main(m, mock.Key) }

const callback = "https://app.example/callback"

func anonymous(t *testing.T, p *mock.Platform) *scaikey.Client {
	t.Helper()
	return expect.Call(scaikey.New(p.URL(mock.Key), p.Options()...)).OK(t)
}

func oauth(t *testing.T, p *mock.Platform, config scaikey.OAuthConfig) *scaikey.OAuth {
	t.Helper()
	return expect.Call(scaikey.NewOAuth(anonymous(t, p), config)).OK(t)
}

func asService(t *testing.T, p *mock.Platform, config scaikey.OAuthConfig) *scaikey.Client {
	t.Helper()
	return anonymous(t, p).With(scai.WithCredential(oauth(t, p, config).ServiceCredential()))
}

// acmeApp registers an application of tnt_acme.
func acmeApp(
	t *testing.T, p *mock.Platform, kind scaikey.ApplicationType, scopes ...string,
) (string, scaikey.OAuthConfig) {
	t.Helper()
	app := expect.Call(p.Key("usr_alice").CreateApplication(t.Context(), scaikey.CreateApplicationRequest{
		Name:            "app",
		ApplicationType: kind,
		Scope:           scaikey.ApplicationScopeTenant,
		AllowedScopes:   scopes,
		RedirectURIs:    []string{callback},
	})).OK(t)
	return app.ID, scaikey.OAuthConfig{
		ClientID:     app.ClientID,
		ClientSecret: app.ClientSecret,
		TenantSlug:   "acme",
		RedirectURL:  callback,
		Scopes:       scopes,
	}
}

func signIn(t *testing.T, p *mock.Platform, o *scaikey.OAuth, userID string) (scai.Tokens, error) {
	t.Helper()
	login := o.BeginLogin("")
	return o.FinishLogin(t.Context(), login, expect.Call(p.SignIn(t.Context(), login.URL, userID)).OK(t))
}

func ids[T any](items []T, id func(T) string) (out []string) {
	for _, item := range items {
		out = append(out, id(item))
	}
	return out
}

func userID(u scaikey.User) string { return u.ID }
