package control

import (
	"context"

	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaiflow"
)

type fireRequest struct {
	FlowID string `json:"flow_id"`
}

func (a *API) fireSchedule(ctx context.Context, in fireRequest) (*scaiflow.Invocation, error) {
	return a.platform.FireSchedule(ctx, in.FlowID)
}

type runFilter struct {
	FlowID string `json:"flow_id,omitzero"`
}

type runsReply struct {
	Runs []mock.ScheduledRun `json:"runs"`
}

func (a *API) scheduledRuns(_ context.Context, in runFilter) (runsReply, error) {
	return runsReply{Runs: a.platform.ScheduledRuns(in.FlowID)}, nil
}

type lookups struct {
	TenantID    string                 `json:"tenant_id"`
	Queues      []scaiflow.QueueConfig `json:"queues,omitzero"`
	Bunkers     []scaiflow.Bunker      `json:"bunkers,omitzero"`
	Checkpoints []scaiflow.Checkpoint  `json:"checkpoints,omitzero"`
}

func (a *API) seedLookups(_ context.Context, in lookups) (none, error) {
	seeded := mock.Lookups{Queues: in.Queues, Bunkers: in.Bunkers, Checkpoints: in.Checkpoints}
	a.platform.SeedLookups(in.TenantID, seeded)
	return none{}, nil
}
