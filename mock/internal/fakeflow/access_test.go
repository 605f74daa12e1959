package fakeflow_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/spec"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaikey"
)

// scene is Acme's things, all of them Bob's. Carol may view the flow.
type scene struct{ flow, entry, core, scope string }

func setScene(t *testing.T, p *mock.Platform, bob *scaiflow.Client) (s scene) {
	t.Helper()
	s.flow = save(t, bob, nightly("Note"))
	s.entry = grant(t, bob, s.flow, "usr_carol", scaiflow.LevelView).OK(t).ID
	s.core = deploy(t, bob, s.flow).OK(t).CoreID
	note := scaiflow.PublishPackageRequest{PackageID: "note", Name: "Note", Version: "0.1.0", FlowID: s.flow}
	expect.Call(bob.PublishPackage(t.Context(), note)).OK(t)
	p.SeedLookups("tnt_acme", mock.Lookups{
		Queues:      []scaiflow.QueueConfig{{Scope: "support"}},
		Checkpoints: []scaiflow.Checkpoint{{ID: "chk_1"}},
	})
	s.scope = expect.Call(bob.ListQueueScopes(t.Context())).OK(t)[0].ID
	return s
}

func TestEveryOperationForEveryUser(t *testing.T) {
	p, ctx := start(t), t.Context()
	names := []string{"usr_root", "usr_alice", "usr_bob", "usr_carol", "usr_acme_bot", "usr_dave", "the dev token"}
	clients := append(each(names[:6], p.Flow), asDev(t, p))
	type client = *scaiflow.Client
	var s scene
	graph, only := nightly("Other"), func(_ any, err error) error { return err }
	const ok = 0
	var (
		//                    root alice bob carol bot dave dev
		anyone      = [7]int{ok, ok, ok, ok, ok, ok, ok}
		members     = [7]int{ok, ok, ok, ok, ok, ok, 401}
		viewers     = [7]int{ok, ok, ok, ok, 403, ok, 401}
		managers    = [7]int{ok, ok, ok, 403, 403, ok, 401}
		readers     = [7]int{ok, ok, ok, ok, 403, 404, 401}
		flowAdmins  = [7]int{ok, ok, ok, 403, 403, 404, 401}
		inAcme      = [7]int{404, ok, ok, 403, 403, 404, 401}
		admins      = [7]int{ok, ok, 403, 403, 403, ok, 401}
		acmeAdmins  = [7]int{ok, ok, 403, 403, 403, 404, 401}
		superAdmins = [7]int{ok, 403, 403, 403, 403, 403, 401}
	)
	operations := map[string]struct {
		want [7]int
		call func(client) error
	}{
		"GetAuthConfig":      {anyone, func(c client) error { return only(c.GetAuthConfig(ctx)) }},
		"GetMe":              {members, func(c client) error { return only(c.GetMe(ctx)) }},
		"GetGridCredentials": {members, func(c client) error { return only(c.GetGridCredentials(ctx)) }},
		"SetGridCredentials": {admins, func(c client) error {
			return c.SetGridCredentials(ctx, scaiflow.SetGridCredentialsRequest{APIKey: scai.NewSecret("sgk_0123456789")})
		}},
		"ListFlows": {viewers, func(c client) error { return only(c.ListFlows(ctx, nil)) }},
		"CreateFlow": {managers, func(c client) error {
			return only(c.CreateFlow(ctx, scaiflow.CreateFlowRequest{Name: "x", Content: graph}))
		}},
		"ValidateFlow": {viewers, func(c client) error {
			return only(c.ValidateFlow(ctx, scaiflow.ValidateFlowRequest{Content: graph}))
		}},
		"CompileFlow": {viewers, func(c client) error {
			return only(c.CompileFlow(ctx, scaiflow.CompileFlowRequest{Content: graph}))
		}},
		"GetFlow": {readers, func(c client) error { return only(c.GetFlow(ctx, s.flow)) }},
		"UpdateFlow": {flowAdmins, func(c client) error {
			return only(c.UpdateFlow(ctx, s.flow, scaiflow.UpdateFlowRequest{}))
		}},
		"DeleteFlow":      {flowAdmins, func(c client) error { return c.DeleteFlow(ctx, s.flow) }},
		"DeployFlow":      {flowAdmins, func(c client) error { return deploy(t, c, s.flow).Err() }},
		"ListDeployments": {readers, func(c client) error { return only(c.ListDeployments(ctx, s.flow)) }},
		"ListACLs":        {flowAdmins, func(c client) error { return only(c.ListACLs(ctx, s.flow)) }},
		"CreateACL": {flowAdmins, func(c client) error {
			return grant(t, c, s.flow, "grp_devs", scaiflow.LevelEdit).Err()
		}},
		"DeleteACL": {flowAdmins, func(c client) error { return c.DeleteACL(ctx, s.flow, s.entry) }},
		"DevDeploy": {[7]int{401, 401, 401, 401, 401, 401, ok}, func(c client) error {
			return only(c.DevDeploy(ctx, scaiflow.DevDeployRequest{Content: graph}))
		}},
		"ListPackages": {viewers, func(c client) error { return only(c.ListPackages(ctx)) }},
		"PublishPackage": {flowAdmins, func(c client) error {
			request := scaiflow.PublishPackageRequest{PackageID: "new", Name: "New", Version: "1.0.0", FlowID: s.flow}
			return only(c.PublishPackage(ctx, request))
		}},
		"SetPackageVisibility": {inAcme, func(c client) error {
			request := scaiflow.SetPackageVisibilityRequest{Visibility: scaiflow.VisibilityTenant}
			return only(c.SetPackageVisibility(ctx, "note", request))
		}},
		"ListUsers":     {superAdmins, func(c client) error { return only(c.ListUsers(ctx)) }},
		"SyncDirectory": {superAdmins, func(c client) error { return only(c.SyncDirectory(ctx)) }},
		"SetUserRole": {acmeAdmins, func(c client) error {
			return c.SetUserRole(ctx, "usr_carol", scaiflow.SetUserRoleRequest{Role: scaiflow.RoleTenantAdmin})
		}},
		"DeleteUserRole":  {acmeAdmins, func(c client) error { return c.DeleteUserRole(ctx, "usr_carol") }},
		"ListTenantUsers": {admins, func(c client) error { return only(c.ListTenantUsers(ctx)) }},
		"ListTenantFlows": {admins, func(c client) error { return only(c.ListTenantFlows(ctx)) }},
		"ListQueueScopes": {viewers, func(c client) error { return only(c.ListQueueScopes(ctx)) }},
		"ListQueues": {[7]int{404, ok, ok, ok, 403, 404, 401}, func(c client) error {
			return only(c.ListQueues(ctx, s.scope))
		}},
		"ListBunkers":     {viewers, func(c client) error { return only(c.ListBunkers(ctx)) }},
		"ListModels":      {viewers, func(c client) error { return only(c.ListModels(ctx)) }},
		"ListCoreEvents":  {viewers, func(c client) error { return only(c.ListCoreEvents(ctx, nil)) }},
		"ListCheckpoints": {viewers, func(c client) error { return only(c.ListCheckpoints(ctx, nil)) }},
		"InvokeCore": {inAcme, func(c client) error {
			return only(c.InvokeCore(ctx, s.core, scaiflow.InvokeCoreRequest{}))
		}},
		"ResolveCheckpoint": {inAcme, func(c client) error {
			return c.ResolveCheckpoint(ctx, "chk_1", scaiflow.ResolveCheckpointRequest{Resolution: "yes"})
		}},
	}
	// These take a code, a refresh token or a signature, and no user's token.
	others := []string{"ExchangeCode", "RefreshTokens", "ReceiveScaiKeyEvent"}
	fresh := false
	for _, op := range expect.Call(spec.Load(mock.Flow)).OK(t).Operations {
		operation, listed := operations[op.OperationID]
		if !listed {
			if !slices.Contains(others, op.OperationID) {
				t.Errorf("%s is not in the table", op.OperationID)
			}
			continue
		}
		for i, c := range clients {
			if !fresh {
				expect.OK(t, p.Reset())
				s = setScene(t, p, clients[2])
			}
			got := status(t, operation.call(c))
			if got != operation.want[i] {
				t.Errorf("%s as %s: got status %d, want %d", op.OperationID, names[i], got, operation.want[i])
			}
			fresh = got != ok || strings.HasPrefix(op.OperationID, "List") || strings.HasPrefix(op.OperationID, "Get")
		}
	}
}

