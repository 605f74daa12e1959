package mock

import (
	"slices"
	"strings"

	"github.com/scai-go/scai/mock/world"
)

// Env returns the environment variables that point a program at the platform. They are the variables
// that authchain.FromEnv and the examples read, plus ScaiFlow's dev token and webhook secret.
//
// SCAI_TENANT_ID is tnt_acme, SCAISEND_API_KEY is that tenant's key, and SCAIKEY_ACCESS_TOKEN is a
// token for usr_bob. Each is omitted if the world does not contain it. SCAIGRID_API_KEY is never set,
// so that each tenant's own key is used.
func (p *Platform) Env() map[string]string {
	w := p.env.World
	env := map[string]string{
		"SCAIFLOW_BASE_URL":               p.URL(Flow),
		"SCAIKEY_BASE_URL":                p.URL(Key),
		"SCAIVAULT_URL":                   p.URL(Vault),
		"SCAIGRID_BASE_URL":               p.URL(Grid),
		"SCAISEND_BASE_URL":               p.URL(Send),
		"SCAIKEY_CLIENT_ID":               p.env.App.ClientID,
		"SCAIKEY_CLIENT_SECRET":           p.env.App.Secret.Reveal(),
		"SCAIVAULT_TOKEN":                 p.env.VaultToken.Reveal(),
		"SCAIVAULT_TENANT_ID":             w.Operator,
		"SCAIFLOW_DEPLOY_AUTH":            strings.TrimSpace(w.Flow.DeployAuth),
		"SCAIFLOW_API_TOKEN":              w.Flow.DevToken,
		"SCAIFLOW_SCAIKEY_WEBHOOK_SECRET": p.env.WebhookSecret.Reveal(),
	}
	const tenant = "tnt_acme"
	if slices.ContainsFunc(w.Tenants, func(t world.Tenant) bool { return t.ID == tenant }) {
		env["SCAI_TENANT_ID"] = tenant
	}
	for _, key := range w.SendKeys {
		if key.Tenant == tenant {
			env["SCAISEND_API_KEY"] = key.Key
			break
		}
	}
	if token, err := p.Mint(TokenSpec{UserID: "usr_bob"}); err == nil {
		env["SCAIKEY_ACCESS_TOKEN"] = token
	}
	return env
}
