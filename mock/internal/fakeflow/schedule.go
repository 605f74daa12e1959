package fakeflow

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // A small image has no zones of its own.

	"github.com/robfig/cron/v3"

	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaiflow"
)

// ScheduledRun is one firing of a schedule. Package mock documents its fields.
type ScheduledRun struct {
	Time        time.Time
	FlowID      string
	TenantID    string
	ExecutionID string
	Status      string
	Output      json.RawMessage
	Error       string
}

// schedule is an entry_schedule node of a deployed flow.
type schedule struct {
	times  cron.Schedule
	cancel func() // Takes the next firing off the clock.
}

func schedulesIn(graph scaiflow.Graph) []scaiflow.Node {
	return slices.DeleteFunc(slices.Clone(graph.Nodes), func(node scaiflow.Node) bool {
		return node.Type != scaiflow.NodeTypeEntrySchedule
	})
}

var (
	sundayAlone    = regexp.MustCompile(`(^|,)7\b`)
	sundayEndsSpan = regexp.MustCompile(`-7(,|$)`)
)

func parseSchedule(config scaiflow.NodeConfig) (cron.Schedule, error) {
	zone, err := time.LoadLocation(cmp.Or(config.Timezone, "UTC"))
	if err != nil {
		return nil, err
	}
	fields := strings.Fields(config.Cron) // A deploy has checked that there are five.
	// Cron also writes Sunday as 7, which the parser does not know.
	fields[4] = sundayAlone.ReplaceAllString(fields[4], "${1}0")
	fields[4] = sundayEndsSpan.ReplaceAllString(fields[4], "-6,0$1")
	return cron.ParseStandard("CRON_TZ=" + zone.String() + " " + strings.Join(fields, " "))
}

// checkSchedules rejects a graph that has a schedule whose cron or zone does not exist.
func checkSchedules(graph scaiflow.Graph) error {
	for _, node := range schedulesIn(graph) {
		if _, err := parseSchedule(node.Config); err != nil {
			const why = "The schedule of node %s is not valid: %v"
			return fake.Errorf(http.StatusBadRequest, scaiflow.CodeCompileError, why, node.ID, err)
		}
	}
	return nil
}

// reschedule puts a flow's newly deployed schedules on the clock, in place of its old ones.
func (s *Server) reschedule(f *flow, nodes []scaiflow.Node) {
	f.stopSchedules()
	if !s.env.FireSchedules || s.flows.Get(f.ID) == nil {
		return
	}
	now := s.env.Clock.Now()
	for _, node := range nodes {
		times, err := parseSchedule(node.Config)
		if err != nil {
			why := fmt.Sprintf("the schedule of node %s never fires: %v", node.ID, err)
			s.runs.Add(ScheduledRun{Time: now, FlowID: f.ID, TenantID: f.TenantID, Status: "not_started", Error: why})
			continue
		}
		added := &schedule{times: times, cancel: func() {}}
		f.schedules = append(f.schedules, added)
		s.scheduleAfter(f, added, now)
	}
}

func (f *flow) stopSchedules() {
	for _, old := range f.schedules {
		old.cancel()
	}
	f.schedules = nil
}

func (s *Server) scheduleAfter(f *flow, entry *schedule, after time.Time) {
	due := entry.times.Next(after)
	if due.IsZero() { // Such as the 30th of February.
		return
	}
	entry.cancel = s.env.Clock.At(due, func() {
		s.mu.Lock()
		isCurrent := slices.Contains(f.schedules, entry)
		if isCurrent {
			s.scheduleAfter(f, entry, due)
		}
		s.mu.Unlock()
		if isCurrent {
			_, _ = s.fire(s.env.Network.Context(), f.ID, due) // The outcome is kept among the runs.
		}
	})
}

// FireSchedule runs a flow's Core now, with no user behind it.
func (s *Server) FireSchedule(ctx context.Context, flowID string) (*scaiflow.Invocation, error) {
	return s.fire(ctx, flowID, s.env.Clock.Now())
}

func (s *Server) fire(ctx context.Context, flowID string, at time.Time) (*scaiflow.Invocation, error) {
	tenantID, coreID, err := s.scheduledCore(flowID)
	if err != nil {
		return nil, err
	}
	result, err := s.invoke(authchain.WithTenant(ctx, tenantID), coreID, nil)
	run := ScheduledRun{Time: at.UTC(), FlowID: flowID, TenantID: tenantID}
	switch {
	case errors.Is(err, authchain.ErrNoCredentials):
		run.Status = "no_credentials"
		run.Error = err.Error()
	case err != nil:
		run.Status = "not_started"
		run.Error = err.Error()
	default:
		run.Status = result.Status
		run.ExecutionID = result.ExecutionID
		run.Output = slices.Clone(result.Output)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.runs.Add(run)
	return result, err
}

func (s *Server) scheduledCore(flowID string) (tenantID, coreID string, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	f := s.flows.Get(flowID)
	if f == nil || len(f.deployments) == 0 || !f.deployments[0].scheduled {
		return "", "", fmt.Errorf("mock: %q is not a flow that was last deployed with an entry_schedule node", flowID)
	}
	return f.TenantID, f.deployments[0].CoreID, nil
}

// ScheduledRuns returns the latest firings of a flow, or with "" of all, oldest first.
func (s *Server) ScheduledRuns(flowID string) []ScheduledRun {
	s.mu.Lock()
	defer s.mu.Unlock()
	return fake.Select(&s.runs.Table, func(run *ScheduledRun) (ScheduledRun, bool) {
		own := *run
		own.Output = slices.Clone(run.Output)
		return own, fake.Is(flowID, run.FlowID)
	})
}