func TestEachLevelIncludesThoseBelow(t *testing.T) {
	p, ctx := start(t, withErin), t.Context()
	erin, bob := p.Flow("usr_erin"), p.Flow("usr_bob")
	for _, principal := range []string{"usr_bob", "grp_devs"} {
		for rank, level := range []scaiflow.Level{"", "view", "edit", "deploy", "admin"} {
			name := fmt.Sprint(principal, "-", rank)
			id := save(t, erin, nightly(name))
			if level != "" {
				grant(t, erin, id, principal, level).OK(t)
			}
			expect.Equal(t, expect.Call(bob.ListFlows(ctx, &scaiflow.ListFlowsParams{Search: name})).OK(t).Total, min(rank, 1))
			for i, try := range []struct {
				rank int
				err  error
			}{
				{1, expect.Call(bob.GetFlow(ctx, id)).Err()},
				{2, expect.Call(bob.UpdateFlow(ctx, id, scaiflow.UpdateFlowRequest{})).Err()},
				{3, deploy(t, bob, id).Err()},
				{3, expect.Call(bob.PublishPackage(ctx, scaiflow.PublishPackageRequest{
					PackageID: name,
					Name:      name,
					Version:   "1.0.0",
					FlowID:    id,
				})).Err()},
				{4, expect.Call(bob.ListACLs(ctx, id)).Err()},
				{4, grant(t, bob, id, "usr_carol", scaiflow.LevelView).Err()},
				{4, bob.DeleteFlow(ctx, id)},
			} {
				if want := map[bool]int{false: http.StatusForbidden}[rank >= try.rank]; status(t, try.err) != want {
					t.Errorf("%s at %q, call %d: got %v, want status %d", principal, level, i, try.err, want)
				}
			}
		}
	}
}

