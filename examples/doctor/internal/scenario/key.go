package scenario

import (
	"context"

	"github.com/scai-go/scai/scaikey"
)

var keyScenarios = []Scenario{
	{Name: "reads", run: keyReads},
	{
		Name:             "partners",
		Needs:            Write,
		IsOutsideTenants: true,
		Warning:          "if the credential may do so, a partner and a new tenant exist during the run",
		proves: `CreatePartner ListPartners GetPartner UpdatePartner DeletePartner
			CreateTenant GetTenant UpdateTenant DeleteTenant`,
		run: keyPartners,
	},
	{Name: "users", Needs: Write, proves: "CreateUser ListUsers GetUser UpdateUser DeleteUser", run: keyUsers},
	{
		Name:  "groups",
		Needs: Write,
		proves: `CreateGroup ListGroups GetGroup UpdateGroup DeleteGroup
			AddGroupMember ListGroupMembers RemoveGroupMember`,
		run: keyGroups,
	},
	{
		Name:  "applications",
		Needs: Write,
		proves: `CreateApplication ListApplications GetApplication UpdateApplication DeleteApplication
			AssignGroupApplication ListGroupApplications IssueTenantToken`,
		run: keyApplications,
	},
	{Name: "webhooks", Needs: Write, proves: "CreateWebhook ListWebhooks GetWebhook DeleteWebhook", run: keyWebhooks},
}

func keyReads(ctx context.Context, t *T) error {
	key := t.Key
	t.try(key.GetPlatformDiscovery(ctx))
	t.try(key.GetPlatformKeySet(ctx))

	if partner, ok := firstOfPage(key.ListPartners(ctx, nil)); ok {
		t.try(key.GetPartner(ctx, partner.ID))
	}
	if tenant, ok := firstOfPage(key.ListTenants(ctx, nil)); ok {
		t.try(key.GetTenant(ctx, tenant.ID))
		t.try(key.GetTenantDiscovery(ctx, tenant.Slug))
		t.try(key.GetTenantKeySet(ctx, tenant.Slug))
		t.try(key.ListEffectiveUsers(ctx, tenant.ID, "me", nil))
	}
	if user, ok := firstOfPage(key.ListUsers(ctx, nil)); ok {
		t.try(key.GetUser(ctx, user.ID))
	}
	if group, ok := firstOfPage(key.ListGroups(ctx, nil)); ok {
		t.try(key.GetGroup(ctx, group.ID))
		t.try(key.ListGroupMembers(ctx, group.ID, nil))
		t.try(key.ListGroupApplications(ctx, group.TenantID, group.ID))
	}
	if application, ok := firstOfPage(key.ListApplications(ctx, nil)); ok {
		t.try(key.GetApplication(ctx, application.ID))
	}
	if webhook, ok := firstOfPage(key.ListWebhooks(ctx, nil)); ok {
		t.try(key.GetWebhook(ctx, webhook.ID))
	}
	return nil
}

func keyPartners(ctx context.Context, t *T) error {
	key := t.Key
	name := t.name("partner")
	partner, err := create(ctx, t, resource{
		kind:     "partner",
		name:     name,
		find:     among(key.AllPartners),
		remove:   key.DeletePartner,
		read:     reading(key.GetPartner),
		readName: "GetPartner",
	}, key.CreatePartner, scaikey.CreatePartnerRequest{Name: name, Slug: name})
	if err != nil {
		return err
	}
	contact := t.email("contact")
	t.try(key.UpdatePartner(ctx, partner.ID, scaikey.UpdatePartnerRequest{ContactEmail: &contact}))
	if read, err := key.GetPartner(ctx, partner.ID); err == nil {
		t.checkKept("UpdatePartner", "contact_email", read.ContactEmail == contact)
	}
	t.try(key.ListPartners(ctx, nil))

	name = t.name("tenant")
	tenant, err := create(ctx, t, resource{
		kind:     "tenant",
		name:     name,
		find:     among(key.AllTenants),
		remove:   key.DeleteTenant,
		read:     reading(key.GetTenant),
		readName: "GetTenant",
	}, key.CreateTenant, scaikey.CreateTenantRequest{Name: name, Slug: name, PartnerID: partner.ID})
	if err != nil {
		return err
	}
	t.try(key.UpdateTenant(ctx, tenant.ID, scaikey.UpdateTenantRequest{ContactEmail: &contact}))
	if read, err := key.GetTenant(ctx, tenant.ID); err == nil {
		t.checkKept("UpdateTenant", "contact_email", read.ContactEmail == contact)
	}
	return nil
}

