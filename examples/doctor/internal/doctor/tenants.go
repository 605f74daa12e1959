package doctor

import (
	"context"
	"slices"

	"github.com/scai-go/scai/examples/doctor/internal/observe"
	"github.com/scai-go/scai/examples/doctor/internal/scenario"
	"github.com/scai-go/scai/scaivault"
)

// The reasons why a service's scenarios do not write when SCAI_TENANT_ID is set.
const (
	reasonOtherTenant = "need a credential of the tenant SCAI_TENANT_ID, and this one acts in another"
	reasonNoTenant    = "need a user's token that is shown to act in the tenant SCAI_TENANT_ID"
	reasonOutside     = "would write outside the tenant SCAI_TENANT_ID; unset it to run them"
)

// chooseTenants sets up c.writer, and asks each service which tenant it would write in. If
// SCAI_TENANT_ID is set, it prefers a credential that acts in that tenant.
func (c *checker) chooseTenants(ctx context.Context) {
	ctx = observe.Ignore(ctx)
	writer := *c.t
	tenants := map[string]string{keyService.name: writer.TenantID} // ScaiKey's requests name their tenant.

	writer.Vault, tenants[vaultService.name] = c.chooseVault(ctx)
	if me, err := writer.Grid.GetMe(ctx); err == nil {
		tenants[gridService.name] = me.TenantID
	}
	if me, err := writer.Flow.GetMe(ctx); err == nil {
		tenants[flowService.name] = me.TenantID
	}
	// ScaiSend does not tell an API key's tenant, so only a user's token can be shown to act in one.
	if c.tenantID != "" {
		writer.Send = writer.SendUser
	}
	if c.tenantID != "" || c.Getenv("SCAISEND_API_KEY") == "" {
		if me, err := writer.SendUser.GetMe(ctx); err == nil {
			tenants[sendService.name] = me.TenantID
		}
	}

	writer.Tenants = tenants
	c.writer = &writer
}

// chooseVault returns a client, and the tenant that the vault says it acts in.
func (c *checker) chooseVault(ctx context.Context) (*scaivault.Client, string) {
	tenantOf := func(vault *scaivault.Client) string {
		me, err := vault.GetMe(ctx)
		if err != nil {
			return ""
		}
		return me.TenantID
	}
	tenant := tenantOf(c.t.Vault)
	if c.tenantID == "" || tenant == c.tenantID {
		return c.t.Vault, tenant
	}

	inTenant := scaivault.WithTenant(c.tenantID)
	others := []*scaivault.Client{c.userVault, c.t.Vault.With(inTenant), c.userVault.With(inTenant)}
	if i := slices.IndexFunc(others, func(vault *scaivault.Client) bool { return tenantOf(vault) == c.tenantID }); i >= 0 {
		return others[i], c.tenantID
	}
	return c.t.Vault, tenant
}

// whyNotInTenant returns why a scenario cannot keep to SCAI_TENANT_ID, or "".
func (c *checker) whyNotInTenant(sc scenario.Scenario) string {
	if c.tenantID == "" || sc.Needs == 0 {
		return ""
	}
	if sc.IsOutsideTenants {
		return reasonOutside
	}
	switch c.writer.Tenants[sc.Service] {
	case c.tenantID:
		return ""
	case "":
		return reasonNoTenant
	}
	return reasonOtherTenant
}