func TestNoLayerStandsInForAnother(t *testing.T) {
	p, ctx := start(t), t.Context()
	bob := p.Flow("usr_bob")
	id := save(t, bob, nightly("Note"))
	grant(t, bob, id, "usr_carol", scaiflow.LevelAdmin).OK(t)
	expect.Says(t, p.Flow("usr_carol").DeleteFlow(ctx, id), "403", "scaicore:manage")
	for _, user := range []string{"usr_root", "usr_bob"} {
		spec := mock.TokenSpec{UserID: user, Permissions: []string{"scaicore:manage", "scaiflow:view"}}
		token := expect.Call(p.Mint(spec)).OK(t)
		expect.Says(t, expect.Call(withToken(t, p, token).GetFlow(ctx, id)).Err(), "403", "scaicore:view")
	}
}

func TestACLEntries(t *testing.T) {
	p, ctx := start(t), t.Context()
	bob := p.Flow("usr_bob")
	id := save(t, bob, nightly("Note"))
	expect.Equal(t, expect.Call(bob.ListACLs(ctx, id)).OK(t), []scaiflow.ACL{})
	entry := grant(t, bob, id, "usr_carol", scaiflow.LevelView).OK(t)
	expect.Equal(t, entry.GrantedBy+" "+entry.FlowID, "usr_bob "+id)
	expect.Equal(t, expect.Call(bob.ListACLs(ctx, id)).OK(t), []scaiflow.ACL{*entry})

	grant(t, bob, id, "usr_carol", scaiflow.LevelEdit).Refused(t, http.StatusConflict, "")
	grant(t, bob, id, "usr_alice", "owner").Refused(t, http.StatusBadRequest, "")
	grant(t, bob, id, "usr_nobody", scaiflow.LevelView).Refused(t, http.StatusNotFound, "")
	grant(t, p.Flow("usr_root"), id, "usr_dave", scaiflow.LevelView).Refused(t, http.StatusNotFound, "")
	forRole := scaiflow.CreateACLRequest{PrincipalType: "role", PrincipalID: "x", Level: "view"}
	expect.Call(bob.CreateACL(ctx, id, forRole)).Refused(t, http.StatusBadRequest, "")
	expect.Refused(t, bob.DeleteACL(ctx, save(t, bob, nightly("Other")), entry.ID), http.StatusNotFound, "")

	// The owner stays an admin whatever the entries say.
	expect.OK(t, bob.DeleteACL(ctx, id, grant(t, bob, id, "usr_bob", scaiflow.LevelView).OK(t).ID))
	expect.OK(t, bob.DeleteACL(ctx, id, entry.ID))
	expect.Call(p.Flow("usr_carol").GetFlow(ctx, id)).Refused(t, http.StatusForbidden, "")
}

func TestTokensThatAreRefused(t *testing.T) {
	p, ctx := start(t), t.Context()
	key := expect.Call(scaikey.New(p.URL(mock.Key), p.Options()...)).OK(t)
	service := expect.Call(expect.Call(scaikey.NewOAuth(key, p.App())).OK(t).ServiceCredential().Token(ctx)).OK(t)
	suspended := p.Token("usr_bob")
	deleted := p.Token("usr_carol")
	ofSuspendedTenant := p.Token("usr_dave")
	root := p.Key("usr_root")
	expect.Call(root.UpdateUser(ctx, "usr_bob", scaikey.UpdateUserRequest{Status: new(scaikey.StatusSuspended)})).OK(t)
	expect.OK(t, root.DeleteUser(ctx, "usr_carol"))
	misaddressed := expect.Call(p.Mint(mock.TokenSpec{UserID: "usr_alice", Audience: "other"})).OK(t)
	suspendTenant := scaikey.UpdateTenantRequest{Status: new(scaikey.StatusSuspended)}
	expect.Call(root.UpdateTenant(ctx, "tnt_globex", suspendTenant)).OK(t)
	for token, why := range map[string]string{
		misaddressed:     "invalid token: Audience doesn't match",
		service.Reveal(): "an application", p.World().GridKeys[0].Key: "not an access token",
		suspended:         "suspended",
		deleted:           "deleted",
		ofSuspendedTenant: "suspended",
	} {
		refusal := expect.Call(withToken(t, p, token).GetMe(ctx)).Refused(t, http.StatusUnauthorized, "")
		expect.Contains(t, refusal.Message, why)
	}
}

func TestRolesAreScaiFlowsOwnAndStayAtHome(t *testing.T) {
	p, ctx := start(t, func(w *world.World) { w.Users[1].FlowRole = new(world.Role("")) }), t.Context()
	expect.Equal(t, expect.Call(p.Flow("usr_alice").GetMe(ctx)).OK(t).AdminRole, nil) // Though her JWT says tenant_admin.
	visitor := withToken(t, p, expect.Call(p.Mint(mock.TokenSpec{UserID: "usr_dave", TenantID: "tnt_acme"})).OK(t))
	expect.Call(visitor.ListTenantUsers(ctx)).Refused(t, http.StatusForbidden, "")
}
