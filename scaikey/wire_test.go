package scaikey_test

import (
	"context"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/dev/fixture"
	"github.com/scai-go/scai/internal/dev/wiretest"
	"github.com/scai-go/scai/scaikey"
)

// script returns a client that is answered by [wiretest.Script].
func script(t *testing.T, replies ...string) (*scaikey.Client, *[]string) {
	responder, sent := wiretest.Script(t, replies...)
	return expect.Call(scaikey.New(host, wiretest.AnsweredBy(responder), scai.WithCredential(scai.StaticToken("tok")),
		scai.WithRetry(scai.Retry{MinWait: 1}), scai.WithClock(func() time.Time { return sentAt }))).OK(t), sent
}

func TestGrantsOnTheWire(t *testing.T) {
	key, sent := script(t,
		`200 {"access_token":"at","token_type":"Bearer","expires_in":3600.0,"refresh_token":"rt","id_token":"it"}`)
	global := expect.Call(scaikey.NewOAuth(key, scaikey.OAuthConfig{
		ClientID:     "id",
		ClientSecret: scai.NewSecret("pw"),
		Scopes:       []string{"admin:read", "x"},
	})).OK(t)
	public := expect.Call(scaikey.NewOAuth(key, scaikey.OAuthConfig{
		ClientID:    "id",
		TenantSlug:  "acme",
		RedirectURL: "app:cb",
	})).OK(t)

	expect.Call(global.ServiceCredential().Token(t.Context())).OK(t)
	login := scaikey.Login{State: "s", Verifier: scai.NewSecret("v")}
	expect.Equal(t, expect.Call(public.FinishLogin(t.Context(), login, url.Values{
		"state": {"s"},
		"code":  {"c"},
	})).OK(t), scai.Tokens{
		AccessToken:  scai.NewSecret("at"),
		RefreshToken: scai.NewSecret("rt"),
		IDToken:      scai.NewSecret("it"),
		Expiry:       sentAt.Add(time.Hour),
	})
	expect.Call(global.RefreshTokens(t.Context(), scai.NewSecret("rt"))).OK(t)
	expect.Equal(t, *sent, []string{
		"POST /api/v1/platform/oauth/token Basic aWQ6cHc= grant_type=client_credentials&scope=admin%3Aread+x",
		"POST /api/v1/auth/tenants/acme/oauth/token " +
			"client_id=id&code=c&code_verifier=v&grant_type=authorization_code&redirect_uri=app%3Acb",
		"POST /api/v1/platform/oauth/token Basic aWQ6cHc= grant_type=refresh_token&refresh_token=rt",
	})
	expect.Is(t, expect.Call(public.FinishLogin(t.Context(), scaikey.Login{}, url.Values{"code": {"c"}})).Err(),
		scai.ErrUnauthorized)
}

func TestARefreshTokenIsSentOnceAndNeverRepeatedInAnError(t *testing.T) {
	for _, reply := range []string{
		`503 busy`,
		`400 {"error":"invalid_grant","error_description":"spent: rt_secret_1"}`,
		`200 {"echo":"rt_secret_1"}`,
	} {
		key, sent := script(t, reply)
		_, err := expect.Call(scaikey.NewOAuth(key, scaikey.OAuthConfig{
			ClientID: "id",
		})).OK(t).RefreshTokens(t.Context(), scai.NewSecret("rt_secret_1"))
		if err == nil || strings.Contains(err.Error(), "rt_secret_1") || len(*sent) != 1 {
			t.Errorf("%s: got %v after %d requests", reply, err, len(*sent))
		}
	}
}

func TestAPartialUpdateSendsOnlyWhatIsSet(t *testing.T) {
	key, sent := script(t, `200 {"id":"app_1","client_id":"c","new_field":1,"application_type":"DEVICE"}`)
	app := expect.Call(key.UpdateApplication(t.Context(), "app_1", scaikey.UpdateApplicationRequest{
		AllowedScopes: []string{},
		Name:          new(""),
	})).OK(t)
	expect.Equal(t, app.ApplicationType, "DEVICE")
	expect.Equal(t, *sent,
		[]string{`PATCH /api/v1/admin/applications/app_1 Bearer tok {"allowed_scopes":[],"name":""}`})
}

