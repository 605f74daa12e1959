// Onboarding sets up a tenant in the services. With -offboard, it removes the tenant's access.
// Each step first checks what exists, so a second run changes nothing and a failed run can be
// repeated. On the fakes, it runs each part twice. See docs/guides/onboarding.md.
//
//	go run ./examples/onboarding -write -partner ID -slug SLUG -admin EMAIL
//	go run ./examples/onboarding -write -offboard -slug SLUG
//
// On a real deployment, set the addresses of ScaiKey, ScaiGrid, ScaiFlow and ScaiVault, a
// credential for the vault, and a super admin's SCAIKEY_ACCESS_TOKEN. The second half of
// onboarding also needs the new admin's token in SCAI_TENANT_ADMIN_TOKEN. The program changes
// nothing there without -write.
package main

import (
	"cmp"
	"context"
	"errors"
	"iter"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
)

func main() { demo.Main(run) }

// customer describes the tenant.
type customer struct{ partnerID, slug, adminEmail string }

// operator holds the clients of a super admin, and the service's own access to the vault.
type operator struct {
	customer
	env     *demo.Env
	key     *scaikey.Client
	grid    *scaigrid.Client
	flow    *scaiflow.Client
	service *authchain.Service
}

func run(ctx context.Context, env *demo.Env) error {
	env.Needs("a super admin's token in SCAIKEY_ACCESS_TOKEN, the new admin's in SCAI_TENANT_ADMIN_TOKEN, " +
		"and a vault credential that may read, write and delete under tenants/")
	var c customer
	env.Flags.StringVar(&c.partnerID, "partner", "", "the `id` of the partner that owns the tenant")
	env.Flags.StringVar(&c.slug, "slug", "", "the tenant's `slug`")
	env.Flags.StringVar(&c.adminEmail, "admin", "", "the `email` of the tenant's first admin, who gets an invitation")
	offboard := env.Flags.Bool("offboard", false, "revoke the tenant's key, and suspend the tenant")
	write := env.Flags.Bool("write", false, "change a real deployment")
	if err := env.Parse(); err != nil {
		return err
	}
	if env.Fake != nil {
		return showOnFakes(ctx, env, c)
	}
	if !*write {
		env.Say("Nothing was written. This example creates or suspends a tenant; add -write to allow that.")
		return nil
	}
	if c.slug == "" || !*offboard && (c.partnerID == "" || c.adminEmail == "") {
		return errors.New("pass -slug, and either -offboard or both -partner and -admin")
	}
	err := env.Require(
		"SCAIKEY_BASE_URL", "SCAIGRID_BASE_URL", "SCAIFLOW_BASE_URL", "SCAIVAULT_URL", "SCAIKEY_ACCESS_TOKEN")
	if err != nil {
		return err
	}
	o, err := newOperator(env, c, env.Get("SCAIKEY_ACCESS_TOKEN"))
	if err != nil {
		return err
	}
	if *offboard {
		return o.offboard(ctx)
	}
	return o.onboard(ctx, func(string) string { return env.Get("SCAI_TENANT_ADMIN_TOKEN") })
}

func showOnFakes(ctx context.Context, env *demo.Env, c customer) error {
	c.partnerID = cmp.Or(c.partnerID, "prt_acme")
	c.slug = cmp.Or(c.slug, "initech")
	c.adminEmail = cmp.Or(c.adminEmail, "peter@initech.example")
	o, err := newOperator(env, c, env.Fake.Token("usr_root"))
	if err != nil {
		return err
	}
	for _, heading := range []string{"Onboarding:", "Onboarding again:"} {
		env.Say("%s", heading)
		if err := o.onboard(ctx, env.Fake.Token); err != nil {
			return err
		}
	}
	for _, heading := range []string{"Offboarding:", "Offboarding again:"} {
		env.Say("%s", heading)
		if err := o.offboard(ctx); err != nil {
			return err
		}
	}
	return nil
}

func newOperator(env *demo.Env, c customer, token string) (*operator, error) {
	chain, err := env.Chain()
	if err != nil {
		return nil, err
	}
	asOperator := scai.WithCredential(scai.StaticToken(token))
	return &operator{
		customer: c,
		env:      env,
		key:      chain.AsService().Key().With(asOperator),
		grid:     chain.Grid().With(asOperator),
		flow:     chain.Flow().With(asOperator),
		service:  chain.AsService(),
	}, nil
}

// find returns the first item that matches, or nil.
func find[T any](items iter.Seq2[T, error], matches func(T) bool) (*T, error) {
	for item, err := range items {
		if err != nil {
			return nil, err
		}
		if matches(item) {
			return &item, nil
		}
	}
	return nil, nil
}
