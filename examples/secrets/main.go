// Secrets stores two versions of a database login in ScaiVault, reads them into a struct, and
// shows the audit log. On the fakes, it then advances the clock, so that the password rotates
// while a service is using it. On a real deployment, it only lists secrets unless you pass -write.
package main

import (
	"context"
	"crypto/rand"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/scaivault"
)

type login struct {
	User     string      `json:"user"`
	Password scai.Secret `json:"password"`
}

func main() { demo.Main(run) }

func run(ctx context.Context, env *demo.Env) error {
	env.Needs("a token in SCAIVAULT_TOKEN with the secrets and audit:read scopes, and a policy for scai-example/")
	write := env.Flags.Bool("write", false, "store and delete a secret under scai-example/")
	if err := env.Parse(); err != nil {
		return err
	}
	if err := env.Require("SCAIVAULT_URL", "SCAIVAULT_TOKEN"); err != nil {
		return err
	}
	token := scai.StaticToken(env.Get("SCAIVAULT_TOKEN"))
	vault, err := scaivault.New(env.Get("SCAIVAULT_URL"), scai.WithCredential(token))
	if err != nil {
		return err
	}
	if tenant := env.Get("SCAIVAULT_TENANT_ID"); tenant != "" {
		vault = vault.With(scaivault.WithTenant(tenant))
	}
	me, err := vault.GetMe(ctx)
	if err != nil {
		return err
	}
	env.Say("The vault sees %s in %s.", me.IdentityID, me.TenantID)
	page, err := vault.ListSecrets(ctx, &scaivault.ListSecretsParams{Limit: 5})
	if err != nil {
		return err
	}
	for _, secret := range page.Items {
		env.Say("It holds %s at version %d.", secret.Path, secret.Version)
	}
	if env.Fake == nil && !*write {
		env.Say("Pass -write to store, read and delete a secret.")
		return nil
	}

	path := "scai-example/" + strings.ToLower(rand.Text()[:8]) // No secret of yours is there.
	if err := storeVersions(ctx, env, vault, path); err != nil {
		return err
	}
	for entry, err := range vault.AllAuditEntries(ctx, &scaivault.ListAuditEntriesParams{PathPrefix: path}) {
		if err != nil {
			return err
		}
		env.Say("Audit: %s by %s, success %t.", entry.Action, entry.IdentityID, entry.Success)
	}
	if env.Fake == nil {
		return nil
	}
	return rotateUnderService(ctx, env, vault)
}

func storeVersions(ctx context.Context, env *demo.Env, vault *scaivault.Client, path string) error {
	for _, user := range []string{"billing_blue", "billing_green"} {
		data, err := scaivault.NewData(login{user, scai.NewSecret(rand.Text())})
		if err != nil {
			return err
		}
		// The expiry removes the secret if this program stops halfway.
		written, err := vault.PutSecret(ctx, path, scaivault.PutSecretRequest{
			Data:    data,
			Options: scaivault.PutSecretOptions{ExpiresIn: "1h"},
		})
		if err != nil {
			return err
		}
		env.Say("Stored version %d of %s.", written.Version, written.Path)
	}
	for _, params := range []*scaivault.GetSecretParams{nil, {Version: 1}} {
		secret, err := vault.GetSecret(ctx, path, params)
		if err != nil {
			return err
		}
		var db login
		if err := secret.Data.Decode(&db); err != nil {
			return err
		}
		env.Say("Version %d prints as %v and decodes to %+v.", secret.Version, secret.Data, db)
	}
	return vault.DeleteSecret(ctx, path, &scaivault.DeleteSecretParams{Permanent: true})
}
