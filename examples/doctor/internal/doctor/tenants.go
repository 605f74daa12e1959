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

// chooseTenants sets up e.writer, and asks each service which tenant it would write in. If
// SCAI_TENANT_ID is set, it prefers a credential that acts in that tenant.
func (e *exam) chooseTenants(ctx context.Context) {
	ctx = observe.Ignore(ctx)
	writer := *e.t
	tenants := map[string]string{keyService.name: writer.TenantID} // ScaiKey's requests name their tenant.

	writer.Vault, tenants[vaultService.name] = e.chooseVault(ctx)
	if me, err := writer.Grid.GetMe(ctx); err == nil {
		tenants[gridService.name] = me.TenantID
	}
	if me, err := writer.Flow.GetMe(ctx); err == nil {
		tenants[flowService.name] = me.TenantID
	}
	// ScaiSend does not tell an API key's tenant, so only a user's token can be shown to act in one.
	if e.tenantID != "" {
		writer.Send = writer.SendUser
	}
	if e.tenantID != "" || e.Getenv("SCAISEND_API_KEY") == "" {
		if me, err := writer.SendUser.GetMe(ctx); err == nil {
			tenants[sendService.name] = me.TenantID
		}
	}

	writer.Tenants = tenants
	e.writer = &writer
}

// chooseVault returns a client, and the tenant that the vault says it acts in.
func (e *exam) chooseVault(ctx context.Context) (*scaivault.Client, string) {
	tenantOf := func(vault *scaivault.Client) string {
		me, err := vault.GetMe(ctx)
		if err != nil {
			return ""
		}
		return me.TenantID
	}
	tenant := tenantOf(e.t.Vault)
	if e.tenantID == "" || tenant == e.tenantID {
		return e.t.Vault, tenant
	}

	inTenant := scaivault.WithTenant(e.tenantID)
	others := []*scaivault.Client{e.userVault, e.t.Vault.With(inTenant), e.userVault.With(inTenant)}
	if i := slices.IndexFunc(others, func(vault *scaivault.Client) bool { return tenantOf(vault) == e.tenantID }); i >= 0 {
		return others[i], e.tenantID
	}
	return e.t.Vault, tenant
}

// whyNotInTenant returns why a scenario cannot keep to SCAI_TENANT_ID, or "".
func (e *exam) whyNotInTenant(sc scenario.Scenario) string {
	if e.tenantID == "" || sc.Needs == 0 {
		return ""
	}
	if sc.IsOutsideTenants {
		return reasonOutside
	}
	switch e.writer.Tenants[sc.Service] {
	case e.tenantID:
		return ""
	case "":
		return reasonNoTenant
	}
	return reasonOtherTenant
}
