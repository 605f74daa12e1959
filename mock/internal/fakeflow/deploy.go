package fakeflow

import (
	"context"
	"encoding/json"
	"net/http"
	"slices"
	"strconv"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
)

const (
	maxDeployments = 1000
	// sourceKey is where a Core's metadata says which flow it was made from.
	sourceKey = "scaiflow_source"
)

type deployment struct {
	scaiflow.Deployment
	scheduled bool
}

// rollout is one deploy under way.
type rollout struct {
	tenantID, source string
	graph            scaiflow.Graph
	publish          *bool
	turn             chan struct{}
}

func (s *Server) deployFlow(c *call, id string, in scaiflow.DeployFlowRequest) (*scaiflow.DeployResult, error) {
	f := s.flows.Get(id)
	saved := f.Flow // The flow may change while the lock is released.
	result, err := s.deploy(c, rollout{saved.TenantID, id, saved.Content, in.PublishAsModel, f.deploying})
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
	f.deployments = slices.Insert(f.deployments[:min(len(f.deployments), maxDeployments-1)], 0, record)
	s.reschedule(f, schedules)
	return result, nil
}

func (s *Server) devDeploy(c *call, in scaiflow.DevDeployRequest) (*scaiflow.DeployResult, error) {
	return s.deploy(c, rollout{c.Caller.tenantID, "dev:" + in.Content.ID, in.Content, in.PublishAsModel, s.devDeploying})
}

func (s *Server) listDeployments(_ *call, id string) ([]scaiflow.Deployment, error) {
	return convert(s.flows.Get(id).deployments, func(d deployment) scaiflow.Deployment { return d.Deployment }), nil
}

func (s *Server) deploy(c *call, r rollout) (result *scaiflow.DeployResult, err error) {
	if err := checkCompiles(&r.graph); err != nil {
		return nil, err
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
		case r.turn <- struct{}{}:
			defer func() { <-r.turn }()
			result, err = s.ship(ctx, r)
		case <-ctx.Done():
			err = ctx.Err()
		}
	})
	return result, err
}

// ship leaves a running Core in ScaiGrid. It runs without the lock.
func (s *Server) ship(ctx context.Context, r rollout) (*scaiflow.DeployResult, error) {
	grid, config := s.chain.Grid(), r.graph.Config
	core, err := s.putCore(ctx, r)
	if err == nil && core.Status != scaigrid.CoreStatusRunning {
		_, err = grid.StartCore(ctx, core.ID)
	}
	if err != nil {
		return nil, stepFailed(scaiflow.CodeCoreCreateFailed, err)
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

// putCore asks ScaiGrid for the flow's Core, rather than remember it, so that a
// deploy whose reply was lost can be repeated.
func (s *Server) putCore(ctx context.Context, r rollout) (*scaigrid.Core, error) {
	program, err := compile(&r.graph).json()
	if err != nil {
		return nil, err
	}
	grid := s.chain.Grid()
	for core, err := range grid.AllCores(ctx, nil) {
		if err != nil {
			return nil, err
		}
		var source string
		if json.Unmarshal(core.Metadata.Extra[sourceKey], &source) == nil && source == r.source {
			return grid.UpdateCore(ctx, core.ID, scaigrid.UpdateCoreRequest{Name: &r.graph.Name, Source: program})
		}
	}
	source, _ := json.Marshal(r.source) // A string always encodes.
	return grid.CreateCore(ctx, scaigrid.CreateCoreRequest{Name: r.graph.Name, Source: program, Metadata: scaigrid.CoreMetadata{
		Description: r.graph.Metadata.Description, Extra: map[string]json.RawMessage{sourceKey: source},
	}})
}

func stepFailed(code string, cause error) error {
	e := fake.Refuse(http.StatusBadGateway, code, "%v", cause)
	if refused := gridRefusal(cause); refused != nil {
		e.Details = map[string]string{"status": strconv.Itoa(refused.Status)}
	}
	return e
}
