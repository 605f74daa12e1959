package scaigrid

import (
	"cmp"
	"context"
	"encoding/json"

	"github.com/scai-go/scai/internal/runs"
)

// The published values of [CoreEvent.Type]. A flow can emit other types too.
const (
	CoreEventInvocationStarted   = runs.InvocationStarted
	CoreEventInvocationCompleted = runs.InvocationCompleted
	CoreEventInvocationFailed    = runs.InvocationFailed
	CoreEventBlockEntered        = runs.BlockEntered
	CoreEventBlockExited         = runs.BlockExited
	CoreEventBlockFailed         = runs.BlockFailed
)

// RunStatus says where a run has stopped.
type RunStatus string

// The statuses of a [RunResult].
const (
	RunStatusCompleted RunStatus = runs.Completed
	RunStatusFailed    RunStatus = runs.Failed
	RunStatusSuspended RunStatus = runs.Suspended
)

// RunResult is the outcome of [Client.WaitForRun].
type RunResult struct {
	Status RunStatus
	// Output is the result of a completed run.
	Output json.RawMessage
	// Error says why a run failed.
	Error string
	// CheckpointID is the checkpoint at which a suspended run waits for a person's decision. It is set only
	// if the invocation named that checkpoint. ScaiGrid has no published route for checkpoints, so only
	// ScaiFlow can find a later one.
	CheckpointID string
}

// WaitForRun waits until an invocation of a Core completes, fails or pauses at a checkpoint.
// A run that fails is a result, not an error. After the checkpoint is resolved, call it again
// with the same invocation. It needs scaicore:view.
//
// A run counts as paused while its last block is of the kind "checkpoint", which is an assumed
// name. If you have a user's token, ScaiFlow's WaitForRun is more certain: it reads the checkpoints.
//
// It reads the Core's events once, and then polls for new ones from a cursor, at intervals that
// grow from 100 ms to 5 s. It has no timeout of its own, so give ctx a deadline. It returns an
// error if a request still fails after the client's retries, and can then be called again.
func (c *Client) WaitForRun(ctx context.Context, coreID string, invocation *Invocation) (*RunResult, error) {
	invocation = cmp.Or(invocation, &Invocation{})
	run := runs.Run{
		CoreID:      coreID,
		ExecutionID: invocation.ExecutionID,
		Status:      invocation.Status,
		Output:      invocation.Output,
	}
	var checkpointID string
	isPaused := func(_ context.Context, events []runs.Event) (bool, error) {
		count, isInside := runs.Checkpoints(events)
		if isInside && count == 1 {
			checkpointID = invocation.CheckpointID
		}
		return isInside, nil
	}
	result, err := runs.Wait(ctx, run, c.runEvents(coreID), isPaused)
	if err != nil {
		return nil, err
	}
	return &RunResult{
		Status:       RunStatus(result.Status),
		Output:       result.Output,
		Error:        result.Error,
		CheckpointID: checkpointID,
	}, nil
}

func (c *Client) runEvents(coreID string) runs.List {
	return func(ctx context.Context, cursor string, limit int) ([]runs.Event, string, error) {
		page, err := c.ListCoreEvents(ctx, &ListCoreEventsParams{CoreID: coreID, Cursor: cursor, Limit: limit})
		if err != nil {
			return nil, "", err
		}
		if page.HasMore && page.NextCursor == "" {
			return nil, "", c.rest.Unexpected("ListCoreEvents", "the list has more events, but no cursor")
		}
		events := make([]runs.Event, len(page.Items))
		for i, event := range page.Items {
			events[i] = runs.Event{
				Type:        event.Type,
				Time:        event.Timestamp.Time,
				ExecutionID: event.Payload.ExecutionID,
				BlockKind:   event.Payload.BlockKind,
				Output:      event.Payload.Output,
				Extra:       event.Payload.Extra,
			}
		}
		return events, page.NextCursor, nil
	}
}