func keyUsers(ctx context.Context, t *T) error {
	user, err := t.newUser(ctx, t.TenantID, "user")
	if err != nil {
		return err
	}
	t.try(t.Key.UpdateUser(ctx, user.ID, scaikey.UpdateUserRequest{LastName: new(edited)}))
	if read, err := t.Key.GetUser(ctx, user.ID); err == nil {
		t.checkKept("UpdateUser", "last_name", read.LastName == edited)
	}
	t.try(t.Key.ListUsers(ctx, &scaikey.ListUsersParams{TenantID: t.TenantID}))
	return nil
}

func keyGroups(ctx context.Context, t *T) error {
	key := t.Key
	group, err := t.newGroup(ctx, t.TenantID, "group")
	if err != nil {
		return err
	}
	t.try(key.UpdateGroup(ctx, group.ID, scaikey.UpdateGroupRequest{Description: new(edited)}))
	if read, err := key.GetGroup(ctx, group.ID); err == nil {
		t.checkKept("UpdateGroup", "description", read.Description == edited)
	}
	t.try(key.ListGroups(ctx, &scaikey.ListGroupsParams{TenantID: t.TenantID}))

	user, err := t.newUser(ctx, t.TenantID, "member")
	if err != nil {
		return err
	}
	if _, err := key.AddGroupMember(ctx, group.ID, scaikey.AddGroupMemberRequest{MemberID: user.ID}); err != nil {
		return err
	}
	t.try(key.ListGroupMembers(ctx, group.ID, nil))
	return key.RemoveGroupMember(ctx, group.ID, user.ID)
}

func keyApplications(ctx context.Context, t *T) error {
	key := t.Key
	group, err := t.newGroup(ctx, t.TenantID, "assignees")
	if err != nil {
		return err
	}
	name := t.name("application")
	application, err := create(ctx, t, resource{
		kind:     "application",
		name:     name,
		find:     among(key.AllApplications),
		remove:   key.DeleteApplication,
		read:     reading(key.GetApplication),
		readName: "GetApplication",
	}, key.CreateApplication, scaikey.CreateApplicationRequest{
		Name:            name,
		ApplicationType: scaikey.ApplicationTypeService,
		Scope:           scaikey.ApplicationScopeTenant,
		TenantID:        t.TenantID,
		AllowedScopes:   []string{"openid"},
	})
	if err != nil {
		return err
	}
	const lifetime = 600
	t.try(key.UpdateApplication(ctx, application.ID, scaikey.UpdateApplicationRequest{TokenLifetime: new(lifetime)}))
	if read, err := key.GetApplication(ctx, application.ID); err == nil {
		t.checkKept("UpdateApplication", "token_lifetime", read.TokenLifetime == lifetime)
	}
	t.try(key.ListApplications(ctx, nil))

	assignment := scaikey.AssignGroupApplicationRequest{ApplicationID: application.ID}
	t.try(key.AssignGroupApplication(ctx, t.TenantID, group.ID, assignment))
	t.try(key.ListGroupApplications(ctx, t.TenantID, group.ID))
	return issueTenantToken(ctx, t, application)
}

func issueTenantToken(ctx context.Context, t *T, application *scaikey.CreatedApplication) error {
	tenant, err := t.Key.GetTenant(ctx, t.TenantID)
	if err != nil {
		return err
	}
	oauth, err := scaikey.NewOAuth(t.Key, scaikey.OAuthConfig{
		ClientID:     application.ClientID,
		ClientSecret: application.ClientSecret,
		TenantSlug:   tenant.Slug,
	})
	if err != nil {
		return err
	}
	return errorOf(oauth.ServiceCredential().Token(ctx))
}

func keyWebhooks(ctx context.Context, t *T) error {
	if t.TenantID == "" {
		return errNoTenant
	}
	address := t.address("webhook")
	webhook, err := create(skipIfAddressRejected(ctx), t, resource{
		kind:     "webhook",
		name:     address,
		find:     among(t.Key.AllWebhooks),
		remove:   t.Key.DeleteWebhook,
		read:     reading(t.Key.GetWebhook),
		readName: "GetWebhook",
	}, t.Key.CreateWebhook, scaikey.CreateWebhookRequest{
		URL:      address,
		Secret:   newSecret(),
		TenantID: t.TenantID,
		Events:   []string{"tenant.deleted"},
	})
	if err != nil {
		return err
	}
	t.try(t.Key.GetWebhook(ctx, webhook.ID))
	t.try(t.Key.ListWebhooks(ctx, nil))
	return nil
}
