package authchain

import (
	"context"
	"fmt"
	"slices"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/settings"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
	"github.com/scai-go/scai/scaivault"
)

// newCallerClients makes the clients whose credential comes from a call's context.
func (c *Chain) newCallerClients() error {
	var err error
	c.grid, err = newClient(scaigrid.New, c.config.GridURL, gridURL, c.options(withAuth(gridAuth{c})))
	if err != nil {
		return err
	}
	c.flow, err = newClient(scaiflow.New, c.config.FlowURL, flowURL, c.options(withAuth(contextUser{})))
	return err
}

func withAuth(auth settings.Auth) scai.Option {
	return func(s *settings.Settings) error {
		s.Auth = auth
		return nil
	}
}

// newServiceClients makes the clients that carry the service's own credential.
func (c *Chain) newServiceClients() error {
	key, err := newClient(scaikey.New, c.config.KeyURL, keyURL, c.options())
	if err != nil {
		return err
	}
	own, err := c.applicationCredential(key, nil)
	if err != nil {
		return err
	}
	forVault, err := c.vaultCredential(key, own)
	if err != nil {
		return err
	}
	options := c.options(scai.WithCredential(forVault))
	if c.config.VaultTenantID != "" {
		options = append(options, scaivault.WithTenant(c.config.VaultTenantID))
	}
	vault, err := newClient(scaivault.New, c.config.VaultURL, vaultURL, options)
	if err != nil {
		return err
	}
	c.service = Service{
		chain: c,
		key:   key.With(scai.WithCredential(own)),
		vault: vault,
		own:   own,
		reads: newReadQueue(vault, &c.settings),
	}
	return nil
}

// applicationCredential is the service's token with some scopes, or with nil all of them.
func (c *Chain) applicationCredential(key *scaikey.Client, scopes []string) (scai.Credential, error) {
	if !c.config.hasApplication() {
		return missingCredential(clientID + " and " + clientSecret), nil
	}
	oauth, err := scaikey.NewOAuth(key, scaikey.OAuthConfig{
		ClientID:     c.config.ClientID,
		ClientSecret: c.config.ClientSecret,
		TenantSlug:   c.config.ClientTenantSlug,
		Scopes:       scopes,
	})
	if err != nil {
		return nil, err
	}
	return oauth.ServiceCredential(), nil
}

func (c *Chain) vaultCredential(key *scaikey.Client, own scai.Credential) (scai.Credential, error) {
	switch {
	case !c.config.VaultToken.IsZero():
		return scai.StaticToken(c.config.VaultToken.Reveal()), nil
	case !c.config.hasApplication():
		return missingCredential(vaultToken + ", or " + clientID + " and " + clientSecret), nil
	case len(c.config.VaultScopes) > 0:
		return c.applicationCredential(key, c.config.VaultScopes)
	}
	return own, nil
}

// options returns the config's options, followed by a client's own.
func (c *Chain) options(own ...scai.Option) []scai.Option {
	return slices.Concat(c.config.Options, own)
}

// newClient returns a service's client, or if it has no address one that says so on each call.
func newClient[C interface{ With(...scai.Option) C }](
	build func(string, ...scai.Option) (C, error),
	baseURL, setting string,
	options []scai.Option,
) (C, error) {
	unset := baseURL == ""
	if unset {
		baseURL = "https://unset.invalid"
	}
	client, err := build(baseURL, options...)
	if err != nil {
		return client, fmt.Errorf("%s: %w", setting, err)
	}
	if unset {
		client = client.With(func(*settings.Settings) error { return noAddress(setting) })
	}
	return client, nil
}

func noAddress(setting string) error {
	return fmt.Errorf("authchain: the service has no address; set %s", setting)
}

// missingCredential fails with the names of the settings that it lacks.
type missingCredential string

func (m missingCredential) Token(context.Context) (scai.Secret, error) {
	return scai.Secret{}, fmt.Errorf("authchain: the service has no credential of its own; set %s", string(m))
}
