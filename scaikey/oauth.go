package scaikey

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"golang.org/x/oauth2"
	"golang.org/x/oauth2/clientcredentials"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/renew"
	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/internal/settings"
)

// OAuthConfig describes an application that is registered with ScaiKey.
type OAuthConfig struct {
	// ClientID is required.
	ClientID string
	// ClientSecret is empty for an SPA or NATIVE application.
	ClientSecret scai.Secret
	// TenantSlug selects a tenant's endpoints, which TENANT and PARTNER applications use. It is the
	// tenant's slug, not its id. Leave it empty for a GLOBAL application.
	TenantSlug string
	// RedirectURL must equal one of the application's redirect URIs. Only a
	// sign-in needs it.
	RedirectURL string
	// Scopes are the scopes to request. If it is empty, a sign-in requests "openid profile email", and a
	// service token gets every scope that the application is allowed.
	Scopes []string
}

// LogValue keeps the secret out of slog output.
func (c OAuthConfig) LogValue() slog.Value {
	return slog.GroupValue(slog.String("client_id", c.ClientID), slog.String("tenant_slug", c.TenantSlug))
}

// OAuth obtains tokens for one application. It is safe for concurrent use.
type OAuth struct {
	rest   *rest.Client
	config OAuthConfig
	path   string // The prefix of the application's OAuth endpoints.
}

// NewOAuth returns an OAuth for an application. It uses the base URL, clock, timeouts and retry settings of
// client, which needs no credential.
func NewOAuth(client *Client, config OAuthConfig) (*OAuth, error) {
	config.ClientID = settings.TrimCredential(config.ClientID)
	config.ClientSecret = renew.Trim(config.ClientSecret)
	if config.ClientID == "" {
		return nil, errors.New("scaikey: OAuthConfig.ClientID is empty; use the application's client id")
	}
	config.Scopes = slices.Clone(config.Scopes)
	o := &OAuth{rest: client.rest, config: config, path: "/api/v1/platform/oauth"}
	if config.TenantSlug != "" {
		path, err := rest.Expand("/api/v1/auth/tenants/{TenantSlug}/oauth", rest.Arg{Value: config.TenantSlug})
		if err != nil {
			return nil, fmt.Errorf("scaikey: OAuthConfig.%w", err)
		}
		o.path = path
	}
	return o, nil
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
	// Nonce links the ID token to this sign-in. Pass it to [Verifier.VerifyIDToken].
	Nonce string `json:"nonce,omitzero"`
}

// LogValue keeps the verifier out of slog output.
func (l Login) LogValue() slog.Value { return slog.GroupValue(slog.Any("verifier", l.Verifier)) }

// BeginLogin starts an authorization code sign-in, with PKCE and a random state and nonce. The login hint
// is the user's email address, or "". It sends no request.
func (o *OAuth) BeginLogin(loginHint string) Login {
	login := Login{State: rand.Text(), Verifier: scai.NewSecret(oauth2.GenerateVerifier()), Nonce: rand.Text()}
	options := []oauth2.AuthCodeOption{
		oauth2.S256ChallengeOption(login.Verifier.Reveal()),
		oauth2.SetAuthURLParam("nonce", login.Nonce),
	}
	if loginHint != "" {
		options = append(options, oauth2.SetAuthURLParam("login_hint", loginHint))
	}
	login.URL = o.oauth2().AuthCodeURL(login.State, options...)
	return login
}

// FinishLogin completes a sign-in, given the query parameters of the callback request. If the state is
// wrong or the sign-in was denied, the error matches [scai.ErrUnauthorized].
//
// It is not retried, unless the service certainly did not process it; see [scai.Retry].
func (o *OAuth) FinishLogin(ctx context.Context, login Login, callback url.Values) (scai.Tokens, error) {
	code, err := renew.Code(login.State, callback)
	if err != nil {
		return scai.Tokens{}, fmt.Errorf("scaikey FinishLogin: %w", err)
	}
	return o.ExchangeCode(ctx, code, login.Verifier)
}

// LogoutURL returns the address to redirect the browser to in order to end its session at ScaiKey. The ID
// token identifies the session. ScaiKey then redirects the browser to redirectURL, with state in the query.
// That address must be one of the application's logout URIs. Any of the arguments may be empty.
func (o *OAuth) LogoutURL(idToken scai.Secret, redirectURL, state string) string {
	query := url.Values{"client_id": {o.config.ClientID}}
	if !idToken.IsZero() {
		query.Set("id_token_hint", renew.Trim(idToken).Reveal())
	}
	if redirectURL != "" {
		query.Set("post_logout_redirect_uri", redirectURL)
	}
	if state != "" {
		query.Set("state", state)
	}
	return o.rest.BaseURL() + o.path + "/logout?" + query.Encode()
}

// ExchangeCode exchanges an authorization code for tokens. Use it if another program, such as a browser
// application, started the sign-in and checked its state. Otherwise use [OAuth.FinishLogin].
//
// It is not retried, unless the service certainly did not process it; see [scai.Retry].
func (o *OAuth) ExchangeCode(ctx context.Context, code, verifier scai.Secret) (scai.Tokens, error) {
	code = renew.Trim(code)
	verifier = renew.Trim(verifier)
	var options []oauth2.AuthCodeOption
	if !verifier.IsZero() {
		options = append(options, oauth2.VerifierOption(verifier.Reveal()))
	}
	return o.tokens(o.oauth2().Exchange(o.relay(ctx, false, code, verifier), code.Reveal(), options...))
}

