package fakeflow_test

import (
	"encoding/json"
	"net/http"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaiflow"
)

func TestVersionsAndDeletion(t *testing.T) {
	p, ctx := start(t), t.Context()
	bob, graph := p.Flow("usr_bob"), nightly("Note")
	graph.Version = "2.4.9-rc.1"
	request := scaiflow.CreateFlowRequest{Name: "Note", Description: "Old", Content: graph}
	id := expect.Call(bob.CreateFlow(ctx, request)).OK(t).ID
	update := func(change scaiflow.UpdateFlowRequest) []string {
		f := expect.Call(bob.UpdateFlow(ctx, id, change)).OK(t)
		return []string{f.Name, f.Description, f.Version, f.Content.Version}
	}
	expect.Equal(t, update(scaiflow.UpdateFlowRequest{Name: new("Renamed")}),
		[]string{"Renamed", "Old", "2.4.9-rc.1", "2.4.9-rc.1"})
	expect.Equal(t, update(scaiflow.UpdateFlowRequest{Content: &graph, Description: new("")}),
		[]string{"Renamed", "", "2.4.10", "2.4.10"})
	unnamed := scaiflow.UpdateFlowRequest{Name: new(" "), Content: &graph}
	expect.Call(bob.UpdateFlow(ctx, id, unnamed)).Refused(t, http.StatusUnprocessableEntity, "")
	expect.Equal(t, update(scaiflow.UpdateFlowRequest{Content: &graph}), []string{"Renamed", "", "2.4.11", "2.4.11"})

	core := deploy(t, bob, id).OK(t).CoreID
	expect.OK(t, bob.DeleteFlow(ctx, id))
	expect.Call(p.Flow("usr_root").GetFlow(ctx, id)).Refused(t, http.StatusNotFound, "")
	expect.Equal(t, expect.Call(bob.ListFlows(ctx, nil)).OK(t).Total, 0)
	expect.Call(bob.InvokeCore(ctx, core, scaiflow.InvokeCoreRequest{})).OK(t) // The Core is ScaiGrid's now.
}

func TestListingFlows(t *testing.T) {
	p, ctx := start(t), t.Context()
	bob := p.Flow("usr_bob")
	for _, name := range []string{"Support desk", "Billing", "IT support"} {
		save(t, bob, nightly(name))
	}
	page := expect.Call(bob.ListFlows(ctx, &scaiflow.ListFlowsParams{Search: "SUPPORT", Limit: 1})).OK(t)
	expect.Equal(t, []any{len(page.Items), page.Items[0].Name, page.Items[0].OwnerID, page.Total, page.HasMore},
		[]any{1, "IT support", "usr_bob", 2, true})
	expect.Call(bob.ListFlows(ctx, &scaiflow.ListFlowsParams{Limit: -1})).Refused(t, http.StatusUnprocessableEntity, "")
}

func TestAGraphRoundTripsUnchanged(t *testing.T) {
	const graph = `{"id": "flow_x", "name": "<&> 🙂", "version": "draft",
			 "canvas": {"seed": 12345678901234567890123}, "tests": null,
		"nodes": [{"id": "n", "type": "teleport", "position": {"x": 9007199254740993, "y": 1e400, "z": 0},
			"config": {"max_iterations": 5.0, "is_async": false, "template": {"parts": []}, "ratio": 0.10}, "inputs": []}],
		"config": {"publish_as_model": false, "bunker": {"memory_mb": 100000000000000000000}, "scaiqueue": null}}`
	// Not held to the spec, which this graph breaks on purpose: a draft is saved as it is.
	bob := mock.Start(t, mock.InMemory()).Flow("usr_bob")
	id := save(t, bob, decode[scaiflow.Graph](t, graph))
	var reply struct{ Content json.RawMessage }
	expect.OK(t, bob.Do(t.Context(), http.MethodGet, "/api/v1/flows/"+id, nil, &reply))
	expect.Equal(t, decode[any](t, string(reply.Content)), decode[any](t, graph))
	expect.Equal(t, expect.Call(bob.GetFlow(t.Context(), id)).OK(t).Version, "1.0.0")
}
