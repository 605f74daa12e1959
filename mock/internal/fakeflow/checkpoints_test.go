package fakeflow_test

import (
	"context"
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaiflow"
)

// pausedRun deploys a flow named Expenses as Bob, runs it, and returns its pending checkpoint.
func pausedRun(t *testing.T, p *mock.Platform) scaiflow.Checkpoint {
	t.Helper()
	bob, ctx := p.Flow("usr_bob"), t.Context()
	coreID := deploy(t, bob, save(t, bob, nightly("Expenses"))).OK(t).CoreID
	run := expect.Call(bob.InvokeCore(ctx, coreID, scaiflow.InvokeCoreRequest{})).OK(t)
	expect.Equal(t, run.Status, "suspended")
	pending := expect.Call(bob.ListCheckpoints(ctx, &scaiflow.ListCheckpointsParams{CoreID: coreID})).OK(t)
	expect.Equal(t, len(pending), 1)
	expect.Equal(t, pending[0].ExecutionID, run.ExecutionID)
	return pending[0]
}

func resolve(t *testing.T, as *scaiflow.Client, checkpointID, resolution string) error {
	return as.ResolveCheckpoint(t.Context(), checkpointID, scaiflow.ResolveCheckpointRequest{Resolution: resolution})
}

// course returns the types of a Core's events, and the output of the last.
func course(t *testing.T, p *mock.Platform, coreID string) string {
	t.Helper()
	query := &scaiflow.ListCoreEventsParams{CoreID: coreID}
	events := expect.All(p.Flow("usr_bob").AllCoreEvents(t.Context(), query)).OK(t)
	types := each(events, func(e scaiflow.CoreEvent) string { return strings.TrimPrefix(e.Type, "scaicore.runtime.") })
	return strings.Join(types, " ") + string(events[len(events)-1].Payload.Output)
}

func TestARunGoesOnByItsResolution(t *testing.T) {
	var answer mock.CoreAnswer
	expect.OK(t, json.Unmarshal([]byte(`{"checkpoint": {"prompt": "Pay?", "options": ["approve", "reject", "skip"],
		"then": {"approve": {"output": {"paid":true}}, "reject": {"error": "refused"}}}}`), &answer))
	for resolution, end := range map[string]string{
		"approve": `invocation.completed{"paid":true}`,
		"reject":  `invocation.failed`,
		"skip":    `invocation.completed{"resolution":"skip"}`,
	} {
		p := start(t)
		bob := p.Flow("usr_bob")
		expect.OK(t, p.ScriptCoreAnswers("Expenses", answer))
		checkpoint := pausedRun(t, p)
		expect.Equal(t, checkpoint.CheckpointType+" "+checkpoint.Prompt, "approval Pay?")
		expect.Equal(t, course(t, p, checkpoint.CoreID), "invocation.started block.entered")

		expect.OK(t, resolve(t, bob, checkpoint.ID, resolution))
		expect.Equal(t, course(t, p, checkpoint.CoreID), "invocation.started block.entered block.exited "+end)
		expect.Equal(t, len(expect.Call(bob.ListCheckpoints(t.Context(), nil)).OK(t)), 0)
		resolved := expect.Call(bob.ListCheckpoints(t.Context(), &scaiflow.ListCheckpointsParams{Status: "resolved"})).OK(t)
		expect.Equal(t, resolved[0].Resolution+" by "+resolved[0].ResolvedBy, resolution+" by usr_bob")
	}
}

func TestAFunctionIsAskedAgainAfterEachCheckpoint(t *testing.T) {
	p := start(t)
	bob := p.Flow("usr_bob")
	expect.OK(t, p.ScriptCoreFunc("Expenses", func(_ context.Context, run mock.CoreRun) (mock.CoreAnswer, error) {
		if len(run.Resolutions) < 2 {
			return mock.CoreAnswer{Checkpoint: &mock.CoreCheckpoint{Type: "freeform"}}, nil
		}
		output, err := json.Marshal(run.Resolutions)
		return mock.CoreAnswer{Output: output}, err
	}))
	first := pausedRun(t, p)
	expect.OK(t, resolve(t, bob, first.ID, "one"))
	second := expect.Call(bob.ListCheckpoints(t.Context(), nil)).OK(t)[0]
	expect.OK(t, resolve(t, bob, second.ID, "two"))
	expect.Contains(t, course(t, p, first.CoreID), `block.entered block.exited invocation.completed["one","two"]`)
}

func TestACheckpointIsResolvedOnceByItsTenantWithOneOfItsOptions(t *testing.T) {
	p := start(t)
	bob, dave := p.Flow("usr_bob"), p.Flow("usr_dave")
	approval := mock.CoreAnswer{Checkpoint: &mock.CoreCheckpoint{Options: []string{"approve"}}}
	expect.OK(t, p.ScriptCoreAnswers("Expenses", approval))
	id := pausedRun(t, p).ID
	expect.Equal(t, len(expect.Call(dave.ListCheckpoints(t.Context(), nil)).OK(t)), 0)
	expect.Refused(t, resolve(t, dave, id, "approve"), http.StatusNotFound, "")
	expect.Refused(t, resolve(t, p.Flow("usr_carol"), id, "approve"), http.StatusForbidden, "")
	expect.Refused(t, resolve(t, bob, id, "maybe"), http.StatusUnprocessableEntity, "")
	expect.OK(t, resolve(t, bob, id, "approve"))
	expect.Refused(t, resolve(t, bob, id, "approve"), http.StatusConflict, "")
}

func TestADisabledScaiCoreFailsADeploy(t *testing.T) {
	p := start(t)
	bob, grid := p.Flow("usr_bob"), p.Grid("usr_alice")
	id := save(t, bob, nightly("Note"))
	for range 2 { // A first deploy creates the Core, and a second updates it.
		expect.OK(t, grid.DisableModule(t.Context(), "scaicore"))
		refusal := deploy(t, bob, id).Refused(t, http.StatusBadGateway, scaiflow.CodeCoreCreateFailed)
		expect.Equal(t, refusal.Details["status"], "403")
		expect.Contains(t, refusal.Message, "MODULE_NOT_ENABLED")
		expect.OK(t, grid.EnableModule(t.Context(), "scaicore"))
		deploy(t, bob, id).OK(t)
	}
}
