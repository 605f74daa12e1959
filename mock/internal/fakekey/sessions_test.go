package fakekey_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"strings"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaikey"
)

const goodbye = "https://app.example/goodbye"

// browser returns a function that opens an address with its own cookies, and gives the
// status and where it was sent.
func browser(t *testing.T, p *mock.Platform) func(address string) string {
	client := p.HTTPClient()
	client.Jar = expect.Call(cookiejar.New(nil)).OK(t)
	client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return func(address string) string {
		resp, err := client.Get(address)
		expect.OK(t, err)
		defer resp.Body.Close()
		return strings.TrimSpace(fmt.Sprint(resp.StatusCode, " ", resp.Header.Get("Location")))
	}
}

// eachFamily runs a test at the platform's routes and at a tenant's, with goodbye registered.
func eachFamily(t *testing.T, test func(*testing.T, *mock.Platform, scaikey.OAuthConfig, *scaikey.Discovery)) {
	for _, family := range []string{"platform", "tenant"} {
		t.Run(family, func(t *testing.T) {
			p := contract.Start(t)
			id, config := "app_platform", p.App()
			discovery := expect.Call(anonymous(t, p).GetPlatformDiscovery(t.Context())).OK(t)
			if family == "tenant" {
				id, config = acmeApp(t, p, scaikey.ApplicationTypeWeb, "openid", "email")
				discovery = expect.Call(anonymous(t, p).GetTenantDiscovery(t.Context(), "acme")).OK(t)
			}
			update := scaikey.UpdateApplicationRequest{LogoutURIs: []string{goodbye}}
			expect.Call(p.Key("usr_root").UpdateApplication(t.Context(), id, update)).OK(t)
			test(t, p, config, discovery)
		})
	}
}

func TestALogoutEndsTheBrowsersSession(t *testing.T) {
	eachFamily(t, func(t *testing.T, p *mock.Platform, config scaikey.OAuthConfig, discovery *scaikey.Discovery) {
		o, open := oauth(t, p, config), browser(t, p)
		expect.Contains(t, open(o.BeginLogin("bob@acme.example").URL), "code=")
		expect.Contains(t, open(o.BeginLogin("").URL+"&prompt=none"), "code=")
		expect.Contains(t, open(o.BeginLogin("").URL+"&prompt=login"), "login_required")

		expect.Equal(t, open(discovery.EndSessionEndpoint), "200")
		expect.Contains(t, open(o.BeginLogin("").URL+"&prompt=none"), "login_required")
	})
}

func TestAnIDTokenEndsItsOwnSession(t *testing.T) {
	eachFamily(t, func(t *testing.T, p *mock.Platform, config scaikey.OAuthConfig, _ *scaikey.Discovery) {
		o := oauth(t, p, config)
		leaving := expect.Call(signIn(t, p, o, "usr_bob")).OK(t)
		staying := expect.Call(signIn(t, p, o, "usr_bob")).OK(t)
		expect.Equal(t, browser(t, p)(o.LogoutURL(leaving.IDToken, goodbye, "a b")), "302 "+goodbye+"?state=a+b")
		expect.Call(o.RefreshTokens(t.Context(), leaving.RefreshToken)).Refused(t, 400, "invalid_grant")
		expect.Call(o.RefreshTokens(t.Context(), staying.RefreshToken)).OK(t)
	})
}

func TestALogoutRedirectsOnlyToARegisteredAddress(t *testing.T) {
	eachFamily(t, func(t *testing.T, p *mock.Platform, config scaikey.OAuthConfig, discovery *scaikey.Discovery) {
		o, open := oauth(t, p, config), browser(t, p)
		for address, want := range map[string]string{
			goodbye:                 "302 " + goodbye,
			goodbye + "/":           "400",
			config.RedirectURL:      "400",
			"https://other.example": "400",
		} {
			expect.Equal(t, open(o.LogoutURL(scai.Secret{}, address, "")), want)
			expect.Equal(t, open(discovery.EndSessionEndpoint+"?post_logout_redirect_uri="+url.QueryEscape(address)),
				want)
		}
		_, other := acmeApp(t, p, scaikey.ApplicationTypeWeb)
		expect.Equal(t, open(oauth(t, p, other).LogoutURL(scai.Secret{}, goodbye, "")), "400")
		expect.Equal(t, open(p.URL(mock.Key)+"/api/v1/auth/tenants/nobody/oauth/logout"), "404")
	})
}

func TestAnIDTokenHasTheIssuerOfItsDiscoveryDocument(t *testing.T) {
	eachFamily(t, func(t *testing.T, p *mock.Platform, config scaikey.OAuthConfig, discovery *scaikey.Discovery) {
		o := oauth(t, p, config)
		login := o.BeginLogin("")
		back := expect.Call(p.SignIn(t.Context(), login.URL, "usr_bob")).OK(t)
		tokens := expect.Call(o.FinishLogin(t.Context(), login, back)).OK(t)

		accepted := scaikey.VerifierConfig{Audience: config.ClientID}
		verifier := expect.Call(scaikey.NewVerifier(anonymous(t, p), accepted)).OK(t)
		claims := expect.Call(verifier.VerifyIDToken(t.Context(), tokens, login.Nonce)).OK(t)
		var raw struct{ Iss string }
		expect.OK(t, json.Unmarshal(claims.Raw, &raw))
		expect.Equal(t, raw.Iss, discovery.Issuer)
		expect.Equal(t, []string{claims.Email, claims.TenantID}, []string{"bob@acme.example", "tnt_acme"})
	})
}
