package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
)

// onboard does the operator's steps, and then those of the tenant's admin.
// tokenOf returns a user's access token, or "" if they have not signed in.
func (o *operator) onboard(ctx context.Context, tokenOf func(userID string) string) error {
	tenant, err := o.ensureTenant(ctx)
	if err != nil {
		return err
	}
	admin, err := o.ensureUser(ctx, tenant.ID, o.adminEmail, scai.Secret{})
	if err != nil {
		return err
	}
	jobs, err := o.ensureUser(ctx, tenant.ID, o.jobsEmail(), unknownPassword())
	if err != nil {
		return err
	}
	if err := o.ensureGroup(ctx, tenant.ID); err != nil {
		return err
	}
	if err := o.grantRoles(ctx, admin.ID, jobs.ID); errors.Is(err, scai.ErrNotFound) {
		return fmt.Errorf("a service may not have heard of the new users yet, so run this again later: %w", err)
	} else if err != nil {
		return err
	}

	token := tokenOf(admin.ID)
	if token == "" {
		o.env.Say("  Next, %s signs in. Put their token in SCAI_TENANT_ADMIN_TOKEN, and run this again.", o.adminEmail)
		return nil
	}
	return o.onboardAsAdmin(ctx, o.grid.With(scai.WithCredential(scai.StaticToken(token))), tenant.ID, jobs.ID)
}

func (o *operator) grantRoles(ctx context.Context, adminID, jobsID string) error {
	if err := o.ensureGridRole(ctx, adminID, scaigrid.RoleTenantAdmin); err != nil {
		return err
	}
	if err := o.ensureGridRole(ctx, jobsID, scaigrid.RoleTenantUser); err != nil {
		return err
	}
	users, err := o.flow.ListUsers(ctx)
	hasRole := func(user scaiflow.User) bool { return user.ID == adminID && user.AdminRole != nil }
	if err != nil || slices.ContainsFunc(users, hasRole) {
		return err
	}
	o.env.Say("  Making %s a tenant admin in ScaiFlow.", adminID)
	return o.flow.SetUserRole(ctx, adminID, scaiflow.SetUserRoleRequest{Role: scaiflow.RoleTenantAdmin})
}

// ensureGridRole keeps the user's other roles, since SetUserRoles replaces them all.
func (o *operator) ensureGridRole(ctx context.Context, userID string, role scaigrid.Role) error {
	user, err := o.grid.GetUser(ctx, userID)
	if err != nil || slices.Contains(user.Roles, role) {
		return err
	}
	o.env.Say("  Making %s a %s in ScaiGrid.", userID, role)
	roles := scaigrid.SetUserRolesRequest{Roles: append(user.Roles, role), CustomRoleIDs: user.CustomRoleIDs}
	_, err = o.grid.SetUserRoles(ctx, userID, roles)
	return err
}

// onboardAsAdmin does the steps that ScaiGrid confines to the caller's own tenant.
func (o *operator) onboardAsAdmin(ctx context.Context, grid *scaigrid.Client, tenantID, jobsID string) error {
	me, err := grid.GetMe(ctx)
	if err != nil {
		return err
	}
	if me.TenantID != tenantID {
		return fmt.Errorf("SCAI_TENANT_ADMIN_TOKEN is of the tenant %s, not of %s", me.TenantID, tenantID)
	}
	if err := o.ensureMapping(ctx, grid, tenantID); err != nil {
		return err
	}
	if err := o.ensureBudget(ctx, grid, tenantID); err != nil {
		return err
	}
	if err := o.ensureKey(ctx, grid, tenantID, jobsID); err != nil {
		return err
	}
	o.env.Say("  The tenant %s is ready.", tenantID)
	return nil
}

func (o *operator) ensureMapping(ctx context.Context, grid *scaigrid.Client, tenantID string) error {
	isOurs := func(mapping scaigrid.RoleMapping) bool { return mapping.ScaiKeyGroup == developers }
	mapping, err := find(grid.AllRoleMappings(ctx, nil), isOurs)
	if err != nil || mapping != nil {
		return err
	}
	o.env.Say("  Mapping the group %s to %s.", developers, scaigrid.RoleTenantUser)
	_, err = grid.CreateRoleMapping(ctx, scaigrid.CreateRoleMappingRequest{
		TenantID:     tenantID,
		ScaiKeyGroup: developers,
		ScaiGridRole: scaigrid.RoleTenantUser,
		AutoRevoke:   true,
	})
	return err
}

// ensureBudget looks first, since a second budget could not be deleted.
func (o *operator) ensureBudget(ctx context.Context, grid *scaigrid.Client, tenantID string) error {
	budget, err := find(grid.AllBudgets(ctx, nil), func(budget scaigrid.Budget) bool {
		return budget.Scope == scaigrid.BudgetScopeTenant && budget.Period == scaigrid.BudgetPeriodMonthly
	})
	if err != nil || budget != nil {
		return err
	}
	o.env.Say("  Creating a monthly budget.")
	_, err = grid.CreateBudget(ctx, scaigrid.CreateBudgetRequest{
		Scope:     scaigrid.BudgetScopeTenant,
		ScopeID:   tenantID,
		Period:    scaigrid.BudgetPeriodMonthly,
		CostLimit: "100.00",
	})
	return err
}

func (o *operator) ensureKey(ctx context.Context, grid *scaigrid.Client, tenantID, ownerID string) error {
	if _, err := o.service.GridKey(ctx, tenantID); !errors.Is(err, authchain.ErrNoTenantKey) {
		return err
	}
	o.env.Say("  Creating the tenant's key, and storing it in the vault.")
	key, err := grid.CreateAPIKey(ctx, scaigrid.CreateAPIKeyRequest{Name: "background jobs", AssignedUserID: &ownerID})
	if err != nil {
		return err
	}
	if err := o.service.StoreGridKey(ctx, tenantID, key.Key, ""); err != nil {
		return fmt.Errorf("the key %s may not be stored; revoke it if the next run makes another: %w", key.ID, err)
	}
	return nil
}
