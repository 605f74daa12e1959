package fakegrid_test

import (
	"context"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/spec"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
)

func TestOnlyProbesAndSignInAreOpen(t *testing.T) {
	p := start(t)
	var open []string
	for _, op := range expect.Call(spec.Load(mock.Grid)).OK(t).Operations {
		path := strings.NewReplacer("{", "", "}", "").Replace(op.Path)
		if _, body := curl(t, p, op.Method, path, "", ""); !strings.Contains(body, "AUTH_TOKEN_MISSING") {
			open = append(open, op.Path)
		}
	}
	expect.Equal(t, open, []string{
		"/health",
		"/health/ready",
		"/metrics",
		"/v1/auth/authorize",
		"/v1/auth/identify",
		"/v1/auth/refresh",
		"/v1/auth/token",
	})
	expect.Equal(t, expect.Call(anonymous(t, p).GetHealth(t.Context())).OK(t).Status, "ok")
	expect.Equal(t, expect.Call(anonymous(t, p).GetReadiness(t.Context())).OK(t).Checks.Database, "ok")
	status, _ := curl(t, p, "POST", "/webhooks/scaikey", "", "{}")
	expect.Equal(t, status, 404)
}

func TestWhichCredentialsAreTaken(t *testing.T) {
	p := start(t)
	mint := func(s mock.TokenSpec) string {
		s.UserID = "usr_bob"
		return "Bearer " + expect.Call(p.Mint(s)).OK(t)
	}
	for authorization, want := range map[string]string{
		"Bearer " + botKey(p):                        `"id":"usr_acme_bot"`,
		mint(mock.TokenSpec{Audience: "other-app"}):  `"id":"usr_bob"`,
		mint(mock.TokenSpec{Lifetime: -time.Second}): "AUTH_TOKEN_EXPIRED",
		mint(mock.TokenSpec{TenantID: "tnt_globex"}): invalidToken,
		botKey(p):                   invalidToken,
		"Bearer " + botKey(p) + "x": invalidToken,
	} {
		_, body := curl(t, p, "GET", "/v1/me", authorization, "")
		expect.Contains(t, body, want)
	}
}

func TestBuiltInRoles(t *testing.T) {
	// Each row is: tenant_viewer, tenant_user, tenant_admin, partner_viewer, partner_admin, super_admin.
	table := map[string]string{
		"models:list":               "xxxxxx",
		"models:use":                ".xx..x",
		"models:manage":             ".....x",
		"routing:view":              "..x..x",
		"routing:manage":            ".....x",
		"accounting:view_own":       "xxxxxx",
		"accounting:view_tenant":    "..xxxx",
		"accounting:view_partner":   "...xxx",
		"accounting:manage_budgets": "..x.xx",
		"users:manage":              "..x.xx",
		"api_keys:manage":           ".xx..x",
		"webhooks:manage":           "..x..x",
		"modules:use":               ".xx..x",
		"modules:manage":            "..x..x",
		"admin:access":              "..x.xx",
		"scaicore:view":             "x.x.xx",
		"scaicore:manage":           "..x.xx",
		"scailink:remote.use":       "..x.xx",
	}
	p := start(t, acmeUser("usr_eve"))
	root, eve := p.Grid("usr_root"), p.Grid("usr_eve")
	expect.Equal(t, me(t, eve).Permissions, []string{})
	columns := []scaigrid.Role{
		"tenant_viewer",
		"tenant_user",
		"tenant_admin",
		"partner_viewer",
		"partner_admin",
		"super_admin",
	}
	for i, role := range columns {
		expect.Call(root.SetUserRoles(t.Context(), "usr_eve", roles(role))).OK(t)
		held := me(t, eve).Permissions // With a token from before the change.
		for permission, row := range table {
			if got := slices.Contains(held, permission); got != (row[i] == 'x') {
				t.Errorf("%s holds %s: %t", role, permission, got)
			}
		}
	}
}

func TestNobodyGrantsARoleAboveTheirOwn(t *testing.T) {
	p := start(t, acmeUser("usr_pat", "partner_admin"), acmeUser("usr_both", "tenant_admin", "partner_viewer"))
	for _, c := range []struct {
		from, to string
		role     scaigrid.Role
		status   int
	}{
		{"usr_bob", "usr_bob", "tenant_admin", 403},
		{"usr_alice", "usr_alice", "super_admin", 403},
		{"usr_alice", "usr_bob", "partner_admin", 403},
		{"usr_alice", "usr_bob", "partner_viewer", 403},
		{"usr_alice", "usr_bob", "owner", 422},
		{"usr_alice", "usr_pat", "tenant_user", 403},
		{"usr_alice", "usr_dave", "tenant_user", 404},
		{"usr_both", "usr_both", "partner_admin", 403}, // Though they hold each of its permissions.
		{"usr_both", "usr_dave", "tenant_user", 404},
		{"usr_pat", "usr_bob", "super_admin", 403},
		{"usr_pat", "usr_root", "tenant_user", 403},
		{"usr_pat", "usr_far", "tenant_user", 404},
		{"usr_pat", "usr_dave", "tenant_user", 200},
		{"usr_alice", "usr_bob", "tenant_admin", 200},
		{"usr_root", "usr_far", "partner_admin", 200},
	} {
		_, _ = p.Grid(c.from).SetUserRoles(t.Context(), c.to, roles(c.role))
		calls := p.Calls(mock.Grid, "SetUserRoles")
		if got := calls[len(calls)-1].Status; got != c.status {
			t.Errorf("%s gives %s to %s: got %d, want %d", c.from, c.role, c.to, got, c.status)
		}
	}
}

