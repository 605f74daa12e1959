package fakegrid

import (
	"cmp"
	"errors"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"time"

	"golang.org/x/oauth2"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/renew"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/mirror"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
)

const (
	loginLifetime   = 10 * time.Minute
	sessionLifetime = 30 * 24 * time.Hour // That of ScaiKey's refresh tokens.
)

// login is a sign-in that waits for its code.
type login struct {
	scaigrid.AuthorizeRequest
	expires time.Time
}

// signIn ties together the tokens of one sign-in, so that a logout ends them all.
type signIn struct {
	ended   bool
	expires time.Time
}

// queuedToken is an entry of signIns, with the time after which to look at it again.
type queuedToken struct {
	hash fake.Hash
	due  time.Time
}

// usersWith returns the users with an email address who could sign in.
func (s *Server) usersWith(email string) []*user {
	var users []*user
	for _, u := range s.usersByEmail[strings.ToLower(email)] {
		if s.checkStillValid(&caller{id: u.id, tenantID: u.tenantID, user: u}) == nil {
			users = append(users, u)
		}
	}
	return users
}

func (s *Server) identify(_ *call, in scaigrid.IdentifyRequest) (*scaigrid.Identity, error) {
	if err := fake.NotBlank("email", in.Email); err != nil {
		return nil, err
	}
	var identity scaigrid.Identity
	for _, u := range s.usersWith(in.Email) {
		tenant := s.directory.Tenants[u.tenantID]
		choice := scaigrid.Tenant{ID: tenant.ID, Slug: tenant.Slug, DisplayName: tenant.Name}
		identity.Tenants = append(identity.Tenants, choice)
		identity.UserExists = true
	}
	return &identity, nil
}

var challengeShape = regexp.MustCompile(`^[\w-]{43}$`)

func checkAuthorize(in scaigrid.AuthorizeRequest) error {
	err := fake.FirstError(
		fake.NotBlank("email", in.Email),
		fake.NotBlank("tenant_id", in.TenantID),
		fake.NotBlank("state", in.State),
		fake.OneOf("code_challenge_method", in.CodeChallengeMethod, "S256"),
	)
	if err != nil {
		return err
	}
	if redirect, err := url.Parse(in.RedirectURI); err != nil || !redirect.IsAbs() {
		return fake.Invalid("redirect_uri", "must be an absolute URL")
	}
	if !challengeShape.MatchString(in.CodeChallenge) {
		return fake.Invalid("code_challenge", "must be a SHA-256 in base64url without padding")
	}
	return nil
}

func (s *Server) authorize(c *call, in scaigrid.AuthorizeRequest) (*scaigrid.Authorization, error) {
	if err := checkAuthorize(in); err != nil {
		return nil, err
	}
	for _, u := range s.usersWith(in.Email) {
		if u.tenantID != in.TenantID {
			continue
		}
		c.Record.TenantID = u.tenantID
		flowID := fake.ID("flow_")
		s.logins.Put(flowID, login{AuthorizeRequest: in, expires: c.Now.Add(loginLifetime)})
		query := url.Values{
			"response_type":         {"code"},
			"client_id":             {s.env.App.ClientID},
			"scope":                 {"openid profile email"},
			"redirect_uri":          {in.RedirectURI},
			"state":                 {in.State},
			"code_challenge":        {in.CodeChallenge},
			"code_challenge_method": {"S256"},
			"login_hint":            {u.id}, // An address could be that of users in two tenants.
		}
		address := s.env.URLs[fake.Key] + "/oauth/authorize?" + query.Encode()
		return &scaigrid.Authorization{FlowID: flowID, AuthorizeURL: address}, nil
	}
	const why = "The tenant has no account with this email address"
	return nil, fake.Errorf(http.StatusNotFound, "AUTH_IDENTITY_NOT_FOUND", why)
}

func badLogin(why string) error {
	return fake.Errorf(http.StatusUnauthorized, "AUTH_FLOW_INVALID", "%s", why)
}

func (s *Server) exchangeCode(c *call) (any, error) {
	var in scaigrid.ExchangeCodeRequest
	if err := c.BindJSON(&in); err != nil {
		return nil, err
	}
	begun := s.logins.Get(in.FlowID)
	switch {
	case begun == nil || !c.Now.Before(begun.expires):
		return nil, badLogin("The sign-in is unknown, finished or expired")
	case oauth2.S256ChallengeFromVerifier(in.CodeVerifier.Reveal()) != begun.CodeChallenge:
		return nil, badLogin("The verifier does not match the challenge")
	case !fake.Is(in.State, begun.State) || !fake.Is(in.RedirectURI, begun.RedirectURI):
		return nil, badLogin("The state or the redirect URI is not the sign-in's")
	}
	tokens, who, err := s.redeem(c, grant{
		redirectURI: begun.RedirectURI,
		apiErr:      badLogin("ScaiKey refused the code"),
		ask: func(o *scaikey.OAuth) (scai.Tokens, error) {
			return o.ExchangeCode(c.Context(), in.Code, in.CodeVerifier)
		},
	})
	if err != nil {
		return nil, err
	}
	begun.expires = c.Now.Time
	if who.tenantID != begun.TenantID {
		return nil, badLogin("The user who signed in belongs to another tenant")
	}
	return s.extend(c, new(signIn), tokens), nil
}

