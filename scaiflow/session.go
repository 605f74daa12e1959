package scaiflow

import (
	"context"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/renew"
	"github.com/scai-go/scai/internal/rest"
)

// ExchangeCode redeems the code of a ScaiKey sign-in that began with what
// [Client.GetAuthConfig] returns. ScaiFlow adds the client secret, so the caller
// needs none. Check the callback's state first. A refused code is a 400 that
// matches [scai.ErrUnauthorized].
//
// POST /api/v1/auth/exchange.
// It is not retried, unless the service certainly did not process it; see [scai.Retry].
// Evidence: documented. See https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/auth
func (c *Client) ExchangeCode(ctx context.Context, body ExchangeCodeRequest) (scai.Tokens, error) {
	body.Code = renew.Trim(body.Code)
	body.CodeVerifier = renew.Trim(body.CodeVerifier)
	return renew.Grant(ctx, c.rest, rest.Call{Op: "ExchangeCode", Path: "/api/v1/auth/exchange", Body: body})
}

// RefreshTokens spends a refresh token, as [Client.UserCredential] does when it is
// time. A refused one is a 400 that matches [scai.ErrUnauthorized].
//
// POST /api/v1/auth/refresh.
// It is not retried, unless the service certainly did not process it; see [scai.Retry].
// Evidence: documented. See https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/auth
func (c *Client) RefreshTokens(ctx context.Context, refreshToken scai.Secret) (scai.Tokens, error) {
	return renew.RefreshGrant(ctx, c.rest, rest.Call{
		Op:   "RefreshTokens",
		Path: "/api/v1/auth/refresh",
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
