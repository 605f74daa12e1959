package authchain

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"slices"

	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/internal/settings"
)

var (
	// ErrNoCredentials matches the error of a call for which no source had a credential. The message lists
	// each source that was tried, and the fix.
	ErrNoCredentials = errors.New("authchain: no credentials")
	// ErrNoTenantKey matches the error of a call for a tenant that has no key in the vault. A job for
	// every tenant can skip such a tenant. The error also matches [ErrNoCredentials]; any other
	// ErrNoCredentials means that the job is misconfigured.
	ErrNoTenantKey = fmt.Errorf("%w: the tenant has stored no ScaiGrid key", ErrNoCredentials)
)

// Source is where a credential comes from.
type Source string

// The sources, in the order in which they are tried.
const (
	SourceUserJWT   Source = "user_jwt"
	SourceTenantKey Source = "tenant_key"
	SourceDevKey    Source = "dev_key"
)

// Choice describes which credential the chain uses for a context. It contains no secret.
type Choice struct {
	// Source is the credential that a call would use.
	Source Source
	// Reason explains the choice in one sentence.
	Reason string
	// TenantID is the context's tenant, if it has one.
	TenantID string
	// GridURL is the base URL that the call would be sent to.
	GridURL string
}

// Explain returns the credential source that a call to ScaiGrid would use with ctx, or the error that the
// call would get. It may read the vault, but it never calls ScaiGrid.
func (c *Chain) Explain(ctx context.Context) (Choice, error) {
	if c.config.GridURL == "" {
		return Choice{}, noAddress(gridURL)
	}
	choice, grant, err := c.choose(ctx)
	if err != nil {
		return Choice{}, err
	}
	choice.GridURL = c.config.GridURL
	if grant.Base != nil {
		choice.GridURL = grant.Base.String()
	}
	if choice.Source != SourceUserJWT {
		choice.Reason = c.whyNoUser() + ", and " + choice.Reason
	}
	return choice, nil
}

func (c *Chain) choose(ctx context.Context) (Choice, settings.Grant, error) {
	tenantID, err := Tenant(ctx)
	if err != nil {
		return Choice{}, settings.Grant{}, err
	}
	switch {
	case c.actsAsUser(ctx):
		token, err := userOf(ctx).Token(ctx)
		choice := Choice{Source: SourceUserJWT, Reason: "the context has a user token", TenantID: tenantID}
		return choice, settings.Grant{Token: token.Reveal()}, err
	case c.config.DeployAuth == pinUser:
		return Choice{TenantID: tenantID}, settings.Grant{}, errUserPinned
	}
	return c.chooseKey(ctx, tenantID)
}

func (c *Chain) actsAsUser(ctx context.Context) bool {
	return userOf(ctx) != nil && c.config.DeployAuth != pinKey
}

var errUserPinned = fmt.Errorf("%w: SCAIFLOW_DEPLOY_AUTH=user_jwt, and the context has no user token; "+
	"fix: call authchain.WithUserToken, or unset the pin", ErrNoCredentials)

const storeKeyFix = "have a tenant admin store a key with ScaiFlow's SetGridCredentials " +
	"(POST /v1/tenants/me/scaigrid_credentials), or call AsService().StoreGridKey"

// missingKey explains why a tenant's key is not available.
type missingKey struct {
	kind        error
	reason, fix string
	allowsDev   bool // Whether the development key may stand in.
}

func (c *Chain) chooseKey(ctx context.Context, tenantID string) (Choice, settings.Grant, error) {
	if c.config.VaultURL == "" {
		return c.chooseDevKey(tenantID, missingKey{
			kind:      ErrNoCredentials,
			reason:    "no vault is configured",
			fix:       "set SCAIVAULT_URL, or SCAIGRID_API_KEY for development",
			allowsDev: true,
		})
	}
	if tenantID == "" {
		return c.chooseDevKey(tenantID, missingKey{
			kind:   ErrNoCredentials,
			reason: "the context names no tenant",
			fix:    "call authchain.WithTenant",
		})
	}
	grant, err := c.keys.get(ctx, tenantID)
	if errors.Is(err, ErrNoTenantKey) {
		return c.chooseDevKey(tenantID, missingKey{
			kind:      ErrNoTenantKey,
			reason:    "the vault has nothing at " + keyPath(tenantID),
			fix:       storeKeyFix,
			allowsDev: c.config.FallBackToGridAPIKey,
		})
	}
	return Choice{Source: SourceTenantKey, Reason: "the vault holds the tenant's key", TenantID: tenantID}, grant, err
}