var errSignInOver = fake.Errorf(http.StatusUnauthorized, "SESSION_EXPIRED",
	"The refresh token is unknown, spent or expired; sign in again")

func (s *Server) refreshTokens(c *call) (any, error) {
	var in renew.Request
	if err := c.BindJSON(&in); err != nil {
		return nil, err
	}
	spent := fake.HashOf(in.RefreshToken.Reveal())
	current := cmp.Or(s.signIns[spent], new(signIn))
	if current.ended || renew.Trim(in.RefreshToken).IsZero() {
		return nil, errSignInOver
	}
	tokens, _, err := s.redeem(c, grant{
		apiErr: errSignInOver,
		ask:    func(o *scaikey.OAuth) (scai.Tokens, error) { return o.RefreshTokens(c.Context(), in.RefreshToken) },
	})
	if err != nil {
		return nil, err
	}
	delete(s.signIns, spent)
	return s.extend(c, current, tokens), nil
}

// grant is one way to get tokens from ScaiKey.
type grant struct {
	redirectURI string
	ask         func(*scaikey.OAuth) (scai.Tokens, error)
	// apiErr stands for ScaiKey's invalid_grant.
	apiErr error
}

// redeem gets tokens from ScaiKey, for a user whom ScaiGrid would let in.
func (s *Server) redeem(c *call, g grant) (scai.Tokens, *caller, error) {
	_, oauth, err := mirror.OAuth(s.env, fake.Grid, g.redirectURI)
	if err != nil {
		return scai.Tokens{}, nil, err
	}
	var tokens scai.Tokens
	c.Unlocked(func() { tokens, err = g.ask(oauth) })
	if e, ok := errors.AsType[*scai.Error](err); ok && e.Code == "invalid_grant" {
		return scai.Tokens{}, nil, g.apiErr
	}
	if err != nil {
		return scai.Tokens{}, nil, err
	}
	who, err := s.callerFromSignIn(c, tokens.AccessToken)
	return tokens, who, err
}

func (s *Server) callerFromSignIn(c *call, accessToken scai.Secret) (*caller, error) {
	claims, err := s.env.Tokens.Verify(accessToken.Reveal())
	if err != nil {
		return nil, err
	}
	who, err := s.userOf(claims)
	if err != nil {
		return nil, err
	}
	c.Record.Caller = who.id
	c.Record.TenantID = who.tenantID
	if err := s.checkStillValid(who); err != nil {
		return nil, err
	}
	s.joinMappings(who.user)
	return who, nil
}

func (s *Server) extend(c *call, current *signIn, tokens scai.Tokens) renew.Reply {
	s.remember(c, current, fake.HashOf(tokens.AccessToken.Reveal()), fake.HashOf(tokens.RefreshToken.Reveal()))
	c.Header.Set("Cache-Control", "no-store")
	c.Envelope = "data"
	tokens.IDToken = scai.Secret{}
	return renew.NewReply(tokens, c.Now.Time)
}

// remember files tokens under a sign-in.
func (s *Server) remember(c *call, current *signIn, tokens ...fake.Hash) {
	s.forgetExpired(c.Now.Time)
	until := c.Now.Add(sessionLifetime)
	if until.After(current.expires) {
		current.expires = until
	}
	for _, token := range tokens {
		s.signIns[token] = current
		s.tokenQueue = append(s.tokenQueue, queuedToken{hash: token, due: until})
	}
}

// forgetExpired drops the tokens whose sign-in is over. It looks only at those that are due.
func (s *Server) forgetExpired(now time.Time) {
	for len(s.tokenQueue) > 0 && now.After(s.tokenQueue[0].due) {
		token := s.tokenQueue[0].hash
		s.tokenQueue = s.tokenQueue[1:]
		if current := s.signIns[token]; current == nil || now.After(current.expires) {
			delete(s.signIns, token)
		} else {
			s.tokenQueue = append(s.tokenQueue, queuedToken{hash: token, due: now.Add(sessionLifetime)})
		}
	}
}

func (s *Server) logout(c *call) error {
	if c.Caller.key != nil {
		return fake.Errorf(http.StatusBadRequest, "", "An API key has no session; revoke the key instead")
	}
	// A token that came straight from ScaiKey has no session here yet.
	current := cmp.Or(s.signIns[c.Caller.bearer], &signIn{expires: c.Claims.ExpiresAt.Time})
	current.ended = true
	s.remember(c, current, c.Caller.bearer)
	return nil
}
