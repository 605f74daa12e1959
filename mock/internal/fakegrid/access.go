package fakegrid

import (
	"cmp"
	"errors"
	"net/http"
	"strings"
	"time"

	"github.com/scai-go/scai/internal/token"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaikey"
)

// caller is a user or a service, for the length of one call.
type caller struct {
	rights
	id, tenantID string
	user         *user   // Nil for a service.
	key          *apiKey // Nil for a JWT.
	bearer       fake.Hash

	created  string      // The id of what the call made, for the audit log.
	accounts []*account  // Those that an inference call is charged to.
	counted  time.Time   // When they counted its request.
	outbox   []*delivery // The events that are still to be sent.
}

func (s *Server) authenticate(c *call) (*caller, error) {
	bearer := fake.HashOf(c.Bearer)
	who, err := s.identifyCaller(c, bearer)
	if err != nil {
		return nil, err
	}
	who.bearer = bearer
	c.Record.Caller = who.id
	c.Record.TenantID = who.tenantID
	if err := s.checkStillValid(who); err != nil {
		return nil, err
	}
	if who.user == nil {
		who.rights = serviceRights
		return who, nil
	}
	s.joinMappings(who.user)
	who.rights = s.rightsOf(who.user)
	return who, nil
}

// identifyCaller finds out whose credential a call carries.
func (s *Server) identifyCaller(c *call, bearer fake.Hash) (*caller, error) {
	key := s.keysByHash[bearer]
	switch {
	case c.Request.Header.Get("Authorization") == "":
		return nil, fake.Errorf(http.StatusUnauthorized, "AUTH_TOKEN_MISSING", "The Authorization header is missing")
	case key != nil:
		return &caller{id: key.owner.id, tenantID: key.owner.tenantID, user: key.owner, key: key}, nil
	case c.Record.Credential == fake.APIKey:
		return nil, errBadKey
	case errors.Is(c.TokenErr, fake.ErrTokenExpired):
		return nil, fake.Errorf(http.StatusUnauthorized, "AUTH_TOKEN_EXPIRED", "The token has expired")
	case c.TokenErr != nil:
		return nil, invalidToken("The credential must be the word Bearer and an API key or a ScaiKey access token")
	case c.Claims.IsService():
		return &caller{id: c.Claims.Subject, tenantID: cmp.Or(c.Claims.TenantID, s.env.World.Operator)}, nil
	}
	return s.userOf(c.Claims)
}

func (s *Server) userOf(claims *token.Claims) (*caller, error) {
	u := s.users.Get(claims.Subject)
	if u == nil || u.tenantID != claims.TenantID {
		return nil, invalidToken("The token's tenant has no such user")
	}
	return &caller{id: u.id, tenantID: u.tenantID, user: u}, nil
}

var errBadKey = invalidToken("The API key is unknown, revoked or expired")

// checkStillValid rejects a credential that is no longer valid. It runs when a call
// begins, and again after each write while a model is answering it.
func (s *Server) checkStillValid(who *caller) error {
	_, tenantExists := s.directory.Tenants[who.tenantID]
	session := s.signIns[who.bearer]
	switch {
	case who.key != nil && !s.usable(who.key):
		return errBadKey
	case session != nil && session.ended:
		return invalidToken("The session has ended")
	case !tenantExists || who.user != nil && who.user.deleted:
		return invalidToken("The account has been deleted")
	case s.directory.Suspended(who.tenantID) || s.directory.Users[who.id].Status == scaikey.StatusSuspended:
		return denied("The user or the tenant is suspended")
	}
	return nil
}

// admit applies the rate limit, ScaiCore's switch and the route's permission.
func (s *Server) admit(c *call) error {
	if err := s.throttle(c); err != nil {
		return err
	}
	if strings.HasPrefix(c.Path, coreRoutes) {
		if err := s.requireModule(c.Caller.tenantID, coreModule); err != nil {
			return err
		}
	}
	// The vendor lets a partner admin switch modules, although the role lacks the permission.
	switchesModule := c.Name == "EnableModule" || c.Name == "DisableModule"
	if c.Permission == "any" || switchesModule && c.Caller.rank == partnerRank {
		return nil
	}
	for permission := range strings.SplitSeq(c.Permission, " or ") {
		if c.Caller.has(permission) {
			return nil
		}
	}
	return lacks(c.Permission)
}

func lacks(permission string) error { return denied("The caller lacks the permission %s", permission) }

// administers reports whether a tenant is the caller's own or below them. If so,
// that is where the call is recorded as acting.
func (s *Server) administers(c *call, tenantID string) bool {
	ok := s.reaches(c.Caller, tenantID, c.Caller.rank == partnerRank)
	if ok {
		c.Record.TenantID = tenantID
	}
	return ok
}

func (s *Server) reaches(who *caller, tenantID string, acrossPartner bool) bool {
	if tenantID == who.tenantID || who.rank == platformRank {
		return true
	}
	return acrossPartner && s.partnerOf(tenantID) == s.partnerOf(who.tenantID)
}

func (s *Server) partnerOf(tenantID string) string { return s.directory.Tenants[tenantID].PartnerID }
