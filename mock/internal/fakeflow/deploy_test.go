package fakeflow_test

import (
	"net/http"
	"sync"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
)

func TestWhoScaiGridSees(t *testing.T) {
	const bob, key = "usr_bob user_jwt", "usr_acme_bot api_key"
	for _, c := range []struct{ pin, user, noUser string }{{"", bob, key}, {" User_JWT", bob, ""}, {"api_key", key, key}} {
		t.Run("pin "+c.pin, func(t *testing.T) {
			p := start(t, pinned(c.pin))
			seen := func(operation string) string {
				call := lastCall(t, p, mock.Grid, operation)
				return call.Caller + " " + call.Credential
			}
			flow := p.Flow("usr_bob")
			id := save(t, flow, nightly("Note"))
			deploy(t, flow, id).OK(t)
			expect.Equal(t, seen("CreateCore"), c.user)
			expect.Call(flow.ListModels(t.Context())).OK(t)
			expect.Equal(t, seen("ListModels"), c.user)

			dev := expect.Call(asDev(t, p).DevDeploy(t.Context(), scaiflow.DevDeployRequest{Content: nightly("Draft")}))
			fired := expect.Call(p.FireSchedule(t.Context(), id))
			if c.noUser == "" {
				expect.Contains(t, dev.Refused(t, http.StatusPreconditionFailed, scaiflow.CodeMissingGridCredentials).Message,
					"SCAIFLOW_DEPLOY_AUTH=user_jwt")
				expect.Is(t, fired.Err(), authchain.ErrNoCredentials)
				return
			}
			dev.OK(t)
			fired.OK(t)
			expect.Equal(t, []string{seen("CreateCore"), seen("InvokeCore")}, []string{c.noUser, c.noUser})
			expect.Equal(t, p.Calls(mock.Flow, "DevDeploy")[0].Credential, "dev_token")
			// The draft was not saved.
			expect.Equal(t, expect.Call(p.Flow("usr_alice").ListFlows(t.Context(), nil)).OK(t).Total, 1)
		})
	}
}

func TestAScheduleNeedsTheTenantsKey(t *testing.T) {
	p, ctx := start(t), t.Context()
	dave, grid := p.Flow("usr_dave"), p.Grid("usr_dave")
	id := save(t, dave, nightly("Note"))
	expect.Says(t, expect.Call(p.FireSchedule(ctx, id)).Err(), "deployed")
	deploy(t, dave, id).OK(t)
	err := expect.Call(p.FireSchedule(ctx, id)).Err()
	expect.Is(t, err, authchain.ErrNoCredentials)
	expect.Says(t, err, "tenants/tnt_globex/scaigrid_api_key", "scaigrid_credentials")

	for _, name := range []string{"first", "rotated"} {
		key := expect.Call(grid.CreateAPIKey(ctx, scaigrid.CreateAPIKeyRequest{Name: name})).OK(t)
		credentials := scaiflow.SetGridCredentialsRequest{APIKey: key.Key, BaseURL: "https://scaigrid.scailabs.ai"}
		expect.OK(t, dave.SetGridCredentials(ctx, credentials))
		expect.Call(p.FireSchedule(ctx, id)).OK(t)
		expect.Equal(t, lastCall(t, p, mock.Grid, "InvokeCore").Credential, "api_key")
		expect.OK(t, grid.RevokeAPIKey(ctx, key.ID))
		expect.Is(t, expect.Call(p.FireSchedule(ctx, id)).Err(), scai.ErrUnauthorized)
	}

	onDemand := save(t, dave, scaiflow.NewGraph("On demand", "m", scaiflow.Node{Type: scaiflow.NodeTypeEntryAPI}))
	deploy(t, dave, onDemand).OK(t)
	expect.Says(t, expect.Call(p.FireSchedule(ctx, onDemand)).Err(), "entry_schedule")
}

