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

// Claims is what a verified token says. A field whose claim is absent or has an
// unknown form is zero.
type Claims struct {
	// Subject is the user's id, or the client id of a service.
	Subject string
	// TenantID is empty on a platform token.
	TenantID string
	// PartnerID is set for a partner's admins and applications.
	PartnerID string
	// ClientID is the application that asked for the token.
	ClientID string
	// Role is super_admin, partner_admin, tenant_admin or empty. It is ScaiKey's
	// own: the other services keep their roles themselves.
	Role string
	// Email and Name may be only in the ID token.
	Email, Name string
	// Scopes were granted to the application.
	Scopes []string
	// Groups holds the ids of the user's groups. They may be only in the ID token.
	Groups []string
	// Permissions, such as "scaicore:view", come from a claim of that name, which is
	// assumed. See [VerifierConfig] for other sources.
	Permissions []string
	// Service reports that the token stands for an application, not a user.
	Service bool
	// Expiry is when the token lapses.
	Expiry time.Time
	// Raw is the JSON object that was signed, before any mapping. Unmarshal it for
	// the claims that have no field here.
	Raw json.RawMessage
}

// Can reports whether the token carries a permission. Nil claims carry none.
func (c *Claims) Can(permission string) bool {
	return c != nil && slices.Contains(c.Permissions, permission)
}

// ClaimMapping adapts the tokens of a deployment whose claims differ from those that
// the SDK assumes. Either function may be nil, and both must be safe for concurrent
// use. They see only tokens with a good signature, and cannot change the audience or
// the times that are checked.
type ClaimMapping struct {
	// Before rewrites the claims before they are checked. Numbers in them are
	// [json.Number]. An error refuses the token.
	Before func(raw map[string]any) error
	// After completes the claims of a token that has passed, such as with permissions
	// from a look-up. Its error is returned to the caller; one that matches
	// [scai.ErrUnauthorized] refuses the token, and any other counts as an outage.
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

// newClaimEditor returns what the config does to a payload before the checks, or nil.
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
