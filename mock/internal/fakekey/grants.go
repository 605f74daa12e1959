package fakekey

import (
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"golang.org/x/oauth2"

	"github.com/scai-go/scai/internal/token"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaikey"
)

type tokenReply struct {
	AccessToken  string `json:"access_token"`
	TokenType    string `json:"token_type"`
	ExpiresIn    int    `json:"expires_in"`
	Scope        string `json:"scope"`
	RefreshToken string `json:"refresh_token,omitzero"`
	IDToken      string `json:"id_token,omitzero"`
}

func (s *Server) issuePlatformToken(c *call) (any, error) { return s.issueToken(c, nil) }

func (s *Server) issueTenantToken(c *call, slug string) (any, error) {
	tenant := s.tenantsBySlug[slug]
	if tenant == nil {
		return nil, notFound("Tenant")
	}
	return s.issueToken(c, tenant)
}

func (s *Server) issueToken(c *call, tenant *scaikey.Tenant) (*tokenReply, error) {
	c.Header.Set("Cache-Control", "no-store")
	form, err := url.ParseQuery(string(c.Body))
	if err != nil || !form.Has("grant_type") {
		return nil, oauthError("invalid_request", "The body must be a form with a grant_type")
	}
	app, err := s.authenticateClient(c, tenant, form)
	if err != nil {
		return nil, err
	}
	switch form.Get("grant_type") {
	case "client_credentials":
		return s.serviceToken(app, tenant, strings.Fields(form.Get("scope")))
	case "authorization_code":
		return s.redeem(c, app, tenant, form, form.Get("code"))
	case "refresh_token":
		return s.redeem(c, app, tenant, form, form.Get("refresh_token"))
	}
	return nil, oauthError("unsupported_grant_type", "The grant type is not supported")
}

func (s *Server) authenticateClient(c *call, tenant *scaikey.Tenant, form url.Values) (*application, error) {
	id, secret := form.Get("client_id"), form.Get("client_secret")
	if basicID, basicSecret, ok := c.Request.BasicAuth(); ok {
		// RFC 6749 has both escaped as in a form. One that does not unescape is empty, and so rejected.
		id, _ = url.QueryUnescape(basicID)
		secret, _ = url.QueryUnescape(basicSecret)
	}
	app := s.clientAt(tenant, id)
	if app == nil || !app.acceptsSecret(secret) {
		return nil, fake.Errorf(http.StatusUnauthorized, "invalid_client",
			"No such client at this endpoint, or the wrong secret")
	}
	c.Record.Caller = app.ClientID
	if app.confidential() {
		c.Record.Credential = fake.ClientSecret
	}
	return app, nil
}

// acceptsSecret reports whether secret is the application's. A public one has none.
func (a *application) acceptsSecret(secret string) bool {
	if !a.confidential() {
		return secret == ""
	}
	return fake.HashOf(secret) == a.secret
}

func (s *Server) serviceToken(app *application, tenant *scaikey.Tenant, scopes []string) (*tokenReply, error) {
	switch {
	case !app.confidential():
		return nil, oauthError("unauthorized_client", "A public client gets no service token")
	case !subset(scopes, app.AllowedScopes):
		return nil, oauthError("invalid_scope", "scope goes beyond the application's allowed_scopes")
	case tenant != nil && !s.tenantActive(tenant.ID):
		return nil, oauthError("unauthorized_client", "The tenant is suspended")
	case len(scopes) == 0:
		scopes = app.AllowedScopes
	}
	claims := token.Claims{
		Type:      token.ServiceType,
		AppScope:  string(app.Scope),
		Platform:  tenant == nil,
		PartnerID: app.PartnerID,
	}
	claims.Subject = app.ClientID
	if tenant != nil {
		claims.TenantID = tenant.ID
	}
	return s.reply(app, claims, scopes), nil
}

// redeem spends a code or a refresh token.
func (s *Server) redeem(
	c *call, app *application, tenant *scaikey.Tenant, form url.Values, secret string,
) (*tokenReply, error) {
	g, ok := s.grants[fake.HashOf(secret)]
	if !ok || g.kind != form.Get("grant_type") || g.appID != app.ID || c.Now.After(g.expires) {
		return nil, oauthError("invalid_grant", "The code or refresh token is unknown, spent or expired")
	}
	delete(s.grants, fake.HashOf(secret))
	u := s.users.Get(g.userID)
	verifier := form.Get("code_verifier")
	switch {
	case g.session.ended:
		return nil, oauthError("invalid_grant", "The user has signed out")
	case g.redirectURI != "" && g.redirectURI != form.Get("redirect_uri"):
		return nil, oauthError("invalid_grant", "redirect_uri is not the one that the code was sent to")
	case (g.challenge != "" || verifier != "") && oauth2.S256ChallengeFromVerifier(verifier) != g.challenge:
		return nil, oauthError("invalid_grant", "code_verifier does not match the challenge")
	case !s.userActive(u) || tenant != nil && tenant.ID != u.TenantID:
		return nil, oauthError("invalid_grant", "The user is suspended, deleted or of another tenant")
	}

	withdrawn := func(scope string) bool { return !slices.Contains(app.AllowedScopes, scope) }
	scopes := slices.DeleteFunc(slices.Clone(g.scopes), withdrawn)
	claims := s.userClaims(u)
	reply := s.reply(app, claims, scopes)
	if slices.Contains(scopes, "openid") {
		reply.IDToken = s.issueIDToken(app, tenant, claims, g)
	}
	if getsRefreshToken(app, scopes) {
		reply.RefreshToken = "rt_" + fake.Random(40)
		s.grants[fake.HashOf(reply.RefreshToken)] = grant{
			kind:    "refresh_token",
			appID:   app.ID,
			userID:  u.ID,
			scopes:  scopes,
			expires: c.Now.Add(refreshLifetime),
			session: g.session,
		}
	}
	return reply, nil
}

func getsRefreshToken(app *application, scopes []string) bool {
	kind := app.ApplicationType
	always := kind == scaikey.ApplicationTypeWeb || kind == scaikey.ApplicationTypeNative
	return always || slices.Contains(scopes, "offline_access")
}

// issueIDToken names the issuer of the discovery document whose routes were used, as
// OpenID Connect libraries demand. An access token names the user's tenant either way.
func (s *Server) issueIDToken(app *application, tenant *scaikey.Tenant, claims token.Claims, g grant) string {
	claims.Issuer = s.issuer("")
	if tenant != nil {
		claims.Issuer = s.issuer(tenant.ID)
	}
	claims.Audience = []string{app.ClientID}
	claims.Nonce = g.nonce
	claims.Role = ""
	claims.Permissions = nil
	idToken := s.env.Tokens.Sign(claims, time.Hour)
	s.idTokens[fake.HashOf(idToken)] = idTokenHint{session: g.session, appID: app.ID}
	return idToken
}

func (s *Server) reply(app *application, claims token.Claims, scopes []string) *tokenReply {
	scope := strings.Join(scopes, " ")
	claims.Issuer = s.issuer(claims.TenantID)
	claims.Audience = []string{app.ClientID}
	claims.ClientID = app.ClientID
	claims.Scope = &scope
	access := s.env.Tokens.Sign(claims, time.Duration(app.TokenLifetime)*time.Second)
	return &tokenReply{AccessToken: access, TokenType: "Bearer", ExpiresIn: app.TokenLifetime, Scope: scope}
}
