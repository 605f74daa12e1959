package scaigrid_test

import (
	"encoding/json"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaigrid"
)

func TestBudgetsOnTheWire(t *testing.T) {
	grid, sent := script(t,
		`201 {"data":{"id":"budget_1","scope":"user","period":"monthly","cost_limit":"0.10"}}`,
		`200 {"data":{"budget_id":"budget_1","scope":"user","period":"monthly","cost_limit":12345678901234567.10}}`,
		`200 {"data":[{"id":"budget_1","scope":"user","period":"monthly"}]}`)
	ctx := t.Context()
	created, err := grid.CreateBudget(ctx, scaigrid.CreateBudgetRequest{
		Scope:        scaigrid.BudgetScopeUser,
		Period:       scaigrid.BudgetPeriodMonthly,
		CostLimit:    "0.10",
		SoftLimitPct: new(0.0),
		HardAction:   scaigrid.BudgetActionNotify,
	})
	expect.OK(t, err)
	expect.Equal(t, expect.Call(grid.GetBudget(ctx, created.ID)).OK(t),
		&scaigrid.Budget{ID: "budget_1", Scope: "user", Period: "monthly", CostLimit: "12345678901234567.10"})
	expect.Equal(t, len(expect.All(grid.AllBudgets(ctx, nil)).OK(t)), 1)
	expect.Equal(t, *sent, []string{
		`POST /v1/accounting/budgets Bearer tok ` +
			`{"cost_limit":"0.10","hard_action":"notify","period":"monthly","scope":"user","soft_limit_pct":0}`,
		`GET /v1/accounting/budgets/budget_1 Bearer tok`,
		`GET /v1/accounting/budgets Bearer tok`,
	})
}

func TestWebhooksOnTheWire(t *testing.T) {
	const webhook = `{"id":"wh_1","url":"https://a.example","events":["request.failed"],"max_retries":0}`
	grid, sent := script(t,
		`201 {"data":`+webhook+`}`,
		`200 {"data":`+webhook+`}`,
		`200 {"data":{"items":[`+webhook+`]}}`,
		`204 `,
		`200 {"data":{"delivery_id":"del_1","status_code":200,"duration_ms":142,"error":null}}`,
		`200 {"data":{"items":[{"id":"del_2","status_code":408,"error_message":"timeout","duration_ms":10000}]}}`,
		`204 `)
	ctx := t.Context()
	created, err := grid.CreateWebhook(ctx, scaigrid.CreateWebhookRequest{
		URL:        "https://a.example",
		Events:     []scaigrid.EventType{scaigrid.EventTypeRequestFailed},
		Secret:     scai.NewSecret("s"),
		MaxRetries: new(0),
	})
	expect.OK(t, err)
	expect.Equal(t, expect.Call(grid.GetWebhook(ctx, "wh_1")).OK(t), created)
	expect.Equal(t, expect.All(grid.AllWebhooks(ctx, nil)).OK(t), []scaigrid.Webhook{*created})
	pause := scaigrid.UpdateWebhookRequest{Status: new(scaigrid.WebhookStatusInactive)}
	expect.Equal(t, expect.Call(grid.UpdateWebhook(ctx, "wh_1", pause)).OK(t).ID, "wh_1")
	expect.Equal(t, expect.Call(grid.TestWebhook(ctx, "wh_1")).OK(t),
		&scaigrid.WebhookTest{DeliveryID: "del_1", StatusCode: 200, DurationMS: 142})
	failed := &scaigrid.ListWebhookDeliveriesParams{Status: scaigrid.DeliveryStatusFailed, Since: scai.Time{Time: now}}
	expect.Equal(t, expect.All(grid.AllWebhookDeliveries(ctx, "wh_1", failed)).OK(t),
		[]scaigrid.WebhookDelivery{{ID: "del_2", StatusCode: 408, ErrorMessage: "timeout", DurationMS: 10000}})
	expect.OK(t, grid.DeleteWebhook(ctx, "wh_1"))
	expect.Equal(t, *sent, []string{
		`POST /v1/webhooks Bearer tok {"events":["request.failed"],"max_retries":0,"secret":"s","url":"https://a.example"}`,
		`GET /v1/webhooks/wh_1 Bearer tok`,
		`GET /v1/webhooks Bearer tok`,
		`PUT /v1/webhooks/wh_1 Bearer tok {"status":"inactive"}`,
		`POST /v1/webhooks/wh_1/test Bearer tok`,
		`GET /v1/webhooks/wh_1/deliveries?since=2026-04-22T00%3A00%3A00Z&status=failed Bearer tok`,
		`DELETE /v1/webhooks/wh_1 Bearer tok`,
	})
}

