package main

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaiflow"
)

// expenses pays a small claim at once, and asks a person about a large one.
func expenses() (scaiflow.Graph, error) {
	b := scaiflow.NewBuilder("Expenses", "scailabs/poolnoodle-omni")
	claim := b.Add(scaiflow.Node{Type: scaiflow.NodeTypeEntryAPI})
	size := b.Add(scaiflow.Node{Type: scaiflow.NodeTypeLogicDecision, Label: "Large claim?"})
	review := b.Add(scaiflow.Node{Type: scaiflow.NodeTypeCheckpoint, Config: scaiflow.NodeConfig{Prompt: "Pay it?"}})
	pay := b.Add(scaiflow.Node{Type: scaiflow.NodeTypeLLMRigid, Config: scaiflow.NodeConfig{Template: "Paid."}})

	b.Connect(claim, size)
	b.ConnectIf(size, review, "amount > 100")
	b.ConnectIf(size, pay, "amount <= 100")
	b.Connect(review, pay)
	return b.Graph()
}

// showExpenses applies the example's own flow. On the fakes it does so twice, and then runs it.
func showExpenses(ctx context.Context, env *demo.Env, client *scaiflow.Client, write bool) error {
	graph, err := expenses()
	if err != nil {
		return err
	}
	own := file{"built-in flow", graph}
	if env.Fake == nil {
		return applyAll(ctx, env, client, []file{own}, scaiflow.ApplyOptions{DryRun: !write})
	}

	var coreID string
	for _, isPlan := range []bool{true, false, false} {
		result, err := client.Apply(ctx, graph, &scaiflow.ApplyOptions{DryRun: isPlan})
		if err != nil {
			return err
		}
		report(env, own, result, isPlan)
		coreID = result.CoreID
	}

	// The fakes do not execute a graph, so this script stands in for the large claim's branch.
	err = env.Fake.ScriptCoreAnswers(coreID, mock.CoreAnswer{Checkpoint: &mock.CoreCheckpoint{
		Prompt: "Pay it?",
		Then:   map[string]mock.CoreAnswer{"approve": {Output: json.RawMessage(`{"paid":420}`)}},
	}})
	if err != nil {
		return err
	}
	output, err := runToEnd(ctx, client, coreID, json.RawMessage(`{"amount":420}`), func(prompt string) string {
		env.Say("A run for 420 euros pauses at %q, and is approved.", prompt)
		return "approve"
	})
	if err != nil {
		return err
	}
	env.Say("It completes with %s.", output)
	return nil
}

// runToEnd invokes a Core, answers each checkpoint with decide, and returns the run's output.
func runToEnd(
	ctx context.Context, client *scaiflow.Client, coreID string, input json.RawMessage, decide func(prompt string) string,
) (json.RawMessage, error) {
	invocation, err := client.InvokeCore(ctx, coreID, scaiflow.InvokeCoreRequest{Input: input})
	if err != nil {
		return nil, err
	}
	for {
		run, err := client.WaitForRun(ctx, coreID, invocation)
		if err != nil {
			return nil, err
		}
		switch run.Status {
		case scaiflow.RunStatusCompleted:
			return run.Output, nil
		case scaiflow.RunStatusFailed:
			return nil, fmt.Errorf("the run failed: %s", run.Error)
		}
		decision := scaiflow.ResolveCheckpointRequest{Resolution: decide(run.Checkpoint.Prompt)}
		if err := client.ResolveCheckpoint(ctx, run.Checkpoint.ID, decision); err != nil {
			return nil, err
		}
	}
}
