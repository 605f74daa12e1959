package fakevault

import (
	"cmp"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/token"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaikey"
	"github.com/scai-go/scai/scaivault"
)

// caller is an identity. Its TenantID is the token's own until authorize has
// accepted another.
type caller struct {
	scaivault.Me
	role     world.Role
	keyIDs   []string // ScaiKey's ids for a user and their groups.
	issuedAt scai.Time
	created  string // The policy that this call made, for the audit log.
}

var everyScope = []string{
	"secrets:read", "secrets:write", "secrets:delete", "secrets:list", "policies:read", "policies:write", "audit:read", "admin",
}

// An application of one tenant is no admin: it needs a policy, as a user does.
var applicationRoles = map[scaikey.ApplicationScope]world.Role{
	scaikey.ApplicationScopeGlobal: world.SuperAdmin, scaikey.ApplicationScopePartner: world.PartnerAdmin,
}

func (s *Server) authenticate(c *call) (*caller, error) {
	if c.Bearer == "" {
		return nil, fake.Refuse(http.StatusUnauthorized, "authentication_required", "Send a bearer token in the Authorization header")
	}
	who, err := s.identify(c.Bearer)
	if err != nil {
		return nil, err
	}
	c.Record.Caller, c.Record.TenantID = cmp.Or(c.Record.Caller, who.IdentityID), who.TenantID
	return who, nil
}

func (s *Server) identify(bearer string) (*caller, error) {
	who := &caller{role: world.SuperAdmin, Me: scaivault.Me{
		IdentityID: "sa:operator", IdentityType: scaivault.IdentityTypeServiceAccount, Scopes: everyScope,
	}}
	if scai.NewSecret(bearer) != s.env.VaultToken {
		claims, err := s.env.Tokens.Verify(bearer)
		switch {
		case errors.Is(err, fake.ErrTokenExpired):
			return nil, fake.Refuse(http.StatusUnauthorized, "token_expired", "The token has expired")
		case err != nil:
			return nil, fake.Refuse(http.StatusUnauthorized, "token_invalid", "The token is not one that ScaiKey issued")
		case s.deleted[claims.Subject] || s.mirror.Users[claims.Subject].Status == scaikey.StatusSuspended:
			return nil, fake.Refuse(http.StatusUnauthorized, "token_revoked", "The user is suspended or deleted")
		}
		who = s.fromClaims(claims)
	}
	if who.role == world.SuperAdmin {
		who.TenantID = cmp.Or(who.TenantID, s.env.World.Operator)
	}
	if who.role != "" {
		who.Roles = []string{string(who.role)}
	}
	who.PartnerID = cmp.Or(s.mirror.Tenants[who.TenantID].PartnerID, who.PartnerID)
	return who, nil
}

func (s *Server) fromClaims(claims *token.Claims) *caller {
	who := &caller{issuedAt: scai.Time{Time: claims.IssuedAt.Time}, Me: scaivault.Me{
		TenantID: claims.TenantID, PartnerID: claims.PartnerID, Scopes: claims.Scopes(), TokenExpiresAt: scai.Time{Time: claims.ExpiresAt.Time},
	}}
	if claims.IsService() {
		who.IdentityType, who.IdentityID = scaivault.IdentityTypeServiceAccount, "sa:"+claims.ClientID
		who.role = applicationRoles[scaikey.ApplicationScope(claims.AppScope)]
		return who
	}
	user := s.mirror.Users[claims.Subject]
	who.IdentityType, who.IdentityID = scaivault.IdentityTypeUser, "user:"+cmp.Or(user.Email, claims.Email)
	who.role, who.DisplayName = world.Role(claims.Role), cmp.Or(user.DisplayName, claims.Name)
	who.keyIDs = []string{claims.Subject}
	// Groups come from the mirror and not the token, so one that has not synced grants nothing.
	for _, id := range s.mirror.GroupsOf(claims.Subject) {
		if group := s.mirror.Groups[id]; group.TenantID == claims.TenantID {
			who.Groups = append(who.Groups, "group:"+group.Name)
			who.keyIDs = append(who.keyIDs, id)
		}
	}
	return who
}

func (s *Server) authorize(c *call) error {
	if err := s.enterTenant(c); err != nil {
		return err
	}
	if c.Permission != "any" && !slices.Contains(c.Caller.Scopes, c.Permission) {
		return fake.Refuse(http.StatusForbidden, scaivault.CodeInsufficientScope, "The token lacks the scope %s", c.Permission)
	}
	if strings.HasPrefix(c.Permission, "policies:") || c.Permission == "audit:read" {
		return s.mayAdminister(c)
	}
	return nil
}

// enterTenant picks the tenant by the URL, the header or the token, in that order.
func (s *Server) enterTenant(c *call) error {
	who := c.Caller
	inURL, _ := cutTenant(c.Request.URL.EscapedPath())
	id := cmp.Or(inURL, c.Request.Header.Get("X-Tenant-ID"), who.TenantID)
	tenant, known := s.mirror.Tenants[id]
	switch {
	case id == "":
		return fake.Refuse(http.StatusBadRequest, "invalid_request", "The token has no tenant; name one in X-Tenant-ID")
	case s.mirror.Suspended(who.TenantID):
		return fake.Refuse(http.StatusForbidden, "forbidden", "The tenant is suspended")
	case id != who.TenantID && !who.spansTenants():
		return fake.Refuse(http.StatusForbidden, scaivault.CodeTenantAccessDenied, "Only a partner admin may act in another tenant")
	case !known:
		return fake.Refuse(http.StatusNotFound, scaivault.CodeTenantNotFound, "There is no such tenant")
	case !s.reaches(who, id):
		return fake.Refuse(http.StatusForbidden, scaivault.CodeAccessDenied, "The tenant belongs to another partner")
	}
	who.TenantID, who.PartnerID, c.Record.TenantID = id, tenant.PartnerID, id
	return nil
}

func (who *caller) spansTenants() bool {
	return who.role == world.PartnerAdmin || who.role == world.SuperAdmin
}

func (s *Server) reaches(who *caller, tenantID string) bool {
	return tenantID == who.TenantID || who.role == world.SuperAdmin ||
		who.role == world.PartnerAdmin && s.mirror.Tenants[tenantID].PartnerID == who.PartnerID
}

// cutTenant splits /v1/t/{tenant_id}/rest into the tenant and /v1/rest.
func cutTenant(path string) (tenantID, route string) {
	after, prefixed := strings.CutPrefix(path, "/v1/t/")
	escaped, rest, _ := strings.Cut(after, "/")
	if id, err := url.PathUnescape(escaped); prefixed && err == nil && id != "" {
		return id, "/v1/" + rest
	}
	return "", path
}

func (s *Server) getMe(c *call) (*scaivault.Me, error) { return &c.Caller.Me, nil }

func (s *Server) introspectToken(c *call, in scaivault.IntrospectTokenRequest) (*scaivault.Introspection, error) {
	subject, err := s.identify(in.Token.Reveal())
	if err != nil || !s.reaches(c.Caller, subject.TenantID) || s.mirror.Suspended(subject.TenantID) {
		return &scaivault.Introspection{}, nil //nolint:nilerr // A bad token is an answer here.
	}
	return &scaivault.Introspection{
		Active: true, IdentityID: subject.IdentityID, IdentityType: subject.IdentityType, TenantID: subject.TenantID,
		Scopes: subject.Scopes, ExpiresAt: subject.TokenExpiresAt, IssuedAt: subject.issuedAt,
	}, nil
}
