package fakeflow

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"net/url"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaiflow"
)

// listCheckpoints shows those that a test seeded, and then those of ScaiGrid's paused runs.
func (s *Server) listCheckpoints(c *call, q scaiflow.ListCheckpointsParams) ([]scaiflow.Checkpoint, error) {
	size, err := pageSize(q.Limit, 50)
	if err != nil {
		return nil, err
	}
	status := cmp.Or(q.Status, scaiflow.CheckpointStatusPending)
	if err := fake.OneOf("status", status, "pending", "resolved", "failed"); err != nil {
		return nil, err
	}
	state, err := s.lookUp(c)
	if err != nil {
		return nil, err
	}
	path := fake.CheckpointsPath + "?" + url.Values{"status": {string(status)}, "core_id": {q.CoreID}}.Encode()
	ofRuns, err := proxy(s, c, func(ctx context.Context) (found []scaiflow.Checkpoint, err error) {
		err = s.chain.Grid().Do(ctx, http.MethodGet, path, nil, &found)
		return found, err
	})
	if err != nil {
		return nil, err
	}
	found := fake.Select(&state.checkpoints, func(cp *scaiflow.Checkpoint) (scaiflow.Checkpoint, bool) {
		return *cp, cp.Status == status && fake.Is(q.CoreID, cp.CoreID)
	})
	found = append(found, ofRuns...)
	return found[:min(size, len(found))], nil
}

func (s *Server) resolveCheckpoint(c *call, id string, in scaiflow.ResolveCheckpointRequest) error {
	if err := fake.NotBlank("resolution", in.Resolution); err != nil {
		return err
	}
	state, err := s.lookUp(c)
	if err != nil {
		return err
	}
	if seeded := state.checkpoints.Get(id); seeded != nil {
		return fake.Resolve(seeded, in.Resolution, c.Caller.id, c.Now)
	}
	path, err := rest.Expand(fake.CheckpointsPath+"/{id}/resolve", rest.Arg{Value: id})
	if err != nil { // No checkpoint has such an id.
		return notFound("Checkpoint")
	}
	var cause error
	_, err = proxy(s, c, func(ctx context.Context) (struct{}, error) {
		cause = s.chain.Grid().Do(ctx, http.MethodPost, path, in, nil)
		return struct{}{}, cause
	})
	apiErr := gridError(cause)
	switch {
	case apiErr != nil && errors.Is(apiErr, scai.ErrNotFound):
		return notFound("Checkpoint")
	case apiErr != nil && len(apiErr.Problems) > 0:
		return fake.Invalid("resolution", "%s", apiErr.Problems[0].Message)
	}
	return err
}
