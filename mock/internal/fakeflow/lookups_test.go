package fakeflow_test

import (
	"encoding/json"
	"net/http"
	"testing"
	"time"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaiflow"
)

func TestLookups(t *testing.T) {
	p, ctx := start(t), t.Context()
	alice, dave := p.Flow("usr_alice"), p.Flow("usr_dave")
	p.SeedLookups("tnt_acme", mock.Lookups{
		Queues: []scaiflow.QueueConfig{{
			Scope:  "support",
			Queues: []scaiflow.QueueSpec{{Slug: "review", ConsumerMode: scaiflow.ConsumerModePriority}},
		}},
		Bunkers: []scaiflow.Bunker{
			{BunkerID: "bnk_up"},
			{Status: "destroyed"},
			{BunkerID: "bnk_kept", Status: "paused", Lifecycle: "persistent"},
		},
	})
	graph := withQueue("Desk", 0)
	graph.Config.PublishAsModel = true
	deploy(t, alice, save(t, alice, graph)).OK(t)

	scopes := expect.Call(alice.ListQueueScopes(ctx)).OK(t)
	expect.Equal(t, each(scopes, func(s scaiflow.QueueScope) string { return s.Slug }), []string{"support"})
	queues := expect.Call(alice.ListQueues(ctx, scopes[0].ID)).OK(t)
	expect.Equal(t, each(queues, func(q scaiflow.Queue) []any {
		return []any{q.Slug, string(q.ConsumerMode), q.MaxRetries}
	}),
		[][]any{{"review", "priority", 5}, {"intake", "fifo", 0}})
	expect.Equal(t, each(expect.Call(alice.ListBunkers(ctx)).OK(t), func(b scaiflow.Bunker) string { return b.BunkerID }),
		[]string{"bnk_up", "bnk_kept"})
	expect.Equal(t, len(expect.Call(dave.ListBunkers(ctx)).OK(t))+len(expect.Call(dave.ListQueueScopes(ctx)).OK(t)), 0)

	models := expect.Call(alice.ListModels(ctx)).OK(t)
	expect.Equal(t, models[len(models)-1].Slug, "scaicore/acme/desk")
	expect.Equal(t, expect.Call(dave.ListModels(ctx)).OK(t), models[:len(models)-1])
}

func TestInvocationsShowAsEvents(t *testing.T) {
	p, ctx := start(t), t.Context()
	bob := p.Flow("usr_bob")
	core := deploy(t, bob, save(t, bob, nightly("Note"))).OK(t).CoreID
	const input = `{"n":12345678901234567890123}`
	run := expect.Call(bob.InvokeCore(ctx, core, scaiflow.InvokeCoreRequest{Input: json.RawMessage(input)})).OK(t)
	other := deploy(t, bob, save(t, bob, nightly("Other"))).OK(t).CoreID
	expect.Call(bob.InvokeCore(ctx, other, scaiflow.InvokeCoreRequest{})).OK(t)

	events := expect.All(bob.AllCoreEvents(ctx, &scaiflow.ListCoreEventsParams{CoreID: core, Limit: 1})).OK(t)
	expect.Equal(t, each(events, func(e scaiflow.CoreEvent) string {
		return e.Type + " " + e.Payload.ExecutionID + " " + string(e.Payload.Input)
	}),
		[]string{
			"scaicore.runtime.invocation.started " + run.ExecutionID + " " + input,
			"scaicore.runtime.invocation.completed " + run.ExecutionID + " ",
		})
	expect.Equal(t, len(expect.All(p.Flow("usr_dave").AllCoreEvents(ctx, nil)).OK(t)), 0)
	tooMany := &scaiflow.ListCoreEventsParams{Limit: 501}
	expect.Call(bob.ListCoreEvents(ctx, tooMany)).Refused(t, http.StatusUnprocessableEntity, "")
	err := bob.Do(ctx, http.MethodPost, "/api/v1/scaicore/cores/a%2Fb/invoke", nil, nil)
	expect.Refused(t, err, http.StatusNotFound, "")
}

func TestScaiGridsRefusalsThroughTheProxy(t *testing.T) {
	p := start(t)
	bob := p.Flow("usr_bob")
	for upstream, want := range map[int]int{401: 502, 403: 403, 500: 502} {
		p.Inject(mock.Fault{Service: mock.Grid, Status: upstream, Times: 1})
		expect.Call(bob.ListModels(t.Context())).Refused(t, want, "")
	}
	p.Inject(mock.Fault{Service: mock.Grid, RetryAfter: 7 * time.Second})
	refusal := expect.Call(bob.ListModels(t.Context())).Refused(t, http.StatusTooManyRequests, "")
	expect.Equal(t, refusal.RetryAfter, 7*time.Second)
}

func TestCheckpoints(t *testing.T) {
	p, ctx := start(t), t.Context()
	bob := p.Flow("usr_bob")
	p.SeedLookups("tnt_acme", mock.Lookups{Checkpoints: []scaiflow.Checkpoint{
		{ID: "a", CoreID: "core_1", Options: []string{"approve", "reject"}},
		{ID: "b", CoreID: "core_2"},
		{ID: "c", Status: "failed"},
	}})
	list := func(q scaiflow.ListCheckpointsParams) []string {
		found := expect.Call(bob.ListCheckpoints(ctx, &q)).OK(t)
		return each(found, func(c scaiflow.Checkpoint) string { return c.ID + c.Resolution + c.ResolvedBy })
	}
	resolve := func(resolution string) error {
		return bob.ResolveCheckpoint(ctx, "a", scaiflow.ResolveCheckpointRequest{Resolution: resolution})
	}
	expect.Equal(t, list(scaiflow.ListCheckpointsParams{}), []string{"a", "b"})
	expect.Equal(t, list(scaiflow.ListCheckpointsParams{Limit: 1}), []string{"a"})
	expect.Equal(t, list(scaiflow.ListCheckpointsParams{CoreID: "core_2"}), []string{"b"})
	expect.Refused(t, resolve("maybe"), http.StatusUnprocessableEntity, "")
	expect.OK(t, resolve("approve"))
	expect.Refused(t, resolve("reject"), http.StatusConflict, "")
	expect.Equal(t, list(scaiflow.ListCheckpointsParams{Status: "resolved"}), []string{"a" + "approve" + "usr_bob"})
	late := &scaiflow.ListCheckpointsParams{Status: "late"}
	expect.Call(bob.ListCheckpoints(ctx, late)).Refused(t, http.StatusUnprocessableEntity, "")
}