func TestSuspensionAtScaiKeyShowsAtOnce(t *testing.T) {
	p := start(t)
	root := p.Key("usr_root")
	bot := bearing(t, p, botKey(p))
	bob := p.Grid("usr_bob")
	ctx := t.Context()
	suspend := scaikey.UpdateUserRequest{Status: new(scaikey.StatusSuspended)}
	expect.Call(root.UpdateUser(ctx, "usr_acme_bot", suspend)).OK(t)
	expect.Call(bot.GetMe(ctx)).Refused(t, 403, denied)
	query := &scaigrid.ListUsersParams{Status: scaigrid.UserStatusSuspended}
	suspended := expect.All(p.Grid("usr_alice").AllUsers(ctx, query)).OK(t)
	expect.Equal(t, each(suspended, userID), []string{"usr_acme_bot"})
	expect.Call(root.UpdateUser(ctx, "usr_acme_bot", scaikey.UpdateUserRequest{Status: new(scaikey.StatusActive)})).OK(t)
	me(t, bot)
	suspendTenant := scaikey.UpdateTenantRequest{Status: new(scaikey.StatusSuspended)}
	expect.Call(root.UpdateTenant(ctx, "tnt_acme", suspendTenant)).OK(t)
	expect.Call(bob.GetMe(ctx)).Refused(t, 403, denied)
}

func TestABackendNamesItsEndUserInAHeader(t *testing.T) {
	p := start(t)
	ctx, alice := t.Context(), p.Key("usr_alice")
	app := expect.Call(alice.CreateApplication(ctx, scaikey.CreateApplicationRequest{
		Name:            "backend",
		ApplicationType: scaikey.ApplicationTypeService,
		Scope:           scaikey.ApplicationScopeTenant,
	})).OK(t)
	config := scaikey.OAuthConfig{ClientID: app.ClientID, ClientSecret: app.ClientSecret, TenantSlug: "acme"}
	oauth := expect.Call(scaikey.NewOAuth(alice, config)).OK(t)
	backend := anonymous(t, p).With(scai.WithCredential(oauth.ServiceCredential()))
	p.ScriptModel(omni, func(_ context.Context, prompt mock.Prompt, say func(string)) error {
		endUser := prompt.Header.Get("X-End-User")
		say(prompt.Caller + " in " + prompt.TenantID + " for " + endUser + prompt.Header.Get("Authorization"))
		return nil
	})
	answer := expect.Call(backend.With(scai.WithHeader("X-End-User", "ann")).Chat(ctx, ask("hi"))).OK(t)
	expect.Equal(t, answer.Text(), app.ClientID+" in tnt_acme for ann")
	expect.Equal(t, expect.All(p.Grid("usr_alice").AllAuditEntries(ctx, nil)).OK(t)[0].ActorType,
		scaigrid.ActorTypeService)
	expect.Call(backend.ListUsers(ctx, nil)).Refused(t, 403, denied)
	expect.Call(backend.GetUser(ctx, app.ClientID)).Refused(t, 404, "USER_NOT_FOUND")
	expect.Equal(t, len(expect.All(backend.AllAPIKeys(ctx, nil)).OK(t)), 0)

	global := expect.Call(scaikey.NewOAuth(alice, p.App())).OK(t)
	expect.Equal(t, me(t, backend.With(scai.WithCredential(global.ServiceCredential()))).TenantID, "tnt_platform")
}

func TestABackendUsesEachEndUsersKey(t *testing.T) {
	p := start(t)
	alice, backend := p.Grid("usr_alice"), anonymous(t, p)
	for _, user := range []string{"usr_bob", "usr_acme_bot"} {
		request := scaigrid.CreateAPIKeyRequest{Name: "proxy", AssignedUserID: &user}
		key := expect.Call(alice.CreateAPIKey(t.Context(), request)).OK(t)
		expect.Call(backend.With(scai.WithCredential(scai.StaticToken(key.Key.Reveal()))).Chat(t.Context(), ask("hi"))).OK(t)
	}
	byUser := &scaigrid.GetUsageSummaryParams{GroupBy: scaigrid.UsageGroupUser}
	totals := expect.Call(alice.GetUsageSummary(t.Context(), byUser)).OK(t)
	expect.Equal(t, each(totals, func(u scaigrid.UsageTotal) string { return u.GroupKey }),
		[]string{"usr_acme_bot", "usr_bob"})
}
