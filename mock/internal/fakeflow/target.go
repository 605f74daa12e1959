package fakeflow

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
)

// sourceKey is where a Core's metadata says which flow it was made from.
const sourceKey = "scaiflow_source"

// target is the Core that the deploys of one flow go to.
type target struct {
	source string
	// turn is held during a deploy, so that two at once make one Core. It guards the fields below.
	turn chan struct{}

	// coreID is that of the latest deploy, or empty.
	coreID string
	// mayExist is set once ScaiGrid has been asked to create a Core, whatever its reply.
	mayExist bool
}

func newTarget(source string) *target { return &target{source: source, turn: make(chan struct{}, 1)} }

// put updates the Core with a graph, or creates it.
func (t *target) put(ctx context.Context, grid *scaigrid.Client, graph *scaiflow.Graph) (*scaigrid.Core, error) {
	program, err := compile(graph).json()
	if err != nil {
		return nil, err
	}
	change := scaigrid.UpdateCoreRequest{Name: &graph.Name, Source: program}
	create := scaigrid.CreateCoreRequest{Name: graph.Name, Source: program}
	if graph.Config.PublishAsModel { // A Core in the default mode takes no chat calls.
		create.RuntimeMode = scaigrid.RuntimeModeModel
		change.RuntimeMode = &create.RuntimeMode
	}
	if t.coreID != "" {
		core, err := grid.UpdateCore(ctx, t.coreID, change)
		if !errors.Is(err, scai.ErrNotFound) {
			return core, err
		}
	}
	t.coreID, err = t.search(ctx, grid)
	if err != nil {
		return nil, err
	}
	if t.coreID != "" {
		return grid.UpdateCore(ctx, t.coreID, change)
	}
	source, _ := json.Marshal(t.source) // A string always encodes.
	create.Metadata = scaigrid.CoreMetadata{
		Description: graph.Metadata.Description,
		Extra:       map[string]json.RawMessage{sourceKey: source},
	}
	t.mayExist = true
	core, err := grid.CreateCore(ctx, create)
	if err != nil {
		return nil, err
	}
	t.coreID = core.ID
	return core, nil
}

// search returns the id of the Core, or "". It is needed only when the reply to a create was lost,
// or when a super admin's deploy has gone to another tenant.
func (t *target) search(ctx context.Context, grid *scaigrid.Client) (string, error) {
	if !t.mayExist {
		return "", nil
	}
	for core, err := range grid.AllCores(ctx, nil) {
		if err != nil {
			return "", err
		}
		var source string
		if json.Unmarshal(core.Metadata.Extra[sourceKey], &source) == nil && source == t.source {
			return core.ID, nil
		}
	}
	return "", nil
}