// chooseDevKey is the last source. Its error lists all three.
func (c *Chain) chooseDevKey(tenantID string, missing missingKey) (Choice, settings.Grant, error) {
	var whyNoDevKey string
	switch {
	case c.config.GridAPIKey.IsZero():
		whyNoDevKey = "it is not set"
	case !missing.allowsDev:
		whyNoDevKey = "with a vault it stands in only for a missing key, and only if Config.FallBackToGridAPIKey is set"
	default:
		choice := Choice{Source: SourceDevKey, Reason: missing.reason, TenantID: tenantID}
		return choice, settings.Grant{Token: c.config.GridAPIKey.Reveal()}, nil
	}
	err := fmt.Errorf("%w: user JWT: %s; tenant key: %s; SCAIGRID_API_KEY: %s; fix: %s",
		missing.kind, c.whyNoUser(), missing.reason, whyNoDevKey, missing.fix)
	return Choice{TenantID: tenantID}, settings.Grant{}, err
}

func (c *Chain) whyNoUser() string {
	if c.config.DeployAuth == pinKey {
		return "SCAIFLOW_DEPLOY_AUTH=api_key rules out a user's token"
	}
	return "the context has no user token"
}

// load reads a tenant's key, and checks the address that goes with it.
func (c *Chain) load(ctx context.Context, tenantID string, recheck bool) (settings.Grant, error) {
	stored, err := c.service.gridKey(ctx, tenantID, recheck)
	if err != nil {
		return settings.Grant{}, err
	}
	if stored.BaseURL == "" {
		return settings.Grant{Token: stored.Key.Reveal()}, nil
	}
	base, err := rest.ParseBase(stored.BaseURL)
	if err != nil {
		return settings.Grant{}, fmt.Errorf("authchain: %s: %w", urlPath(tenantID), err)
	}
	if !c.isAllowed(base) {
		return settings.Grant{}, fmt.Errorf("authchain: %s names %s, which is not the configured ScaiGrid; "+
			"add it to Config.AllowedGridURLs, or store the key without an address",
			urlPath(tenantID), rest.Origin(base))
	}
	return settings.Grant{Token: stored.Key.Reveal(), Base: base}, nil
}

// isAllowed reports whether a tenant's key may go to an address.
func (c *Chain) isAllowed(address *url.URL) bool {
	return slices.Contains(c.origins, rest.Origin(address))
}

// gridAuth puts the chain's choice on the request path.
type gridAuth struct{ chain *Chain }

func (a gridAuth) Grant(ctx context.Context) (settings.Grant, error) {
	choice, grant, err := a.chain.choose(ctx)
	grant.TenantID = choice.TenantID
	if err == nil {
		grant.Source = string(choice.Source)
	}
	return grant, err
}

// Regrant renews a user's token, or reads a tenant's key again. It never moves from the one to the other.
func (a gridAuth) Regrant(ctx context.Context, rejected settings.Grant) (settings.Grant, error) {
	if a.chain.actsAsUser(ctx) {
		return contextUser{}.Regrant(ctx, rejected)
	}
	tenantID, err := Tenant(ctx)
	if err != nil {
		return rejected, err
	}
	if err := a.chain.keys.reread(ctx, tenantID, rejected); err != nil {
		return rejected, err
	}
	grant, err := a.Grant(ctx)
	if err != nil || sameGrant(grant, rejected) {
		return rejected, err
	}
	return grant, nil
}

// EndSession passes a logout on to the user's session, if the call was made with it.
func (a gridAuth) EndSession(ctx context.Context) error {
	if !a.chain.actsAsUser(ctx) {
		return nil
	}
	return contextUser{}.EndSession(ctx)
}
