package scenario

import (
	"cmp"
	"context"
	"encoding/json"
	"net/http"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/doctor/internal/observe"
	"github.com/scai-go/scai/scaiflow"
)

var flowScenarios = []Scenario{
	{Name: "reads", run: flowReads},
	{Name: "compiling", Needs: Write, proves: "ValidateFlow CompileFlow", run: flowCompiling},
	{
		Name:   "flows",
		Needs:  Write,
		proves: "CreateFlow ListFlows ListTenantFlows GetFlow UpdateFlow DeleteFlow",
		run:    flowSaving,
	},
	{Name: "sharing", Needs: Write, proves: "CreateACL ListACLs DeleteACL CreateFlow DeleteFlow", run: flowSharing},
	{
		Name:   "deploying",
		Needs:  Write | Expose,
		Leaves: "a running Core in ScaiGrid that the tenant's users can invoke, unless a guessed DELETE works",
		proves: "DeployFlow ListDeployments InvokeCore ListCoreEvents CreateFlow DeleteFlow",
		run:    flowDeploying,
	},
	{
		Name:   "catalog",
		Needs:  Write | Expose,
		Leaves: "a package, which the whole tenant can use if the guessed route to hide it is wrong",
		proves: "PublishPackage ListPackages SetPackageVisibility",
		run:    flowCatalog,
	},
	{Name: "roles", Needs: Write, proves: "SetUserRole DeleteUserRole", run: flowRoles},
}

func flowReads(ctx context.Context, t *T) error {
	client := t.Flow
	t.try(client.GetAuthConfig(ctx))
	t.try(client.GetMe(ctx))
	t.try(client.GetGridCredentials(ctx))
	t.try(client.ListPackages(ctx))
	t.try(client.ListTenantFlows(ctx))
	t.try(client.ListTenantUsers(ctx))
	t.try(client.ListUsers(ctx))
	t.try(client.ListModels(ctx))
	t.try(client.ListBunkers(ctx))
	t.try(client.ListCheckpoints(ctx, nil))
	t.try(client.ListCoreEvents(ctx, nil))

	if flow, ok := firstOfPage(client.ListFlows(ctx, nil)); ok {
		t.try(client.GetFlow(ctx, flow.ID))
		t.try(client.ListACLs(ctx, flow.ID))
		t.try(client.ListDeployments(ctx, flow.ID))
	}
	if scope, ok := first(client.ListQueueScopes(ctx)); ok {
		t.try(client.ListQueues(ctx, scope.ID))
	}
	return nil
}

// newGraph returns a flow that costs nothing to run: a rigid node fills in its template, and calls no model.
func newGraph(name string) scaiflow.Graph {
	return scaiflow.NewGraph(name, "scailabs/poolnoodle-omni",
		scaiflow.Node{Type: scaiflow.NodeTypeEntryAPI},
		scaiflow.Node{Type: scaiflow.NodeTypeLLMRigid, Config: scaiflow.NodeConfig{Template: "Hello."}},
	)
}

func (t *T) newFlow(ctx context.Context, what string) (*scaiflow.Flow, error) {
	name := t.name(what)
	named := func(ctx context.Context) ([]scaiflow.FlowSummary, error) {
		page, err := t.Flow.ListFlows(ctx, &scaiflow.ListFlowsParams{Search: name})
		if err != nil {
			return nil, err
		}
		return page.Items, nil
	}
	return create(ctx, t, resource{
		kind:     "flow",
		name:     name,
		find:     amongList(named),
		remove:   t.Flow.DeleteFlow,
		read:     reading(t.Flow.GetFlow),
		readName: "GetFlow",
	}, t.Flow.CreateFlow, scaiflow.CreateFlowRequest{Name: name, Content: newGraph(name)})
}

func flowCompiling(ctx context.Context, t *T) error {
	graph := newGraph(t.name("graph"))
	t.try(t.Flow.ValidateFlow(ctx, scaiflow.ValidateFlowRequest{Content: graph}))
	return errorOf(t.Flow.CompileFlow(ctx, scaiflow.CompileFlowRequest{Content: graph}))
}

func flowSaving(ctx context.Context, t *T) error {
	flow, err := t.newFlow(ctx, "flow")
	if err != nil {
		return err
	}
	t.try(t.Flow.UpdateFlow(ctx, flow.ID, scaiflow.UpdateFlowRequest{Description: new(edited)}))
	if read, err := t.Flow.GetFlow(ctx, flow.ID); err == nil {
		t.checkKept("CreateFlow", "content", len(read.Content.Nodes) == 2)
		t.checkKept("UpdateFlow", "description", read.Description == edited)
	}
	t.try(t.Flow.ListFlows(ctx, nil))
	t.try(t.Flow.ListTenantFlows(ctx))
	return nil
}

