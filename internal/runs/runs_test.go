package runs_test

import (
	"context"
	"encoding/json"
	"slices"
	"strconv"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/runs"
)

// core lists its events in one of the ways that the vendor's pages leave open.
type core struct {
	events                       []runs.Event
	newestFirst, alwaysHasCursor bool
	requests, sent               int
}

func (c *core) add(executionID, kind string) {
	event := runs.Event{Type: kind, ExecutionID: executionID, Time: time.Now(), Output: []byte(executionID)}
	c.events = append(c.events, event)
}

func (c *core) list(_ context.Context, cursor string, limit int) ([]runs.Event, string, error) {
	events := slices.Clone(c.events)
	if c.newestFirst {
		slices.Reverse(events)
	}
	start, _ := strconv.Atoi(cursor)
	end := min(start+limit, len(events))
	c.requests++
	c.sent += end - start
	if end == len(events) && !c.alwaysHasCursor {
		return events[start:], "", nil
	}
	return events[start:end], strconv.Itoa(end), nil
}

func neverPaused(context.Context, []runs.Event) (bool, error) { return false, nil }

func TestAPollDoesNotReadTheHistoryAgain(t *testing.T) {
	const history, polls = 2400, 50
	tests := map[string]struct {
		core core
		// perPoll is the most events that a poll after the second may read.
		perPoll int
	}{
		"no cursor after the last page": {core{}, 10},
		"a cursor after every page":     {core{alwaysHasCursor: true}, 1},
		"the newest event first":        {core{newestFirst: true}, 500},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				c := &test.core
				for i := range history / 2 {
					c.add(strconv.Itoa(i), runs.InvocationStarted)
					c.add(strconv.Itoa(i), runs.InvocationCompleted)
				}
				c.add("mine", runs.InvocationStarted)
				var times []time.Time
				betweenPolls := func(_ context.Context, events []runs.Event) (bool, error) {
					expect.Equal(t, len(events), 1)
					times = append(times, time.Now())
					if len(times) > 2 && c.sent > test.perPoll {
						t.Fatalf("poll %d read %d events", len(times), c.sent)
					}
					c.sent = 0
					if len(times) == polls {
						c.add("mine", runs.InvocationCompleted)
					}
					return false, nil
				}
				run := runs.Run{CoreID: "c", ExecutionID: "mine"}
				result := expect.Call(runs.Wait(t.Context(), run, c.list, betweenPolls)).OK(t)
				expect.Equal(t, string(result.Output), "mine")
				expect.Equal(t, times[2].Sub(times[1]), 200*time.Millisecond)
				expect.Equal(t, times[polls-1].Sub(times[polls-2]), 5*time.Second)
			})
		})
	}
}

func TestAnInvocationThatHasItsOutputNeedsNoRequest(t *testing.T) {
	c := &core{}
	run := runs.Run{Status: "COMPLETED", Output: []byte("1")}
	result := expect.Call(runs.Wait(t.Context(), run, c.list, neverPaused)).OK(t)
	expect.Equal(t, result, runs.Result{Status: runs.Completed, Output: []byte("1")})
	expect.Equal(t, c.requests, 0)
}

func TestTheReasonOfAFailure(t *testing.T) {
	for payload, want := range map[string]string{
		`{"error":"no model"}`:                "no model",
		`{"error":{"code":7},"node_id":null}`: `{"error":{"code":7}}`,
		`{}`:                                  "do not say why",
		``:                                    "do not say why", // There is no event.
	} {
		c := &core{}
		if payload != "" {
			c.add("mine", runs.InvocationFailed)
			expect.OK(t, json.Unmarshal([]byte(payload), &c.events[0].Extra))
		}
		run := runs.Run{CoreID: "c", ExecutionID: "mine", Status: "failed"}
		expect.Contains(t, expect.Call(runs.Wait(t.Context(), run, c.list, neverPaused)).OK(t).Error, want)
	}
}

func TestPagesInACircleAreAnError(t *testing.T) {
	list := func(context.Context, string, int) ([]runs.Event, string, error) {
		return []runs.Event{{}}, "again", nil
	}
	_, err := runs.Wait(t.Context(), runs.Run{CoreID: "c", ExecutionID: "mine"}, list, neverPaused)
	expect.Says(t, err, "circle")
}

func TestATimeoutSaysWhetherTheRunWasFound(t *testing.T) {
	tests := map[string]struct{ executionID, want string }{
		"a run in progress": {"mine", "the run mine has not finished"},
		"an unknown run":    {"other", "has no event of the run other"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				c := &core{}
				c.add("mine", runs.InvocationStarted)
				ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
				defer cancel()

				_, err := runs.Wait(ctx, runs.Run{CoreID: "c", ExecutionID: test.executionID}, c.list, neverPaused)
				expect.Is(t, err, context.DeadlineExceeded)
				expect.Says(t, err, test.want)
			})
		})
	}
}
