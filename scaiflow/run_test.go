package scaiflow_test

import (
	"context"
	"encoding/json"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
)

// deployTwoApprovals deploys a Core whose runs pause twice, and fail if the second answer is no.
func deployTwoApprovals(t *testing.T, p *mock.Platform) (coreID string) {
	second := mock.CoreAnswer{Checkpoint: &mock.CoreCheckpoint{Prompt: "Second?", Then: map[string]mock.CoreAnswer{
		"yes": {Output: json.RawMessage(`{"paid":true}`)},
		"no":  {Error: "it was rejected"},
	}}}
	first := &mock.CoreCheckpoint{Prompt: "First?", Then: map[string]mock.CoreAnswer{"yes": second}}
	expect.OK(t, p.ScriptCoreAnswers("Greeter", mock.CoreAnswer{Checkpoint: first}))
	return expect.Call(p.Flow("usr_bob").Apply(t.Context(), greeter(), nil)).OK(t).CoreID
}

func TestWaitForRunFollowsARunThroughItsCheckpoints(t *testing.T) {
	p := mock.Start(t, mock.Strict())
	client, ctx, coreID := p.Flow("usr_bob"), t.Context(), deployTwoApprovals(t, p)
	expect.Call(client.InvokeCore(ctx, coreID, scaiflow.InvokeCoreRequest{})).OK(t) // Another run, which stays paused.

	for answer, want := range map[string]scaiflow.RunResult{
		"yes": {Status: scaiflow.RunStatusCompleted, Output: json.RawMessage(`{"paid":true}`)},
		"no":  {Status: scaiflow.RunStatusFailed, Error: "it was rejected"},
	} {
		run := expect.Call(client.InvokeCore(ctx, coreID, scaiflow.InvokeCoreRequest{})).OK(t)
		for _, step := range []struct{ prompt, answer string }{{"First?", "yes"}, {"Second?", answer}} {
			paused := expect.Call(client.WaitForRun(ctx, coreID, run)).OK(t)
			expect.Equal(t, paused.Status, scaiflow.RunStatusSuspended)
			expect.Equal(t, paused.Checkpoint.Prompt, step.prompt)
			expect.Equal(t, paused.Checkpoint.ExecutionID, run.ExecutionID)
			decision := scaiflow.ResolveCheckpointRequest{Resolution: step.answer}
			expect.OK(t, client.ResolveCheckpoint(ctx, paused.Checkpoint.ID, decision))
		}
		expect.Equal(t, *expect.Call(client.WaitForRun(ctx, coreID, run)).OK(t), want)
	}
}

func TestScaiGridWaitsForARunByItsEventsAlone(t *testing.T) {
	p := mock.Start(t, mock.Strict())
	grid, flow, ctx, coreID := p.Grid("usr_bob"), p.Flow("usr_bob"), t.Context(), deployTwoApprovals(t, p)
	run := expect.Call(grid.InvokeCore(ctx, coreID, scaigrid.InvokeCoreRequest{})).OK(t)
	for _, checkpointID := range []string{run.CheckpointID, ""} {
		want := scaigrid.RunResult{Status: scaigrid.RunStatusSuspended, CheckpointID: checkpointID}
		expect.Equal(t, *expect.Call(grid.WaitForRun(ctx, coreID, run)).OK(t), want)
		pending := expect.Call(flow.ListCheckpoints(ctx, nil)).OK(t)
		expect.OK(t, flow.ResolveCheckpoint(ctx, pending[0].ID, scaiflow.ResolveCheckpointRequest{Resolution: "yes"}))
	}
	want := scaigrid.RunResult{Status: scaigrid.RunStatusCompleted, Output: json.RawMessage(`{"paid":true}`)}
	expect.Equal(t, *expect.Call(grid.WaitForRun(ctx, coreID, run)).OK(t), want)
}

func TestWaitForRunWaitsForARunThatIsUnderWay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := mock.Start(t, mock.InMemory())
		client := p.Flow("usr_bob")
		coreID := expect.Call(client.Apply(t.Context(), greeter(), nil)).OK(t).CoreID
		started := make(chan string)
		expect.OK(t, p.ScriptCoreFunc(coreID, func(_ context.Context, run mock.CoreRun) (mock.CoreAnswer, error) {
			started <- run.ExecutionID
			time.Sleep(time.Minute)
			return mock.CoreAnswer{Output: json.RawMessage(`{"done":true}`)}, nil
		}))
		go func() { _, _ = client.InvokeCore(t.Context(), coreID, scaiflow.InvokeCoreRequest{}) }()
		run := &scaiflow.Invocation{ExecutionID: <-started}

		impatient, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		expect.Is(t, expect.Call(client.WaitForRun(impatient, coreID, run)).Err(), context.DeadlineExceeded)
		expect.Equal(t, string(expect.Call(client.WaitForRun(t.Context(), coreID, run)).OK(t).Output), `{"done":true}`)
	})
}

func TestWaitForRunFailsRatherThanWaitInVain(t *testing.T) {
	p := mock.Start(t)
	client, ctx, coreID := p.Flow("usr_bob"), t.Context(), deployTwoApprovals(t, p)
	run := expect.Call(client.InvokeCore(ctx, coreID, scaiflow.InvokeCoreRequest{})).OK(t)
	expect.Says(t, expect.Call(client.WaitForRun(ctx, coreID, nil)).Err(), "ExecutionID")

	const anonymous = `{"data":[{"id":"1","status":"pending","checkpoint_type":"approval"}]}`
	p.Stub(mock.Stub{Service: mock.Flow, Route: "GET /api/v1/scaicore/checkpoints", Body: anonymous})
	expect.Says(t, expect.Call(client.WaitForRun(ctx, coreID, run)).Err(), "cannot identify")

	p.Inject(mock.Fault{Service: mock.Flow, Operation: "ListCoreEvents", Status: 403})
	expect.Is(t, expect.Call(client.WaitForRun(ctx, coreID, run)).Err(), scai.ErrForbidden)
}

func TestWaitForRunFailsIfItCannotReachTheLaterEvents(t *testing.T) {
	p := mock.Start(t)
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second) // Without the error, the wait would not end.
	defer cancel()
	const cut = `{"data":{"events":[{"type":"other"}],"has_more":true}}`
	p.Stub(mock.Stub{Service: mock.Flow, Route: "GET /api/v1/scaicore/events", Body: cut})
	p.Stub(mock.Stub{Service: mock.Grid, Route: "GET /v1/modules/scaicore/events", Body: cut})

	_, err := p.Flow("usr_bob").WaitForRun(ctx, "core_1", &scaiflow.Invocation{ExecutionID: "run_1"})
	expect.Says(t, err, "no cursor")
	_, err = p.Grid("usr_bob").WaitForRun(ctx, "core_1", &scaigrid.Invocation{ExecutionID: "run_1"})
	expect.Says(t, err, "no cursor")
}
