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

// FireSchedule runs a deployed flow as its entry_schedule node would. No user is involved, so the fake
// calls ScaiGrid with the tenant's stored key. If the tenant has no key, the error matches
// authchain.ErrNoCredentials.
//
// [Platform.Advance] fires schedules only on a platform that was started with [WithSchedules].
func (p *Platform) FireSchedule(ctx context.Context, flowID string) (*scaiflow.Invocation, error) {
	return p.fakes.Load().flow.FireSchedule(ctx, flowID)
}

// ScheduledRun is one run that a flow's schedule triggered.
type ScheduledRun struct {
	// Time is when the run was due.
	Time     time.Time `json:"time"`
	FlowID   string    `json:"flow_id"`
	TenantID string    `json:"tenant_id"`
	// ExecutionID is empty if the Core did not run.
	ExecutionID string `json:"execution_id"`
	// Status is the status of the run: completed, suspended or failed. It is no_credentials if the tenant
	// had no stored key, and not_started if the Core did not run for any other reason.
	Status string          `json:"status"`
	Output json.RawMessage `json:"output,omitzero"`
	// Error says why the Core did not run.
	Error string `json:"error,omitzero"`
}

// ScheduledRuns returns the runs of a flow that the clock or [Platform.FireSchedule] triggered, oldest
// first. An empty flowID matches any flow. The platform keeps the latest 10,000 runs.
func (p *Platform) ScheduledRuns(flowID string) []ScheduledRun {
	runs := []ScheduledRun{}
	for _, run := range p.fakes.Load().flow.ScheduledRuns(flowID) {
		runs = append(runs, ScheduledRun(run))
	}
	return runs
}

// Lookups holds the objects that ScaiFlow's lookup routes return for one tenant. The fakes do not
// execute flows, so bunkers (sandboxes) exist only if a test adds them. A [CoreAnswer] can also create
// checkpoints.
type Lookups struct {
	// Queues are scopes with their queues, as a deploy would create them.
	Queues []scaiflow.QueueConfig
	// Bunkers default to ready and ephemeral, with a generated ID.
	Bunkers []scaiflow.Bunker
	// Checkpoints default to pending approvals, with a generated ID.
	Checkpoints []scaiflow.Checkpoint
}

// SeedLookups adds objects to a tenant's lookups. An object with an existing ID replaces the old one.
func (p *Platform) SeedLookups(tenantID string, lookups Lookups) {
	p.check(p.fakes.Load().flow.Seed(tenantID, fakeflow.Lookups(lookups)))
}
