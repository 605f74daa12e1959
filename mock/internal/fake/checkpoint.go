package fake

import (
	"net/http"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/scaiflow"
)

// CheckpointsPath is where the fake ScaiFlow finds the fake ScaiGrid's paused runs.
const CheckpointsPath = "/v1/modules/scaicore/checkpoints"

// Resolve records a decision on a checkpoint, which a run made or a test seeded.
func Resolve(cp *scaiflow.Checkpoint, resolution, by string, now scai.Time) error {
	if cp.Status != scaiflow.CheckpointStatusPending {
		return Errorf(http.StatusConflict, "", "The checkpoint is %s, not pending", cp.Status)
	}
	if len(cp.Options) > 0 {
		if err := OneOf("resolution", resolution, cp.Options...); err != nil {
			return err
		}
	}
	cp.Status = scaiflow.CheckpointStatusResolved
	cp.Resolution = resolution
	cp.ResolvedBy = by
	cp.ResolvedAt = now
	return nil
}
