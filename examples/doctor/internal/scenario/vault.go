package scenario

import (
	"context"

	"github.com/scai-go/scai/scaivault"
)

var vaultScenarios = []Scenario{
	{Name: "reads", run: vaultReads},
	{Name: "secrets", Needs: Write, proves: "PutSecret GetSecret GetSecrets ListSecrets DeleteSecret", run: vaultSecrets},
	{Name: "introspection", Needs: Write, proves: "IntrospectToken", run: vaultIntrospection},
	{
		Name:  "policies",
		Needs: Write,
		proves: `CreatePolicy ListPolicies GetPolicy UpdatePolicy PatchPolicy DeletePolicy
			CreateBinding ListBindings DeleteBinding`,
		run: vaultPolicies,
	},
	{
		Name:  "rotation",
		Needs: Write,
		proves: `CreateRotationPolicy ListRotationPolicies GetRotationPolicy UpdateRotationPolicy DeleteRotationPolicy
			DisableRotationPolicy EnableRotationPolicy AttachSecret RotateSecrets DetachSecret PutSecret DeleteSecret`,
		run: vaultRotation,
	},
	{
		Name:   "webhooks",
		Needs:  Write,
		proves: "CreateWebhook ListWebhooks GetWebhook UpdateWebhook TestWebhook ListWebhookDeliveries DeleteWebhook",
		run:    vaultWebhooks,
	},
	{
		Name:  "subscriptions",
		Needs: Write,
		proves: `CreateSubscription ListSubscriptions GetSubscription UpdateSubscription DeleteSubscription
			PollSubscription AcknowledgeEvents PutSecret DeleteSecret`,
		run: vaultSubscriptions,
	},
	{
		Name:   "certificates",
		Needs:  Write,
		Leaves: "a revoked certificate authority, with two certificates",
		proves: `CreateCA ListCAs GetCA GetCACertificate RebuildCRL GetCRL RevokeCA
			CreatePKIRole ListPKIRoles GetPKIRole UpdatePKIRole DeletePKIRole
			IssueCertificate SignCertificate ListCertificates GetCertificate GetCertificatePEM`,
		run: vaultCertificates,
	},
}

// vaultReads reads no secret's value.
func vaultReads(ctx context.Context, t *T) error {
	vault := t.Vault
	t.try(vault.GetHealth(ctx))
	t.try(vault.GetReadiness(ctx))
	t.try(vault.GetVersion(ctx))
	t.try(vault.GetMetrics(ctx))
	t.try(vault.GetMe(ctx))
	t.try(vault.GetDetailedHealth(ctx))
	t.try(vault.ListSecrets(ctx, nil))
	t.try(vault.ListAuditEntries(ctx, nil))

	if export, ok := first(vault.ListAuditExports(ctx)); ok {
		t.try(vault.GetAuditExport(ctx, export.ID))
	}
	if policy, ok := firstOfPage(vault.ListPolicies(ctx, nil)); ok {
		t.try(vault.GetPolicy(ctx, policy.ID))
		t.try(vault.ListBindings(ctx, policy.ID))
	}
	if policy, ok := firstOfPage(vault.ListRotationPolicies(ctx, nil)); ok {
		t.try(vault.GetRotationPolicy(ctx, policy.ID))
	}
	if webhook, ok := first(vault.ListWebhooks(ctx)); ok {
		t.try(vault.GetWebhook(ctx, webhook.ID))
		t.try(vault.ListWebhookDeliveries(ctx, webhook.ID, nil))
	}
	if subscription, ok := first(vault.ListSubscriptions(ctx)); ok {
		t.try(vault.GetSubscription(ctx, subscription.ID))
	}
	readVaultDirectory(ctx, t)
	readCertificates(ctx, t)
	return nil
}

func readVaultDirectory(ctx context.Context, t *T) {
	t.try(t.Vault.ListPartners(ctx, nil))
	tenants, err := t.Vault.ListTenants(ctx, nil)
	if err != nil || len(tenants.Items) == 0 {
		return
	}
	tenantID := tenants.Items[0].ID
	for _, tenant := range tenants.Items {
		if tenant.ID == t.TenantID {
			tenantID = tenant.ID
		}
	}
	t.try(t.Vault.ListUsers(ctx, tenantID, nil))
	if group, ok := firstOfPage(t.Vault.ListGroups(ctx, tenantID, nil)); ok {
		t.try(t.Vault.ListGroupMembers(ctx, group.ID))
	}
}

func vaultIntrospection(ctx context.Context, t *T) error {
	if t.UserToken.IsZero() {
		return skipped("need a token to ask about: set SCAIKEY_ACCESS_TOKEN")
	}
	return errorOf(t.Vault.IntrospectToken(ctx, scaivault.IntrospectTokenRequest{Token: t.UserToken}))
}
