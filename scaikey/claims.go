package scaikey

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/scai-go/scai/internal/token"
)

// Claims holds the claims of a verified token. A field is zero if its claim is absent or has an unknown
// format.
type Claims struct {
	// Subject is the user's id, or the client id of a service.
	Subject string
	// TenantID is empty on a platform token.
	TenantID string
	// PartnerID is set for a partner's admins and applications.
	PartnerID string
	// ClientID is the application that requested the token.
	ClientID string
	// Role is super_admin, partner_admin, tenant_admin or empty. It applies only to ScaiKey. The other
	// services manage their own roles.
	Role string
	// Email and Name may be present only in the ID token.
	Email, Name string
	// Scopes are the scopes that were granted to the application.
	Scopes []string
	// Groups holds the ids of the user's groups. They may be present only in the ID token.
	Groups []string
	// Permissions, such as "scaicore:view", come from the "permissions" claim, whose name is assumed. See
	// [VerifierConfig] for other sources.
	Permissions []string
	// Service reports whether the token represents an application instead of a user.
	Service bool
	// Expiry is when the token expires.
	Expiry time.Time
	// Raw is the signed JSON payload, before any mapping. Unmarshal it to read claims that have no field
	// here.
	Raw json.RawMessage
}

// Can reports whether the token has a permission. It reports false if c is nil.
func (c *Claims) Can(permission string) bool {
	return c != nil && slices.Contains(c.Permissions, permission)
}

// ClaimMapping adapts tokens whose claims differ from those that the SDK assumes. Either function may be
// nil, and both must be safe for concurrent use. They are called only for tokens with a valid signature,
// and cannot change the audience or the times that are checked.
type ClaimMapping struct {
	// Before rewrites the claims before they are checked. Numbers have the type [json.Number]. If it
	// returns an error, the token is rejected.
	Before func(raw map[string]any) error
	// After adds to the claims of a token that has passed all checks, for example by looking up
	// permissions. Its error is returned to the caller. An error that matches [scai.ErrUnauthorized]
	// rejects the token, unless it is the [scai.Error] of a call that After made. Any other error means
	// that the token could not be checked.
	After func(ctx context.Context, claims *Claims) error
}

func newClaims(c *token.Claims, raw []byte) *Claims {
	return &Claims{
		Subject:     c.Subject,
		TenantID:    c.TenantID,
		PartnerID:   c.PartnerID,
		ClientID:    c.ClientID,
		Role:        c.Role,
		Email:       c.Email,
		Name:        c.Name,
		Scopes:      c.Scopes(),
		Groups:      c.Groups,
		Permissions: c.Permissions,
		Service:     c.IsService(),
		Expiry:      c.ExpiresAt.Time,
		Raw:         raw,
	}
}

// newClaimEditor returns a function that applies the config's claim names and mapping, or nil if it has
// none.
func newClaimEditor(config VerifierConfig) func(token.Payload) error {
	sources := map[string]string{
		"scope":       config.ScopeClaim,
		"tenant_id":   config.TenantClaim,
		"groups":      config.GroupsClaim,
		"permissions": config.PermissionsClaim,
	}
	maps.DeleteFunc(sources, func(_, source string) bool { return source == "" })
	before := config.Mapping.Before
	if len(sources) == 0 && before == nil {
		return nil
	}
	return func(payload token.Payload) error {
		signed := maps.Clone(payload) // One claim may be both a source and a target.
		for name, source := range sources {
			payload[name] = signed.Find(source)
		}
		if before == nil {
			return nil
		}
		if err := before(payload); err != nil {
			return fmt.Errorf("VerifierConfig.Mapping.Before: %w", err)
		}
		return nil
	}
}
