package fakekey_test

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaikey"
)

const browserAccepts = "text/html,application/xhtml+xml,*/*;q=0.8"

// authorize returns the status, and then the page or where the reply leads.
func authorize(t *testing.T, p *mock.Platform, address, accept string) string {
	req := expect.Call(http.NewRequestWithContext(t.Context(), http.MethodGet, address, nil)).OK(t)
	req.Header.Set("Accept", accept)
	resp, err := p.RoundTrip(req)
	expect.OK(t, err)
	defer resp.Body.Close()
	page := expect.Call(io.ReadAll(resp.Body)).OK(t)
	return fmt.Sprintf("%d %s%s", resp.StatusCode, resp.Header.Get("Location"), page)
}

func TestOnlyABrowserThatNamesNobodyGetsTheSignInPage(t *testing.T) {
	eachFamily(t, func(t *testing.T, p *mock.Platform, config scaikey.OAuthConfig, _ *scaikey.Discovery) {
		address := oauth(t, p, config).BeginLogin("").URL
		page := authorize(t, p, address, browserAccepts)
		expect.Contains(t, page, "200 <!doctype html>", "This is a fake", "login_hint=usr_bob", "tnt_acme", "tenant admin")
		expect.Equal(t, strings.Contains(page, "usr_dave"), config.TenantSlug == "")

		expect.Contains(t, authorize(t, p, address, "*/*"), "302", "login_required")
		expect.Contains(t, authorize(t, p, address+"&prompt=none", browserAccepts), "302", "login_required")
		expect.Contains(t, authorize(t, p, address+"&login_hint=nobody", browserAccepts), "302", "login_required")
		expect.Contains(t, authorize(t, p, address+"&login_hint=usr_bob", browserAccepts), "302", "code=")
		badScope := strings.Replace(address, "scope=", "scope=nope+", 1)
		expect.Contains(t, authorize(t, p, badScope, browserAccepts), "302", "invalid_scope")
	})
}

func TestTheSignInPageIsBoundedAndKeepsNamesAsText(t *testing.T) {
	w := world.Default()
	w.Users = append(w.Users, world.User{ID: "usr_erin", Tenant: "tnt_acme", Name: "<b>Erin</b>", Suspended: true})
	for i := range 100 {
		w.Users = append(w.Users, world.User{ID: fmt.Sprint("usr_", i), Tenant: "tnt_acme"})
	}
	p := contract.Start(t, mock.WithWorld(w))
	page := authorize(t, p, oauth(t, p, p.App()).BeginLogin("").URL, browserAccepts)
	expect.Contains(t, page, "&lt;b&gt;Erin", ">suspended<", "There are 7 more", `name="code_challenge"`)
}
