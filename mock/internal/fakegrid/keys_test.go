package fakegrid_test

import (
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaigrid"
)

func TestAKeyIsShownOnceAndListedForItsOwnerOnly(t *testing.T) {
	p := start(t)
	bearer, expiry := "Bearer "+p.Token("usr_bob"), p.Now().AddDate(1, 0, 0).Format(time.RFC3339)
	status, created := curl(t, p, "POST", "/v1/api-keys", bearer,
		`{"name": "production-integration", "expires_at": "`+expiry+`", "assigned_user_id": null}`)
	secret := regexp.MustCompile(`sgk_\w{32,}`).FindString(created)
	expect.Equal(t, status, 201)
	expect.Contains(t, created,
		`"key":"`+secret+`"`, `"prefix":"sgk_"`, `"scopes":[]`, `"id":"apikey_`, `"expires_at":"`+expiry)

	_, listed := curl(t, p, "GET", "/v1/api-keys", bearer, "")
	expect.Contains(t, listed, "production-integration")
	expect.Equal(t, strings.Contains(listed, secret), false)
	expect.Equal(t, len(expect.All(p.Grid("usr_alice").AllAPIKeys(t.Context(), nil)).OK(t)), 0)
	expect.Equal(t, me(t, bearing(t, p, secret)).ID, "usr_bob")
}

func TestAKeyHasWhateverItsOwnerHasNow(t *testing.T) {
	p := start(t)
	bob := p.Grid("usr_bob")
	_, key := newKey(t, bob)
	expect.Equal(t, me(t, key), me(t, bob))
	expect.Call(key.ListUsers(t.Context(), nil)).Refused(t, 403, denied)
	expect.Call(p.Grid("usr_alice").SetUserRoles(t.Context(), "usr_bob", roles("tenant_admin"))).OK(t)
	expect.Call(key.ListUsers(t.Context(), nil)).OK(t)
	call := p.Calls(mock.Grid, "ListUsers")[0]
	expect.Equal(t, []string{call.Caller, call.TenantID, call.Credential}, []string{"usr_bob", "tnt_acme", "api_key"})
}

func TestAKeyExpiresOnlyIfAskedTo(t *testing.T) {
	p := start(t)
	bob := p.Grid("usr_bob")
	_, lasting := newKey(t, bob)
	request := scaigrid.CreateAPIKeyRequest{Name: "brief", ExpiresAt: scai.Time{Time: p.Now().Add(time.Hour)}}
	brief := bearing(t, p, expect.Call(bob.CreateAPIKey(t.Context(), request)).OK(t).Key.Reveal())
	me(t, brief)
	p.Advance(time.Hour)
	expect.Call(brief.GetMe(t.Context())).Refused(t, 401, invalidToken)
	expect.Call(bob.CreateAPIKey(t.Context(), request)).Refused(t, 422, invalid)
	p.Advance(10 * 365 * 24 * time.Hour)
	me(t, lasting)
}

func TestRevokingAKey(t *testing.T) {
	p := start(t, world.User{ID: "usr_pat", Tenant: "tnt_acme", GridRoles: []string{"partner_admin", "tenant_user"}})
	alice, bob, ctx := p.Grid("usr_alice"), p.Grid("usr_bob"), t.Context()
	id, key := newKey(t, bob)
	otherID, other := newKey(t, bob)
	expect.Refused(t, p.Grid("usr_carol").RevokeAPIKey(ctx, id), 403, denied)
	expect.Refused(t, p.Grid("usr_acme_bot").RevokeAPIKey(ctx, id), 404, "API_KEY_NOT_FOUND")
	expect.Refused(t, p.Grid("usr_dave").RevokeAPIKey(ctx, id), 404, "API_KEY_NOT_FOUND")

	expect.OK(t, bob.RevokeAPIKey(ctx, id))
	expect.Call(key.GetMe(ctx)).Refused(t, 401, invalidToken)
	expect.Refused(t, bob.RevokeAPIKey(ctx, id), 404, "API_KEY_NOT_FOUND")
	me(t, other)
	expect.OK(t, alice.RevokeAPIKey(ctx, otherID))
	expect.Equal(t, len(expect.All(bob.AllAPIKeys(ctx, nil)).OK(t)), 0)

	aboveID, _ := newKey(t, p.Grid("usr_pat"))
	expect.Refused(t, alice.RevokeAPIKey(ctx, aboveID), 403, denied)
}

func TestAKeyForSomeoneElseNeverReachesFurther(t *testing.T) {
	p := start(t, acmeUser("usr_pat", "partner_admin"), acmeUser("usr_vic", "partner_viewer"))
	assign := func(from, to string) expect.Result[*scaigrid.CreatedAPIKey] {
		request := scaigrid.CreateAPIKeyRequest{Name: "k", AssignedUserID: &to}
		return expect.Call(p.Grid(from).CreateAPIKey(t.Context(), request))
	}
	expect.Equal(t, me(t, bearing(t, p, assign("usr_alice", "usr_carol").OK(t).Key.Reveal())).ID, "usr_carol")
	assign("usr_bob", "usr_bob").OK(t)
	assign("usr_carol", "usr_carol").Refused(t, 403, denied)
	assign("usr_bob", "usr_carol").Refused(t, 403, denied)
	assign("usr_alice", "usr_pat").Refused(t, 403, denied)
	assign("usr_alice", "usr_vic").Refused(t, 403, denied)
	assign("usr_alice", "usr_dave").Refused(t, 404, "USER_NOT_FOUND")
	assign("usr_root", "usr_dave").Refused(t, 403, denied)
}

func TestEachKeyHasItsOwnRateLimit(t *testing.T) {
	w := world.Default()
	w.Tenants[1].GridRateLimit = 2
	p := contract.Start(t, mock.WithWorld(w))
	bob := p.Grid("usr_bob")
	_, first := newKey(t, bob)
	_, second := newKey(t, bob)
	expect.Call(bob.GetMe(t.Context())).Refused(t, 429, "RATE_LIMITED")

	me(t, first)
	p.Advance(40 * time.Second)
	me(t, first)
	var reply scai.Response
	hook := scai.WithResponseHook(func(r scai.Response) { reply = r })
	e := expect.Call(first.With(hook).GetMe(t.Context())).Refused(t, 429, "RATE_LIMITED")
	if e.RetryAfter <= 0 || e.RetryAfter > 20*time.Second {
		t.Errorf("RetryAfter is %s, want what is left of the first call's minute", e.RetryAfter)
	}
	expect.Contains(t, reply.Body.Reveal(), `"retry_after":`+reply.Header.Get("Retry-After"))
	expect.Equal(t, reply.Header.Get("X-Scaigrid-Ratelimit-Limit"), "2")
	expect.Equal(t, reply.Header.Get("X-Scaigrid-Ratelimit-Remaining"), "0")
	me(t, second)

	p.Advance(e.RetryAfter) // The window slides: only the first call has left it.
	me(t, first)
	expect.Is(t, expect.Call(first.GetMe(t.Context())).Err(), scai.ErrRateLimited)
	for dave, i := p.Grid("usr_dave"), 0; i < 3; i++ {
		me(t, dave)
	}
}
