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

// LoginConfig holds the parameters of a sign-in. All fields are required.
type LoginConfig struct {
	// Email is the user's email address.
	Email string
	// TenantID is one of the tenants that [Client.Identify] returned for that address.
	TenantID string
	// RedirectURL is the address that the browser returns to.
	RedirectURL string
}

// Login is a sign-in in progress. Store it in the browser's session until the browser returns. It can be
// encoded as JSON.
type Login struct {
	// URL is the address to redirect the browser to.
	URL string `json:"url"`
	// State is the OAuth state, which links the callback to this sign-in.
	State string `json:"state"`
	// Verifier is the PKCE code verifier.
	Verifier scai.Secret `json:"verifier"`
	// FlowID is ScaiGrid's id for this sign-in. It is unrelated to ScaiFlow.
	FlowID string `json:"flow_id"`
	// RedirectURL is copied from the [LoginConfig].
	RedirectURL string `json:"redirect_url"`
}

// LogValue keeps the verifier out of slog output.
func (l Login) LogValue() slog.Value { return wire.LogValue(l) }

// BeginLogin starts a sign-in at ScaiKey, with PKCE and a random state. The client needs no credential. It
// calls [Client.Authorize].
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

// FinishLogin completes a sign-in, given the query parameters of the callback request. If the state is
// wrong or the sign-in was denied, the error matches [scai.ErrUnauthorized].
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

// ExchangeCode exchanges an authorization code for tokens. Most callers should use [Client.FinishLogin],
// which checks the state first.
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

// RefreshTokens exchanges a refresh token for new tokens. A refresh token works only once.
// [Client.UserCredential] calls this method automatically.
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
