package fakegrid_test

import (
	"context"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaigrid"
)

const overBudget = "BUDGET_EXCEEDED"

type budgetRequest = scaigrid.CreateBudgetRequest

func newBudget(t *testing.T, admin *scaigrid.Client, request budgetRequest) *scaigrid.Budget {
	t.Helper()
	return expect.Call(admin.CreateBudget(t.Context(), request)).OK(t)
}

// chatAs makes a call of 1 token in and 3 out, which costs 0.000026.
func chatAs(t *testing.T, p *mock.Platform, userID string) expect.Result[*scaigrid.ChatCompletion] {
	return expect.Call(p.Grid(userID).Chat(t.Context(), ask("hi")))
}

func TestABudgetBlocksThoseInItsScopeAndNoOthers(t *testing.T) {
	for _, test := range []struct {
		scope            scaigrid.BudgetScope
		id               string
		blocked, allowed string
	}{
		{scope: "user", id: "usr_bob", blocked: "usr_bob", allowed: "usr_alice"},
		{scope: "group", id: "grp_devs", blocked: "usr_bob", allowed: "usr_alice"},
		{scope: "tenant", id: "tnt_acme", blocked: "usr_alice", allowed: "usr_dave"},
		{scope: "partner", id: "prt_acme", blocked: "usr_dave", allowed: "usr_far"},
	} {
		p := start(t)
		newBudget(t, p.Grid("usr_root"), budgetRequest{Scope: test.scope, ScopeID: test.id, Period: "total", TokenLimit: 4})
		chatAs(t, p, "usr_bob").OK(t)
		chatAs(t, p, test.blocked).Refused(t, 429, overBudget)
		chatAs(t, p, test.allowed).OK(t)
	}
}

func TestEachKindOfLimitIsExact(t *testing.T) {
	for want, request := range map[int]budgetRequest{
		1: {CostLimit: "0.000026"},
		2: {CostLimit: "0.0000260000000000000000001"},
		3: {TokenLimit: 9},
		4: {RequestLimit: 4, CostLimit: "12345678901234567890.01"},
	} {
		p := start(t)
		request.Scope = "tenant"
		request.Period = "total"
		expect.Equal(t, newBudget(t, p.Grid("usr_alice"), request).CostLimit, request.CostLimit)
		for range want {
			chatAs(t, p, "usr_bob").OK(t)
		}
		chatAs(t, p, "usr_bob").Refused(t, 429, overBudget)
	}
}

func TestASpentBudgetStopsEveryKindOfInferenceBeforeTheModelRuns(t *testing.T) {
	p := start(t)
	bob, ctx := p.Grid("usr_bob"), t.Context()
	session := newSession(t, bob)
	newBudget(t, p.Grid("usr_alice"), budgetRequest{Scope: "tenant", Period: "total", RequestLimit: 1})
	expect.Contains(t, openAIChat(t, p, ""), "You said")
	p.ScriptModel(omni, func(context.Context, mock.Prompt, func(string)) error {
		t.Error("the model ran")
		return nil
	})
	embed := scaigrid.EmbedRequest{Model: "mistral/mistral-embed", Input: []string{"a"}}
	for _, err := range []error{
		chatAs(t, p, "usr_bob").Err(),
		expect.All(bob.StreamChat(ctx, ask("hi"))).Err(),
		expect.Call(bob.SendSessionMessage(ctx, session.ID, scaigrid.SendSessionMessageRequest{Content: "a"})).Err(),
		expect.Call(bob.Embed(ctx, embed)).Err(),
		expect.Call(bob.GenerateImages(ctx, scaigrid.GenerateImagesRequest{Model: dallE, Prompt: "a"})).Err(),
		expect.Call(bob.Synthesize(ctx, scaigrid.SynthesizeRequest{Model: tts, Input: "a"})).Err(),
		expect.Call(bob.Transcribe(ctx, recording([]byte("a")))).Err(),
	} {
		expect.Refused(t, err, 429, overBudget)
	}
	expect.Contains(t, openAIChat(t, p, ""), `"code":"BUDGET_EXCEEDED"`, `"type":"insufficient_quota"`)
	expect.Equal(t, len(expect.All(p.Grid("usr_alice").AllUsageRecords(ctx, nil)).OK(t)), 1)
}

func TestCallsAtTheSameTimeCannotPassARequestLimit(t *testing.T) {
	p := start(t)
	newBudget(t, p.Grid("usr_alice"), budgetRequest{Scope: "tenant", Period: "total", RequestLimit: 5})
	var answered atomic.Int64
	var calls sync.WaitGroup
	for range 20 {
		calls.Go(func() {
			if chatAs(t, p, "usr_bob").Err() == nil {
				answered.Add(1)
			}
		})
	}
	calls.Wait()
	expect.Equal(t, answered.Load(), 5)
}

