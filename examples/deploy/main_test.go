package main

import (
	"strings"
	"testing"

	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

func TestThePinChangesTheStory(t *testing.T) {
	const ran = "tnt_globex runs. ScaiGrid saw usr_dave, on the tenant's API key."
	for pin, want := range map[string]struct {
		deploy, refusal string
		runs            int
	}{
		"":         {"saw usr_bob, on the user's JWT", "fix: have a tenant admin store a key", 2},
		"api_key":  {"saw usr_acme_bot, on the tenant's API key", "fix: have a tenant admin store a key", 2},
		"user_jwt": {"saw usr_bob, on the user's JWT", "SCAIFLOW_DEPLOY_AUTH=user_jwt", 0},
	} {
		// A key in the environment must not leak into a run on the fakes.
		variables := map[string]string{"SCAIFLOW_DEPLOY_AUTH": pin, "SCAIGRID_API_KEY": "sgk_real"}
		out := expect.Call(demo.Output(t.Context(), run, variables)).OK(t)
		expect.Contains(t, out, "fake platform", want.deploy, want.refusal)
		expect.Equal(t, strings.Count(out, ran), want.runs)
	}
	_, err := demo.Output(t.Context(), run, map[string]string{"SCAIFLOW_DEPLOY_AUTH": "jwt"})
	expect.Says(t, err, "SCAIFLOW_DEPLOY_AUTH", "user_jwt or api_key")
}

func writes(p *mock.Platform) (operations []string) {
	for _, call := range p.Calls("", "") {
		if call.From == "" && !strings.HasPrefix(call.Operation, "Get") {
			operations = append(operations, call.Operation)
		}
	}
	return operations
}

func TestOnADeployment(t *testing.T) {
	for name, tc := range map[string]struct {
		user, tenant, flag, says string
		writes                   []string
	}{
		"reads only":       {"usr_dave", "tnt_globex", "-write=false", "Nothing was written", nil},
		"keeps a key":      {"usr_alice", "tnt_acme", "-write", "saw usr_acme_bot", []string{"CreateFlow", "DeployFlow"}},
		"another's tenant": {"usr_dave", "tnt_acme", "-write", "No key is stored", []string{"CreateFlow", "DeployFlow"}},
		"stores a first key": {
			"usr_dave", "tnt_globex", "-write", "tnt_globex runs",
			[]string{"CreateFlow", "DeployFlow", "CreateAPIKey", "SetGridCredentials"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			p := mock.Start(t)
			variables := p.Env()
			variables["SCAIKEY_ACCESS_TOKEN"] = p.Token(tc.user)
			variables["SCAI_TENANT_ID"] = tc.tenant
			out := expect.Call(demo.Output(t.Context(), run, variables, tc.flag)).OK(t)
			expect.Contains(t, out, "real deployment", tc.says)
			expect.Equal(t, writes(p), tc.writes)
		})
	}
}

func TestBadInputIsNamedBeforeAnythingIsSent(t *testing.T) {
	p := mock.Start(t)
	for name, value := range map[string]string{
		"SCAIGRID_BASE_URL":    "",
		"SCAIKEY_ACCESS_TOKEN": "",
		"SCAIVAULT_URL":        "",
		"SCAIFLOW_BASE_URL":    "flow.example",
		"SCAI_TENANT_ID":       "../x",
		"SCAIFLOW_DEPLOY_AUTH": "both",
	} {
		variables := p.Env()
		variables[name] = value
		expect.Says(t, expect.Call(demo.Output(t.Context(), run, variables, "-write")).Err(), name)
	}
	expect.Equal(t, p.Calls("", ""), nil)
}
