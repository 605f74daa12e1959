// Package runs follows one run of a Core through the Core's events, for the clients of
// ScaiFlow and ScaiGrid.
package runs

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
)

// The published types of a run's events.
const (
	InvocationStarted   = "scaicore.runtime.invocation.started"
	InvocationCompleted = "scaicore.runtime.invocation.completed"
	InvocationFailed    = "scaicore.runtime.invocation.failed"
	BlockEntered        = "scaicore.runtime.block.entered"
	BlockExited         = "scaicore.runtime.block.exited"
	BlockFailed         = "scaicore.runtime.block.failed"
)

// The statuses of a run that is not under way.
const (
	Completed = "completed"
	Failed    = "failed"
	Suspended = "suspended"
)

// Event is what both clients' events have in common.
type Event struct {
	Type, ExecutionID, BlockKind string
	Time                         time.Time
	Output                       json.RawMessage
	// Extra holds the keys of the payload that are not published, such as those of a failure.
	Extra map[string]json.RawMessage
}

// Run is what an invocation said about a run.
type Run struct {
	CoreID, ExecutionID, Status string
	Output                      json.RawMessage
}

// Result is how far a run got.
type Result struct {
	Status, Error string
	Output        json.RawMessage
}

// IsPaused reports whether a run waits at a checkpoint, given its events so far, oldest first.
type IsPaused func(ctx context.Context, events []Event) (bool, error)

// The delay between polls doubles from the first of these to the second.
const (
	firstDelay = 100 * time.Millisecond
	maxDelay   = 5 * time.Second
)

// Wait polls until a run has completed, failed or paused, or until a call fails.
func Wait(ctx context.Context, run Run, list List, isPaused IsPaused) (Result, error) {
	if strings.EqualFold(run.Status, Completed) && run.Output != nil {
		return Result{Status: Completed, Output: run.Output}, nil
	}
	if run.CoreID == "" || run.ExecutionID == "" {
		return Result{}, errors.New("waiting for a run needs the Core's id and an invocation with an ExecutionID")
	}

	feed := feed{list: list, executionID: run.ExecutionID}
	for delay := firstDelay; ; delay = min(2*delay, maxDelay) {
		events, err := feed.poll(ctx)
		if err != nil {
			return Result{}, err
		}
		if result, ended := ending(events); ended {
			return result, nil
		}
		if strings.EqualFold(run.Status, Failed) {
			return Result{Status: Failed, Error: noReason}, nil
		}
		paused, err := isPaused(ctx, events)
		if err != nil {
			return Result{}, err
		}
		if paused {
			return Result{Status: Suspended}, nil
		}
		select {
		case <-time.After(delay):
		case <-ctx.Done():
			return Result{}, unfinished(run, events, ctx.Err())
		}
	}
}

// unfinished explains a wait that its context ended. A wrong id looks like a run that has not started.
func unfinished(run Run, events []Event, cause error) error {
	if len(events) == 0 {
		return fmt.Errorf("the Core %s has no event of the run %s; check both ids: %w", run.CoreID, run.ExecutionID, cause)
	}
	return fmt.Errorf("the run %s has not finished: %w", run.ExecutionID, cause)
}

func ending(events []Event) (result Result, ended bool) {
	for _, event := range events {
		switch event.Type {
		case InvocationCompleted:
			return Result{Status: Completed, Output: event.Output}, true
		case InvocationFailed:
			return Result{Status: Failed, Error: reason(event)}, true
		}
	}
	return Result{}, false
}

const noReason = "the run failed, and its events do not say why"

// reason returns the text of a failure. Its keys are not published, so without a plain
// "error" it is the JSON of all the details.
func reason(failure Event) string {
	var text string
	if json.Unmarshal(failure.Extra["error"], &text) == nil && text != "" {
		return text
	}
	details := map[string]json.RawMessage{}
	for key, value := range failure.Extra {
		if len(value) > 0 && string(value) != "null" {
			details[key] = value
		}
	}
	data, err := json.Marshal(details)
	if err != nil || len(details) == 0 {
		return noReason
	}
	return string(data)
}

// Checkpoints counts the checkpoints that a run has entered, and reports whether it is still in the last.
func Checkpoints(events []Event) (count int, isInside bool) {
	for _, event := range events {
		if event.Type == BlockEntered && event.BlockKind == "checkpoint" {
			count++
			isInside = true
		} else if slices.Contains([]string{BlockEntered, BlockExited, BlockFailed}, event.Type) {
			isInside = false
		}
	}
	return count, isInside
}
