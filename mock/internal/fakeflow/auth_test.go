package fakeflow_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaikey"
)

// authorize is the browser's half of a sign-in, which has no client secret.
func authorize(t *testing.T, p *mock.Platform, userID string) scaiflow.ExchangeCodeRequest {
	t.Helper()
	config := expect.Call(anonymous(t, p).GetAuthConfig(t.Context())).OK(t)
	expect.Equal(t, []string{string(config.AuthMode), config.Audience}, []string{"scaikey", config.ClientID})
	key := expect.Call(scaikey.New(config.ScaiKeyBaseURL, p.Options()...)).OK(t)
	login := expect.Call(scaikey.NewOAuth(key, scaikey.OAuthConfig{
		ClientID:    config.ClientID,
		RedirectURL: config.RedirectURI,
	})).OK(t).BeginLogin("")
	code := expect.Call(p.SignIn(t.Context(), login.URL, userID)).OK(t).Get("code")
	return scaiflow.ExchangeCodeRequest{
		Code:         scai.NewSecret(code),
		CodeVerifier: login.Verifier,
		RedirectURI:  config.RedirectURI,
	}
}

func TestASessionRenewsAndNeverShowsTheClientSecret(t *testing.T) {
	p, ctx := start(t), t.Context()
	flow := anonymous(t, p).With(scai.WithResponseHook(func(r scai.Response) {
		if strings.Contains(r.Body.Reveal(), p.App().ClientSecret.Reveal()) {
			t.Error("a reply holds the client secret")
		}
	}))
	expect.Call(flow.GetAuthConfig(ctx)).OK(t)
	code := authorize(t, p, "usr_alice")
	first := expect.Call(flow.ExchangeCode(ctx, code)).OK(t)
	expect.Equal(t, first.Expiry.Sub(p.Now()).Round(time.Minute), time.Hour)

	var rotated []scai.Tokens
	alice := flow.With(scai.WithCredential(flow.UserCredential(first, func(next scai.Tokens) {
		rotated = append(rotated, next)
	})))
	for range 3 {
		expect.Equal(t, *expect.Call(alice.GetMe(ctx)).OK(t), scaiflow.Me{
			ID:          "usr_alice",
			TenantID:    "tnt_acme",
			Email:       "alice@acme.example",
			Permissions: []string{"scaicore:manage", "scaicore:view"},
			AdminRole:   new(scaiflow.RoleTenantAdmin),
		})
		p.Advance(2 * time.Hour)
	}
	expect.Equal(t, len(rotated), 2)
	deploy(t, alice, save(t, alice, nightly("Note"))).OK(t) // ScaiGrid takes the same token.
	expect.Call(flow.RefreshTokens(ctx, first.RefreshToken)).Refused(t, http.StatusBadRequest, "invalid_grant")
	expect.Call(flow.ExchangeCode(ctx, code)).Refused(t, http.StatusBadRequest, "invalid_grant")
}

func TestExchangesThatFail(t *testing.T) {
	p, ctx := start(t), t.Context()
	flow := anonymous(t, p)
	wrongVerifier, wrongRedirect := authorize(t, p, "usr_bob"), authorize(t, p, "usr_bob")
	wrongVerifier.CodeVerifier = wrongRedirect.CodeVerifier
	wrongRedirect.RedirectURI = "https://app.example/"
	expect.Call(flow.ExchangeCode(ctx, wrongVerifier)).Refused(t, http.StatusBadRequest, "invalid_grant")
	expect.Call(flow.ExchangeCode(ctx, wrongRedirect)).Refused(t, http.StatusBadRequest, "invalid_grant")
	expect.Call(flow.ExchangeCode(ctx, scaiflow.ExchangeCodeRequest{})).Refused(t, http.StatusUnprocessableEntity, "")
	expect.Call(flow.RefreshTokens(ctx, scai.Secret{})).Refused(t, http.StatusUnprocessableEntity, "")
	code := authorize(t, p, "usr_bob")
	p.Inject(mock.Fault{Service: mock.Key, Status: http.StatusInternalServerError})
	expect.Call(flow.ExchangeCode(ctx, code)).Refused(t, http.StatusBadGateway, "")
}

func TestTheShortFormOfAnExchange(t *testing.T) {
	p := start(t)
	code := authorize(t, p, "usr_bob")
	got, body := post(t, p, "/api/v1/auth/exchange", nil,
		fmt.Sprintf(`{"code": %q, "verifier": %q}`, code.Code.Reveal(), code.CodeVerifier.Reveal()))
	expect.Equal(t, got, http.StatusOK)
	expect.Contains(t, body, `"access_token":"ey`, `"refresh_token":"`, `"token_type":"Bearer"`)
}

func TestWithoutScaiKeyOnlyTheDevDeployWorks(t *testing.T) {
	p, ctx := start(t, func(w *world.World) { w.Flow.DevTokenOnly = true }), t.Context()
	dev := asDev(t, p)
	expect.Equal(t, *expect.Call(dev.GetAuthConfig(ctx)).OK(t),
		scaiflow.AuthConfig{AuthMode: scaiflow.AuthModeDevToken})
	draft := scaiflow.DevDeployRequest{Content: nightly("Draft"), PublishAsModel: new(true)}
	first := expect.Call(dev.DevDeploy(ctx, draft)).OK(t)
	expect.Equal(t, *first.PublishedSlug, "scaicore/acme/draft")
	expect.Equal(t, expect.Call(dev.DevDeploy(ctx, draft)).OK(t), first)

	expect.Call(withToken(t, p, "not-it").DevDeploy(ctx, draft)).Refused(t, http.StatusUnauthorized, "")
	expect.Call(dev.ListFlows(ctx, nil)).Refused(t, http.StatusUnauthorized, "")
	expect.Call(p.Flow("usr_root").ListFlows(ctx, nil)).Refused(t, http.StatusUnauthorized, "")
	e := expect.Call(dev.RefreshTokens(ctx, scai.NewSecret("spent"))).Refused(t, http.StatusServiceUnavailable, "")
	expect.Equal(t, e.Message, "ScaiKey OIDC not configured on the server")
	got, _ := deliver(t, p, `{"type": "user.created"}`)
	expect.Equal(t, got, http.StatusServiceUnavailable)
	p.Advance(2 * time.Hour)
	expect.Equal(t, len(p.Calls(mock.Key, "")), 0)
}
