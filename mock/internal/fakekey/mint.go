package fakekey

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/scai-go/scai/internal/token"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/world"
)

// userScopes make one token good at every service. In the vault they open
// nothing that a policy does not.
var userScopes = []string{
	"openid", "profile", "email",
	"secrets:read", "secrets:write", "secrets:delete", "secrets:list", "policies:read", "policies:write", "audit:read",
	"subscriptions:read", "subscriptions:write",
}

// adminScopes are added for a user with an admin role.
var adminScopes = []string{
	"admin", "secrets:rotate", "audit:export", "pki:issue", "pki:admin", "identity:read", "identity:admin",
}

// TokenSpec describes a token to mint. Package mock documents its fields.
type TokenSpec struct {
	UserID      string
	TenantID    string
	Audience    string
	Scopes      []string
	Permissions []string
	Lifetime    time.Duration
}

// Mint returns the access token that a sign-in to the platform's application
// would give, with the changes that spec asks for.
func (s *Server) Mint(spec TokenSpec) (string, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	u := s.users.Get(spec.UserID)
	switch {
	case u == nil:
		return "", fmt.Errorf("mock: there is no user %q", spec.UserID)
	case !s.userActive(u):
		return "", fmt.Errorf("mock: %s gets no token: the user or the tenant is suspended", u.ID)
	case spec.TenantID != "" && !s.tenantActive(spec.TenantID):
		return "", fmt.Errorf("mock: there is no active tenant %q", spec.TenantID)
	}
	claims := s.userClaims(u)
	if spec.TenantID != "" && spec.TenantID != u.TenantID {
		// What the user is at home counts for nothing in another tenant.
		claims = token.Claims{TenantID: spec.TenantID, Email: u.Email, Name: u.DisplayName}
		claims.Subject = u.ID
	}
	scopes := userScopes
	if claims.Role != "" {
		scopes = slices.Concat(userScopes, adminScopes)
	}
	fake.PatchList(&scopes, spec.Scopes)
	fake.PatchList(&claims.Permissions, spec.Permissions)
	claims.Issuer = s.issuer(claims.TenantID)
	claims.Scope = new(strings.Join(scopes, " "))
	claims.ClientID = s.env.App.ClientID
	claims.Audience = []string{cmp.Or(spec.Audience, s.env.App.ClientID)}
	return s.env.Tokens.Sign(claims, cmp.Or(spec.Lifetime, defaultLifetime*time.Second)), nil
}

func (s *Server) userClaims(u *user) token.Claims {
	claims := token.Claims{
		TenantID: u.TenantID,
		Email:    u.Email,
		Name:     u.DisplayName,
		Role:     string(u.role),
		Groups:   s.nesting.GroupsOf(u.ID),
	}
	claims.Subject = u.ID
	claims.Permissions = slices.Clone(u.permissions)
	for _, id := range claims.Groups {
		claims.Permissions = append(claims.Permissions, s.groups.Get(id).permissions...)
	}
	slices.Sort(claims.Permissions)
	claims.Permissions = slices.Compact(claims.Permissions)
	if u.role == world.PartnerAdmin {
		claims.PartnerID = s.partnerOf(u.TenantID, "")
	}
	return claims
}

// KnowsCaller reports whether an id is that of a user or the client id of an application. A deleted
// user counts, since their tokens can still arrive.
func (s *Server) KnowsCaller(id string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.users.Get(id) != nil || s.clients[id] != nil || s.deleted[id]
}

// KnowsTenant reports whether an id is that of a tenant, which may have been deleted.
func (s *Server) KnowsTenant(id string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.tenants.Get(id) != nil || s.deleted[id]
}
