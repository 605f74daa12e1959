package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/scaikey"
)

// offboard takes a tenant's access away, and keeps its data.
func (o *operator) offboard(ctx context.Context) error {
	tenant, err := o.findTenant(ctx)
	if err != nil {
		return err
	}
	if tenant == nil {
		return fmt.Errorf("no tenant has the slug %s", o.slug)
	}
	if err := o.revokeKeys(ctx, tenant.ID); err != nil {
		return err
	}
	if err := o.service.DeleteGridKey(ctx, tenant.ID); err != nil {
		return err
	}
	if tenant.Status != scaikey.StatusSuspended {
		o.env.Say("  Suspending the tenant.")
		suspend := scaikey.UpdateTenantRequest{Status: new(scaikey.StatusSuspended)}
		if _, err := o.key.UpdateTenant(ctx, tenant.ID, suspend); err != nil {
			return err
		}
	}
	o.env.Say("  The tenant %s is suspended, and has no stored key.", tenant.ID)
	return nil
}

// revokeKeys deletes the key's owner in ScaiGrid. That also revokes any key whose id was lost.
func (o *operator) revokeKeys(ctx context.Context, tenantID string) error {
	jobs, err := o.findUser(ctx, tenantID, o.jobsEmail())
	if err != nil {
		return err
	}
	if jobs == nil {
		o.env.Say("  There is no user %s, so no key was revoked. Revoke the tenant's key in ScaiGrid.", o.jobsEmail())
		return nil
	}
	err = o.grid.DeleteUser(ctx, jobs.ID)
	if errors.Is(err, scai.ErrNotFound) {
		return nil // An earlier run has deleted the user.
	}
	if err == nil {
		o.env.Say("  Revoked the keys of %s.", o.jobsEmail())
	}
	return err
}
