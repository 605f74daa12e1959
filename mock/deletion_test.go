package mock_test

import (
	"fmt"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
	"github.com/scai-go/scai/scaisend"
	"github.com/scai-go/scai/scaivault"
)

// keepAcmeBusy gives tnt_acme work in each service that goes on by the clock. All its webhooks fail,
// and so have retries waiting. It returns a count of their attempts.
func keepAcmeBusy(t *testing.T, p *mock.Platform) *atomic.Int64 {
	ctx, attempts := t.Context(), new(atomic.Int64)
	url := p.Serve(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		attempts.Add(1)
		w.WriteHeader(http.StatusServiceUnavailable)
	}))
	secret := p.WebhookSecret()
	expect.Call(p.Key("usr_alice").CreateWebhook(ctx, scaikey.CreateWebhookRequest{URL: url, Secret: secret})).OK(t)

	vault := p.Vault("usr_alice")
	vaultHook := scaivault.CreateWebhookRequest{Name: "all", URL: url, Secret: secret}
	vaultHook.Events = []scaivault.EventType{"secret.created", "secret.rotated"}
	expect.Call(vault.CreateWebhook(ctx, vaultHook)).OK(t)
	daily := scaivault.CreateRotationPolicyRequest{Name: "daily", Interval: "1d", AutoGenerate: true}
	stored := scaivault.PutSecretRequest{Data: expect.Call(scaivault.NewData(map[string]string{"key": "a"})).OK(t)}
	stored.Options.RotationPolicyID = expect.Call(vault.CreateRotationPolicy(ctx, daily)).OK(t).ID
	expect.Call(vault.PutSecret(ctx, "apps/db", stored)).OK(t)

	grid := p.Grid("usr_alice")
	gridHook := scaigrid.CreateWebhookRequest{URL: url, Secret: secret, Events: []scaigrid.EventType{"request.completed"}}
	expect.Call(grid.CreateWebhook(ctx, gridHook)).OK(t)
	for scope, id := range map[scaigrid.BudgetScope]string{"tenant": "tnt_acme", "user": "usr_bob", "group": "grp_devs"} {
		budget := scaigrid.CreateBudgetRequest{Scope: scope, ScopeID: id, Period: "daily", RequestLimit: 9}
		expect.Call(grid.CreateBudget(ctx, budget)).OK(t)
	}
	expect.Call(grid.Chat(ctx, hello)).OK(t)

	mail := p.Send("usr_alice")
	mailHook := scaisend.CreateWebhookRequest{URL: url, EnabledEvents: []scaisend.EventType{"*"}}
	expect.Call(mail.CreateWebhook(ctx, mailHook)).OK(t)
	for _, at := range []int64{0, p.Now().Add(24 * time.Hour).Unix()} {
		expect.Call(mail.SendMail(ctx, scaisend.SendMailRequest{
			From:             scaisend.Address{Email: "hello@acme.example"},
			Personalizations: []scaisend.Personalization{{To: []scaisend.Address{{Email: "erin@example.com"}}}},
			Subject:          "Hello",
			Content:          []scaisend.Content{{Type: "text/plain", Value: "Hi"}},
			SendAt:           at,
		})).OK(t)
	}
	publishNightly(t, p.Flow("usr_alice"))
	return attempts
}

func publishNightly(t *testing.T, flows *scaiflow.Client) {
	graph := scaiflow.NewGraph("nightly", "openai/gpt-4o",
		scaiflow.Node{Type: scaiflow.NodeTypeEntrySchedule, Config: scaiflow.NodeConfig{Cron: "0 3 * * *"}},
		scaiflow.Node{Type: scaiflow.NodeTypeLLMFlexible, Config: scaiflow.NodeConfig{Goal: "Report."}},
	)
	flow := expect.Call(flows.CreateFlow(t.Context(), scaiflow.CreateFlowRequest{Name: "nightly", Content: graph})).OK(t)
	publish := scaiflow.DeployFlowRequest{PublishAsModel: new(true)}
	deployed := expect.Call(flows.DeployFlow(t.Context(), flow.ID, publish)).OK(t)
	expect.Equal(t, *deployed.PublishedSlug, "scaicore/acme/nightly")
}

func TestADeletedTenantLeavesNothingBehind(t *testing.T) {
	p := mock.Start(t, mock.InMemory(), mock.WithSchedules())
	attempts := keepAcmeBusy(t, p)
	expect.OK(t, p.Key("usr_root").DeleteTenant(t.Context(), "tnt_acme"))
	attempts.Store(0)
	p.Advance(72 * time.Hour)
	expect.Equal(t, attempts.Load(), 0)
	expect.Equal(t, len(p.ScheduledRuns("")), 0)

	for _, list := range []struct{ service, path, trace string }{
		{mock.Key, "/api/v1/admin/webhooks/", "wh_"},
		{mock.Vault, "/v1/metrics", "tnt_acme"},
		{mock.Grid, "/v1/accounting/budgets", "budget_"},
		{mock.Flow, "/api/v1/flows", "nightly"},
	} {
		got := send(t, p, http.MethodGet, p.URL(list.service)+list.path, p.Token("usr_root"), "")
		if got.status != http.StatusOK || strings.Contains(got.body, list.trace) {
			t.Errorf("%s %s: %d %s", list.service, list.path, got.status, got.body)
		}
	}

	expect.Call(p.AddWorld(world.World{
		Tenants: []world.Tenant{{ID: "tnt_new", Slug: "acme"}},
		Users:   []world.User{{ID: "usr_erin", Tenant: "tnt_new", Admin: world.TenantAdmin}},
	})).OK(t)
	publishNightly(t, p.Flow("usr_erin"))
}

func TestASyncFindsADeletionWhoseWebhookWasLost(t *testing.T) {
	p := mock.Start(t, mock.InMemory())
	keepAcmeBusy(t, p)
	p.HoldWebhooks()
	expect.OK(t, p.Key("usr_root").DeleteTenant(t.Context(), "tnt_acme"))
	for _, step := range []struct{ service, sync, list, trace string }{
		{mock.Vault, "/v1/identity/sync", "/v1/metrics", "tnt_acme"},
		{mock.Flow, "/api/v1/admin/sync", "/api/v1/flows", "nightly"},
	} {
		isListed := func() string {
			body := send(t, p, http.MethodGet, p.URL(step.service)+step.list, p.Token("usr_root"), "").body
			return fmt.Sprint(step.service, " ", strings.Contains(body, step.trace))
		}
		expect.Equal(t, isListed(), step.service+" true")
		send(t, p, http.MethodPost, p.URL(step.service)+step.sync, p.Token("usr_root"), "")
		expect.Equal(t, isListed(), step.service+" false")
	}
}
