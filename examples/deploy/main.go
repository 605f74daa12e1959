// Deploy shows how the chain chooses a credential. A user deploys a flow with their own JWT.
// Then a scheduled job runs with its tenant's API key, before and after that key is rotated.
// Set SCAIFLOW_DEPLOY_AUTH to force one kind of credential.
//
// On a real deployment, set SCAIFLOW_BASE_URL, SCAIGRID_BASE_URL, SCAIKEY_ACCESS_TOKEN,
// SCAI_TENANT_ID, and either the vault's variables or SCAIGRID_API_KEY. There the program only
// reads unless you pass -write, and it never replaces a stored key.
package main

import (
	"context"
	"fmt"

	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/examples/internal/demo"
)

func main() { demo.Main(run) }

func run(ctx context.Context, env *demo.Env) error {
	env.Needs("the token of a user with scaicore:view and scaicore:manage in SCAIKEY_ACCESS_TOKEN; " +
		"to store a key, that of a tenant admin")
	write := env.Flags.Bool("write", false,
		"on a real deployment, create and deploy a flow, and store a key if the tenant has none")
	if err := env.Parse(); err != nil {
		return err
	}
	if err := env.Require(needed(env)...); err != nil {
		return err
	}
	chain, err := env.Chain()
	if err != nil {
		return err
	}
	s := story{env, chain}
	if env.Fake != nil {
		return s.onFakes(ctx)
	}
	return s.onDeployment(ctx, *write)
}

// needed lists the variables that a deployment must have, by where its keys come from.
func needed(env *demo.Env) []string {
	names := []string{"SCAIFLOW_BASE_URL", "SCAIGRID_BASE_URL", "SCAIKEY_ACCESS_TOKEN", "SCAI_TENANT_ID"}
	switch {
	case env.Get("SCAIGRID_API_KEY") != "" && env.Get("SCAIVAULT_URL") == "":
		return names
	case env.Get("SCAIVAULT_TOKEN") == "" && env.Get("SCAIKEY_CLIENT_ID") != "":
		return append(names, "SCAIVAULT_URL", "SCAIKEY_BASE_URL", "SCAIKEY_CLIENT_SECRET")
	}
	return append(names, "SCAIVAULT_URL", "SCAIVAULT_TOKEN")
}

func (s story) onFakes(ctx context.Context) error {
	const tenant = "tnt_globex" // It has no key yet.
	bob := s.env.Fake.Token("usr_bob")
	dave := s.env.Fake.Token("usr_dave")
	if err := s.deploy(ctx, bob); err != nil {
		return err
	}
	if err := s.job(ctx, tenant); err != nil {
		return err
	}
	first, err := s.storeKey(ctx, dave)
	if err != nil {
		return err
	}
	s.env.Say("The tenant's admin stores a ScaiGrid key through ScaiFlow.")
	if err := s.job(ctx, tenant); err != nil {
		return err
	}
	if _, err := s.storeKey(ctx, dave); err != nil {
		return err
	}
	if err := s.gridAs(dave).RevokeAPIKey(ctx, first); err != nil {
		return err
	}
	s.env.Say("The key is rotated: a new one is stored and the old one revoked. Nobody tells the job.")
	return s.job(ctx, tenant)
}

func (s story) onDeployment(ctx context.Context, write bool) error {
	token := s.env.Get("SCAIKEY_ACCESS_TOKEN")
	tenant := s.env.Get("SCAI_TENANT_ID")
	if _, err := authchain.Tenant(authchain.WithTenant(ctx, tenant)); err != nil {
		return fmt.Errorf("SCAI_TENANT_ID: %w", err)
	}
	step := s.look
	if write {
		step = s.deploy
	}
	if err := step(ctx, token); err != nil {
		return err
	}
	if err := s.job(ctx, tenant); err != nil {
		return err
	}
	if !write {
		s.env.Say("Nothing was written. Add -write to deploy a flow, and to store a key if the tenant has none.")
		return nil
	}

	// ScaiFlow stores a key for the user's own tenant, so both must lack one.
	user := authchain.WithUserToken(ctx, token)
	me, err := s.chain.Flow().GetMe(user)
	if err != nil {
		return err
	}
	stored, err := s.chain.Flow().GetGridCredentials(user)
	if err != nil {
		return err
	}
	if stored.Configured || me.TenantID != tenant {
		s.env.Say("No key is stored: the tenant has one already, or is not the user's.")
		return nil
	}
	if _, err := s.storeKey(ctx, token); err != nil {
		return err
	}
	s.env.Say("The user stores a ScaiGrid key for the tenant through ScaiFlow.")
	return s.job(ctx, tenant)
}
