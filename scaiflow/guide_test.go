package scaiflow_test

import (
	"context"
	"encoding/json"
	"testing"
	"time"

	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaiflow"
)

// The code of docs/guides/flows.md.

// applyPayouts deploys a flow that starts each morning, and then waits for a person.
func applyPayouts(ctx context.Context, client *scaiflow.Client) (*scaiflow.ApplyResult, error) {
	graph := scaiflow.NewGraph("Payouts", "scailabs/poolnoodle-omni",
		scaiflow.Node{
			Type:   scaiflow.NodeTypeEntrySchedule,
			Config: scaiflow.NodeConfig{Cron: "30 6 * * *", Timezone: "Asia/Tokyo"},
		},
		scaiflow.Node{Type: scaiflow.NodeTypeLLMFlexible, Config: scaiflow.NodeConfig{Goal: "Sum up the open expenses."}},
		scaiflow.Node{Type: scaiflow.NodeTypeCheckpoint},
	)
	return client.Apply(ctx, graph, nil)
}

// approveWaiting approves each run of a Core that waits for a decision.
func approveWaiting(ctx context.Context, client *scaiflow.Client, coreID string) error {
	waiting, err := client.ListCheckpoints(ctx, &scaiflow.ListCheckpointsParams{CoreID: coreID})
	if err != nil {
		return err
	}
	for _, checkpoint := range waiting {
		err := client.ResolveCheckpoint(ctx, checkpoint.ID, scaiflow.ResolveCheckpointRequest{Resolution: "approve"})
		if err != nil {
			return err
		}
	}
	return nil
}

func TestPayouts(t *testing.T) {
	p := mock.Start(t, mock.Strict(), mock.WithSchedules())
	client, ctx := p.Flow("usr_bob"), t.Context()
	err := p.ScriptCoreAnswers("Payouts", mock.CoreAnswer{Checkpoint: &mock.CoreCheckpoint{
		Prompt:  "Pay 420 euros?",
		Options: []string{"approve", "reject"},
		Then: map[string]mock.CoreAnswer{
			"approve": {Output: json.RawMessage(`{"paid":420}`)},
			"reject":  {Error: "the payout was rejected"},
		},
	}})
	if err != nil {
		t.Fatal(err)
	}
	applied, err := applyPayouts(ctx, client)
	if err != nil {
		t.Fatal(err)
	}

	p.Advance(24 * time.Hour)
	if runs := p.ScheduledRuns(applied.FlowID); len(runs) != 1 || runs[0].Status != "suspended" {
		t.Fatalf("got the runs %+v, want one that waits", runs)
	}
	if err := approveWaiting(ctx, client, applied.CoreID); err != nil {
		t.Fatal(err)
	}
	events, err := client.ListCoreEvents(ctx, &scaiflow.ListCoreEventsParams{CoreID: applied.CoreID})
	if err != nil {
		t.Fatal(err)
	}
	if last := events.Items[len(events.Items)-1]; string(last.Payload.Output) != `{"paid":420}` {
		t.Errorf("the run ended with %+v", last)
	}
}
