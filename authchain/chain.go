// Package authchain chooses the credential for each call to ScaiGrid from the call's context, in the same
// way as ScaiFlow's backend, and provides clients that use that choice.
//
// A call runs either as a user, with the user's JWT, or as a tenant, with the API key that the tenant has
// stored in ScaiVault. An operator can force one of the two by setting SCAIFLOW_DEPLOY_AUTH, which is
// called the pin:
//
//	SCAIFLOW_DEPLOY_AUTH   with a user token   without one
//	unset                  that JWT            the tenant's key
//	user_jwt               that JWT            an error
//	api_key                the tenant's key    the tenant's key
//
// If a user's token is empty, expired or rejected, the call fails. It never falls back to a key, because
// the key may have more rights than the user.
//
// Create one [Chain] with [FromEnv] or [New]. In an HTTP service, [Chain.Middleware] puts the caller into
// each request's context. In a background job, use [WithTenant].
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

// Chain chooses the credential for each call. It is safe for concurrent use. Create one and share it,
// because it caches keys and tokens.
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

// New returns a chain. It sends no request; use [Chain.Check] to test the settings. Missing settings of a
// service cause an error only when that service is called.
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

// Flow returns the ScaiFlow client. Each call uses the user token in its context, regardless of
// Config.DeployAuth, because ScaiFlow does not accept API keys.
func (c *Chain) Flow() *scaiflow.Client { return c.flow }

// AsService returns the clients and methods that use your service's own credential, which has access
// across tenants. Check a user's rights yourself before you use them on that user's behalf.
func (c *Chain) AsService() *Service { return &c.service }

// Forget drops a tenant's cached key, so that the next call reads the vault.
func (c *Chain) Forget(tenantID string) { c.keys.forget(tenantID) }
