package main

import (
	"context"
	"crypto/rand"
	"fmt"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/scaikey"
)

// developers is the group whose members may use ScaiGrid.
const developers = "developers"

// jobsEmail names the user who owns the tenant's key, so that the key does not depend on a person.
func (c customer) jobsEmail() string { return "jobs@" + c.slug + ".invalid" }

func (o *operator) findTenant(ctx context.Context) (*scaikey.Tenant, error) {
	return find(o.key.AllTenants(ctx, nil), func(tenant scaikey.Tenant) bool { return tenant.Slug == o.slug })
}

func (o *operator) findUser(ctx context.Context, tenantID, email string) (*scaikey.User, error) {
	users := o.key.AllUsers(ctx, &scaikey.ListUsersParams{TenantID: tenantID, Search: email})
	return find(users, func(user scaikey.User) bool {
		return user.TenantID == tenantID && strings.EqualFold(user.Email, email)
	})
}

func (o *operator) ensureTenant(ctx context.Context) (*scaikey.Tenant, error) {
	tenant, err := o.findTenant(ctx)
	switch {
	case err != nil:
		return nil, err
	case tenant == nil:
		o.env.Say("  Creating the tenant %s.", o.slug)
		return o.key.CreateTenant(ctx, scaikey.CreateTenantRequest{PartnerID: o.partnerID, Slug: o.slug, Name: o.slug})
	case tenant.PartnerID != o.partnerID:
		return nil, fmt.Errorf("the slug %s belongs to a tenant of another partner", o.slug)
	case tenant.Status == scaikey.StatusSuspended:
		return nil, fmt.Errorf("the tenant %s is suspended, and this example does not bring one back", o.slug)
	}
	return tenant, nil
}

// ensureUser creates a user if there is none. ScaiKey mails an invitation to one without a password.
func (o *operator) ensureUser(
	ctx context.Context, tenantID, email string, password scai.Secret,
) (*scaikey.User, error) {
	user, err := o.findUser(ctx, tenantID, email)
	if err != nil || user != nil {
		return user, err
	}
	o.env.Say("  Creating the user %s.", email)
	return o.key.CreateUser(ctx, scaikey.CreateUserRequest{TenantID: tenantID, Email: email, Password: password})
}

// unknownPassword is for a user who never signs in. It has each class of character that a policy may ask for.
func unknownPassword() scai.Secret { return scai.NewSecret("aZ9!" + rand.Text()) }

func (o *operator) ensureGroup(ctx context.Context, tenantID string) error {
	groups := o.key.AllGroups(ctx, &scaikey.ListGroupsParams{TenantID: tenantID})
	group, err := find(groups, func(group scaikey.Group) bool { return group.Name == developers })
	if err != nil || group != nil {
		return err
	}
	o.env.Say("  Creating the group %s.", developers)
	_, err = o.key.CreateGroup(ctx, scaikey.CreateGroupRequest{TenantID: tenantID, Name: developers})
	return err
}
