package fakegrid_test

import (
	"encoding/json"
	"slices"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaigrid"
)

const notEnabled = "MODULE_NOT_ENABLED"

func TestADisabledModuleRefusesItsTenantAndKeepsItsData(t *testing.T) {
	p := start(t)
	alice, bob, ctx := p.Grid("usr_alice"), p.Grid("usr_bob"), t.Context()
	question := publishedCore(t, bob, "Helper")
	expect.Refused(t, bob.DisableModule(ctx, "scaicore"), 403, denied)
	expect.Refused(t, alice.DisableModule(ctx, "mod_scaicore"), 404, "MODULE_NOT_FOUND")
	expect.OK(t, alice.DisableModule(ctx, "scaicore"))

	module := expect.Call(bob.GetModule(ctx, "scaicore")).OK(t)
	expect.Equal(t, module.Status, scaigrid.ModuleStatusDisabled)
	expect.Equal(t, expect.Call(bob.ListModules(ctx)).OK(t)[0], *module)
	expect.All(bob.AllCores(ctx, nil)).Refused(t, 403, notEnabled)
	expect.Call(bob.Chat(ctx, question)).Refused(t, 403, notEnabled)
	available := expect.Call(alice.GetAvailablePermissions(ctx)).OK(t).ModulePermissions
	expect.Equal(t, slices.Contains(available, "scaicore:view"), false)
	expect.All(p.Grid("usr_dave").AllCores(ctx, nil)).OK(t)

	expect.OK(t, alice.EnableModule(ctx, "scaicore"))
	expect.Call(bob.Chat(ctx, question)).OK(t)
}

func TestAPartnersDisableBeatsATenantsEnable(t *testing.T) {
	p := start(t, acmeUser("usr_pat", "partner_admin"))
	pat, dave, ctx := p.Grid("usr_pat"), p.Grid("usr_dave"), t.Context()
	expect.OK(t, pat.DisableModule(ctx, "scaicore"))
	expect.OK(t, dave.EnableModule(ctx, "scaicore"))
	expect.All(dave.AllCores(ctx, nil)).Refused(t, 403, notEnabled)
	expect.All(p.Grid("usr_far").AllCores(ctx, nil)).OK(t)
	expect.OK(t, pat.EnableModule(ctx, "scaicore"))
	expect.All(dave.AllCores(ctx, nil)).OK(t)
}

func TestAModulesConfigIsMergedWholeOrNotAtAll(t *testing.T) {
	p := start(t)
	update := func(settings string) expect.Result[*scaigrid.ModuleConfig] {
		var request scaigrid.UpdateModuleConfigRequest
		expect.OK(t, json.Unmarshal([]byte(settings), &request.ScopeConfig))
		return expect.Call(p.Grid("usr_alice").UpdateModuleConfig(t.Context(), "scaibot", request))
	}
	overrides := func(userID string) string {
		config := expect.Call(p.Grid(userID).GetModuleConfig(t.Context(), "scaibot")).OK(t)
		return string(expect.Call(json.Marshal(config.ScopeConfig)).OK(t))
	}
	update(`{"log_level":"debug"}`).OK(t)
	update(`{"retention_days":7}`).OK(t)
	update(`{"log_level":null,"unknown":1}`).Refused(t, 422, invalid)
	expect.Equal(t, overrides("usr_alice"), `{"log_level":"debug","retention_days":7}`)
	update(`{"log_level":null}`).OK(t)
	expect.Equal(t, overrides("usr_alice"), `{"retention_days":7}`)
	expect.Equal(t, overrides("usr_dave"), `{}`)
}

func TestDetailedHealthIsForAdmins(t *testing.T) {
	p := start(t)
	health := expect.Call(p.Grid("usr_alice").GetDetailedHealth(t.Context())).OK(t)
	expect.Contains(t, string(health.Modules), `"scaicore":"ok"`)
	expect.Call(p.Grid("usr_bob").GetDetailedHealth(t.Context())).Refused(t, 403, denied)
}
