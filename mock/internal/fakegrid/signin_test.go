package fakegrid_test

import (
	"net/url"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaigrid"
)

// begin starts Bob's sign-in, and has a user complete it in the browser.
func begin(t *testing.T, p *mock.Platform, userID string) (scaigrid.Login, url.Values) {
	t.Helper()
	config := scaigrid.LoginConfig{Email: "bob@acme.example", TenantID: "tnt_acme", RedirectURL: p.App().RedirectURL}
	login := expect.Call(anonymous(t, p).BeginLogin(t.Context(), config)).OK(t)
	return login, expect.Call(p.SignIn(t.Context(), login.URL, userID)).OK(t)
}

func signIn(t *testing.T, p *mock.Platform) scai.Tokens {
	t.Helper()
	login, callback := begin(t, p, "usr_bob")
	return expect.Call(anonymous(t, p).FinishLogin(t.Context(), login, callback)).OK(t)
}

func TestIdentifyListsTheTenantsOfAnAddress(t *testing.T) {
	p := start(t, world.User{ID: "usr_bob2", Tenant: "tnt_globex", Email: "bob@acme.example"})
	grid, ctx := anonymous(t, p), t.Context()
	identity := expect.Call(grid.Identify(ctx, scaigrid.IdentifyRequest{Email: "BOB@acme.example"})).OK(t)
	expect.Equal(t, identity, &scaigrid.Identity{
		UserExists: true,
		Tenants: []scaigrid.Tenant{
			{ID: "tnt_acme", Slug: "acme", DisplayName: "Acme"},
			{ID: "tnt_globex", Slug: "globex", DisplayName: "Globex"},
		},
	})
	stranger := scaigrid.IdentifyRequest{Email: "no@acme.example"}
	expect.Equal(t, expect.Call(grid.Identify(ctx, stranger)).OK(t).UserExists, false)
	config := scaigrid.LoginConfig{Email: "alice@acme.example", TenantID: "tnt_globex", RedirectURL: p.App().RedirectURL}
	expect.Call(grid.BeginLogin(ctx, config)).Refused(t, 404, "AUTH_IDENTITY_NOT_FOUND")
	config.RedirectURL = "/callback"
	expect.Call(grid.BeginLogin(ctx, config)).Refused(t, 422, invalid)
}

func TestASessionRenewsEarlyAndOnA401(t *testing.T) {
	p := start(t)
	grid, tokens := anonymous(t, p), signIn(t, p)
	expect.Equal(t, tokens.Expiry.Sub(p.Now()).Round(time.Minute), time.Hour)
	statuses := func() []int { return each(p.Calls(mock.Grid, "GetMe"), func(c mock.Call) int { return c.Status }) }
	session := func() *scaigrid.Client {
		return grid.With(scai.WithCredential(grid.UserCredential(tokens, func(next scai.Tokens) { tokens = next })))
	}
	first, bob := tokens, session()
	expect.Equal(t, me(t, bob).ID, "usr_bob")
	p.Advance(time.Hour - 30*time.Second)
	me(t, bob)
	expect.Equal(t, statuses(), []int{200, 200})
	expect.Call(grid.RefreshTokens(t.Context(), first.RefreshToken)).Refused(t, 401, "SESSION_EXPIRED")

	tokens.Expiry = time.Time{} // With no expiry to go by, only the 401 tells.
	p.Advance(2 * time.Hour)
	me(t, session())
	expect.Equal(t, statuses(), []int{200, 200, 401, 200})

	p.Advance(31 * 24 * time.Hour)
	expect.Is(t, expect.Call(session().GetMe(t.Context())).Err(), scai.ErrUnauthorized)
}

func TestLogoutEndsOneSessionWhole(t *testing.T) {
	p := start(t)
	grid := anonymous(t, p)
	first := signIn(t, p)
	other := signIn(t, p)
	ctx := t.Context()
	second := expect.Call(grid.RefreshTokens(ctx, first.RefreshToken)).OK(t)
	expect.OK(t, bearing(t, p, second.AccessToken.Reveal()).Logout(ctx))
	for _, token := range []scai.Secret{first.AccessToken, second.AccessToken} {
		expect.Call(bearing(t, p, token.Reveal()).GetMe(ctx)).Refused(t, 401, invalidToken)
	}
	expect.Call(grid.RefreshTokens(ctx, second.RefreshToken)).Refused(t, 401, "SESSION_EXPIRED")
	me(t, bearing(t, p, other.AccessToken.Reveal()))

	fromScaiKey := bearing(t, p, p.Token("usr_alice"))
	expect.OK(t, fromScaiKey.Logout(ctx))
	expect.Call(fromScaiKey.GetMe(ctx)).Refused(t, 401, invalidToken)
	expect.Refused(t, bearing(t, p, botKey(p)).Logout(ctx), 400, invalid)
}

func TestASignInThatGoesWrong(t *testing.T) {
	p := start(t)
	grid, ctx := anonymous(t, p), t.Context()
	for name, spoil := range map[string]func(*scaigrid.Login, url.Values){
		"verifier": func(l *scaigrid.Login, _ url.Values) { l.Verifier = scai.NewSecret("other") },
		"flow":     func(l *scaigrid.Login, _ url.Values) { l.FlowID = "flow_other" },
		"redirect": func(l *scaigrid.Login, _ url.Values) { l.RedirectURL += "/other" },
		"code":     func(_ *scaigrid.Login, q url.Values) { q.Set("code", "other") },
		"late":     func(*scaigrid.Login, url.Values) { p.Advance(11 * time.Minute) },
		"replay":   func(l *scaigrid.Login, q url.Values) { expect.Call(grid.FinishLogin(ctx, *l, q)).OK(t) },
	} {
		t.Run(name, func(t *testing.T) {
			login, callback := begin(t, p, "usr_bob")
			spoil(&login, callback)
			expect.Call(grid.FinishLogin(ctx, login, callback)).Refused(t, 401, "AUTH_FLOW_INVALID")
		})
	}
	login, callback := begin(t, p, "usr_dave")
	expect.Says(t, expect.Call(grid.FinishLogin(ctx, login, callback)).Err(), "AUTH_FLOW_INVALID", "another tenant")

	login, callback = begin(t, p, "usr_bob")
	p.Inject(mock.Fault{Service: mock.Key, Status: 503, Times: 1})
	expect.Call(grid.FinishLogin(ctx, login, callback)).Refused(t, 502, "BACKEND_ERROR")
	expect.Call(grid.FinishLogin(ctx, login, callback)).OK(t)
}