func TestASecondDeployUpdatesTheCore(t *testing.T) {
	p, ctx := start(t), t.Context()
	bob, graph := p.Flow("usr_bob"), nightly("Nightly note")
	graph.Config.PublishAsModel = true
	id := save(t, bob, graph)
	first := expect.Call(bob.DeployFlow(ctx, id, scaiflow.DeployFlowRequest{PublishAsModel: new(false)})).OK(t)
	expect.Equal(t, first.PublishedSlug, nil)

	graph.Name, graph.Nodes[1].Config.Template = "Renamed", "day run"
	expect.Call(bob.UpdateFlow(ctx, id, scaiflow.UpdateFlowRequest{Content: &graph})).OK(t)
	want := scaiflow.DeployResult{CoreID: first.CoreID, PublishedSlug: new("scaicore/acme/nightly-note")}
	expect.Equal(t, *deploy(t, bob, id).OK(t), want)
	expect.Equal(t, *deploy(t, bob, id).OK(t), want)
	expect.Equal(t, len(p.Calls(mock.Grid, "PublishCore")), 1)

	// Turning the flag off withdraws nothing.
	expect.Call(bob.DeployFlow(ctx, id, scaiflow.DeployFlowRequest{PublishAsModel: new(false)})).OK(t)
	core := expect.Call(p.Grid("usr_bob").GetCore(ctx, first.CoreID)).OK(t)
	expect.Contains(t, string(core.Source), `"day run"`, `"source_version":"1.0.1"`)
	expect.Equal(t, []any{core.Name, core.Status, core.Metadata.Published},
		[]any{"Renamed", scaigrid.CoreStatusRunning, true})
	deployments := expect.Call(bob.ListDeployments(ctx, id)).OK(t)
	expect.Equal(t, each(deployments, func(d scaiflow.Deployment) string { return d.Version + " " + d.DeployedBy }),
		[]string{"1.0.1 usr_bob", "1.0.1 usr_bob", "1.0.1 usr_bob", "1.0.0 usr_bob"})
}

func TestDeploysAtOnceMakeOneCore(t *testing.T) {
	p := start(t)
	bob := p.Flow("usr_bob")
	id := save(t, bob, nightly("Note"))
	var deploys sync.WaitGroup
	for range 8 {
		deploys.Go(func() {
			if _, err := bob.DeployFlow(t.Context(), id, scaiflow.DeployFlowRequest{PublishAsModel: new(true)}); err != nil {
				t.Error(err)
			}
		})
	}
	deploys.Wait()
	expect.Equal(t, len(p.Calls(mock.Grid, "CreateCore")), 1)
}

func TestADeployWhoseReplyWasLostCanBeRepeated(t *testing.T) {
	p := start(t)
	bob := p.Flow("usr_bob")
	id := save(t, bob, nightly("Note"))
	p.Inject(mock.Fault{Service: mock.Grid, Operation: "CreateCore", DropAfter: true, Times: 1})
	deploy(t, bob, id).Refused(t, http.StatusBadGateway, scaiflow.CodeCoreCreateFailed)
	deploy(t, bob, id).OK(t)
	expect.Equal(t, len(expect.All(p.Grid("usr_bob").AllCores(t.Context(), nil)).OK(t)), 1)
}

func withQueue(name string, retries int) scaiflow.Graph {
	graph := nightly(name)
	graph.Config.ScaiQueue = &scaiflow.QueueConfig{
		Scope:  "support",
		Queues: []scaiflow.QueueSpec{{Slug: "intake", MaxRetries: &retries}},
	}
	return graph
}

func TestDeployFailures(t *testing.T) {
	p, ctx := start(t), t.Context()
	alice, bob := p.Flow("usr_alice"), p.Flow("usr_bob")

	broken := withQueue("Broken", 1)
	broken.Nodes = broken.Nodes[1:]
	broken.Edges = nil
	id := save(t, alice, broken)
	expect.Equal(t, deploy(t, alice, id).Refused(t, http.StatusBadRequest, scaiflow.CodeCompileError).Problems,
		[]scai.Problem{{Message: "flow has no entry-point node"}})
	expect.Equal(t, len(expect.Call(alice.ListDeployments(ctx, id)).OK(t)), 0)

	e := deploy(t, bob, save(t, bob, withQueue("Unentitled", 1))).Refused(t, http.StatusBadGateway, scaiflow.CodeQueueAuth)
	expect.Contains(t, e.Fix, "scaiqueue:manage")
	expect.Equal(t, len(expect.Call(alice.ListQueueScopes(ctx)).OK(t)), 0)
	expect.Equal(t, len(p.Calls(mock.Grid, "CreateCore")), 0)

	deploy(t, alice, save(t, alice, withQueue("First", 0))).OK(t)
	deploy(t, alice, save(t, alice, withQueue("Same queue", 0))).OK(t)
	clash := save(t, alice, withQueue("Clash", 9))
	e = deploy(t, alice, clash).Refused(t, http.StatusBadGateway, scaiflow.CodeQueueProvisionFailed)
	expect.Equal(t, e.Details, map[string]string{"scope": "support", "queue": "intake"})
	expect.Equal(t, len(p.Calls(mock.Grid, "CreateCore")), 2)

	p.Inject(mock.Fault{Service: mock.Grid, Operation: "CreateCore", Status: http.StatusConflict, Times: 1})
	e = deploy(t, bob, save(t, bob, nightly("First"))).Refused(t, http.StatusBadGateway, scaiflow.CodeCoreCreateFailed)
	expect.Equal(t, e.Details["status"], "409")
	deploy(t, bob, save(t, bob, nightly("First"))).OK(t) // Two flows may share a name.

	p.Inject(mock.Fault{Service: mock.Grid, Operation: "PublishCore", Status: http.StatusInternalServerError})
	model := save(t, bob, nightly("Model"))
	expect.Call(bob.DeployFlow(ctx, model, scaiflow.DeployFlowRequest{PublishAsModel: new(true)})).
		Refused(t, http.StatusBadGateway, "scaicore_publish_failed")
}

