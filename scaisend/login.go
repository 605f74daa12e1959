package scaisend

import (
	"context"
	"fmt"
	"net/http"
	"net/url"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/renew"
	"github.com/scai-go/scai/internal/rest"
)

// Login is a sign-in under way. Keep it, as JSON if need be, with the browser's
// session until the browser comes back.
type Login struct {
	// URL is where to send the browser.
	URL string `json:"url"`
	// State ties the callback to this sign-in.
	State string `json:"state"`
}

type loginRequest struct {
	Email string `json:"email,omitzero"`
}

type loginReply struct {
	AuthorizationURL string `json:"authorization_url" scai:"essential"`
	State            string `json:"state" scai:"essential"`
}

type callbackRequest struct {
	Code  scai.Secret `json:"code"`
	State string      `json:"state"`
}

// BeginLogin starts a sign-in at ScaiKey. The login hint is the user's email, or "".
// The browser comes back to the address that the deployment was set up with. The
// client needs no credential for it.
//
// POST /v3/auth/login.
// It is retried after a temporary failure; see [scai.Retry].
// Evidence: documented. See https://www.scailabs.ai/en/docs/scaisend/reference/authentication
func (c *Client) BeginLogin(ctx context.Context, loginHint string) (Login, error) {
	reply, err := rest.One[loginReply](ctx, c.rest, rest.Call{
		Op:         "BeginLogin",
		Method:     http.MethodPost,
		Path:       "/v3/auth/login",
		Body:       loginRequest{Email: loginHint},
		Open:       true,
		Idempotent: true,
	})
	if err != nil {
		return Login{}, err
	}
	return Login{URL: reply.AuthorizationURL, State: reply.State}, nil
}

// FinishLogin completes a sign-in from the query that the browser came back with. A
// wrong state or a refused sign-in matches [scai.ErrUnauthorized].
//
// POST /v3/auth/callback.
// It is not retried, unless the service certainly did not process it; see [scai.Retry].
// Evidence: documented. See https://www.scailabs.ai/en/docs/scaisend/reference/authentication
func (c *Client) FinishLogin(ctx context.Context, login Login, callback url.Values) (scai.Tokens, error) {
	code, err := renew.Code(login.State, callback)
	if err != nil {
		return scai.Tokens{}, fmt.Errorf("scaisend FinishLogin: %w", err)
	}
	return renew.Grant(ctx, c.rest, rest.Call{
		Op:   "FinishLogin",
		Path: "/v3/auth/callback",
		Body: callbackRequest{Code: code, State: login.State},
	})
}

// RefreshTokens spends a refresh token, as [Client.UserCredential] does when it is time.
//
// POST /v3/auth/refresh.
// It is not retried, unless the service certainly did not process it; see [scai.Retry].
// Evidence: documented. See https://www.scailabs.ai/en/docs/scaisend/reference/authentication
func (c *Client) RefreshTokens(ctx context.Context, refreshToken scai.Secret) (scai.Tokens, error) {
	return renew.RefreshGrant(ctx, c.rest, rest.Call{
		Op:   "RefreshTokens",
		Path: "/v3/auth/refresh",
		Body: renew.Request{RefreshToken: renew.Trim(refreshToken)},
	})
}

// UserCredential acts as the user who signed in, and refreshes early or on a 401.
// A refresh token works once, so make one credential for a session and share it.
// OnRotate, if not nil, gets each new set of tokens to store. Calls wait for it, so
// it must not make one with this credential; if it panics, they get an error.
//
// The credential is a [scai.Session]. For tokens in a database, or shared by
// replicas, use [Client.SessionCredential].
func (c *Client) UserCredential(tokens scai.Tokens, onRotate func(scai.Tokens)) scai.Renewer {
	return renew.Session(c.rest.Now, tokens, onRotate, c.RefreshTokens)
}

// SessionCredential acts as the user whose tokens are in store, and keeps them there.
// Any number of credentials, in any process, may share a [scai.SessionLocker].
func (c *Client) SessionCredential(store scai.SessionStore) scai.Session {
	return renew.StoredSession(c.rest.Now, store, c.RefreshTokens)
}
