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

// Login is a sign-in in progress. Store it in the browser's session until the browser returns. It can be
// encoded as JSON.
type Login struct {
	// URL is the address to redirect the browser to.
	URL string `json:"url"`
	// State is the OAuth state, which links the callback to this sign-in.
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

// BeginLogin starts a sign-in at ScaiKey. The login hint is the user's email address, or "". The browser
// returns to the address that is configured in the ScaiSend deployment. The client needs no credential.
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

// FinishLogin completes a sign-in, given the query parameters of the callback request. If the state is
// wrong or the sign-in was denied, the error matches [scai.ErrUnauthorized].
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

// RefreshTokens exchanges a refresh token for new tokens. A refresh token works only once.
// [Client.UserCredential] calls this method automatically.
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

// UserCredential returns the credential of a signed-in user. It refreshes the access token shortly before
// it expires, and after a 401. A refresh token works only once, so create one credential for each session
// and share it.
//
// If onRotate is not nil, it is called with each new set of tokens, so that you can store them. Calls wait
// for onRotate to return, so it must not make a call with this credential. If it panics, the waiting calls
// fail.
//
// The credential is a [scai.Session]. For tokens that are in a database or shared by replicas, use
// [Client.SessionCredential].
func (c *Client) UserCredential(tokens scai.Tokens, onRotate func(scai.Tokens)) scai.Renewer {
	return renew.Session(c.rest.Now, tokens, onRotate, c.RefreshTokens)
}

// SessionCredential returns the credential of the user whose tokens are in store. It saves refreshed tokens
// there. If store is a [scai.SessionLocker], any number of credentials in any number of processes can share
// it.
func (c *Client) SessionCredential(store scai.SessionStore) scai.Session {
	return renew.StoredSession(c.rest.Now, store, c.RefreshTokens)
}