func TestADirectoryIsNeverSmallerThanTheTruth(t *testing.T) {
	const first = `200 {"data":[{"id":"a"},{"id":"b"}],"pagination":{"total":4,"per_page":2}}`
	for name, second := range map[string]string{
		"forbidden part-way":     `403 {"detail":"no"}`,
		"a row left meanwhile":   `200 {"data":[{"id":"d"}],"pagination":{"total":3,"per_page":2}}`,
		"the same page again":    first,
		"an unknown wrapper":     `200 {"users":[]}`,
		"entries without an id":  `200 {"data":[{"email":"c"},{"id":"d"}],"pagination":{"total":4,"per_page":2}}`,
		"an empty page too soon": `200 {"data":[],"pagination":{"total":4,"per_page":2}}`,
	} {
		key, _ := script(t, first, second, `200 {"items":[],"total":0}`)
		if d, err := key.ReadDirectory(t.Context(), "tnt_a", "me"); err == nil {
			t.Errorf("%s: got %v, want an error", name, d)
		}
	}
}

func TestARowThatLeavesAsAnotherComesIsNoticed(t *testing.T) {
	page := func(ids string) string {
		return `200 {"data":[{"id":"` + ids[:1] + `"},{"id":"` + ids[1:] + `"}],"total":4,"per_page":2}`
	}
	key, _ := script(t, page("ab"), page("de"), page("bc"), page("de"))
	expect.Says(t, expect.Call(key.ReadDirectory(t.Context(), "tnt_a", "me")).Err(), "changed")
}

func TestAVersion1LoginStillFinishes(t *testing.T) {
	login := fixture.RoundTrip[scaikey.Login](t, "testdata/v1/login.json")
	key, sent := script(t, `200 {"access_token":"at"}`)
	oauth := expect.Call(scaikey.NewOAuth(key, scaikey.OAuthConfig{ClientID: "id"})).OK(t)
	expect.Call(oauth.FinishLogin(t.Context(), login, url.Values{"state": {"STATE1"}, "code": {"c"}})).OK(t)
	expect.Contains(t, (*sent)[0], "code_verifier=verifier-1")
}

func TestLogoutURL(t *testing.T) {
	key, _ := script(t)
	oauth := expect.Call(scaikey.NewOAuth(key, scaikey.OAuthConfig{ClientID: "id", TenantSlug: "acme"})).OK(t)
	const route = host + "/api/v1/auth/tenants/acme/oauth/logout?client_id=id"
	expect.Equal(t, oauth.LogoutURL(scai.Secret{}, "", ""), route)
	expect.Equal(t, oauth.LogoutURL(scai.NewSecret("it"), "app:bye", "s"),
		route+"&id_token_hint=it&post_logout_redirect_uri=app%3Abye&state=s")
}

func TestMembersInTheFormThatScaiVaultPublishes(t *testing.T) {
	key, _ := script(t, `200 {"items":[{"user_id":"usr_1","email":"a@b.example","membership_type":"DIRECT"}]}`)
	expect.Equal(t, expect.Call(key.ListGroupMembers(t.Context(), "grp_1", nil)).OK(t).Items,
		[]scaikey.GroupMember{{MemberID: "usr_1", Email: "a@b.example", MembershipType: "DIRECT"}})
}

func TestAGrantsRouteDoesNotHoldTheTenantsSlug(t *testing.T) {
	var route string
	note := func(ctx context.Context, call *scai.Call, next func(context.Context) error) error {
		route = call.Operation.Route
		return next(ctx)
	}
	key, sent := script(t, `200 {"access_token":"a"}`)
	config := scaikey.OAuthConfig{ClientID: "app", TenantSlug: "acme"}
	oauth := expect.Call(scaikey.NewOAuth(key.With(scai.WithMiddleware(note)), config)).OK(t)
	expect.Call(oauth.RefreshTokens(t.Context(), scai.NewSecret("r"))).OK(t)
	expect.Equal(t, route, "/api/v1/auth/tenants/{tenant_slug}/oauth/token")
	expect.Contains(t, (*sent)[0], "/api/v1/auth/tenants/acme/oauth/token")
}
