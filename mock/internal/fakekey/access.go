package fakekey

import (
	"net/http"
	"slices"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaikey"
)

// caller is a person or an application. Role is how far it reaches, and for an
// application follows from its scope.
type caller struct {
	role                world.Role
	tenantID, partnerID string
	userID              string
	app                 *application // Nil for a person.
	scopes              []string
}

var errAccountGone = fake.Errorf(http.StatusUnauthorized, "", "The account is suspended or deleted")

func (s *Server) authenticate(c *call) (*caller, error) {
	if c.TokenErr != nil {
		c.Header.Set("WWW-Authenticate", "Bearer")
		if c.Bearer == "" {
			return nil, fake.Errorf(http.StatusUnauthorized, "", "Not authenticated")
		}
		return nil, fake.Errorf(http.StatusUnauthorized, "", "Invalid token: %v", c.TokenErr)
	}
	who := &caller{
		role:      world.Role(c.Claims.Role),
		tenantID:  c.Claims.TenantID,
		partnerID: c.Claims.PartnerID,
		scopes:    c.Claims.Scopes(),
	}
	if who.tenantID != "" && !s.tenantActive(who.tenantID) {
		return nil, errAccountGone
	}
	if c.Claims.IsService() {
		who.app = s.clients[c.Claims.ClientID]
		if who.app == nil {
			return nil, errAccountGone
		}
		who.role = scopeRoles[who.app.Scope]
		return who, nil
	}
	who.userID = c.Claims.Subject
	if !s.userActive(s.users.Get(who.userID)) {
		return nil, errAccountGone
	}
	return who, nil
}

var scopeRoles = map[scaikey.ApplicationScope]world.Role{
	scaikey.ApplicationScopeGlobal:  world.SuperAdmin,
	scaikey.ApplicationScopePartner: world.PartnerAdmin,
	scaikey.ApplicationScopeTenant:  world.TenantAdmin,
}

func authorize(c *call) error {
	who := c.Caller
	has := func(scope string) bool { return slices.Contains(who.scopes, scope) }
	mayRead := has("admin:read") || has(c.Permission) && c.Permission != "super_admin"
	switch {
	case c.Permission == "any" && !strings.HasPrefix(c.Path, "/api/v1/admin/"): // A stub, such as of /api/v1/me.
		return nil
	case who.role == "":
		return forbidden("An admin role is required")
	case c.Permission == "super_admin" && who.role != world.SuperAdmin:
		return forbidden("The super_admin role is required")
	case who.app == nil, has("admin:write"), c.Method == http.MethodGet && mayRead:
		return nil
	case has("admin:read"):
		return forbidden("Platform token requires admin:write scope")
	}
	return forbidden("Platform token requires admin:read or admin:write scope")
}

// reaches reports whether the caller administers a tenant, or if there is none a
// partner, or if there is neither the platform.
func (s *Server) reaches(c *call, tenantID, partnerID string) bool {
	switch who := c.Caller; who.role {
	case world.SuperAdmin:
		return true
	case world.PartnerAdmin:
		return who.partnerID != "" && s.partnerOf(tenantID, partnerID) == who.partnerID
	default:
		return tenantID != "" && tenantID == who.tenantID
	}
}

// listed applies the caller's reach and the two filters that every list has.
func (s *Server) listed(c *call, tenantID, partnerID, wantTenant, wantPartner string) bool {
	return s.reaches(c, tenantID, partnerID) && fake.Is(wantTenant, tenantID) &&
		fake.Is(wantPartner, s.partnerOf(tenantID, partnerID))
}

func (s *Server) partnerOf(tenantID, otherwise string) string {
	if tenant := s.tenants.Get(tenantID); tenant != nil {
		return tenant.PartnerID
	}
	return otherwise
}

func (s *Server) tenantActive(id string) bool {
	tenant := s.tenants.Get(id)
	return tenant != nil && tenant.Status == scaikey.StatusActive &&
		s.partners.Get(tenant.PartnerID).Status == scaikey.StatusActive
}

func (s *Server) userActive(u *user) bool {
	return u != nil && u.Status == scaikey.StatusActive && s.tenantActive(u.TenantID)
}
