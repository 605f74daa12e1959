package scenario

import (
	"context"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/scaisend"
)

func readSendAdmin(ctx context.Context, t *T) {
	if key, ok := first(t.Send.ListAPIKeys(ctx, nil)); ok {
		t.try(t.Send.GetAPIKey(ctx, key.ID))
	}
	if domain, ok := first(t.Send.ListDomains(ctx)); ok {
		t.try(t.Send.GetDomain(ctx, domain.ID))
	}

	user := t.SendUser
	t.try(user.ListPermissions(ctx, nil))
	t.try(user.ListRoles(ctx, nil))
	if partner, ok := first(user.ListPartners(ctx)); ok {
		t.try(user.GetPartner(ctx, partner.ID))
	}
	if tenant, ok := first(user.ListTenants(ctx, nil)); ok {
		t.try(user.GetTenant(ctx, tenant.ID))
	}
	if me, err := user.GetMe(ctx); err == nil {
		t.try(user.GetTrackingSettings(ctx, me.TenantID))
	}
}

func sendKeys(ctx context.Context, t *T) error {
	send := t.Send
	name := t.name("key")
	list := func(ctx context.Context) ([]scaisend.APIKey, error) { return send.ListAPIKeys(ctx, nil) }
	key, err := create(ctx, t, resource{
		kind:   "API key",
		name:   name,
		read:   reading(send.GetAPIKey),
		find:   amongList(list),
		remove: send.RevokeAPIKey,
		stays:  "it is revoked, but stays in the list of revoked keys",
	}, send.CreateAPIKey, scaisend.CreateAPIKeyRequest{
		Name:        name,
		Environment: scaisend.EnvironmentTest,
		Scopes:      []scaisend.Permission{scaisend.PermissionTemplatesRead},
		ExpiresAt:   soon(),
	})
	if err != nil {
		return err
	}
	t.try(send.GetAPIKey(ctx, key.ID))
	return errorOf(list(ctx))
}

func sendDomains(ctx context.Context, t *T) error {
	send := t.Send
	name := t.Prefix + ".example.com"
	domain, err := create(ctx, t, resource{
		kind: "sender domain",
		name: name,
		read: reading(send.GetDomain),
		find: amongList(send.ListDomains),
		remove: func(ctx context.Context, id string) error {
			return errorOf(send.UpdateDomain(ctx, id, scaisend.UpdateDomainRequest{IsActive: new(false)}))
		},
		stays: "it is switched off, but " + noRoute,
	}, send.CreateDomain, scaisend.CreateDomainRequest{Domain: name})
	if err != nil {
		return err
	}
	t.try(send.GetDomain(ctx, domain.ID))
	t.try(send.VerifyDomain(ctx, domain.ID))
	return errorOf(send.ListDomains(ctx))
}

// sendRoles gives its role only to a user and a group that it then deletes.
func sendRoles(ctx context.Context, t *T) error {
	send := t.SendUser
	me, err := send.GetMe(ctx)
	if err != nil {
		return err
	}
	user, err := t.newUser(ctx, me.TenantID, "send-user")
	if err != nil {
		return err
	}
	group, err := t.newGroup(ctx, me.TenantID, "send-group")
	if err != nil {
		return err
	}
	name := t.name("role")
	list := func(ctx context.Context) ([]scaisend.Role, error) { return send.ListRoles(ctx, nil) }
	permanent := resource{kind: "role", name: name, find: amongList(list)}
	role, err := create(ctx, t, permanent, send.CreateRole, scaisend.CreateRoleRequest{
		Name:        name,
		Permissions: []scaisend.Permission{scaisend.PermissionTemplatesRead},
	})
	if err != nil {
		return err
	}
	t.note(onceMirrored(ctx, func(ctx context.Context) error { return send.AssignRole(ctx, user.ID, role.ID) }))
	mapping := scaisend.CreateGroupMappingRequest{GroupID: group.ID, RoleID: role.ID}
	return onceMirrored(ctx, func(ctx context.Context) error { return send.CreateGroupMapping(ctx, mapping) })
}

// sendSignIn begins a sign-in, which then lapses, and signs out of no session.
func sendSignIn(ctx context.Context, t *T) error {
	t.try(t.Send.BeginLogin(ctx, ""))
	nobody := t.Send.With(scai.WithCredential(scai.StaticToken(t.name("no-session"))))
	return nobody.Logout(ctx)
}
