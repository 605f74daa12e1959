package main

import (
	"strings"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
)

func TestOnTheFakesASecondRunChangesNothing(t *testing.T) {
	expect.Contains(t, expect.Call(demo.Output(t.Context(), run, nil)).OK(t),
		"Creating a monthly budget", "Revoked the keys",
		"Onboarding again:\n  The tenant ", "Offboarding again:\n  The tenant ")
}

// deployment is a platform that the example takes for a real one.
type deployment struct {
	*mock.Platform
	t         *testing.T
	variables map[string]string
}

func start(t *testing.T) deployment {
	p := mock.Start(t, mock.Strict())
	d := deployment{p, t, p.Env()}
	d.variables["SCAIKEY_ACCESS_TOKEN"] = p.Token("usr_root")
	return d
}

func (d deployment) run(flags ...string) expect.Result[string] {
	flags = append(flags, "-partner", "prt_acme", "-slug", "initech", "-admin", "peter@initech.example")
	return expect.Call(demo.Output(d.t.Context(), run, d.variables, flags...))
}

// signInAdmin returns the new tenant's admin, whose token the next runs get.
func (d deployment) signInAdmin() scaikey.User {
	users := d.Key("usr_root").AllUsers(d.t.Context(), &scaikey.ListUsersParams{Search: "peter@"})
	admin := expect.All(users).OK(d.t)[0]
	d.variables["SCAI_TENANT_ADMIN_TOKEN"] = d.Token(admin.ID)
	return admin
}

func TestOnADeployment(t *testing.T) {
	d := start(t)
	expect.Contains(t, d.run().OK(t), "add -write")
	expect.Equal(t, len(d.Calls(mock.Key, "CreateTenant")), 0)
	expect.Contains(t, d.run("-write").OK(t), "SCAI_TENANT_ADMIN_TOKEN")
	d.variables["SCAI_TENANT_ADMIN_TOKEN"] = d.Token("usr_alice")
	expect.Says(t, d.run("-write").Err(), "is of the tenant tnt_acme")
	admin := d.signInAdmin()
	expect.Contains(t, d.run("-write").OK(t), "is ready")

	job := authchain.WithTenant(t.Context(), admin.TenantID)
	expect.Equal(t, expect.Call(d.Chain().Grid().GetMe(job)).OK(t).Email, "jobs@initech.invalid")
	key := expect.Call(d.Chain().AsService().GridKey(job, admin.TenantID)).OK(t).Key

	d.run("-write", "-offboard").OK(t)
	d.run("-write", "-offboard").OK(t)
	expect.Is(t, expect.Call(d.Chain().AsService().GridKey(job, admin.TenantID)).Err(), authchain.ErrNoTenantKey)
	withOldKey := d.Grid("usr_root").With(scai.WithCredential(scai.StaticToken(key.Reveal())))
	expect.Is(t, expect.Call(withOldKey.GetMe(t.Context())).Err(), scai.ErrUnauthorized)
	expect.Says(t, d.run("-write").Err(), "is suspended")
}

func TestARunAfterALostReplyCreatesNothingTwice(t *testing.T) {
	for _, name := range []string{
		"scaikey CreateTenant", "scaikey CreateUser", "scaikey CreateGroup", "scaiflow SetUserRole",
		"scaigrid CreateRoleMapping", "scaigrid CreateBudget",
	} {
		t.Run(name, func(t *testing.T) {
			d := start(t)
			service, operation, _ := strings.Cut(name, " ")
			d.Inject(mock.Fault{Service: service, Operation: operation, DropAfter: true, Times: 1})
			_ = d.run("-write") // One of the first three runs meets the fault.
			d.run("-write").OK(t)
			d.signInAdmin()
			_ = d.run("-write")
			expect.Contains(t, d.run("-write").OK(t), "is ready")
			for _, once := range []string{"CreateRoleMapping", "CreateBudget", "CreateAPIKey"} {
				expect.Equal(t, len(d.Calls(mock.Grid, once)), 1)
			}
			expect.Equal(t, len(d.Calls(mock.Key, "CreateTenant"))+len(d.Calls(mock.Key, "CreateGroup")), 2)
			expect.Equal(t, len(d.Calls(mock.Key, "CreateUser")), 2)
		})
	}
}

// The guide's table of limits says what this test shows.
func TestTheLimitsThatTheGuideNames(t *testing.T) {
	p, ctx := mock.Start(t, mock.Strict()), t.Context()
	oauth := expect.Call(scaikey.NewOAuth(p.Key("usr_root"), p.App())).OK(t)

	asService := p.Grid("usr_root").With(scai.WithCredential(oauth.ServiceCredential()))
	mapping := scaigrid.CreateRoleMappingRequest{TenantID: "tnt_acme", ScaiKeyGroup: "x", ScaiGridRole: "tenant_user"}
	expect.Is(t, expect.Call(asService.CreateRoleMapping(ctx, mapping)).Err(), scai.ErrForbidden)

	forBob := scaigrid.CreateAPIKeyRequest{Name: "jobs", AssignedUserID: new("usr_bob")}
	expect.Is(t, expect.Call(p.Grid("usr_root").CreateAPIKey(ctx, forBob)).Err(), scai.ErrForbidden)

	budget := scaigrid.CreateBudgetRequest{Scope: "tenant", Period: "monthly", CostLimit: "1"}
	expect.Call(p.Grid("usr_alice").CreateBudget(ctx, budget)).OK(t)
	expect.Call(p.Grid("usr_alice").CreateBudget(ctx, budget)).OK(t)
	expect.Equal(t, len(expect.All(p.Grid("usr_alice").AllBudgets(ctx, nil)).OK(t)), 2)

	login := oauth.BeginLogin("")
	tokens := expect.Call(oauth.FinishLogin(ctx, login, expect.Call(p.SignIn(ctx, login.URL, "usr_bob")).OK(t))).OK(t)
	expect.OK(t, oauth.SessionCredential(scai.NewMemorySessionStore(tokens)).EndSession(ctx))
	tokens = expect.Call(oauth.RefreshTokens(ctx, tokens.RefreshToken)).OK(t)
	suspend := scaikey.UpdateTenantRequest{Status: new(scaikey.StatusSuspended)}
	expect.Call(p.Key("usr_root").UpdateTenant(ctx, "tnt_acme", suspend)).OK(t)
	expect.Is(t, expect.Call(oauth.RefreshTokens(ctx, tokens.RefreshToken)).Err(), scai.ErrUnauthorized)
}
