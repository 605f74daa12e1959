package fakekey

import (
	"net/http"
	"net/url"
	"slices"
	"time"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaikey"
)

const (
	sessionCookie   = "scaikey_session"
	sessionLifetime = 12 * time.Hour
)

// session is a browser's sign-in. Its codes and refresh tokens stop working when a
// logout ends it, but not when it merely expires.
type session struct {
	userID  string
	expires time.Time
	ended   bool
}

// idTokenHint is what an ID token stands for at a logout.
type idTokenHint struct {
	session *session
	appID   string
}

// browserSession returns the live session that the request's cookie names, or nil.
func (s *Server) browserSession(c *call) *session {
	cookie, err := c.Request.Cookie(sessionCookie)
	if err != nil {
		return nil
	}
	found := s.sessions[fake.HashOf(cookie.Value)]
	if found == nil || found.ended || c.Now.After(found.expires) {
		return nil
	}
	return found
}

// joinSession returns the browser's session if it is the user's, and else starts one.
func (s *Server) joinSession(c *call, u *user) *session {
	if current := s.browserSession(c); current != nil && current.userID == u.ID {
		return current
	}
	secret := fake.Random(40)
	started := &session{userID: u.ID, expires: c.Now.Add(sessionLifetime)}
	s.sessions[fake.HashOf(secret)] = started
	setSessionCookie(c, secret)
	return started
}

// setSessionCookie clears the cookie if secret is empty.
func setSessionCookie(c *call, secret string) {
	cookie := http.Cookie{Name: sessionCookie, Value: secret, Path: "/", HttpOnly: true, SameSite: http.SameSiteLaxMode}
	if secret == "" {
		cookie.MaxAge = -1
	}
	c.Header.Add("Set-Cookie", cookie.String())
}

func (s *Server) logoutPlatform(c *call) (any, error) { return s.logout(c, nil) }

func (s *Server) logoutTenant(c *call, slug string) (any, error) {
	tenant := s.tenantsBySlug[slug]
	if tenant == nil {
		return nil, notFound("Tenant")
	}
	return s.logout(c, tenant)
}

// logout ends the sessions of the cookie and of the hint. It does so even if it then
// rejects the redirect, since the user wants to be signed out either way.
func (s *Server) logout(c *call, tenant *scaikey.Tenant) (any, error) {
	query := c.Request.URL.Query()
	hint := s.idTokens[fake.HashOf(query.Get("id_token_hint"))]
	s.endSession(c, s.browserSession(c), tenant)
	s.endSession(c, hint.session, tenant)
	if s.browserSession(c) == nil {
		setSessionCookie(c, "")
	}

	address := query.Get("post_logout_redirect_uri")
	if address == "" {
		c.Status = http.StatusOK
		return "You are signed out of the fake ScaiKey.\n", nil
	}
	app := s.applications.Get(hint.appID)
	if app == nil {
		app = s.clients[query.Get("client_id")]
	}
	target, err := url.Parse(address)
	if err != nil || !s.isLogoutURI(address, app, tenant) {
		return nil, oauthError("invalid_request",
			"Signed out, but post_logout_redirect_uri is not one of the application's logout_uris")
	}
	redirect(c, target, nil)
	return nil, nil
}

// endSession ends a session, which may be nil. A tenant's route reaches only its own users.
func (s *Server) endSession(c *call, ending *session, tenant *scaikey.Tenant) {
	if ending == nil {
		return
	}
	u := s.users.Get(ending.userID)
	if u == nil || tenant != nil && u.TenantID != tenant.ID {
		return
	}
	ending.ended = true
	c.Record.Caller = u.ID
	c.Record.TenantID = u.TenantID
}

// isLogoutURI reports whether app has registered an address, or with nil whether any
// application at the same routes has.
func (s *Server) isLogoutURI(address string, app *application, tenant *scaikey.Tenant) bool {
	registered := func(a *application) bool { return s.isAt(a, tenant) && slices.Contains(a.LogoutURIs, address) }
	if app != nil {
		return registered(app)
	}
	return s.applications.Find(registered) != nil
}