func TestModulesAndDetailedHealthOnTheWire(t *testing.T) {
	const module = `{"id":"mod_1","module_id":"scaibot","display_name":"ScaiBot","version":"1.2.0","status":"active",
		"dependencies":[],"permissions":[{"key":"scaibot:bots:create","display_name":"Create bots"}],
		"admin_pages":[{"page_id":"bots","title":"Bots","path":"/bots","parent_nav":null}]}`
	const config = `200 {"data":{"global_config":{"limit":5},"scope_config":{"limit":9}}}`
	grid, sent := script(t,
		`200 {"data":[`+module+`]}`,
		`200 {"data":`+module+`}`,
		`200 {"status":"ok"}`,
		`204 `,
		config,
		config,
		`200 {"status":"degraded","redis":{"latency_ms":2},"queue":"slow"}`)
	ctx := t.Context()
	want := scaigrid.Module{
		ID:           "mod_1",
		ModuleID:     "scaibot",
		DisplayName:  "ScaiBot",
		Version:      "1.2.0",
		Status:       scaigrid.ModuleStatusActive,
		Dependencies: []string{},
		Permissions:  []scaigrid.ModulePermission{{Key: "scaibot:bots:create", DisplayName: "Create bots"}},
		AdminPages:   []scaigrid.AdminPage{{PageID: "bots", Title: "Bots", Path: "/bots"}},
	}
	expect.Equal(t, expect.Call(grid.ListModules(ctx)).OK(t), []scaigrid.Module{want})
	expect.Equal(t, expect.Call(grid.GetModule(ctx, "scaibot")).OK(t), &want)
	expect.OK(t, grid.EnableModule(ctx, "scaibot"))
	expect.OK(t, grid.DisableModule(ctx, "scaibot"))
	expect.Equal(t, string(expect.Call(grid.GetModuleConfig(ctx, "scaibot")).OK(t).GlobalConfig["limit"]), "5")
	change := scaigrid.UpdateModuleConfigRequest{ScopeConfig: map[string]json.RawMessage{"limit": []byte("9"), "old": nil}}
	expect.Equal(t, string(expect.Call(grid.UpdateModuleConfig(ctx, "scaibot", change)).OK(t).ScopeConfig["limit"]), "9")
	expect.Equal(t, expect.Call(grid.GetDetailedHealth(ctx)).OK(t), &scaigrid.DetailedHealth{
		Status: "degraded",
		Redis:  []byte(`{"latency_ms":2}`),
		Extra:  map[string]json.RawMessage{"queue": []byte(`"slow"`)},
	})
	expect.Equal(t, *sent, []string{
		`GET /v1/modules Bearer tok`,
		`GET /v1/modules/scaibot Bearer tok`,
		`POST /v1/modules/scaibot/enable Bearer tok`,
		`POST /v1/modules/scaibot/disable Bearer tok`,
		`GET /v1/modules/scaibot/config Bearer tok`,
		`PUT /v1/modules/scaibot/config Bearer tok {"scope_config":{"limit":9,"old":null}}`,
		`GET /health/detailed Bearer tok`,
	})
}
