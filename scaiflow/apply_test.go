package scaiflow_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaiflow"
)

const greeterFile = `{"id":"flow_greeter","name":"Greeter","version":"1.0.0",
"nodes":[
  {"id":"a","type":"entry_api","label":"A","position":{"x":0,"y":0},"outputs":[{"id":"out"}]},
  {"id":"b","type":"llm_rigid","label":"B","position":{"x":240,"y":0},"inputs":[{"id":"in"}],
   "config":{"template":"Hi","payload":{"big":9007199254740993,"ratio":0.5,"none":null}}}],
"edges":[{"id":"e","type":"sequential","source":{"node":"a","port":"out"},"target":{"node":"b","port":"in"}}],
"config":{"core_identity":{"models":[{"role":"primary","ref":"scaigrid","model":"m"}]}},"x-team":["ops"]}`

// greeter returns the file's graph after replacements, which are pairs of old and new text.
func greeter(replacements ...string) scaiflow.Graph {
	return must(scaiflow.ParseGraph([]byte(strings.NewReplacer(replacements...).Replace(greeterFile))))
}

func actions(result *scaiflow.ApplyResult) string {
	return fmt.Sprintf("created %t, updated %t, deployed %t", result.Created, result.Updated, result.Deployed)
}

const (
	created    = "created true, updated false, deployed true"
	updated    = "created false, updated true, deployed true"
	redeployed = "created false, updated false, deployed true"
	unchanged  = "created false, updated false, deployed false"
)

// repository applies graphs as one user, with no retries.
type repository struct {
	*mock.Platform
	t      *testing.T
	client *scaiflow.Client
}

func newRepository(t *testing.T) repository {
	p := mock.Start(t, mock.Strict())
	return repository{p, t, p.Flow("usr_bob").With(scai.WithRetry(scai.Retry{MaxAttempts: 1}))}
}

func (r repository) try(graph scaiflow.Graph) expect.Result[*scaiflow.ApplyResult] {
	return expect.Call(r.client.Apply(r.t.Context(), graph, nil))
}

func (r repository) apply(graph scaiflow.Graph) *scaiflow.ApplyResult { return r.try(graph).OK(r.t) }

func (r repository) create(graph scaiflow.Graph) *scaiflow.Flow {
	request := scaiflow.CreateFlowRequest{Name: graph.Name, Content: graph}
	return expect.Call(r.client.CreateFlow(r.t.Context(), request)).OK(r.t)
}

func (r repository) writes() int {
	count := 0
	for _, operation := range []string{"CreateFlow", "UpdateFlow", "DeployFlow"} {
		count += len(r.Calls(mock.Flow, operation))
	}
	return count
}

func TestApplyCreatesThenUpdatesAndADryRunForetellsEach(t *testing.T) {
	r := newRepository(t)
	var coreID string
	for _, step := range []struct {
		graph         scaiflow.Graph
		want, version string
		writes        int
	}{
		{greeter(), created, "1.0.0", 2},
		{greeter(), unchanged, "1.0.0", 0},
		{greeter("Hi", "Hello"), updated, "1.0.1", 2},
		{greeter("Hi", "Hello"), unchanged, "1.0.1", 0},
		{greeter(), updated, "1.0.2", 2},
	} {
		before := r.writes()
		plan := expect.Call(r.client.Apply(t.Context(), step.graph, &scaiflow.ApplyOptions{DryRun: true})).OK(t)
		expect.Equal(t, r.writes(), before)
		result := r.apply(step.graph)
		expect.Equal(t, []string{actions(plan), actions(result)}, []string{step.want, step.want})
		expect.Equal(t, result.Version, step.version)
		expect.Equal(t, r.writes()-before, step.writes)
		coreID = result.CoreID
		expect.Equal(t, expect.Call(r.Grid("usr_bob").GetCore(t.Context(), coreID)).OK(t).Name, "Greeter")
	}
}

