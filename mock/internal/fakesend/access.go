package fakesend

import (
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaikey"
	"github.com/scai-go/scai/scaisend"
)

// caller is a user or an API key, in its one tenant.
type caller struct {
	tenant       *tenant
	permissions  []scaisend.Permission
	key          *apiKey // Nil for a user.
	user         scaikey.User
	roles        []string
	partnerLevel bool
	isOperator   bool
	sendArgs     sendArgs // Those of the send that is being served.
}

func (s *Server) authenticate(c *call) (*caller, error) {
	switch {
	case c.Bearer == "":
		return nil, unauthorized("Missing Authorization header")
	case strings.HasPrefix(c.Bearer, "sg_"):
		return s.authenticateKey(c)
	case errors.Is(c.TokenErr, fake.ErrTokenExpired):
		return nil, unauthorized("JWT expired")
	case c.TokenErr != nil:
		return nil, unauthorized("JWT signature invalid")
	}
	who := &caller{tenant: s.tenants[c.Claims.TenantID], user: s.mirror.Users[c.Claims.Subject]}
	switch {
	case who.tenant == nil:
		return nil, unauthorized("The token names no tenant that is known here")
	case who.user.ID == "" || who.user.Status == scaikey.StatusSuspended:
		return nil, unauthorized("The token names no active user that is known here")
	}
	role := world.Role(c.Claims.Role)
	who.partnerLevel = role == world.PartnerAdmin || role == world.SuperAdmin
	who.isOperator = role == world.SuperAdmin
	holderIDs := append(s.mirror.GroupsOf(who.user.ID), who.user.ID)
	who.roles, who.permissions = who.tenant.rightsOf(holderIDs)
	return who, nil
}

func (s *Server) authenticateKey(c *call) (*caller, error) {
	key := s.keys[fake.HashOf(c.Bearer)]
	if key == nil || !key.RevokedAt.IsZero() || fake.Expired(key.ExpiresAt, c.Now) {
		return nil, unauthorized("Invalid API key")
	}
	key.LastUsedAt = s.now()
	c.Record.Caller = key.ID
	c.Record.TenantID = key.tenant.id
	return &caller{tenant: key.tenant, permissions: key.Scopes, key: key}, nil
}

func (s *Server) authorize(c *call) error {
	who := c.Caller
	switch {
	case s.mirror.Suspended(who.tenant.id):
		return fake.Errorf(http.StatusForbidden, scaisend.CodeTenantSuspended, "The tenant is suspended")
	case who.key != nil && !takesKey(c.Path):
		return unauthorized("This route takes a JWT, not an API key")
	case who.key == nil && who.user.TenantID != who.tenant.id && len(who.roles) == 0:
		return forbidden("The user has no role in this tenant")
	case c.Permission == "any":
		return nil
	}
	if err := who.need(scaisend.Permission(c.Permission)); err != nil {
		return err
	}
	return checkSize(c)
}

func takesKey(path string) bool {
	if strings.HasPrefix(path, "/v3/") {
		return path != "/v3/auth/me"
	}
	return strings.HasPrefix(path, "/api/admin/domains") || strings.HasSuffix(path, "/tracking")
}

func (who *caller) need(permissions ...scaisend.Permission) error {
	for _, permission := range permissions {
		if !slices.Contains(who.permissions, permission) {
			return forbidden("Missing required scope: " + string(permission))
		}
	}
	return nil
}

func (s *Server) getMe(c *call) (*scaisend.Me, error) {
	who := c.Caller
	return &scaisend.Me{
		ID:          who.user.ID,
		Email:       who.user.Email,
		FirstName:   who.user.FirstName,
		LastName:    who.user.LastName,
		DisplayName: who.user.DisplayName,
		TenantID:    who.tenant.id,
		Roles:       who.roles,
		Permissions: who.permissions,
	}, nil
}
