package authchain

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/renew"
	"github.com/scai-go/scai/internal/settings"
	"github.com/scai-go/scai/internal/token"
	"github.com/scai-go/scai/scaikey"
)

// The settings as errors name them.
const (
	deployAuth    = "SCAIFLOW_DEPLOY_AUTH (Config.DeployAuth)"
	gridURL       = "SCAIGRID_BASE_URL (Config.GridURL)"
	flowURL       = "SCAIFLOW_BASE_URL (Config.FlowURL)"
	keyURL        = "SCAIKEY_BASE_URL (Config.KeyURL)"
	vaultURL      = "SCAIVAULT_URL (Config.VaultURL)"
	clientID      = "SCAIKEY_CLIENT_ID (Config.ClientID)"
	clientSecret  = "SCAIKEY_CLIENT_SECRET (Config.ClientSecret)"
	vaultToken    = "SCAIVAULT_TOKEN (Config.VaultToken)"
	vaultTenantID = "SCAIVAULT_TENANT_ID (Config.VaultTenantID)"
	vaultScopes   = "SCAIVAULT_SCOPES (Config.VaultScopes)"
	gridAPIKey    = "SCAIGRID_API_KEY (Config.GridAPIKey)"
	keySetURL     = "SCAIKEY_JWKS_URL (Config.Verifier.KeySetURL)"

	clientTenantSlug = "SCAIKEY_TENANT_SLUG (Config.ClientTenantSlug)"
)

const (
	pinUser = "user_jwt"
	pinKey  = "api_key"
)

// Config configures a chain. Only the fields of the services that you use are required.
type Config struct {
	// DeployAuth (SCAIFLOW_DEPLOY_AUTH) forces one kind of credential: user_jwt or api_key, in upper or
	// lower case. If it is empty, the context decides.
	DeployAuth string

	// GridURL is SCAIGRID_BASE_URL.
	GridURL string
	// FlowURL is SCAIFLOW_BASE_URL.
	FlowURL string
	// KeyURL is SCAIKEY_BASE_URL.
	KeyURL string
	// VaultURL is SCAIVAULT_URL. Without it, no vault is configured.
	VaultURL string

	// ClientID and ClientSecret are the service's application in ScaiKey:
	// SCAIKEY_CLIENT_ID and SCAIKEY_CLIENT_SECRET, with or without SCAIFLOW_ in front.
	ClientID     string
	ClientSecret scai.Secret
	// ClientTenantSlug (SCAIKEY_TENANT_SLUG) is the tenant of an application that is not GLOBAL.
	ClientTenantSlug string
	// Verifier says which tokens [Chain.Middleware] and [Chain.Verify] accept. Its
	// Audience defaults to ClientID. [ConfigFromEnv] lists its variables.
	Verifier scaikey.VerifierConfig

	// VaultToken (SCAIVAULT_TOKEN) is the credential for the vault. If it is empty, the application's own
	// token is used.
	VaultToken scai.Secret
	// VaultTenantID (SCAIVAULT_TENANT_ID) is the tenant whose vault holds the keys,
	// if that is not the vault credential's own.
	VaultTenantID string
	// VaultScopes (SCAIVAULT_SCOPES, separated by spaces or commas) limits the scopes of the application's
	// token for the vault. By default the token has all of the application's scopes. Reading keys needs
	// secrets:read, storing them also secrets:write, and deleting them secrets:delete. Setting both
	// VaultScopes and VaultToken is an error.
	VaultScopes []string

	// GridAPIKey (SCAIGRID_API_KEY) is a key for development. If no vault is configured, it is used in
	// place of every tenant's key.
	GridAPIKey scai.Secret
	// FallBackToGridAPIKey also uses GridAPIKey for a tenant that has no key in the vault. That tenant's
	// work then runs on, and is billed to, someone else's key.
	FallBackToGridAPIKey bool
	// AllowedGridURLs are the origins, besides GridURL's, that a tenant may store
	// as its own ScaiGrid address.
	AllowedGridURLs []string

	// CacheTTL is how long a tenant's key is kept. The default is five minutes.
	CacheTTL time.Duration
	// CacheSize is how many tenants' keys are kept. The default is 10,000.
	CacheSize int
	// MaxStale is how long after CacheTTL a key is still used during an outage of the vault. It does not
	// apply once the vault has reported the key missing or denied access to it, or ScaiGrid has rejected
	// it. The default is zero, so an outage stops work after CacheTTL.
	MaxStale time.Duration

	// Options apply to every client of the chain. A credential among them is ignored.
	Options []scai.Option
}

// FromEnv returns a chain that is configured by the environment variables named in [Config].
func FromEnv(options ...scai.Option) (*Chain, error) {
	config := ConfigFromEnv(os.Getenv)
	config.Options = options
	return New(config)
}

