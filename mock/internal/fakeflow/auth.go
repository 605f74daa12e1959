package fakeflow

import (
	"cmp"
	"errors"
	"net/http"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/renew"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/mirror"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaikey"
)

const noScaiKey = "ScaiKey OIDC not configured on the server"

func (s *Server) getAuthConfig(*call) (*scaiflow.AuthConfig, error) {
	if s.env.World.Flow.DevTokenOnly {
		return &scaiflow.AuthConfig{AuthMode: scaiflow.AuthModeDevToken}, nil
	}
	return &scaiflow.AuthConfig{
		AuthMode:       scaiflow.AuthModeScaiKey,
		ScaiKeyBaseURL: s.env.URLs[fake.Key],
		ClientID:       s.env.App.ClientID,
		Audience:       s.env.App.ClientID,
		RedirectURI:    s.env.App.RedirectURL,
	}, nil
}

func (s *Server) getMe(c *call) (*scaiflow.Me, error) {
	return &scaiflow.Me{
		ID:          c.Caller.id,
		TenantID:    c.Caller.tenantID,
		Email:       c.Claims.Email,
		Permissions: c.Claims.Permissions,
		AdminRole:   orNull(c.Caller.role),
	}, nil
}

func (s *Server) exchangeCode(c *call) (any, error) {
	var in struct {
		Code         scai.Secret `json:"code"`
		CodeVerifier scai.Secret `json:"code_verifier,omitzero"`
		Verifier     scai.Secret `json:"verifier,omitzero"`
		RedirectURI  string      `json:"redirect_uri,omitzero"`
	}
	if err := c.BindJSON(&in); err != nil {
		return nil, err
	}
	if err := fake.NotBlank("code", in.Code.Reveal()); err != nil {
		return nil, err
	}
	return s.grant(c, cmp.Or(in.RedirectURI, s.env.App.RedirectURL), func(o *scaikey.OAuth) (scai.Tokens, error) {
		return o.ExchangeCode(c.Context(), in.Code, cmp.Or(in.CodeVerifier, in.Verifier))
	})
}

func (s *Server) refreshTokens(c *call) (any, error) {
	var in renew.Request
	if err := c.BindJSON(&in); err != nil {
		return nil, err
	}
	if err := fake.NotBlank("refresh_token", renew.Trim(in.RefreshToken).Reveal()); err != nil {
		return nil, err
	}
	return s.grant(c, "", func(o *scaikey.OAuth) (scai.Tokens, error) {
		return o.RefreshTokens(c.Context(), in.RefreshToken)
	})
}

// grant asks ScaiKey for tokens, with the client secret that the caller lacks.
func (s *Server) grant(c *call, redirectURI string, ask func(*scaikey.OAuth) (scai.Tokens, error)) (any, error) {
	if s.env.World.Flow.DevTokenOnly {
		return nil, fake.Errorf(http.StatusServiceUnavailable, "", noScaiKey)
	}
	_, oauth, err := mirror.OAuth(s.env, fake.Flow, redirectURI)
	if err != nil {
		return nil, err
	}
	var tokens scai.Tokens
	c.Unlocked(func() { tokens, err = ask(oauth) })
	if e, ok := errors.AsType[*scai.Error](err); ok && e.Status/100 == 4 {
		return nil, fake.Errorf(http.StatusBadRequest, e.Code, "%s", e.Message)
	}
	if err != nil {
		return nil, err
	}
	return renew.NewReply(tokens, s.env.Clock.Now()), nil
}
