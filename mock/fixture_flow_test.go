package mock_test

import (
	"encoding/json"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
)

func flowParticulars() particulars {
	return particulars{
		bodies: map[string]string{
			"PublishPackage": `{"package_id":"TEXT","name":"TEXT","version":"1.0.0","flow_id":"FLOW"}`,
		},
		fillRest: fillFlow,
	}
}

func fillFlow(f *fixture) {
	t := f.t
	f.p.SeedLookups("tnt_acme", mock.Lookups{
		Checkpoints: []scaiflow.Checkpoint{{ID: "cp_1"}},
		Queues:      []scaiflow.QueueConfig{{Scope: private}},
	})
	f.ids["checkpoint_id"] = "cp_1"
	f.ids["scope_id"] = idIn([]byte(f.asOwner(f.find("ListQueueScopes"), "").body))
	f.ids["package_id"] = f.create("/api/v1/catalog/publish")

	grid := f.p.Grid("usr_alice")
	request := scaigrid.CreateCoreRequest{Name: private, Source: json.RawMessage(`{"a":1}`)}
	core := expect.Call(grid.CreateCore(t.Context(), request)).OK(t)
	f.ids["core_id"] = expect.Call(grid.StartCore(t.Context(), core.ID)).OK(t).ID
}