// ConfigFromEnv reads the variables through getenv, such as [os.Getenv]. Use it to set more fields before
// you call [New].
//
// The fields of Config name their variables. Those of Config.Verifier are SCAIKEY_AUDIENCE,
// SCAIKEY_ISSUER, SCAIKEY_EXTRA_ISSUERS, SCAIKEY_JWKS_URL (KeySetURL), SCAIKEY_SCOPE_CLAIM,
// SCAIKEY_TENANT_CLAIM, SCAIKEY_GROUPS_CLAIM and SCAIKEY_PERMISSIONS_CLAIM.
func ConfigFromEnv(getenv func(name string) string) Config {
	get := func(name string) string { return settings.TrimCredential(getenv(name)) }
	config := Config{
		DeployAuth:       get("SCAIFLOW_DEPLOY_AUTH"),
		GridURL:          get("SCAIGRID_BASE_URL"),
		FlowURL:          get("SCAIFLOW_BASE_URL"),
		KeyURL:           get("SCAIKEY_BASE_URL"),
		VaultURL:         get("SCAIVAULT_URL"),
		ClientID:         cmp.Or(get("SCAIKEY_CLIENT_ID"), get("SCAIFLOW_SCAIKEY_CLIENT_ID")),
		ClientSecret:     scai.NewSecret(cmp.Or(get("SCAIKEY_CLIENT_SECRET"), get("SCAIFLOW_SCAIKEY_CLIENT_SECRET"))),
		ClientTenantSlug: get("SCAIKEY_TENANT_SLUG"),
		VaultToken:       scai.NewSecret(get("SCAIVAULT_TOKEN")),
		VaultTenantID:    get("SCAIVAULT_TENANT_ID"),
		GridAPIKey:       scai.NewSecret(get("SCAIGRID_API_KEY")),
		Verifier: scaikey.VerifierConfig{
			Audience:         get("SCAIKEY_AUDIENCE"),
			Issuer:           get("SCAIKEY_ISSUER"),
			ExtraIssuers:     get("SCAIKEY_EXTRA_ISSUERS"),
			KeySetURL:        get("SCAIKEY_JWKS_URL"),
			ScopeClaim:       get("SCAIKEY_SCOPE_CLAIM"),
			TenantClaim:      get("SCAIKEY_TENANT_CLAIM"),
			GroupsClaim:      get("SCAIKEY_GROUPS_CLAIM"),
			PermissionsClaim: get("SCAIKEY_PERMISSIONS_CLAIM"),
		},
	}
	if scopes := get("SCAIVAULT_SCOPES"); scopes != "" {
		config.VaultScopes = token.SplitList(scopes)
	}
	return config
}

// LogValue keeps the secrets out of slog output.
func (c Config) LogValue() slog.Value { return slog.StringValue(fmt.Sprintf("%+v", c)) }

// withDefaults returns the config with its credentials trimmed and its gaps filled.
func (c Config) withDefaults() Config {
	c.DeployAuth = strings.ToLower(strings.TrimSpace(c.DeployAuth))
	c.ClientID = settings.TrimCredential(c.ClientID)
	c.ClientSecret = renew.Trim(c.ClientSecret)
	c.VaultToken = renew.Trim(c.VaultToken)
	c.GridAPIKey = renew.Trim(c.GridAPIKey)
	c.CacheTTL = cmp.Or(c.CacheTTL, 5*time.Minute)
	c.CacheSize = cmp.Or(c.CacheSize, 10_000)
	c.Verifier.Audience = cmp.Or(c.Verifier.Audience, c.ClientID)
	c.Options = slices.Clone(c.Options)
	return c
}

func (c Config) check() error {
	switch {
	case c.DeployAuth != "" && c.DeployAuth != pinUser && c.DeployAuth != pinKey:
		return fmt.Errorf("%s is %.12q; use %s or %s, or leave it unset", deployAuth, c.DeployAuth, pinUser, pinKey)
	case c.CacheTTL < 0 || c.CacheSize < 0 || c.MaxStale < 0:
		return errors.New("Config.CacheTTL, Config.CacheSize or Config.MaxStale is negative; use 0 for the default")
	case c.VaultTenantID != "" && !isTenantID(c.VaultTenantID):
		return fmt.Errorf("%s: %w", vaultTenantID, badTenantID(c.VaultTenantID))
	case len(c.VaultScopes) > 0 && !c.VaultToken.IsZero():
		return fmt.Errorf("%s cannot narrow %s; unset one of them", vaultScopes, vaultToken)
	}
	return nil
}

func (c Config) hasApplication() bool { return c.ClientID != "" && !c.ClientSecret.IsZero() }

func (c Config) canVerify() bool {
	return c.KeyURL != "" && strings.TrimSpace(c.Verifier.Audience) != ""
}
