// Package token defines and parses the payload of ScaiKey's JWTs.
package token

import (
	"strings"

	"github.com/golang-jwt/jwt/v5"
)

// ServiceType is the token_type claim of a client-credentials token.
const ServiceType = "client_credentials"

// Claims holds the claims of an access token or an ID token.
type Claims struct {
	jwt.RegisteredClaims
	Scope           *string  `json:"scope,omitzero"`
	ClientID        string   `json:"client_id,omitzero"`
	TenantID        string   `json:"tenant_id,omitzero"`
	PartnerID       string   `json:"partner_id,omitzero"`
	Role            string   `json:"role,omitzero"`
	AppScope        string   `json:"app_scope,omitzero"`
	Platform        bool     `json:"platform_token,omitzero"`
	Type            string   `json:"token_type,omitzero"`
	Email           string   `json:"email,omitzero"`
	Name            string   `json:"name,omitzero"`
	Groups          []string `json:"groups,omitzero"`
	Permissions     []string `json:"permissions,omitzero"`
	Nonce           string   `json:"nonce,omitzero"`
	AccessHash      string   `json:"at_hash,omitzero"`
	AuthorizedParty string   `json:"azp,omitzero"`
}

// Scopes splits the scope claim.
func (c *Claims) Scopes() []string {
	if c.Scope == nil {
		return nil
	}
	return strings.Fields(*c.Scope)
}

// IsAccess distinguishes an access token from an ID token. Both have the same key,
// issuer and audience, but every access token has a scope claim.
func (c *Claims) IsAccess() bool { return c.Scope != nil && c.Nonce == "" && c.AccessHash == "" }

// IsService reports whether the token stands for an application, not a user.
func (c *Claims) IsService() bool {
	return c.Type == ServiceType || c.Platform || c.Subject == c.ClientID
}
