package fakeflow_test

import (
	"encoding/json"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaiflow"
)

const day = 24 * time.Hour

// withSchedules runs a test on a platform whose clock stands at midnight UTC on Friday, 27 March 2026.
// Europe's clocks go forward two days later.
func withSchedules(t *testing.T, test func(*testing.T, *mock.Platform)) {
	synctest.Test(t, func(t *testing.T) {
		time.Sleep(time.Until(time.Date(2026, time.March, 27, 0, 0, 0, 0, time.UTC)))
		test(t, contract.Start(t, mock.WithSchedules()))
	})
}

func scheduled(cron, zone string) scaiflow.Graph {
	graph := nightly("Note")
	graph.Nodes[0].Config = scaiflow.NodeConfig{Cron: cron, Timezone: zone}
	return graph
}

func deployed(t *testing.T, as *scaiflow.Client, graph scaiflow.Graph) (flowID string) {
	t.Helper()
	flowID = save(t, as, graph)
	deploy(t, as, flowID).OK(t)
	return flowID
}

func firings(p *mock.Platform, flowID string) []string {
	return each(p.ScheduledRuns(flowID), func(run mock.ScheduledRun) string {
		return run.Time.Format("Mon 15:04 ") + run.Status
	})
}

func TestTheClockFiresSchedulesByTheirCronAndZone(t *testing.T) {
	withSchedules(t, func(t *testing.T, p *mock.Platform) {
		bob := p.Flow("usr_bob")
		want := map[string][]string{
			deployed(t, bob, scheduled("0 9 * * 6-7", "Europe/Zurich")): {"Sat 08:00 completed", "Sun 07:00 completed"},
			deployed(t, bob, scheduled("*/30 1 * * 7", "")):             {"Sun 01:00 completed", "Sun 01:30 completed"},
			deployed(t, bob, scheduled("0 0 30 2 *", "")):               nil,
			deployed(t, bob, scheduled("0 9 * * *", "Mars/Olympus")):    {"Fri 00:00 not_started"},
			deployed(t, bob, scheduled("61 9 * * *", "")):               {"Fri 00:00 not_started"},
		}
		p.Advance(3 * day)
		for flowID, runs := range want {
			expect.Equal(t, firings(p, flowID), runs)
		}
		expect.Equal(t, lastCall(t, p, mock.Grid, "InvokeCore").Caller, "usr_acme_bot")
	})
}

func TestARunWithNoKeyCanBeSeen(t *testing.T) {
	withSchedules(t, func(t *testing.T, p *mock.Platform) {
		expect.OK(t, p.ScriptCoreAnswers("Note", mock.CoreAnswer{Output: json.RawMessage(`"done"`)}))
		deployed(t, p.Flow("usr_bob"), nightly("Note"))
		deployed(t, p.Flow("usr_dave"), nightly("Note"))
		p.Advance(day)
		runs := p.ScheduledRuns("")
		expect.Equal(t, string(runs[0].Output), `"done"`)
		expect.Equal(t, runs[1].TenantID+" "+runs[1].Status, "tnt_globex no_credentials")
		expect.Contains(t, runs[1].Error, "tenants/tnt_globex/scaigrid_api_key")
	})
}

func TestOnlyTheDeployedScheduleOfALiveFlowFires(t *testing.T) {
	withSchedules(t, func(t *testing.T, p *mock.Platform) {
		bob, ctx := p.Flow("usr_bob"), t.Context()
		id := deployed(t, bob, scheduled("0 1 * * *", ""))
		expect.Call(bob.UpdateFlow(ctx, id, scaiflow.UpdateFlowRequest{Content: new(scheduled("0 2 * * *", ""))})).OK(t)
		p.Advance(day)
		deploy(t, bob, id).OK(t)
		p.Advance(day)
		expect.OK(t, bob.DeleteFlow(ctx, id))
		p.Advance(day)
		expect.Equal(t, firings(p, id), []string{"Fri 01:00 completed", "Sat 02:00 completed"})
	})
}

func TestWithoutTheSettingNoScheduleFires(t *testing.T) {
	p := start(t)
	deployed(t, p.Flow("usr_bob"), nightly("Note"))
	p.Advance(2 * day)
	expect.Equal(t, len(p.ScheduledRuns("")), 0)
}