func flowSharing(ctx context.Context, t *T) error {
	flow, err := t.newFlow(ctx, "shared")
	if err != nil {
		return err
	}
	group, err := t.newGroup(ctx, flow.TenantID, "viewers")
	if err != nil {
		return err
	}
	share := resource{kind: "share", mark: group.ID, find: amongParts(flow.ID, t.Flow.ListACLs), isPart: true}
	var entry *scaiflow.ACL
	err = onceMirrored(ctx, func(ctx context.Context) (err error) {
		entry, err = create(ctx, t, share, under(flow.ID, t.Flow.CreateACL), scaiflow.CreateACLRequest{
			PrincipalType: scaiflow.PrincipalTypeGroup,
			PrincipalID:   group.ID,
			Level:         scaiflow.LevelView,
		})
		return err
	})
	if err != nil {
		return err
	}
	t.try(t.Flow.ListACLs(ctx, flow.ID))
	return t.Flow.DeleteACL(ctx, flow.ID, entry.ID)
}

func flowDeploying(ctx context.Context, t *T) error {
	flow, err := t.newFlow(ctx, "deployed")
	if err != nil {
		return err
	}
	deployed, err := t.Flow.DeployFlow(ctx, flow.ID, scaiflow.DeployFlowRequest{PublishAsModel: new(false)})
	core := t.track(t.core(t.name("deployed")), err)
	if err != nil {
		return err
	}
	t.try(t.Flow.ListDeployments(ctx, flow.ID))
	if err := t.prove(ctx, core, deployed.CoreID); err != nil {
		return err
	}
	starting := observe.SkipOnStatus(ctx, "need the Core to be running as soon as it is deployed", http.StatusConflict)
	t.try(t.Flow.InvokeCore(starting, deployed.CoreID, scaiflow.InvokeCoreRequest{Input: json.RawMessage(`{}`)}))
	return errorOf(t.Flow.ListCoreEvents(ctx, &scaiflow.ListCoreEventsParams{CoreID: deployed.CoreID}))
}

// flowCatalog cannot delete its package, so it hides it in a group that it then deletes.
func flowCatalog(ctx context.Context, t *T) error {
	me, err := t.Flow.GetMe(ctx)
	if err != nil {
		return err
	}
	group, err := t.newGroup(ctx, me.TenantID, "audience")
	if err != nil {
		return err
	}
	name := t.name("package")
	request := scaiflow.PublishPackageRequest{PackageID: name, Name: name, Version: "0.1.0", Content: new(newGraph(name))}
	published := resource{kind: "package", name: name, id: name}
	if _, err := create(ctx, t, published, t.Flow.PublishPackage, request); err != nil {
		return err
	}
	t.try(t.Flow.ListPackages(ctx))

	hidden := scaiflow.SetPackageVisibilityRequest{
		Visibility:         scaiflow.VisibilityGroups,
		VisibilityGroupIDs: []string{group.ID},
	}
	ctx = observe.SkipOnField(ctx, reasonNotMirrored, "visibility_group_ids.0")
	return errorOf(t.Flow.SetPackageVisibility(ctx, name, hidden))
}

func flowRoles(ctx context.Context, t *T) error {
	me, err := t.Flow.GetMe(ctx)
	if err != nil {
		return err
	}
	user, err := t.newUser(ctx, me.TenantID, "flow-admin")
	if err != nil {
		return err
	}
	role := scaiflow.SetUserRoleRequest{Role: scaiflow.RoleTenantAdmin}
	err = onceMirrored(ctx, func(ctx context.Context) error { return t.Flow.SetUserRole(ctx, user.ID, role) })
	t.track(resource{
		kind:   "role of the user",
		name:   t.email("flow-admin"),
		id:     user.ID,
		read:   t.readFlowAdmin,
		remove: t.Flow.DeleteUserRole,
	}, err)
	return err
}

// readFlowAdmin fails unless the user has a role in ScaiFlow.
func (t *T) readFlowAdmin(ctx context.Context, userID string) (identity, error) {
	users, err := t.Flow.ListTenantUsers(ctx)
	for _, user := range users {
		if user.ID == userID && user.AdminRole != nil {
			return identify(user), nil
		}
	}
	return identity{}, cmp.Or(err, scai.ErrNotFound)
}
