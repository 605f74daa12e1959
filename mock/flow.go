package mock

import (
	"context"
	"encoding/json"
	"time"

	"github.com/scai-go/scai/mock/internal/fakeflow"
	"github.com/scai-go/scai/scaiflow"
)

// Flow returns a ScaiFlow client that acts as a user.
func (p *Platform) Flow(userID string) *scaiflow.Client { return client(p, Flow, userID, scaiflow.New) }

// FireSchedule runs a deployed flow as its entry_schedule node would, with no user
// behind it, so ScaiGrid sees the tenant's stored key. If there is none, the error
// matches authchain.ErrNoCredentials. [Platform.Advance] fires schedules only
// [WithSchedules].
func (p *Platform) FireSchedule(ctx context.Context, flowID string) (*scaiflow.Invocation, error) {
	return p.fakes.Load().flow.FireSchedule(ctx, flowID)
}

// ScheduledRun is one firing of a flow's schedule.
type ScheduledRun struct {
	// Time is when it was due.
	Time     time.Time `json:"time"`
	FlowID   string    `json:"flow_id"`
	TenantID string    `json:"tenant_id"`
	// ExecutionID is empty if the Core did not run.
	ExecutionID string `json:"execution_id"`
	// Status is the run's: completed, suspended or failed. It is no_credentials if the
	// tenant had no stored key, and not_started if anything else kept the Core from running.
	Status string          `json:"status"`
	Output json.RawMessage `json:"output,omitzero"`
	// Error says why the Core did not run.
	Error string `json:"error,omitzero"`
}

// ScheduledRuns returns a flow's firings among the latest 10,000, oldest first, whether
// the clock or [Platform.FireSchedule] made them. "" matches any flow.
func (p *Platform) ScheduledRuns(flowID string) []ScheduledRun {
	runs := []ScheduledRun{}
	for _, run := range p.fakes.Load().flow.ScheduledRuns(flowID) {
		runs = append(runs, ScheduledRun(run))
	}
	return runs
}

// Lookups is what ScaiFlow's lookups find for one tenant. The fakes execute no
// flows, so only a test makes bunkers. A [CoreAnswer] can also make checkpoints.
type Lookups struct {
	// Queues are scopes with their queues, as a deploy would make them.
	Queues []scaiflow.QueueConfig
	// Bunkers are by default ready and ephemeral, with an id that is made up.
	Bunkers []scaiflow.Bunker
	// Checkpoints are by default pending approvals, with an id that is made up.
	Checkpoints []scaiflow.Checkpoint
}

// SeedLookups adds to a tenant's lookups. An id that is already there is replaced.
func (p *Platform) SeedLookups(tenantID string, lookups Lookups) {
	p.check(p.fakes.Load().flow.Seed(tenantID, fakeflow.Lookups(lookups)))
}
