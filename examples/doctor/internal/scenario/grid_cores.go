package scenario

import (
	"context"
	"encoding/json"
	"net/http"
	"net/url"

	"github.com/scai-go/scai/examples/doctor/internal/observe"
	"github.com/scai-go/scai/scaigrid"
)

const coresPath = "/v1/modules/scaicore/cores/"

// core is the resource of a Core, whether ScaiGrid or a deploy makes it.
func (t *T) core(name string) resource {
	remove := func(ctx context.Context, id string) error {
		// A running Core may refuse to be deleted. If these guesses fail, so will the last.
		_ = t.Grid.Do(unlisted(ctx), http.MethodPost, coresPath+url.PathEscape(id)+"/unpublish", nil, nil)
		_ = t.Grid.Do(unlisted(ctx), http.MethodPost, coresPath+url.PathEscape(id)+"/stop", nil, nil)
		return t.deleteByGuess(coresPath)(ctx, id)
	}
	return resource{
		service: "scaigrid",
		kind:    "Core",
		name:    name,
		read:    reading(t.Grid.GetCore),
		find:    among(t.Grid.AllCores),
		remove:  remove,
	}
}

// gridCores runs a Core with no steps, which calls no model.
func gridCores(ctx context.Context, t *T) error {
	grid := t.Grid
	name := t.name("core")
	// The form of a Core's source is not published, so a deployment may well refuse this one.
	const needsSource = "need a Core's source in a form that is not published"
	refusals := []int{http.StatusBadRequest, http.StatusConflict, http.StatusUnprocessableEntity}
	withSource := observe.SkipOnStatus(ctx, needsSource, refusals...)

	core, err := create(withSource, t, t.core(name), grid.CreateCore, scaigrid.CreateCoreRequest{
		Name:   name,
		Source: json.RawMessage(`{"flows":[]}`),
	})
	if err != nil {
		return err
	}
	metadata := &scaigrid.CoreMetadata{Description: edited}
	t.try(grid.UpdateCore(ctx, core.ID, scaigrid.UpdateCoreRequest{Metadata: metadata}))
	if read, err := grid.GetCore(ctx, core.ID); err == nil {
		t.checkKept("UpdateCore", "metadata", read.Metadata.Description == edited)
	}
	t.try(grid.ListCores(ctx, nil))

	if _, err := grid.StartCore(withSource, core.ID); err != nil {
		return err
	}
	t.try(grid.InvokeCore(withSource, core.ID, scaigrid.InvokeCoreRequest{Input: json.RawMessage(`{}`)}))
	t.try(grid.ListCoreEvents(ctx, &scaigrid.ListCoreEventsParams{CoreID: core.ID}))
	return errorOf(grid.PublishCore(ctx, core.ID, scaigrid.PublishCoreRequest{}))
}