func TestWithoutAKeyThePinRefusesEveryUpstreamCall(t *testing.T) {
	p, ctx := start(t, pinned("api_key"), func(w *world.World) { w.Flow.DevTenant = "tnt_globex" }), t.Context()
	dave := p.Flow("usr_dave")
	note := save(t, dave, nightly("Note"))
	e := deploy(t, dave, note).Refused(t, http.StatusPreconditionFailed, scaiflow.CodeMissingGridCredentials)
	expect.Contains(t, e.Message+e.Fix, "tnt_globex", "/tenants/me/scaigrid_credentials")
	draft := scaiflow.DevDeployRequest{Content: nightly("Note")}
	expect.Call(asDev(t, p).DevDeploy(ctx, draft)).
		Refused(t, http.StatusPreconditionFailed, scaiflow.CodeMissingGridCredentials)
	for _, err := range []error{
		expect.Call(dave.ListModels(ctx)).Err(),
		expect.Call(dave.ListQueueScopes(ctx)).Err(),
		expect.Call(dave.ListBunkers(ctx)).Err(),
		expect.Call(dave.ListCoreEvents(ctx, nil)).Err(), expect.Call(dave.ListCheckpoints(ctx, nil)).Err(),
	} {
		expect.Refused(t, err, http.StatusPreconditionFailed, scaiflow.CodeMissingCredentials)
	}
	expect.Equal(t, len(p.Calls(mock.Grid, "")), 0)
}

func TestARefusedUserNeverFallsBackToTheKey(t *testing.T) {
	p := start(t, func(w *world.World) { w.Users[2].GridPermissions = nil })
	bob := p.Flow("usr_bob")
	e := deploy(t, bob, save(t, bob, nightly("Note"))).Refused(t, http.StatusBadGateway, scaiflow.CodeCoreCreateFailed)
	expect.Equal(t, e.Details["status"], "403")
	expect.Equal(t, len(p.Calls(mock.Vault, "")), 0)
}

func TestAStoredAddressThatIsNotScaiGridsIsNeverCalled(t *testing.T) {
	p, ctx := start(t), t.Context()
	elsewhere := p.Serve(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
		t.Error("the key was sent to the stored address")
	}))
	credentials := scaiflow.SetGridCredentialsRequest{APIKey: scai.NewSecret("sgk_0123456789"), BaseURL: elsewhere}
	expect.OK(t, p.Flow("usr_alice").SetGridCredentials(ctx, credentials))
	draft := scaiflow.DevDeployRequest{Content: nightly("Note")}
	e := expect.Call(asDev(t, p).DevDeploy(ctx, draft)).Refused(t, http.StatusBadGateway, "")
	expect.Contains(t, e.Message, "not the configured ScaiGrid")
}

func TestADeployDoesNotSearchTheTenantsCores(t *testing.T) {
	p := start(t)
	bob := p.Flow("usr_bob")
	id := save(t, bob, nightly("Note"))
	expect.Equal(t, deploy(t, bob, id).OK(t).CoreID, deploy(t, bob, id).OK(t).CoreID)
	expect.Equal(t, len(p.Calls(mock.Grid, "ListCores")), 0)
}
