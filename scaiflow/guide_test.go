package scaiflow_test

import (
	"context"
	"encoding/json"
	"fmt"
	"testing"
	"time"

	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaiflow"
)

// The code of docs/guides/flows.md.

// deployPayouts returns the ids of a new flow and of the Core that runs it.
func deployPayouts(ctx context.Context, client *scaiflow.Client) (flowID, coreID string, err error) {
	graph := scaiflow.NewGraph("Payouts", "scailabs/poolnoodle-omni",
		scaiflow.Node{
			Type:   scaiflow.NodeTypeEntrySchedule,
			Config: scaiflow.NodeConfig{Cron: "30 6 * * *", Timezone: "Asia/Tokyo"},
		},
		scaiflow.Node{Type: scaiflow.NodeTypeLLMFlexible, Config: scaiflow.NodeConfig{Goal: "Sum up the open expenses."}},
		scaiflow.Node{Type: scaiflow.NodeTypeCheckpoint},
	)
	validation, err := client.ValidateFlow(ctx, scaiflow.ValidateFlowRequest{Content: graph})
	if err != nil {
		return "", "", err
	}
	if !validation.Valid {
		return "", "", fmt.Errorf("the graph is not valid: %v", validation.Diagnostics)
	}
	flow, err := client.CreateFlow(ctx, scaiflow.CreateFlowRequest{Name: graph.Name, Content: graph})
	if err != nil {
		return "", "", err
	}
	deployed, err := client.DeployFlow(ctx, flow.ID, scaiflow.DeployFlowRequest{})
	if err != nil {
		return "", "", err
	}
	return flow.ID, deployed.CoreID, nil
}

// approveWaiting lets the runs of a Core go on that wait for a decision.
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
	p := mock.Start(t, mock.WithSchedules())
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
	flowID, coreID, err := deployPayouts(ctx, client)
	if err != nil {
		t.Fatal(err)
	}

	p.Advance(24 * time.Hour)
	if runs := p.ScheduledRuns(flowID); len(runs) != 1 || runs[0].Status != "suspended" {
		t.Fatalf("got the runs %+v, want one that waits", runs)
	}
	if err := approveWaiting(ctx, client, coreID); err != nil {
		t.Fatal(err)
	}
	events, err := client.ListCoreEvents(ctx, &scaiflow.ListCoreEventsParams{CoreID: coreID})
	if err != nil {
		t.Fatal(err)
	}
	if last := events.Items[len(events.Items)-1]; string(last.Payload.Output) != `{"paid":420}` {
		t.Errorf("the run ended with %+v", last)
	}
}