func TestWhatCountsAsAChange(t *testing.T) {
	tests := map[string]struct{ old, new, want string }{
		"key order":          {`"x":240,"y":0`, `"y":0,"x":240`, unchanged},
		"key order in raw":   {`"ratio":0.5,"none":null`, `"none":null,"ratio":0.5`, unchanged},
		"number spelling":    {`240`, `2.40e2`, unchanged},
		"numbers in raw":     {`0.5`, `5.0E-1`, unchanged},
		"an escape":          {`"ops"`, `"\u006fps"`, unchanged},
		"the id":             {`flow_greeter`, `flow_other`, unchanged},
		"the version":        {`1.0.0`, `2.1.0`, unchanged},
		"the creation time":  {`"x-team"`, `"metadata":{"created":"2026-01-01"},"x-team"`, unchanged},
		"spelled-out zeros":  {`"template"`, `"is_async":false,"budget":null,"goal":"","template"`, unchanged},
		"an empty port list": {`"inputs"`, `"outputs":[],"inputs"`, unchanged},

		"an unknown key":        {`"ops"`, `"dev"`, updated},
		"a removed unknown key": {`,"x-team":["ops"]`, ``, updated},
		"a large integer":       {`9007199254740993`, `9007199254740992`, updated},
		"a null in raw":         {`,"none":null`, ``, updated},
		"a number as a string":  {`0.5`, `"0.5"`, updated},
		"a zero temperature":    {`"model":"m"`, `"model":"m","temperature":0`, updated},
		"a node's version":      {`"template"`, `"version":"2","template"`, updated},
		"a position":            {`240`, `250`, updated},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			r := newRepository(t)
			r.apply(greeter())
			expect.Equal(t, actions(r.apply(greeter(test.old, test.new))), test.want)
			expect.Equal(t, actions(r.apply(greeter(test.old, test.new))), unchanged)
		})
	}
}

func TestFieldsThatTheServerFilledInAreNoChange(t *testing.T) {
	r := newRepository(t)
	r.apply(greeter(`"x-team"`, `"$schema":"v2","scaicore_target":"0.2","metadata":{"author":"bob"},"x-team"`))
	expect.Equal(t, actions(r.apply(greeter())), unchanged)
	expect.Equal(t, actions(r.apply(greeter(`"x-team"`, `"scaicore_target":"0.3","x-team"`))), updated)
}

func TestTheNextApplyFinishesAfterAFaultAtAnyStep(t *testing.T) {
	faults := map[string]mock.Fault{
		"an error":       {Status: 500},
		"a lost request": {DropBefore: true},
		"a lost reply":   {DropAfter: true},
	}
	steps := "ValidateFlow CompileFlow ListFlows GetMe GetFlow CreateFlow UpdateFlow ListDeployments DeployFlow " +
		"CreateCore UpdateCore StartCore"
	for operation := range strings.FieldsSeq(steps) {
		for name, fault := range faults {
			t.Run(name+" at "+operation, func(t *testing.T) {
				r := newRepository(t)
				fault.Service = mock.Flow
				if strings.HasSuffix(operation, "Core") {
					fault.Service = mock.Grid
				}
				fault.Operation = operation
				for _, graph := range []scaiflow.Graph{greeter(), greeter(), greeter("Hi", "Hello")} {
					remove := r.Inject(fault)
					_ = r.try(graph) // Not every step is part of every apply.
					remove()
					r.apply(graph)
				}

				result := r.apply(greeter("Hi", "Hello"))
				expect.Equal(t, []string{actions(result), result.Version}, []string{unchanged, "1.0.1"})
				expect.Equal(t, expect.Call(r.client.ListFlows(t.Context(), nil)).OK(t).Total, 1)
				cores := expect.All(r.Grid("usr_bob").AllCores(t.Context(), nil)).OK(t)
				expect.Equal(t, len(cores), 1)
				expect.Equal(t, []string{cores[0].ID, string(cores[0].Status)}, []string{result.CoreID, "running"})
				isFaulted := func(call mock.Call) bool { return call.Faulted }
				expect.Equal(t, slices.ContainsFunc(r.Calls(fault.Service, operation), isFaulted), true)
			})
		}
	}
}

