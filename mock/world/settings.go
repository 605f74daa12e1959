package world

import (
	"cmp"
	"net/url"
	"regexp"
	"strings"

	"github.com/scai-go/scai/mock/internal/live"
	"github.com/scai-go/scai/mock/internal/origin"
)

const (
	defaultRedirectURI = "http://127.0.0.1:8400/callback"
	maxSyncInterval    = 100_000_000 // Minutes.
)

var (
	tokenShape  = regexp.MustCompile(`^[\w.~+/=-]+$`)
	clientShape = regexp.MustCompile(`^[\w.~-]+$`) // It means the same whether or not a client escapes it.
)

// Flow holds what a ScaiFlow server reads from its environment.
type Flow struct {
	// DeployAuth is SCAIFLOW_DEPLOY_AUTH: empty, user_jwt or api_key.
	DeployAuth string `json:"deploy_auth"`
	// SuperAdminGroups is SCAIFLOW_SUPER_ADMIN_GROUPS: group ids or names.
	SuperAdminGroups []string `json:"super_admin_groups"`
	// SyncIntervalMinutes is SCAIFLOW_SYNC_INTERVAL_MINUTES. The default is 60.
	SyncIntervalMinutes int `json:"sync_interval_minutes"`
	// DevToken is SCAIFLOW_API_TOKEN. The default is random.
	DevToken string `json:"dev_token"`
	// DevTenant is the tenant that the dev token stands for. The default is
	// tnt_acme, or the operator in a world without it.
	DevTenant string `json:"dev_tenant"`
	// DevTokenOnly runs ScaiFlow with no ScaiKey configured, so that only the
	// dev deploy works.
	DevTokenOnly bool `json:"dev_token_only"`
}

// Send holds the settings of a ScaiSend server.
type Send struct {
	// MustacheOnly renders templates as the real service's Mustache renderer does, so that #if,
	// #unless, #each and #with fail a message.
	MustacheOnly bool `json:"mustache_only"`
}

// Key holds the settings of a ScaiKey server. All fields except WebhookSecret describe app_platform,
// the application that the fakes use to sign users in.
type Key struct {
	// ClientID and ClientSecret are made of letters, digits and . _ ~ -. The defaults are random.
	ClientID     string `json:"client_id"`
	ClientSecret string `json:"client_secret"`
	// RedirectURIs are the allowed redirect targets after a sign-in. The default is
	// http://127.0.0.1:8400/callback.
	RedirectURIs []string `json:"redirect_uris"`
	// LogoutURIs are the allowed redirect targets after a logout.
	LogoutURIs []string `json:"logout_uris"`
	// AllowedOrigins, such as http://localhost:5173, are the web pages that may call the five fakes.
	AllowedOrigins []string `json:"allowed_origins"`
	// WebhookSecret signs ScaiKey's events to the other fakes. The default is random.
	WebhookSecret string `json:"webhook_secret"`
}

// Vault holds the settings of a ScaiVault server.
type Vault struct {
	// Token is SCAIVAULT_TOKEN, which gives access to the operator's vault. It starts with skt_. The
	// default is random.
	Token string `json:"token"`
	// RateLimits turns on the published limits, such as 1,000 secret reads a minute for each identity.
	RateLimits bool `json:"rate_limits,omitzero"`
}

func (w *World) fillSettings() {
	if w.Flow.DevTenant == "" && w.hasTenant("tnt_acme") {
		w.Flow.DevTenant = "tnt_acme"
	}
	w.Flow.DevTenant = cmp.Or(w.Flow.DevTenant, w.Operator)
	w.Flow.DevToken = cmp.Or(w.Flow.DevToken, random())
	w.Flow.SyncIntervalMinutes = cmp.Or(w.Flow.SyncIntervalMinutes, 60)

	w.Key.ClientID = cmp.Or(w.Key.ClientID, random()[:32])
	w.Key.ClientSecret = cmp.Or(w.Key.ClientSecret, random())
	w.Key.WebhookSecret = cmp.Or(w.Key.WebhookSecret, random())
	if len(w.Key.RedirectURIs) == 0 {
		w.Key.RedirectURIs = []string{defaultRedirectURI}
	}
	w.Vault.Token = cmp.Or(w.Vault.Token, "skt_"+random())
}

func (c *checker) checkSettings(w *World) {
	c.enter("", 0, "")
	c.refer("operator", live.Tenant, w.Operator)

	c.refer("flow.dev_tenant", live.Tenant, w.Flow.DevTenant)
	pin := strings.ToLower(strings.TrimSpace(w.Flow.DeployAuth))
	c.requireOneOf("flow.deploy_auth", []string{pin}, []string{"", "user_jwt", "api_key"})
	c.checkToken("flow.dev_token", w.Flow.DevToken)
	c.require(w.Flow.SyncIntervalMinutes > 0, "flow.sync_interval_minutes", "it is negative")
	c.require(w.Flow.SyncIntervalMinutes < maxSyncInterval, "flow.sync_interval_minutes", "it is too long")

	const notClientShape = "it is not made of letters, digits and . _ ~ -"
	c.require(clientShape.MatchString(w.Key.ClientID), "key.client_id", notClientShape)
	c.require(clientShape.MatchString(w.Key.ClientSecret), "key.client_secret", notClientShape)
	c.checkToken("key.webhook_secret", w.Key.WebhookSecret)
	c.checkURIs("key.redirect_uris", w.Key.RedirectURIs)
	c.checkURIs("key.logout_uris", w.Key.LogoutURIs)
	for _, allowed := range w.Key.AllowedOrigins {
		_, valid := origin.Parse(allowed)
		c.require(valid, "key.allowed_origins", "%q is not an origin such as http://localhost:5173", allowed)
	}

	if c.require(strings.HasPrefix(w.Vault.Token, "skt_"), "vault.token", "it does not start with skt_") {
		c.checkToken("vault.token", w.Vault.Token)
	}
}

func (c *checker) checkToken(key, token string) {
	c.require(tokenShape.MatchString(token), key, "it is not made of letters, digits and . _ ~ + / = -")
}

func (c *checker) checkURIs(key string, uris []string) {
	for _, uri := range uris {
		u, err := url.Parse(uri)
		if c.require(err == nil && u.IsAbs(), key, "%q is not an absolute URL", uri) {
			c.require(!strings.Contains(uri, "*"), key, "%q has a wildcard", uri)
			c.require(!strings.Contains(uri, "#"), key, "%q has a fragment", uri)
		}
	}
}
