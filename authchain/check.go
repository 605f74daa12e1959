package authchain

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/outage"
	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
	"github.com/scai-go/scai/scaivault"
)

// probeTenant has no key, so reading it shows whether keys can be read and reveals none.
const probeTenant = "authchain-check"

// Check tests the connection to each configured service. Use it at start-up and in readiness probes. The
// error has one line for each failure, which names the setting to check.
//
// Check fetches ScaiKey's key set, gets the application's token, asks the vault for a key, and calls
// ScaiGrid and ScaiFlow. It changes nothing. If the vault's policy covers only some tenants, name one of
// them with [WithTenant]. Check does not test tenants' keys against ScaiGrid.
func (c *Chain) Check(ctx context.Context) error {
	checks := []struct {
		address string
		run     func(context.Context) error
	}{
		{c.config.KeyURL, c.checkKey},
		{c.config.VaultURL, c.checkVault},
		{c.config.GridURL, c.checkGrid},
		{c.config.FlowURL, c.checkFlow},
	}
	failures := make([]error, len(checks))
	configured := false
	var running sync.WaitGroup
	for i, check := range checks {
		if check.address == "" {
			continue
		}
		configured = true
		running.Go(func() {
			defer func() {
				if panicked := recover(); panicked != nil {
					failures[i] = fmt.Errorf("authchain: a callback panicked: %v", panicked)
				}
			}()
			failures[i] = check.run(ctx)
		})
	}
	running.Wait()
	if !configured {
		return fmt.Errorf("authchain: no service is configured; set %s", gridURL)
	}
	return errors.Join(failures...)
}

func settingError(setting string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("authchain: check %s: %w", setting, err)
}

func (c *Chain) checkKey(ctx context.Context) error {
	if err := c.checkKeySet(ctx); err != nil {
		return err
	}
	if !c.config.hasApplication() {
		return nil
	}
	_, err := c.service.own.Token(ctx)
	// An application that only signs users in may not use this grant. If the vault needs it, that check fails.
	if e, ok := errors.AsType[*scai.Error](err); ok && e.Code == "unauthorized_client" {
		return nil
	}
	return settingError(applicationSetting(err), err)
}

func (c *Chain) checkKeySet(ctx context.Context) error {
	address := strings.TrimSpace(c.config.Verifier.KeySetURL)
	if address == "" {
		_, err := c.service.key.GetPlatformKeySet(ctx)
		return settingError(keyURL, err)
	}
	setting := keySetURL
	if strings.HasPrefix(address, "/") {
		address = strings.TrimRight(c.config.KeyURL, "/") + address
		setting += " and " + keyURL
	}
	return settingError(setting, c.fetchKeySet(ctx, address))
}

func (c *Chain) fetchKeySet(ctx context.Context, address string) error {
	u, err := url.Parse(address)
	if err != nil {
		return err
	}
	key, err := rest.New(&rest.Service{Name: "scaikey"}, c.config.KeyURL, c.config.Options)
	if err != nil {
		return err
	}
	host := key.At(&url.URL{Scheme: u.Scheme, Host: u.Host})
	var set scaikey.KeySet
	if err := host.Do(ctx, http.MethodGet, u.RequestURI(), nil, &set); err != nil {
		return err
	}
	if len(set.Keys) == 0 {
		return errors.New("the reply has no keys")
	}
	return nil
}

// applicationSetting returns the setting to check when the application gets no token.
func applicationSetting(err error) string {
	e, ok := errors.AsType[*scai.Error](err)
	switch {
	case !ok, outage.KindOf(err) == outage.Transient:
		return keyURL
	case e.Code == "invalid_scope":
		return vaultScopes
	case e.Status == http.StatusNotFound:
		return clientTenantSlug + " and " + keyURL
	}
	return clientID + ", " + clientSecret + " and " + clientTenantSlug
}

func (c *Chain) checkVault(ctx context.Context) error {
	tenantID, err := Tenant(ctx)
	if err != nil {
		return err
	}
	// A probe has no use for a turn in the queue, and a 429 shows that the credential is good.
	_, err = c.service.reads.vault.GetSecret(ctx, keyPath(cmp.Or(tenantID, probeTenant)), nil)
	if isSecretNotFound(err) || rateLimitOf(err) != nil {
		return nil //nolint:nilerr // Both responses show that the address and the credential are right.
	}
	if err != nil {
		return settingError(c.vaultSetting(err), err)
	}
	return nil
}

// vaultSetting returns the setting to check when a read of the vault fails.
func (c *Chain) vaultSetting(err error) string {
	usesApplication := c.config.VaultToken.IsZero()
	credential := vaultToken
	if usesApplication && c.config.hasApplication() {
		credential = clientID
	}
	e, ok := errors.AsType[*scai.Error](err)
	switch {
	case usesApplication && !c.config.hasApplication():
		return vaultToken
	case !ok && usesApplication:
		return vaultURL + " and " + keyURL
	case !ok:
		return vaultURL
	case e.Service != vaultService:
		return applicationSetting(err)
	case e.Code == scaivault.CodeInsufficientScope && len(c.config.VaultScopes) > 0:
		return vaultScopes
	case e.Code == scaivault.CodeTenantNotFound, e.Code == scaivault.CodeTenantAccessDenied:
		return vaultTenantID
	case e.Status == http.StatusBadRequest:
		return vaultTenantID + " and " + vaultURL
	case e.Status == http.StatusForbidden && c.config.VaultTenantID != "":
		return credential + " and " + vaultTenantID
	case e.Status == http.StatusUnauthorized, e.Status == http.StatusForbidden:
		return credential
	}
	return vaultURL
}

// checkGrid calls a route that only ScaiGrid has. Other services have its health route too.
func (c *Chain) checkGrid(ctx context.Context) error {
	usesDevKey := !c.config.GridAPIKey.IsZero() && (c.config.VaultURL == "" || c.config.FallBackToGridAPIKey)
	if usesDevKey {
		_, err := c.grid.With(scai.WithCredential(scai.StaticToken(c.config.GridAPIKey.Reveal()))).GetMe(ctx)
		if errors.Is(err, scai.ErrUnauthorized) || errors.Is(err, scai.ErrForbidden) {
			return settingError(gridAPIKey, err)
		}
		return settingError(gridURL, err)
	}
	err := c.grid.With(withAuth(nil)).Do(ctx, http.MethodGet, "/v1/me", nil, new(scaigrid.Me))
	if err == nil {
		err = errors.New("the server asked for no credential, so it is not ScaiGrid")
	}
	if e, ok := errors.AsType[*scai.Error](err); ok && e.Status == http.StatusUnauthorized && e.Code != "" {
		return nil
	}
	return settingError(gridURL, err)
}

func (c *Chain) checkFlow(ctx context.Context) error {
	_, err := c.flow.GetAuthConfig(ctx)
	return settingError(flowURL, err)
}