func TestApplyAsksForTheIDIfTheNameIsNotEnough(t *testing.T) {
	for name, others := range map[string][]string{
		"two flows with the name": {"Greeter"},
		"a full list":             slices.Repeat([]string{"Greeter 2"}, 99),
		"a list that is cut":      slices.Repeat([]string{"Greeter 2"}, 100),
	} {
		t.Run(name, func(t *testing.T) {
			r := newRepository(t)
			flow := r.create(greeter())
			for _, other := range others {
				r.create(greeter("Greeter", other))
			}
			before := r.writes()
			expect.Is(t, r.try(greeter()).Err(), scaiflow.ErrFlowIDNeeded)
			expect.Equal(t, r.writes(), before)

			result := expect.Call(r.client.Apply(t.Context(), greeter(), &scaiflow.ApplyOptions{FlowID: flow.ID})).OK(t)
			expect.Equal(t, []string{actions(result), result.FlowID}, []string{redeployed, flow.ID})
		})
	}
}

func TestApplyAsksForTheIDIfTheListIsUnclear(t *testing.T) {
	lists := map[string]string{
		"a short list with a larger total": `{"items":[{"id":"f","name":"Greeter 2","tenant_id":"tnt_acme"}],"total":2}`,
		"a flow without a tenant":          `{"items":[{"id":"f","name":"Greeter"}],"total":1}`,
	}
	for name, list := range lists {
		t.Run(name, func(t *testing.T) {
			r := newRepository(t)
			r.Stub(mock.Stub{Service: mock.Flow, Route: "GET /api/v1/flows", Body: list})
			expect.Is(t, r.try(greeter()).Err(), scaiflow.ErrFlowIDNeeded)
			expect.Equal(t, r.writes(), 0)
		})
	}
}

func TestWhichDescriptionAFlowKeeps(t *testing.T) {
	tests := map[string]struct{ onFlow, inOldGraph, inNewGraph, want string }{
		"set on the flow alone":  {"From the canvas", "", "", "From the canvas"},
		"replaced by the graph":  {"From the canvas", "", "New", "New"},
		"removed from the graph": {"Old", "Old", "", ""},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			r, graph := newRepository(t), greeter()
			graph.Metadata.Description = test.inOldGraph
			request := scaiflow.CreateFlowRequest{Name: graph.Name, Description: test.onFlow, Content: graph}
			flow := expect.Call(r.client.CreateFlow(t.Context(), request)).OK(t)

			graph.Metadata.Description = test.inNewGraph
			r.apply(graph)
			expect.Equal(t, expect.Call(r.client.GetFlow(t.Context(), flow.ID)).OK(t).Description, test.want)
		})
	}
}

func TestApplyLeavesOtherFlowsAlone(t *testing.T) {
	r := newRepository(t)
	r.create(greeter("Greeter", "greeter"))
	r.create(greeter("Greeter", "Greeter 2"))
	expect.Equal(t, actions(r.apply(greeter())), created)

	r.client = r.Flow("usr_root") // A super admin sees that flow, but it is in another tenant.
	expect.Equal(t, actions(r.apply(greeter("Hi", "Hello"))), created)

	_, err := r.client.Apply(t.Context(), greeter(), &scaiflow.ApplyOptions{FlowID: "flow_none"})
	expect.Is(t, err, scai.ErrNotFound)
}

func TestApplyByIDRenamesTheFlowAndKeepsTheGraphsID(t *testing.T) {
	r := newRepository(t)
	id := r.apply(greeter()).FlowID
	renamed := greeter("Greeter", "Welcomer", "flow_greeter", "flow_welcomer")
	renamed.Metadata.Description = "Says hello."
	expect.Call(r.client.Apply(t.Context(), renamed, &scaiflow.ApplyOptions{FlowID: id})).OK(t)
	flow := expect.Call(r.client.GetFlow(t.Context(), id)).OK(t)
	expect.Equal(t, []string{flow.Name, flow.Description}, []string{"Welcomer", "Says hello."})
	expect.Equal(t, flow.Content.ID, "flow_greeter")
}

