package fakekey

import (
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaikey"
)

const (
	codeLifetime    = 10 * time.Minute
	refreshLifetime = 30 * 24 * time.Hour
)

// grant is what a code or a refresh token stands for.
type grant struct {
	kind                          string // The grant type that redeems it.
	appID, userID                 string
	scopes                        []string
	redirectURI, challenge, nonce string
	expires                       time.Time
	session                       *session
}

var errLoginRequired = oauthError("login_required",
	"The fake has a login page only for browsers: give a user's email or id as login_hint")

func oauthError(code, description string) *scai.Error {
	return fake.Errorf(http.StatusBadRequest, code, "%s", description)
}

func (s *Server) authorizePlatform(c *call) (any, error) { return s.signIn(c, nil) }

func (s *Server) authorizeTenant(c *call, slug string) (any, error) {
	tenant := s.tenantsBySlug[slug]
	if tenant == nil {
		return nil, notFound("Tenant")
	}
	return s.signIn(c, tenant)
}

// clientAt finds an application at a tenant's endpoints, or with nil at the platform's.
func (s *Server) clientAt(tenant *scaikey.Tenant, clientID string) *application {
	app := s.clients[clientID]
	if app == nil || !s.isAt(app, tenant) {
		return nil
	}
	return app
}

// isAt reports whether an application uses a tenant's endpoints, or with nil the platform's.
func (s *Server) isAt(app *application, tenant *scaikey.Tenant) bool {
	isGlobal := app.Scope == scaikey.ApplicationScopeGlobal
	if tenant == nil {
		return isGlobal
	}
	return !isGlobal && s.serves(app, tenant.ID)
}

// signIn redirects with a code or an error, or asks a browser who it is. Only a client or a
// redirect URI that cannot be trusted is rejected on the spot.
func (s *Server) signIn(c *call, tenant *scaikey.Tenant) (any, error) {
	query := c.Request.URL.Query()
	app := s.clientAt(tenant, query.Get("client_id"))
	if app == nil {
		return nil, oauthError("invalid_client", "No such client at this endpoint")
	}
	target, err := url.Parse(query.Get("redirect_uri"))
	if err != nil || !slices.Contains(app.RedirectURIs, query.Get("redirect_uri")) {
		return nil, oauthError("invalid_request", "redirect_uri is not one of the application's")
	}
	code, apiErr := s.issueCode(c, app, tenant, query)
	if apiErr == errLoginRequired && mayShowPage(c, query) {
		return s.showSignInPage(c, app, tenant)
	}
	back := url.Values{}
	if apiErr != nil {
		back.Set("error", apiErr.Code)
		back.Set("error_description", apiErr.Message)
	} else {
		back.Set("code", code)
	}
	redirect(c, target, back)
	return nil, nil
}

// redirect sends the browser to target, with the request's state and more in its query.
func redirect(c *call, target *url.URL, more url.Values) {
	query := target.Query()
	maps.Copy(query, more)
	if sent := c.Request.URL.Query(); sent.Has("state") {
		query.Set("state", sent.Get("state"))
	}
	target.RawQuery = query.Encode()
	c.Status = http.StatusFound
	c.Header.Set("Location", target.String())
}

// signingIn returns who signs in, or nil. The login hint stands in for a password;
// without one, a browser that has a session is its user.
func (s *Server) signingIn(c *call, tenant *scaikey.Tenant, query url.Values) *user {
	hint := query.Get("login_hint")
	current := s.browserSession(c)
	if hint == "" && current != nil && !prompts(query, "login") && !prompts(query, "select_account") {
		hint = current.userID
	}
	inTenant := func(u *user) bool { return tenant == nil || u.TenantID == tenant.ID }
	if u := s.users.Get(hint); u != nil && inTenant(u) {
		return u
	}
	if tenant != nil {
		return s.emails[emailKey(tenant.ID, hint)]
	}
	return s.usersByEmail.Of(strings.ToLower(hint)).Find(inTenant)
}

func (s *Server) issueCode(c *call, app *application, tenant *scaikey.Tenant, query url.Values) (string, *scai.Error) {
	scopes := strings.Fields(query.Get("scope"))
	challenge := query.Get("code_challenge")
	u := s.signingIn(c, tenant, query)
	switch {
	case query.Get("response_type") != "code":
		return "", oauthError("unsupported_response_type", "response_type must be code")
	case len(scopes) == 0 || !subset(scopes, app.AllowedScopes):
		return "", oauthError("invalid_scope", "scope is empty, or goes beyond the application's allowed_scopes")
	case challenge == "" && !app.confidential():
		return "", oauthError("invalid_request", "A public client must use PKCE")
	case challenge != "" && query.Get("code_challenge_method") != "S256":
		return "", oauthError("invalid_request", "code_challenge_method must be S256")
	case u == nil:
		return "", errLoginRequired
	case !s.userActive(u):
		return "", oauthError("access_denied", "The user or the tenant is suspended")
	}
	c.Record.Caller = u.ID
	c.Record.TenantID = u.TenantID
	code := fake.Random(40)
	s.grants[fake.HashOf(code)] = grant{
		kind:        "authorization_code",
		appID:       app.ID,
		userID:      u.ID,
		scopes:      scopes,
		expires:     c.Now.Add(codeLifetime),
		redirectURI: query.Get("redirect_uri"),
		challenge:   challenge,
		nonce:       query.Get("nonce"),
		session:     s.joinSession(c, u),
	}
	return code, nil
}

func subset(some, all []string) bool {
	return !slices.ContainsFunc(some, func(s string) bool { return !slices.Contains(all, s) })
}
