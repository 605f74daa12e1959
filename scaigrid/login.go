package scaigrid

import (
	"context"
	"crypto/rand"
	"fmt"
	"log/slog"
	"net/url"

	"golang.org/x/oauth2"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/renew"
	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/internal/wire"
)

// LoginConfig says who signs in, and where to. All of it is required.
type LoginConfig struct {
	// Email is the user's.
	Email string
	// TenantID is one of those that [Client.Identify] gave for the address.
	TenantID string
	// RedirectURL is where the browser comes back to.
	RedirectURL string
}

// Login is a sign-in under way. Keep it, as JSON if need be, with the browser's
// session until the browser comes back.
type Login struct {
	// URL is where to send the browser.
	URL string `json:"url"`
	// State ties the callback to this sign-in.
	State string `json:"state"`
	// Verifier is the PKCE code verifier.
	Verifier scai.Secret `json:"verifier"`
	// FlowID is ScaiGrid's name for the sign-in.
	FlowID string `json:"flow_id"`
	// RedirectURL is that of the [LoginConfig].
	RedirectURL string `json:"redirect_url"`
}

// LogValue keeps the verifier out of slog output.
func (l Login) LogValue() slog.Value { return wire.LogValue(l) }

// BeginLogin starts a sign-in at ScaiKey, with PKCE and a fresh state. The client
// needs no credential for it.
func (c *Client) BeginLogin(ctx context.Context, config LoginConfig) (Login, error) {
	state := rand.Text()
	verifier := oauth2.GenerateVerifier()
	begun, err := c.Authorize(ctx, AuthorizeRequest{
		Email:               config.Email,
		TenantID:            config.TenantID,
		RedirectURI:         config.RedirectURL,
		State:               state,
		CodeChallenge:       oauth2.S256ChallengeFromVerifier(verifier),
		CodeChallengeMethod: "S256",
	})
	if err != nil {
		return Login{}, err
	}
	return Login{
		URL:         begun.AuthorizeURL,
		State:       state,
		Verifier:    scai.NewSecret(verifier),
		FlowID:      begun.FlowID,
		RedirectURL: config.RedirectURL,
	}, nil
}

// FinishLogin completes a sign-in from the query that the browser came back with.
// A wrong state or a refused sign-in matches [scai.ErrUnauthorized].
func (c *Client) FinishLogin(ctx context.Context, login Login, callback url.Values) (scai.Tokens, error) {
	code, err := renew.Code(login.State, callback)
	if err != nil {
		return scai.Tokens{}, fmt.Errorf("scaigrid FinishLogin: %w", err)
	}
	return c.ExchangeCode(ctx, ExchangeCodeRequest{
		Code:         code,
		CodeVerifier: login.Verifier,
		FlowID:       login.FlowID,
		RedirectURI:  login.RedirectURL,
		State:        login.State,
	})
}

// ExchangeCode redeems the code of a sign-in. Most callers want
// [Client.FinishLogin], which checks the state first.
//
// POST /v1/auth/token.
// It is not retried, unless the service certainly did not process it; see [scai.Retry].
// Evidence: partial; some of the shape is assumed.
// See https://www.scailabs.ai/en/docs/scaigrid/reference/authentication
func (c *Client) ExchangeCode(ctx context.Context, body ExchangeCodeRequest) (scai.Tokens, error) {
	body.Code = renew.Trim(body.Code)
	body.CodeVerifier = renew.Trim(body.CodeVerifier)
	return renew.Grant(ctx, c.rest, rest.Call{Op: "ExchangeCode", Path: "/v1/auth/token", Body: body, Envelope: "data"})
}

// RefreshTokens spends a refresh token, as [Client.UserCredential] does when it is time.
//
// POST /v1/auth/refresh.
// It is not retried, unless the service certainly did not process it; see [scai.Retry].
// Evidence: partial; some of the shape is assumed.
// See https://www.scailabs.ai/en/docs/scaigrid/reference/authentication
func (c *Client) RefreshTokens(ctx context.Context, refreshToken scai.Secret) (scai.Tokens, error) {
	return renew.RefreshGrant(ctx, c.rest, rest.Call{
		Op:       "RefreshTokens",
		Path:     "/v1/auth/refresh",
		Body:     renew.Request{RefreshToken: renew.Trim(refreshToken)},
		Envelope: "data",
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
