package fakevault

import (
	"cmp"
	"errors"
	"net/http"
	"net/netip"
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

// OperatorIdentity is who the platform's vault token stands for.
const OperatorIdentity = "sa:operator"

// caller is an identity. Its TenantID is the token's own until authorize has
// accepted another.
type caller struct {
	scaivault.Me
	role     world.Role
	userID   string   // In ScaiKey. Empty for an application.
	groupIDs []string // In ScaiKey.
	issuedAt scai.Time
	sourceIP netip.Addr

	created string // The policy that this call made, for the audit log.
	listed  int    // The length of an unpaged list, for the envelope.
}

var everyScope = []string{
	"secrets:read", "secrets:write", "secrets:delete", "secrets:list", "secrets:rotate",
	"policies:read", "policies:write", "audit:read", "audit:export", "pki:issue", "pki:admin",
	"subscriptions:read", "subscriptions:write", "identity:read", "identity:admin", "admin",
}

// An application of one tenant is no admin: it needs a policy, as a user does.
var applicationRoles = map[scaikey.ApplicationScope]world.Role{
	scaikey.ApplicationScopeGlobal:  world.SuperAdmin,
	scaikey.ApplicationScopePartner: world.PartnerAdmin,
}

func unauthorized(code, message string) *scai.Error {
	return fake.Errorf(http.StatusUnauthorized, code, "%s", message)
}

func (s *Server) authenticate(c *call) (*caller, error) {
	if c.Bearer == "" {
		return nil, unauthorized("authentication_required", "Send a bearer token in the Authorization header")
	}
	who, err := s.identify(c.Bearer)
	if err != nil {
		return nil, err
	}
	source, _ := netip.ParseAddrPort(c.Request.RemoteAddr) // The zero address is in no range.
	who.sourceIP = source.Addr().Unmap()
	c.Record.Caller = cmp.Or(c.Record.Caller, who.IdentityID)
	c.Record.TenantID = who.TenantID
	return who, nil
}

func (s *Server) identify(bearer string) (*caller, error) {
	who, err := s.fromToken(bearer)
	if err != nil {
		return nil, err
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

func (s *Server) fromToken(bearer string) (*caller, error) {
	if scai.NewSecret(bearer) == s.env.VaultToken {
		operator := scaivault.Me{
			IdentityID:   OperatorIdentity,
			IdentityType: scaivault.IdentityTypeServiceAccount,
			Scopes:       everyScope,
		}
		return &caller{Me: operator, role: world.SuperAdmin}, nil
	}
	claims, err := s.env.Tokens.Verify(bearer)
	switch {
	case errors.Is(err, fake.ErrTokenExpired):
		return nil, unauthorized("token_expired", "The token has expired")
	case err != nil:
		return nil, unauthorized("token_invalid", "The token is not one that ScaiKey issued")
	case s.revoked(claims.Subject):
		return nil, unauthorized("token_revoked", "The user is suspended or deleted")
	}
	return s.fromClaims(claims), nil
}

func (s *Server) revoked(userID string) bool {
	return s.deleted[userID] || s.mirror.Users[userID].Status == scaikey.StatusSuspended
}

func (s *Server) fromClaims(claims *token.Claims) *caller {
	who := &caller{
		issuedAt: scai.Time{Time: claims.IssuedAt.Time},
		Me: scaivault.Me{
			TenantID:       claims.TenantID,
			PartnerID:      claims.PartnerID,
			Scopes:         claims.Scopes(),
			TokenExpiresAt: scai.Time{Time: claims.ExpiresAt.Time},
		},
	}
	if claims.IsService() {
		who.IdentityType = scaivault.IdentityTypeServiceAccount
		who.IdentityID = "sa:" + claims.ClientID
		who.role = applicationRoles[scaikey.ApplicationScope(claims.AppScope)]
		return who
	}
	user := s.mirror.Users[claims.Subject]
	who.IdentityType = scaivault.IdentityTypeUser
	who.IdentityID = "user:" + cmp.Or(user.Email, claims.Email)
	who.DisplayName = cmp.Or(user.DisplayName, claims.Name)
	who.userID = claims.Subject
	who.role = world.Role(claims.Role)
	s.readGroups(who)
	return who
}

// readGroups goes by the mirror and not the token, so a group that has not synced grants nothing.
func (s *Server) readGroups(who *caller) {
	who.Groups = nil
	who.groupIDs = nil
	for _, id := range s.mirror.GroupsOf(who.userID) {
		if group := s.mirror.Groups[id]; group.TenantID == who.TenantID {
			who.Groups = append(who.Groups, "group:"+group.Name)
			who.groupIDs = append(who.groupIDs, id)
		}
	}
}

func (s *Server) authorize(c *call) error {
	if err := s.throttle(c); err != nil {
		return err
	}
	if err := s.enterTenant(c); err != nil {
		return err
	}
	if c.Permission != "any" && !slices.Contains(c.Caller.Scopes, c.Permission) {
		return forbidden(scaivault.CodeInsufficientScope, "The token lacks the scope %s", c.Permission)
	}
	if !forAdministrators(c) {
		return nil
	}
	if denial := s.mayAdminister(c.Caller, c.Now); denial != nil {
		return denial
	}
	return nil
}

// forAdministrators reports whether a route reaches past any one path, so that a scope is not enough.
func forAdministrators(c *call) bool {
	switch c.Permission {
	case "policies:read", "policies:write", "audit:read", "audit:export", "pki:admin", "identity:admin":
		return true
	case "admin":
		return c.Name != "IntrospectToken" && c.Name != "GetDetailedHealth"
	}
	return false
}

// enterTenant picks the tenant by the URL, the header or the token, in that order.
func (s *Server) enterTenant(c *call) error {
	who := c.Caller
	inURL, _ := cutTenant(c.Request.URL.EscapedPath())
	named := cmp.Or(inURL, c.Request.Header.Get("X-Tenant-ID"))
	if c.Strict && named != "" && !who.spansTenants() { // The vendor makes no exception for one's own tenant.
		return forbidden(scaivault.CodeTenantAccessDenied, "Only a partner admin may name a tenant")
	}
	id := cmp.Or(named, who.TenantID)
	if id == "" {
		return badRequest("invalid_request", "The token has no tenant; name one in X-Tenant-ID")
	}
	if s.mirror.Suspended(who.TenantID) {
		return forbidden("forbidden", "The tenant is suspended")
	}
	if err := s.mayEnter(who, id); err != nil {
		return err
	}
	who.TenantID = id
	who.PartnerID = s.mirror.Tenants[id].PartnerID
	c.Record.TenantID = id
	return nil
}

func (s *Server) mayEnter(who *caller, tenantID string) error {
	_, known := s.mirror.Tenants[tenantID]
	switch {
	case tenantID != who.TenantID && !who.spansTenants():
		return forbidden(scaivault.CodeTenantAccessDenied, "Only a partner admin may act in another tenant")
	case !known:
		return notFound("tenant")
	case !s.reaches(who, tenantID):
		return forbidden(scaivault.CodeAccessDenied, "The tenant belongs to another partner")
	}
	return nil
}

func (who *caller) spansTenants() bool {
	return who.role == world.PartnerAdmin || who.role == world.SuperAdmin
}

func (s *Server) reaches(who *caller, tenantID string) bool {
	if tenantID == who.TenantID || who.role == world.SuperAdmin {
		return true
	}
	return who.role == world.PartnerAdmin && s.mirror.Tenants[tenantID].PartnerID == who.PartnerID
}

// cutTenant splits /v1/t/{tenant_id}/rest into the tenant and /v1/rest.
func cutTenant(path string) (tenantID, route string) {
	after, prefixed := strings.CutPrefix(path, "/v1/t/")
	if !prefixed {
		return "", path
	}
	escaped, rest, _ := strings.Cut(after, "/")
	id, err := url.PathUnescape(escaped)
	if err != nil || id == "" {
		return "", path
	}
	return id, "/v1/" + rest
}

func withoutTenant(path string) string {
	_, route := cutTenant(path)
	return route
}

func (s *Server) getMe(c *call) (*scaivault.Me, error) { return &c.Caller.Me, nil }

func (s *Server) introspectToken(c *call, in scaivault.IntrospectTokenRequest) (*scaivault.Introspection, error) {
	subject, err := s.identify(in.Token.Reveal())
	if err != nil || !s.reaches(c.Caller, subject.TenantID) || s.mirror.Suspended(subject.TenantID) {
		return &scaivault.Introspection{}, nil //nolint:nilerr // A bad token is an answer here.
	}
	return &scaivault.Introspection{
		Active:       true,
		IdentityID:   subject.IdentityID,
		IdentityType: subject.IdentityType,
		TenantID:     subject.TenantID,
		Scopes:       subject.Scopes,
		ExpiresAt:    subject.TokenExpiresAt,
		IssuedAt:     subject.issuedAt,
	}, nil
}
