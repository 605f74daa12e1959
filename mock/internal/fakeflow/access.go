package fakeflow

import (
	"crypto/subtle"
	"net/http"
	"slices"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaikey"
)

// caller is a user, or with no id the dev token. Its role and groups come from
// the mirror, whatever the JWT says of them.
type caller struct {
	id, tenantID string
	role         scaiflow.Role
	groups       []string
}

func (who *caller) isSuperAdmin() bool { return who.role == scaiflow.RoleSuperAdmin }

// reaches reports whether a tenant's objects exist, as far as the caller can tell.
func (who *caller) reaches(tenantID string) bool {
	return who.isSuperAdmin() || who.tenantID == tenantID
}

func (who *caller) administers(tenantID string) bool { return who.role != "" && who.reaches(tenantID) }

func (s *Server) authenticate(c *call) (*caller, error) {
	settings := s.env.World.Flow
	isDevToken := subtle.ConstantTimeCompare([]byte(c.Bearer), []byte(settings.DevToken)) == 1
	if isDevToken {
		c.Record.Credential = fake.DevToken
		c.Record.TenantID = settings.DevTenant
	}
	var why string
	switch {
	case c.Bearer == "":
		why = "Not authenticated"
	case c.Permission == "dev_token" && isDevToken:
		return &caller{tenantID: settings.DevTenant}, nil
	case c.Permission == "dev_token":
		why = "invalid token: this route takes only the value of SCAIFLOW_API_TOKEN"
	case isDevToken:
		why = "invalid token: the dev token is good only for POST /api/v1/dev/deploy"
	case settings.DevTokenOnly:
		why = noScaiKey
	case c.TokenErr != nil:
		why = "invalid token: " + c.TokenErr.Error()
	case !slices.Contains(c.Claims.Audience, s.env.App.ClientID):
		why = "invalid token: Audience doesn't match"
	case c.Claims.IsService():
		why = "invalid token: it stands for an application, not a user"
	case s.isBlocked(c.Claims.Subject) || s.mirror.Suspended(c.Claims.TenantID):
		why = "invalid token: the account is suspended or deleted"
	default:
		who := &caller{id: c.Claims.Subject, tenantID: c.Claims.TenantID}
		if u := s.users.Get(who.id); u != nil && u.TenantID == who.tenantID {
			who.role, _ = u.role()
			who.groups = s.mirror.GroupsOf(who.id)
		}
		return who, nil
	}
	c.Header.Set("WWW-Authenticate", "Bearer")
	return nil, fake.Errorf(http.StatusUnauthorized, "", "%s", why)
}

// isBlocked is false for a user whom the mirror has not heard of yet.
func (s *Server) isBlocked(userID string) bool {
	u := s.users.Get(userID)
	return u != nil && (u.gone || u.Status == scaikey.StatusSuspended)
}

// authorize checks each part of a route's x-permission.
func (s *Server) authorize(c *call) error {
	for need := range strings.SplitSeq(c.Permission, " and ") {
		var met bool
		kind, name, _ := strings.Cut(need, ":")
		switch kind {
		case "any", "dev_token":
			met = true
		case "scaicore":
			met = slices.Contains(c.Claims.Permissions, need)
		case "acl":
			if c.Stubbed && s.flows.Get(c.Args[0]) == nil { // A stub may answer for a flow that is not here.
				continue
			}
			if _, err := s.flowFor(c.Caller, c.Args[0], scaiflow.Level(name)); err != nil {
				return err
			}
			met = true
		case "tenant_admin":
			met = c.Caller.role != ""
		case "super_admin":
			met = c.Caller.isSuperAdmin() || s.mayBootstrap(c)
		}
		if !met {
			return forbidden("%s is required", need)
		}
	}
	return nil
}

// flowFor returns a flow on which the caller holds a level.
func (s *Server) flowFor(who *caller, id string, level scaiflow.Level) (*flow, error) {
	f := s.flows.Get(id)
	switch {
	case f == nil || !who.reaches(f.TenantID):
		return nil, notFound("Flow")
	case !f.allows(who, level):
		return nil, forbidden("The %s level on this flow is required", level)
	}
	return f, nil
}
