// Package authchain picks the credential of each call to ScaiGrid from the call's
// context, as ScaiFlow's backend does, and hands out clients wired to that choice.
//
//	SCAIFLOW_DEPLOY_AUTH   with a user token   without one
//	unset                  that JWT            the tenant's key
//	user_jwt               that JWT            an error
//	api_key                the tenant's key    the tenant's key
//
// A tenant's key comes from ScaiVault. A user token that is empty, expired or
// refused never falls back to a key, which would raise the caller's rights.
package authchain

import (
	"context"
	"fmt"
	"net/url"

	"github.com/hashicorp/golang-lru/v2/simplelru"

	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/internal/settings"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
)

// Chain chooses credentials. It is safe for concurrent use; make one and share it,
// since it caches keys and tokens.
type Chain struct {
	config   Config
	settings settings.Settings // What Config.Options set.
	gridBase *url.URL          // Nil if ScaiGrid has no address.
	origins  []string          // Where a tenant's key may go.

	grid     *scaigrid.Client
	flow     *scaiflow.Client
	service  Service
	keys     *keyCache
	verifier *scaikey.Verifier // Nil if its settings are missing.
}

// New returns a chain. It sends nothing. A service whose settings are missing is
// no error until it is called.
func New(config Config) (*Chain, error) {
	c := &Chain{config: config.withDefaults(), settings: settings.Default()}
	if err := c.init(); err != nil {
		return nil, fmt.Errorf("authchain: %w", err)
	}
	return c, nil
}

func (c *Chain) init() error {
	if err := settings.Apply(&c.settings, c.config.Options); err != nil {
		return err
	}
	if err := c.config.check(); err != nil {
		return err
	}
	if err := c.parseGridURLs(); err != nil {
		return err
	}
	if err := c.newCallerClients(); err != nil {
		return err
	}
	if err := c.newServiceClients(); err != nil {
		return err
	}
	slots, err := simplelru.NewLRU[string, *keySlot](c.config.CacheSize, nil)
	if err != nil {
		return err
	}
	c.keys = &keyCache{
		ttl:      c.config.CacheTTL,
		maxStale: c.config.MaxStale,
		now:      c.settings.Now,
		queue:    c.service.reads,
		load:     c.load,
		onStale:  c.warnOfStaleKey,
		slots:    slots,
	}
	if c.config.canVerify() {
		c.verifier, err = c.newVerifier()
	}
	return err
}

func (c *Chain) warnOfStaleKey(ctx context.Context, err error) {
	if logger := c.settings.Logger; logger != nil {
		logger.WarnContext(ctx, "authchain: the vault did not answer, so a stale key stays in use", "error", err.Error())
	}
}

func (c *Chain) parseGridURLs() error {
	if c.config.GridURL != "" {
		base, err := rest.ParseBase(c.config.GridURL)
		if err != nil {
			return fmt.Errorf("%s: %w", gridURL, err)
		}
		c.gridBase = base
		c.origins = append(c.origins, rest.Origin(base))
	}
	for i, address := range c.config.AllowedGridURLs {
		base, err := rest.ParseBase(address)
		if err != nil {
			return fmt.Errorf("Config.AllowedGridURLs[%d]: %w", i, err)
		}
		c.origins = append(c.origins, rest.Origin(base))
	}
	return nil
}

// Grid returns the ScaiGrid client. Each call is made with the credential that the
// chain chooses for the call's context.
func (c *Chain) Grid() *scaigrid.Client { return c.grid }

// Flow returns the ScaiFlow client. Each call is made with the user token in its
// context, whatever the pin, since ScaiFlow takes no API key.
func (c *Chain) Flow() *scaiflow.Client { return c.flow }

// AsService gives what runs on the service's own credential, which reaches across
// tenants. Check a user's rights yourself before using it on their behalf.
func (c *Chain) AsService() *Service { return &c.service }

// Forget drops a tenant's cached key, so that the next call reads the vault.
func (c *Chain) Forget(tenantID string) { c.keys.forget(tenantID) }
