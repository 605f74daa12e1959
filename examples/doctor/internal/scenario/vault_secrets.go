package scenario

import (
	"context"
	"crypto/rand"
	"net/http"

	"github.com/scai-go/scai/examples/doctor/internal/observe"
	"github.com/scai-go/scai/scaivault"
)

// ownPaths is the pattern of every secret of the run.
func (t *T) ownPaths() string { return t.Prefix + "/**" }

// newVaultSecret writes a secret under the prefix, and returns its path and its random value.
func (t *T) newVaultSecret(ctx context.Context, what string) (path, value string, err error) {
	path = t.Prefix + "/" + what
	value = rand.Text()
	data, err := scaivault.NewData(map[string]string{"value": value})
	if err != nil {
		return "", "", err
	}
	_, err = t.Vault.PutSecret(ctx, path, scaivault.PutSecretRequest{Data: data})
	t.track(resource{
		kind: "secret",
		name: path,
		id:   path,
		remove: func(ctx context.Context, path string) error {
			return t.Vault.DeleteSecret(ctx, path, &scaivault.DeleteSecretParams{Permanent: true})
		},
		read: func(ctx context.Context, path string) (identity, error) {
			return identity{}, errorOf(t.Vault.GetSecret(ctx, path, nil))
		},
		readName: "GetSecret",
	}, err)
	return path, value, err
}

func vaultSecrets(ctx context.Context, t *T) error {
	vault := t.Vault
	// The chain tells a tenant without a key from an outage by this code.
	t.checkRefusal("scaivault", refusal{
		operation: "GetSecret",
		of:        "a missing secret",
		status:    http.StatusNotFound,
		code:      scaivault.CodeSecretNotFound,
	}, errorOf(vault.GetSecret(observe.Ignore(ctx), t.Prefix+"/missing", nil)))

	path, value, err := t.newVaultSecret(ctx, "secret")
	if err != nil {
		return err
	}
	if secret, err := vault.GetSecret(ctx, path, nil); err == nil {
		read, _ := secret.Data.Field("value")
		t.checkKept("PutSecret", "data", read.Reveal() == value)
	}
	t.try(vault.GetSecrets(ctx, scaivault.GetSecretsRequest{Paths: []string{path}}))
	t.try(vault.ListSecrets(ctx, &scaivault.ListSecretsParams{Prefix: t.Prefix}))

	t.checkRefusal("scaivault", refusal{
		operation: "GetSecret",
		of:        "a missing version",
		status:    http.StatusNotFound,
		code:      scaivault.CodeVersionNotFound,
	}, errorOf(vault.GetSecret(observe.Ignore(ctx), path, &scaivault.GetSecretParams{Version: 99})))
	return nil
}

func vaultPolicies(ctx context.Context, t *T) error {
	vault := t.Vault
	name := t.name("policy")
	rules := []scaivault.Rule{{PathPattern: t.ownPaths(), Permissions: []scaivault.Permission{scaivault.PermissionList}}}
	policy, err := create(ctx, t, resource{
		kind: "policy",
		name: name,
		find: among(vault.AllPolicies),
		remove: func(ctx context.Context, id string) error {
			return vault.DeletePolicy(ctx, id, &scaivault.DeletePolicyParams{Force: true})
		},
		read:     reading(vault.GetPolicy),
		readName: "GetPolicy",
	}, vault.CreatePolicy, scaivault.CreatePolicyRequest{Name: name, Rules: rules})
	if err != nil {
		return err
	}
	t.try(vault.UpdatePolicy(ctx, policy.ID, scaivault.UpdatePolicyRequest{Name: name, Rules: rules}))
	t.try(vault.PatchPolicy(ctx, policy.ID, scaivault.PatchPolicyRequest{Description: new(edited)}))
	if read, err := vault.GetPolicy(ctx, policy.ID); err == nil {
		t.checkKept("PatchPolicy", "description", read.Description == edited)
	}
	t.try(vault.ListPolicies(ctx, nil))

	const unknownIdentity = "need the vault to bind a service account that does not exist"
	skippable := observe.SkipOnStatus(ctx, unknownIdentity, http.StatusNotFound)
	nobody := "sa:" + t.name("nobody")
	request := scaivault.CreateBindingRequest{IdentityType: scaivault.IdentityTypeServiceAccount, IdentityID: nobody}
	created, err := vault.CreateBinding(skippable, policy.ID, request)
	listed := amongParts(policy.ID, vault.ListBindings)
	binding := t.track(resource{kind: "binding", name: nobody, find: listed, isPart: true}, err)
	if err != nil {
		return err
	}
	t.try(vault.ListBindings(ctx, policy.ID))
	if err := t.prove(ctx, binding, created.ID); err != nil {
		return err
	}
	return vault.DeleteBinding(ctx, policy.ID, binding.id)
}

func vaultRotation(ctx context.Context, t *T) error {
	vault := t.Vault
	name := t.name("rotation")
	policy, err := create(ctx, t, resource{
		kind:     "rotation policy",
		name:     name,
		find:     among(vault.AllRotationPolicies),
		remove:   vault.DeleteRotationPolicy,
		read:     reading(vault.GetRotationPolicy),
		readName: "GetRotationPolicy",
	}, vault.CreateRotationPolicy, scaivault.CreateRotationPolicyRequest{Name: name, Interval: "90d"})
	if err != nil {
		return err
	}
	t.try(vault.UpdateRotationPolicy(ctx, policy.ID, scaivault.UpdateRotationPolicyRequest{Description: new(edited)}))
	if read, err := vault.GetRotationPolicy(ctx, policy.ID); err == nil {
		t.checkKept("UpdateRotationPolicy", "description", read.Description == edited)
	}
	t.try(vault.ListRotationPolicies(ctx, nil))
	t.try(vault.DisableRotationPolicy(ctx, policy.ID))
	t.try(vault.EnableRotationPolicy(ctx, policy.ID))

	path, _, err := t.newVaultSecret(ctx, "rotated")
	if err != nil {
		return err
	}
	if err := vault.AttachSecret(ctx, policy.ID, scaivault.AttachSecretRequest{SecretPath: path}); err != nil {
		return err
	}
	t.note(vault.RotateSecrets(ctx, policy.ID))
	return vault.DetachSecret(ctx, policy.ID, path)
}
