package fakesend

import (
	"errors"
	"net/http"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/renew"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/mirror"
	"github.com/scai-go/scai/scaikey"
)

const loginLifetime = 10 * time.Minute

// pendingLogin is a sign-in that waits for its callback. The service keeps the PKCE verifier.
type pendingLogin struct {
	verifier scai.Secret
	cancel   func() // Of its expiry.
}

type tokenReply struct {
	AccessToken  scai.Secret  `json:"access_token"`
	RefreshToken scai.Secret  `json:"refresh_token"`
	ExpiresIn    float64      `json:"expires_in"`
	User         signedInUser `json:"user,omitzero"`
}

type signedInUser struct {
	ID          string `json:"id"`
	Email       string `json:"email"`
	FirstName   string `json:"first_name"`
	LastName    string `json:"last_name"`
	DisplayName string `json:"display_name"`
	TenantID    string `json:"tenant_id"`
}

func (s *Server) oauth() (*scaikey.OAuth, error) {
	_, oauth, err := mirror.OAuth(s.env, fake.Send, s.env.App.RedirectURL)
	return oauth, err
}

func (s *Server) beginLogin(c *call) (any, error) {
	var in struct {
		Email string `json:"email,omitzero"`
	}
	if err := c.BindJSON(&in); err != nil {
		return nil, err
	}
	oauth, err := s.oauth()
	if err != nil {
		return nil, err
	}

	login := oauth.BeginLogin(in.Email)
	cancel := s.env.Clock.At(c.Now.Add(loginLifetime), func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		delete(s.logins, login.State)
	})
	s.logins[login.State] = pendingLogin{verifier: login.Verifier, cancel: cancel}
	return fake.Object{"authorization_url": login.URL, "state": login.State}, nil
}

func (s *Server) finishLogin(c *call) (any, error) {
	var in struct {
		Code  scai.Secret `json:"code"`
		State string      `json:"state"`
	}
	if err := c.BindJSON(&in); err != nil {
		return nil, err
	}
	login, found := s.logins[in.State]
	if !found {
		return nil, unauthorized("The state is not that of a sign-in under way")
	}
	delete(s.logins, in.State)
	login.cancel()

	reply, err := s.askScaiKey(c, http.StatusBadRequest, func(oauth *scaikey.OAuth) (scai.Tokens, error) {
		return oauth.ExchangeCode(c.Context(), in.Code, login.verifier)
	})
	if err != nil {
		return nil, err
	}
	claims, err := s.env.Tokens.Verify(reply.AccessToken.Reveal())
	if err != nil {
		return nil, err
	}
	user := s.mirror.Users[claims.Subject]
	reply.User = signedInUser{
		ID:          claims.Subject,
		Email:       user.Email,
		FirstName:   user.FirstName,
		LastName:    user.LastName,
		DisplayName: user.DisplayName,
		TenantID:    claims.TenantID,
	}
	return reply, nil
}

func (s *Server) refreshTokens(c *call) (any, error) {
	var in renew.Request
	if err := c.BindJSON(&in); err != nil {
		return nil, err
	}
	if err := fake.NotBlank("refresh_token", renew.Trim(in.RefreshToken).Reveal()); err != nil {
		return nil, err
	}
	return s.askScaiKey(c, http.StatusUnauthorized, func(oauth *scaikey.OAuth) (scai.Tokens, error) {
		return oauth.RefreshTokens(c.Context(), in.RefreshToken)
	})
}

// askScaiKey makes a grant, and passes ScaiKey's error on with the given status.
func (s *Server) askScaiKey(c *call, status int, grant func(*scaikey.OAuth) (scai.Tokens, error)) (tokenReply, error) {
	oauth, err := s.oauth()
	if err != nil {
		return tokenReply{}, err
	}
	var tokens scai.Tokens
	c.Unlocked(func() { tokens, err = grant(oauth) })
	e, answered := errors.AsType[*scai.Error](err)
	if answered && e.Status/100 == 4 && e.Status != http.StatusTooManyRequests {
		return tokenReply{}, fake.Errorf(status, "", "%s", e.Message)
	}
	if err != nil {
		return tokenReply{}, err
	}
	return tokenReply{
		AccessToken:  tokens.AccessToken,
		RefreshToken: tokens.RefreshToken,
		ExpiresIn:    renew.NewReply(tokens, s.env.Clock.Now()).ExpiresIn,
	}, nil
}

// logout changes nothing, as the vendor says: it is the client that drops its tokens.
func (s *Server) logout(*call) error { return nil }