// RefreshTokens exchanges a refresh token for new tokens. A refresh token works only once.
// [OAuth.UserCredential] calls this method automatically.
//
// It is not retried, unless the service certainly did not process it; see [scai.Retry].
func (o *OAuth) RefreshTokens(ctx context.Context, refreshToken scai.Secret) (scai.Tokens, error) {
	refreshToken = renew.Trim(refreshToken)
	spent := &oauth2.Token{RefreshToken: refreshToken.Reveal()}
	source := o.oauth2().TokenSource(o.relay(ctx, false, refreshToken), spent)
	tokens, err := o.tokens(source.Token())
	return tokens, renew.RefreshError(err)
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
// [OAuth.SessionCredential].
func (o *OAuth) UserCredential(tokens scai.Tokens, onRotate func(scai.Tokens)) scai.Renewer {
	return renew.Session(o.rest.Now, tokens, onRotate, o.RefreshTokens)
}

// SessionCredential returns the credential of the user whose tokens are in store. It saves refreshed tokens
// there. If store is a [scai.SessionLocker], any number of credentials in any number of processes can share
// it.
func (o *OAuth) SessionCredential(store scai.SessionStore) scai.Session {
	return renew.StoredSession(o.rest.Now, store, o.RefreshTokens)
}

// ServiceCredential returns the credential of the application itself, using the client credentials grant.
// It requests a token on first use, shortly before the token expires, and after a 401. That request is
// retried after a temporary failure; see [scai.Retry].
func (o *OAuth) ServiceCredential() scai.Renewer {
	return renew.New(o.rest.Now, scai.Tokens{}, func(ctx context.Context, _ scai.Tokens) (scai.Tokens, error) {
		if o.config.ClientSecret.IsZero() {
			return scai.Tokens{}, fmt.Errorf("%w: a service token needs OAuthConfig.ClientSecret", scai.ErrUnauthorized)
		}
		c := o.oauth2()
		grant := clientcredentials.Config{
			ClientID:     c.ClientID,
			ClientSecret: c.ClientSecret,
			Scopes:       o.config.Scopes,
			TokenURL:     c.Endpoint.TokenURL,
			AuthStyle:    c.Endpoint.AuthStyle,
		}
		return o.tokens(grant.Token(o.relay(ctx, true)))
	})
}

// oauth2 builds a new config for each use. A stored one would expose the client secret to fmt.
func (o *OAuth) oauth2() *oauth2.Config {
	base := o.rest.BaseURL() + o.path
	c := &oauth2.Config{
		ClientID:     o.config.ClientID,
		ClientSecret: o.config.ClientSecret.Reveal(),
		RedirectURL:  o.config.RedirectURL,
		Scopes:       o.config.Scopes,
		Endpoint: oauth2.Endpoint{
			AuthURL:  base + "/authorize",
			TokenURL: base + "/token",
			// If it had to detect the style, x/oauth2 would send a rejected code a second time.
			AuthStyle: oauth2.AuthStyleInHeader,
		},
	}
	if c.ClientSecret == "" {
		c.Endpoint.AuthStyle = oauth2.AuthStyleInParams
	}
	if len(c.Scopes) == 0 {
		c.Scopes = strings.Fields("openid profile email")
	}
	return c
}

// relay returns a context that makes x/oauth2 send its token request through package rest.
func (o *OAuth) relay(ctx context.Context, repeatable bool, secrets ...scai.Secret) context.Context {
	call := rest.Call{
		Op:         "IssuePlatformToken",
		Method:     http.MethodPost,
		Path:       o.path + "/token",
		Idempotent: repeatable,
	}
	if o.config.TenantSlug != "" {
		call.Op = "IssueTenantToken"
		call.Path = "/api/v1/auth/tenants/{tenant_slug}/oauth/token"
		call.Args = []rest.Arg{{Value: o.config.TenantSlug}}
	}
	transport := rest.Relay{Client: o.rest, Call: call, Secrets: append(secrets, o.config.ClientSecret)}
	return context.WithValue(ctx, oauth2.HTTPClient, &http.Client{Transport: transport})
}

func (o *OAuth) tokens(token *oauth2.Token, err error) (scai.Tokens, error) {
	if relayed, ok := errors.AsType[*url.Error](err); ok {
		err = relayed.Err
	}
	if err != nil {
		return scai.Tokens{}, err
	}
	idToken, _ := token.Extra("id_token").(string)
	// Token.Expiry is by the wall clock, and only some grants set Token.ExpiresIn.
	seconds, _ := token.Extra("expires_in").(float64) // The relay has made it a number.
	return scai.Tokens{
		AccessToken:  scai.NewSecret(token.AccessToken),
		RefreshToken: scai.NewSecret(token.RefreshToken),
		IDToken:      scai.NewSecret(idToken),
		Expiry:       renew.Expiry(o.rest.Now(), int(seconds)),
	}, nil
}