func TestApplyDeploysUnlessTheRecordsAreClear(t *testing.T) {
	const early, late = `"created_at":"2026-01-01T00:00:00Z"`, `"created_at":"2026-01-02T00:00:00Z"`
	const good = `"core_id":"core_1","version":"1.0.0"`
	const earlyOther = `{"core_id":"core_0","version":"1.0.0",` + early + `},`
	const earlyFailure = `{"version":"1.0.0",` + early + `},`
	const lateRollback = `{"core_id":"core_1","version":"0.9.0",` + late + `},`
	tests := map[string]struct {
		status        int
		records, want string
	}{
		"a clear record":          {200, `{` + good + `}`, unchanged},
		"the latest is last":      {200, earlyOther + `{` + good + `,` + late + `}`, unchanged},
		"a success after failure": {200, earlyFailure + `{` + good + `,"status":"OK",` + late + `}`, unchanged},
		"no route":                {404, ``, redeployed},
		"no record":               {200, ``, redeployed},
		"no version":              {200, `{"core_id":"core_1"}`, redeployed},
		"no Core":                 {200, `{"version":"1.0.0"}`, redeployed},
		"another shape":           {200, `{"rev":3}`, redeployed},
		"a failed status":         {200, `{` + good + `,"status":"failed"}`, redeployed},
		"an error":                {200, `{` + good + `,"error":"no quota"}`, redeployed},
		"two Cores and no times":  {200, `{` + good + `},{"core_id":"core_2","version":"1.0.0"}`, redeployed},
		"a later other version":   {200, lateRollback + `{` + good + `,` + early + `}`, redeployed},
	}
	r := newRepository(t)
	r.apply(greeter())
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			const route = "GET /api/v1/flows/{id}/deployments"
			body := `{"items":[` + test.records + `]}`
			remove := r.Stub(mock.Stub{Service: mock.Flow, Route: route, Status: test.status, Body: body})
			defer remove()
			result := r.try(greeter()).OK(t)
			expect.Equal(t, actions(result), test.want)
			expect.Equal(t, result.CoreID == "core_1", test.want == unchanged)
		})
	}
}

func TestApplyPublishesWhatADeployLeftUnpublished(t *testing.T) {
	r := newRepository(t)
	graph := greeter(`"core_identity"`, `"publish_as_model":true,"core_identity"`)
	unpublished := scaiflow.DeployFlowRequest{PublishAsModel: new(false)}
	expect.Call(r.client.DeployFlow(t.Context(), r.create(graph).ID, unpublished)).OK(t)
	for _, want := range []string{redeployed, unchanged} {
		result := r.apply(graph)
		expect.Equal(t, []string{actions(result), result.PublishedSlug}, []string{want, "scaicore/acme/greeter"})
	}
}

func TestApplyLooksUpWhatEmptyRepliesLeaveOut(t *testing.T) {
	r := newRepository(t)
	first := r.apply(greeter())
	emptyReplies := func(ctx context.Context, call *scai.Call, next func(context.Context) error) error {
		if call.Operation.Name == "UpdateFlow" || call.Operation.Name == "DeployFlow" {
			call.EditReply = func([]byte) []byte { return nil }
		}
		return next(ctx)
	}
	r.client = r.client.With(scai.WithMiddleware(emptyReplies))
	result := r.apply(greeter("Hi", "Hello"))
	expect.Equal(t, []string{result.Version, result.CoreID}, []string{"1.0.1", first.CoreID})
}

func TestAnInvalidGraphIsNotSaved(t *testing.T) {
	r := newRepository(t)
	for want, graph := range map[string]scaiflow.Graph{
		"error at edge e, edges[0]: edge 'e'": greeter(`"port":"out"`, `"port":"other"`),
		"llm_role='critic' is not declared":   greeter("rigid", "flexible", `"template"`, `"llm_role":"critic","goal"`),
		"a graph needs a name":                greeter("Greeter", " "),
	} {
		err := r.try(graph).Err()
		expect.Says(t, err, want)
		_, isTyped := errors.AsType[*scaiflow.InvalidGraphError](err)
		expect.Equal(t, isTyped, true)
	}
	expect.Equal(t, r.writes(), 0)

	warned := r.apply(greeter(`"inputs"`, `"outputs":[{"id":"spare"}],"inputs"`))
	expect.Contains(t, fmt.Sprint(warned.Warnings), "warning at node b")
}

func TestTheCoreOutlivesItsFlow(t *testing.T) {
	r := newRepository(t)
	result := r.apply(greeter())
	expect.OK(t, r.client.DeleteFlow(t.Context(), result.FlowID))
	run := expect.Call(r.client.InvokeCore(t.Context(), result.CoreID, scaiflow.InvokeCoreRequest{})).OK(t)
	expect.Equal(t, run.Status, "completed")
}
