// Rotate-key replaces a tenant's ScaiGrid key. It creates a key, stores it and checks that it
// works. It then waits for calls with the old key to finish, and revokes the old key. If any
// step fails, the key that is in the vault still works.
//
// On a real deployment, set SCAIGRID_BASE_URL, SCAIVAULT_URL, SCAI_TENANT_ID and a credential
// for the vault. The program changes nothing there without -write.
package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/scaigrid"
)

// defaultGrace covers the five minutes for which other processes may start calls with
// their cached key, and the ten that a call to a model may then take.
const defaultGrace = 15 * time.Minute

func main() { demo.Main(run) }

// rotation replaces one tenant's key.
type rotation struct {
	env    *demo.Env
	tenant string
	chain  *authchain.Chain
	direct *scaigrid.Client // For trying a key past the chain.
	old    authchain.GridKey
	oldID  string
}

func run(ctx context.Context, env *demo.Env) error {
	env.Needs("a vault credential that may write under tenants/, and a stored key whose owner has api_keys:manage")
	write := env.Flags.Bool("write", false, "rotate the key of a real deployment")
	named := env.Flags.String("old", "", "the id of the stored key, if its owner has several")
	grace := env.Flags.Duration("grace", defaultGrace, "how long the old key lives on; 0 for a key that has leaked")
	if err := env.Parse(); err != nil {
		return err
	}
	if err := env.Require("SCAIGRID_BASE_URL", "SCAIVAULT_URL", "SCAI_TENANT_ID"); err != nil {
		return err
	}
	// With no user in the context, each call is made with the key in the vault, so
	// the new key gets the same owner and rights.
	r := &rotation{env: env, tenant: env.Get("SCAI_TENANT_ID")}
	ctx = authchain.WithTenant(ctx, r.tenant)
	if err := r.prepare(ctx, *named); err != nil {
		return err
	}
	if env.Fake == nil && !*write {
		env.Say("With -write, this would replace %s, the key of %s.", r.oldID, r.tenant)
		return nil
	}

	name := "rotated " + time.Now().Format(time.DateOnly)
	created, err := r.chain.Grid().CreateAPIKey(ctx, scaigrid.CreateAPIKeyRequest{Name: name})
	if err != nil {
		return err
	}
	env.Say("Created %s to replace %s.", created.ID, r.oldID)
	if err := r.store(ctx, created.Key); err != nil {
		// A write that seems to fail may have happened, so a failure revokes neither key.
		return fmt.Errorf("neither %s nor %s was revoked: %w", r.oldID, created.ID, err)
	}
	if err := r.retire(ctx, *grace); err != nil {
		return fmt.Errorf("the new key is in use, but %s may still need revoking: %w", r.oldID, err)
	}
	env.Say("Revoked %s, and ScaiGrid now refuses it.", r.oldID)
	return nil
}

// prepare finds the key to replace. It changes nothing.
func (r *rotation) prepare(ctx context.Context, named string) (err error) {
	r.chain, err = r.env.Chain()
	if err != nil {
		return err
	}
	choice, err := r.chain.Explain(ctx)
	if err != nil {
		return err
	}
	r.direct, err = scaigrid.New(choice.GridURL)
	if err != nil {
		return err
	}
	r.old, err = r.chain.AsService().GridKey(ctx, r.tenant)
	if err != nil {
		return err
	}
	r.oldID, err = storedKeyID(ctx, r.chain.Grid(), named)
	return err
}

// store puts a key that works into the vault, and puts the old one back if it does not work from there.
func (r *rotation) store(ctx context.Context, key scai.Secret) error {
	if err := r.try(ctx, key); err != nil {
		return err
	}
	service := r.chain.AsService()
	if err := service.StoreGridKey(ctx, r.tenant, key, r.old.BaseURL); err != nil {
		return err
	}
	me, err := r.chain.Grid().GetMe(ctx)
	if err != nil {
		return errors.Join(err, service.StoreGridKey(context.WithoutCancel(ctx), r.tenant, r.old.Key, r.old.BaseURL))
	}
	r.env.Say("Stored it for %s. Read back from the vault, it works: ScaiGrid sees %s.", r.tenant, me.ID)
	return nil
}

// retire revokes the old key after a wait, since ScaiGrid ends the calls that are under way on it.
func (r *rotation) retire(ctx context.Context, grace time.Duration) error {
	r.env.Say("Waiting %s for calls on the old key to finish.", grace)
	if r.env.Fake != nil {
		r.env.Fake.Advance(grace)
		grace = 0
	}
	select {
	case <-time.After(grace):
	case <-ctx.Done():
		return ctx.Err()
	}
	if err := r.chain.Grid().RevokeAPIKey(ctx, r.oldID); err != nil {
		return err
	}
	if err := r.try(ctx, r.old.Key); !errors.Is(err, scai.ErrUnauthorized) {
		return errors.Join(errors.New("ScaiGrid has not refused the key that was stored"), err)
	}
	return nil
}

func (r *rotation) try(ctx context.Context, key scai.Secret) error {
	_, err := r.direct.With(scai.WithCredential(scai.StaticToken(key.Reveal()))).GetMe(ctx)
	return err
}

// storedKeyID finds the key to revoke. ScaiGrid does not say which key a call was
// made with, so that is known only if its owner has no other.
func storedKeyID(ctx context.Context, grid *scaigrid.Client, named string) (string, error) {
	var ids []string
	for key, err := range grid.AllAPIKeys(ctx, nil) {
		if err != nil {
			return "", err
		}
		ids = append(ids, key.ID)
	}
	switch {
	case slices.Contains(ids, named):
		return named, nil
	case len(ids) == 1 && named == "":
		return ids[0], nil
	}
	return "", fmt.Errorf("the owner's keys are %v; name the stored one with -old", ids)
}
