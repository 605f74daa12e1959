package authchain_test

import (
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaikey"
)

func fromVariables(variables map[string]string) (*authchain.Chain, error) {
	return authchain.New(authchain.ConfigFromEnv(func(name string) string { return variables[name] }))
}

func TestFromEnv(t *testing.T) {
	for name, value := range mock.Start(t).Env() {
		t.Setenv(name, " "+value+"\n")
		if name == "SCAIKEY_CLIENT_ID" || name == "SCAIKEY_CLIENT_SECRET" {
			t.Setenv(name, "")
			t.Setenv("SCAIFLOW_"+name, value)
		}
	}
	t.Setenv("SCAIVAULT_TOKEN", "")
	expect.Equal(t, seen(job(t, acme), expect.Call(authchain.FromEnv()).OK(t)), "usr_acme_bot")

	t.Setenv("SCAIVAULT_TENANT_ID", globex) // Another tenant's vault has no such key.
	expect.Contains(t, seen(job(t, acme), expect.Call(authchain.FromEnv()).OK(t)), "the vault has nothing")
}

func TestFromEnvAppliesItsOptions(t *testing.T) {
	expect.Says(t, expect.Call(authchain.FromEnv(scai.WithRetry(scai.Retry{MaxAttempts: -1}))).Err(), "WithRetry")
}

func TestABadVariableIsNamed(t *testing.T) {
	for name, tc := range map[string][2]string{
		"SCAIFLOW_DEPLOY_AUTH": {"jwt", "use user_jwt or api_key"},
		"SCAIGRID_BASE_URL":    {"grid.example", "https://host"},
		"SCAIFLOW_BASE_URL":    {"https://", "no host"},
		"SCAIKEY_BASE_URL":     {"https://a b", "malformed"},
		"SCAIVAULT_URL":        {"https://v?x", "query"},
		"SCAIVAULT_TENANT_ID":  {"a/b", "not a tenant id"},
	} {
		expect.Says(t, expect.Call(fromVariables(map[string]string{name: tc[0]})).Err(), name, tc[1])
	}
}

func TestAServiceNeedsItsVariablesOnlyWhenUsed(t *testing.T) {
	p := mock.Start(t)
	asBob := authchain.WithUserToken(t.Context(), p.Token("usr_bob"))
	chain := expect.Call(fromVariables(map[string]string{"SCAIGRID_BASE_URL": p.URL(mock.Grid)})).OK(t)
	expect.Says(t, expect.Call(chain.Flow().GetMe(asBob)).Err(), "SCAIFLOW_BASE_URL")
	expect.Says(t, expect.Call(chain.AsService().Key().GetUser(asBob, "usr_bob")).Err(), "SCAIKEY_BASE_URL")
	expect.Says(t, expect.Call(chain.AsService().Vault().GetMe(asBob)).Err(), "SCAIVAULT_URL")
	expect.Says(t, expect.Call(chain.Middleware()).Err(), "SCAIKEY_BASE_URL", "SCAIKEY_CLIENT_ID")

	locked := expect.Call(fromVariables(map[string]string{
		"SCAIGRID_BASE_URL": p.URL(mock.Grid),
		"SCAIVAULT_URL":     p.URL(mock.Vault),
		"SCAIGRID_API_KEY":  p.World().GridKeys[0].Key,
	})).OK(t)
	expect.Contains(t, seen(job(t, acme), locked), "SCAIVAULT_TOKEN")
	expect.Equal(t, p.Calls("", ""), nil)
	expect.Equal(t, seen(asBob, chain), "usr_bob")
}

func TestTheVerifiersVariables(t *testing.T) {
	config := authchain.ConfigFromEnv(func(name string) string { return " " + name + "\n" })
	expect.Equal(t, config.Verifier, scaikey.VerifierConfig{
		Audience:         "SCAIKEY_AUDIENCE",
		Issuer:           "SCAIKEY_ISSUER",
		ExtraIssuers:     "SCAIKEY_EXTRA_ISSUERS",
		KeySetURL:        "SCAIKEY_JWKS_URL",
		ScopeClaim:       "SCAIKEY_SCOPE_CLAIM",
		TenantClaim:      "SCAIKEY_TENANT_CLAIM",
		GroupsClaim:      "SCAIKEY_GROUPS_CLAIM",
		PermissionsClaim: "SCAIKEY_PERMISSIONS_CLAIM",
	})
	expect.Says(t, expect.Call(fromVariables(map[string]string{
		"SCAIKEY_BASE_URL":  "https://key.example",
		"SCAIKEY_CLIENT_ID": "app",
		"SCAIKEY_JWKS_URL":  "keys.json",
	})).Err(), "SCAIKEY_JWKS_URL")
}
