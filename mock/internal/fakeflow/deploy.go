package fakeflow

import (
	"context"
	"net/http"
	"slices"
	"strconv"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
)

const maxDeployments = 1000

type deployment struct {
	scaiflow.Deployment
	scheduled bool
}

// rollout is one deploy under way.
type rollout struct {
	tenantID string
	target   *target
	graph    scaiflow.Graph
	publish  *bool // If set, it overrides the graph's flag.
}

func (s *Server) deployFlow(c *call, id string, in scaiflow.DeployFlowRequest) (*scaiflow.DeployResult, error) {
	f := s.flows.Get(id)
	saved := f.Flow // The flow may change while the lock is released.
	result, err := s.deploy(c, rollout{
		tenantID: saved.TenantID,
		target:   f.target,
		graph:    saved.Content,
		publish:  in.PublishAsModel,
	})
	if err != nil {
		return nil, err
	}
	schedules := schedulesIn(saved.Content)
	record := deployment{scheduled: len(schedules) > 0, Deployment: scaiflow.Deployment{
		ID:            fake.ID("dep_"),
		FlowID:        id,
		Version:       saved.Version,
		CoreID:        result.CoreID,
		PublishedSlug: result.PublishedSlug,
		DeployedBy:    c.Caller.id,
		CreatedAt:     c.Now,
	}}
	kept := f.deployments[:min(len(f.deployments), maxDeployments-1)]
	f.deployments = slices.Insert(kept, 0, record)
	s.reschedule(f, schedules)
	return result, nil
}

func (s *Server) devDeploy(c *call, in scaiflow.DevDeployRequest) (*scaiflow.DeployResult, error) {
	id := in.Content.ID
	if s.devTargets[id] == nil {
		s.devTargets[id] = newTarget("dev:" + id)
	}
	return s.deploy(c, rollout{
		tenantID: c.Caller.tenantID,
		target:   s.devTargets[id],
		graph:    in.Content,
		publish:  in.PublishAsModel,
	})
}

func (s *Server) listDeployments(_ *call, id string) ([]scaiflow.Deployment, error) {
	return convert(s.flows.Get(id).deployments, func(d deployment) scaiflow.Deployment { return d.Deployment }), nil
}

func (s *Server) deploy(c *call, r rollout) (result *scaiflow.DeployResult, err error) {
	if err := checkCompiles(&r.graph, c.Strict); err != nil {
		return nil, err
	}
	if c.Strict {
		if err := checkSchedules(r.graph); err != nil {
			return nil, err
		}
	}
	fake.Patch(&r.graph.Config.PublishAsModel, r.publish)
	ctx, err := s.upstream(c, r.tenantID, scaiflow.CodeMissingGridCredentials)
	if err != nil {
		return nil, err
	}
	if queues := r.graph.Config.ScaiQueue; queues != nil && queues.Scope != "" {
		if err := s.provision(ctx, c, *queues); err != nil {
			return nil, err
		}
	}
	c.Unlocked(func() {
		select {
		case r.target.turn <- struct{}{}:
			defer func() { <-r.target.turn }()
			result, err = s.ship(ctx, r)
		case <-ctx.Done():
			err = ctx.Err()
		}
	})
	return result, err
}

// ship leaves a running Core in ScaiGrid. It runs without the lock.
func (s *Server) ship(ctx context.Context, r rollout) (*scaiflow.DeployResult, error) {
	grid := s.chain.Grid()
	config := r.graph.Config
	core, err := r.target.put(ctx, grid, &r.graph)
	if err != nil {
		return nil, stepFailed(scaiflow.CodeCoreCreateFailed, err)
	}
	if core.Status != scaigrid.CoreStatusRunning {
		if _, err := grid.StartCore(ctx, core.ID); err != nil {
			return nil, stepFailed(scaiflow.CodeCoreCreateFailed, err)
		}
	}
	if !config.PublishAsModel {
		return &scaiflow.DeployResult{CoreID: core.ID}, nil
	}
	if !core.Metadata.Published {
		core, err = grid.PublishCore(ctx, core.ID, scaigrid.PublishCoreRequest{GroupIDs: config.ModelVisibilityGroupIDs})
		if err != nil {
			return nil, stepFailed("scaicore_publish_failed", err)
		}
	}
	return &scaiflow.DeployResult{CoreID: core.ID, PublishedSlug: &core.Metadata.PublishedSlug}, nil
}

func stepFailed(code string, cause error) error {
	e := fake.Errorf(http.StatusBadGateway, code, "%v", cause)
	if apiErr := gridError(cause); apiErr != nil {
		e.Details = map[string]string{"status": strconv.Itoa(apiErr.Status)}
	}
	return e
}