func TestANewPeriodStartsAfreshAndAnnouncesAgain(t *testing.T) {
	for _, period := range []scaigrid.BudgetPeriod{"daily", "weekly", "monthly"} {
		p := start(t)
		alice := p.Grid("usr_alice")
		events := subscribe(t, p, scaigrid.EventTypeBudgetSoftLimitReached, scaigrid.EventTypeBudgetHardLimitReached)
		budget := newBudget(t, alice, budgetRequest{Scope: "tenant", Period: period, RequestLimit: 5})
		for range 2 {
			p.Advance(budget.PeriodEnd.Sub(p.Now()))
			var statuses []string
			for range 5 {
				chatAs(t, p, "usr_bob").OK(t)
				budget = expect.Call(alice.GetBudget(t.Context(), budget.ID)).OK(t)
				statuses = append(statuses, budget.Status)
			}
			expect.Equal(t, statuses, []string{"ok", "ok", "ok", "soft_limit_reached", "hard_limit_reached"})
			expect.Equal(t, budget.CurrentCost, "0.000130")
			p.Advance(budget.PeriodEnd.Sub(p.Now()) - time.Minute)
			chatAs(t, p, "usr_bob").Refused(t, 429, overBudget)
			expect.Equal(t, events.take(), "budget.soft_limit_reached budget.hard_limit_reached")
		}
		expect.Equal(t, budget.PeriodEnd.Format(time.TimeOnly), "00:00:00")
		expect.Equal(t, period != "weekly" || budget.PeriodEnd.Weekday() == time.Monday, true)
		expect.Equal(t, period != "monthly" || budget.PeriodEnd.Day() == 1, true)
	}
}

func TestNotifyLetsCallsThroughAndThrottleSlowsThem(t *testing.T) {
	p := start(t)
	events := subscribe(t, p, scaigrid.EventTypeBudgetHardLimitReached)
	request := budgetRequest{Scope: "user", ScopeID: "usr_alice", Period: "total", RequestLimit: 1, HardAction: "notify"}
	newBudget(t, p.Grid("usr_alice"), request)
	request.ScopeID = "usr_bob"
	request.HardAction = "throttle"
	newBudget(t, p.Grid("usr_alice"), request)
	for range 11 {
		chatAs(t, p, "usr_alice").OK(t)
		chatAs(t, p, "usr_bob").OK(t)
	}
	chatAs(t, p, "usr_alice").OK(t)
	p.Advance(chatAs(t, p, "usr_bob").Refused(t, 429, "RATE_LIMITED").RetryAfter)
	chatAs(t, p, "usr_bob").OK(t)
	expect.Equal(t, events.take(), "budget.hard_limit_reached budget.hard_limit_reached")
}

func TestBudgetsAreCheckedAndKeptToTheirReach(t *testing.T) {
	p := start(t, acmeUser("usr_pat", "partner_admin"))
	alice, ctx := p.Grid("usr_alice"), t.Context()
	valid := budgetRequest{Scope: "tenant", Period: "daily", CostLimit: "25.00"}
	create := func(admin *scaigrid.Client, change func(*budgetRequest)) expect.Result[*scaigrid.Budget] {
		request := valid
		change(&request)
		return expect.Call(admin.CreateBudget(ctx, request))
	}
	for field, spoil := range map[string]func(*budgetRequest){
		"scope":          func(r *budgetRequest) { r.Scope = "model" },
		"scope_id":       func(r *budgetRequest) { r.Scope = "user" },
		"period":         func(r *budgetRequest) { r.Period = "hourly" },
		"cost_limit":     func(r *budgetRequest) { r.CostLimit = "" },
		"token_limit":    func(r *budgetRequest) { r.TokenLimit = -1 },
		"request_limit":  func(r *budgetRequest) { r.RequestLimit = -1 },
		"soft_limit_pct": func(r *budgetRequest) { r.SoftLimitPct = new(80.0) },
		"hard_action":    func(r *budgetRequest) { r.HardAction = "warn" },
	} {
		expect.Equal(t, create(alice, spoil).Refused(t, 422, invalid).Problems[0].Field, field)
	}
	for _, cost := range []string{"0", "-1", "1e3", "1/3", "NaN"} {
		create(alice, func(r *budgetRequest) { r.CostLimit = cost }).Refused(t, 422, invalid)
	}
	forPartner := func(r *budgetRequest) { r.Scope = "partner" }
	create(alice, forPartner).Refused(t, 403, denied)
	create(alice, func(r *budgetRequest) { r.ScopeID = "tnt_globex" }).Refused(t, 404, "TENANT_NOT_FOUND")
	create(alice, func(r *budgetRequest) { r.Scope, r.ScopeID = "user", "usr_dave" }).Refused(t, 404, "USER_NOT_FOUND")

	own := newBudget(t, alice, valid)
	create(p.Grid("usr_pat"), forPartner).OK(t)
	for user, want := range map[string]int{"usr_alice": 1, "usr_pat": 2, "usr_dave": 0, "usr_far": 0} {
		expect.Equal(t, len(expect.All(p.Grid(user).AllBudgets(ctx, nil)).OK(t)), want)
	}
	expect.Call(p.Grid("usr_dave").GetBudget(ctx, own.ID)).Refused(t, 404, "BUDGET_NOT_FOUND")
}

func TestABudgetCountsOnlyTheCallsThatAreInUsage(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := start(t)
		alice, ctx := p.Grid("usr_alice"), t.Context()
		in := scaigrid.CreateBudgetRequest{Scope: "tenant", Period: "daily", RequestLimit: 9}
		id := expect.Call(alice.CreateBudget(ctx, in)).OK(t).ID
		answers := []mock.ModelAnswer{{Error: "down"}, {Text: "Half", Error: "down"}, {Text: "Whole"}}
		expect.OK(t, p.ScriptModelAnswers(omni, answers...))
		for range answers {
			_, _ = alice.Chat(ctx, ask("Hi"))
		}
		p.Inject(mock.Fault{Service: mock.Grid, Operation: "StreamChat", DropAfter: true})
		expect.Says(t, expect.All(alice.StreamChat(ctx, ask("Hi"))).Err(), "EOF")
		synctest.Wait()

		expect.Equal(t, len(expect.All(alice.AllUsageRecords(ctx, nil)).OK(t)), 2)
		expect.Equal(t, expect.Call(alice.GetBudget(ctx, id)).OK(t).CurrentRequests, 2)
	})
}
