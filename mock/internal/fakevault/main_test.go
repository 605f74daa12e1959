package fakevault_test

import (
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaivault"
)

func TestMain(m *testing.M) { contract.Main(m, mock.Vault) }

const (
	bobID  = "user:bob@acme.example"
	devsID = "group:devs"
)

func withToken(t *testing.T, p *mock.Platform, token string) *scaivault.Client {
	t.Helper()
	options := p.Options(scai.WithCredential(scai.StaticToken(token)))
	return expect.Call(scaivault.New(p.URL(mock.Vault), options...)).OK(t)
}

func withScopes(t *testing.T, p *mock.Platform, userID string, scopes ...string) *scaivault.Client {
	t.Helper()
	token := expect.Call(p.Mint(mock.TokenSpec{UserID: userID, Scopes: scopes})).OK(t)
	return withToken(t, p, token)
}

func request(t testing.TB, value string) scaivault.PutSecretRequest {
	t.Helper()
	data := expect.Call(scaivault.NewData(map[string]string{"key": value})).OK(t)
	return scaivault.PutSecretRequest{Data: data}
}

func put(t *testing.T, vault *scaivault.Client, path, value string) *scaivault.SecretSummary {
	t.Helper()
	return expect.Call(vault.PutSecret(t.Context(), path, request(t, value))).OK(t)
}

// read returns what put stored. Version 0 is the current one.
func read(t *testing.T, vault *scaivault.Client, path string, version int) expect.Result[string] {
	secret, err := vault.GetSecret(t.Context(), path, &scaivault.GetSecretParams{Version: version})
	if err != nil {
		return expect.Call("", err)
	}
	value, _ := secret.Data.Field("key")
	return expect.Call(value.Reveal(), nil)
}

func rules(pattern string, permissions ...scaivault.Permission) []scaivault.Rule {
	return []scaivault.Rule{{PathPattern: pattern, Permissions: permissions}}
}

// binding tells the kind of identity from the first letter of its id.
func binding(identityID string) scaivault.CreateBindingRequest {
	in := scaivault.CreateBindingRequest{IdentityID: identityID}
	switch identityID[0] {
	case 'u': // user: or usr_
		in.IdentityType = scaivault.IdentityTypeUser
	case 'g': // group: or grp_
		in.IdentityType = scaivault.IdentityTypeGroup
	case 's', 'd': // sa:, system: or dynamic:
		in.IdentityType = scaivault.IdentityTypeServiceAccount
	}
	return in
}

// grant binds a new policy, and returns its id.
func grant(t testing.TB, admin *scaivault.Client, identityID string, rules []scaivault.Rule) string {
	t.Helper()
	in := scaivault.CreatePolicyRequest{Name: "test", Rules: rules}
	policy := expect.Call(admin.CreatePolicy(t.Context(), in)).OK(t)
	expect.Call(admin.CreateBinding(t.Context(), policy.ID, binding(identityID))).OK(t)
	return policy.ID
}

func paths(t *testing.T, vault *scaivault.Client, params scaivault.ListSecretsParams) (out []string) {
	t.Helper()
	for _, secret := range expect.All(vault.AllSecrets(t.Context(), &params)).OK(t) {
		out = append(out, secret.Path)
	}
	return out
}
