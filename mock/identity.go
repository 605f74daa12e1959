package mock

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/renew"
	"github.com/scai-go/scai/mock/internal/fakekey"
	"github.com/scai-go/scai/scaikey"
)

// Token returns an access token for a user. All five services accept it for one hour of the platform's
// time.
func (p *Platform) Token(userID string) string {
	token, err := p.Mint(TokenSpec{UserID: userID})
	p.check(err)
	return token
}

// TokenSpec describes a custom token. A zero field has the value that a normal sign-in would give.
type TokenSpec struct {
	// UserID is required.
	UserID string
	// TenantID selects a tenant other than the user's own, which ScaiSend allows.
	TenantID string
	// Audience replaces the default, which is the client ID of [Platform.App].
	Audience string
	// Scopes and Permissions replace the user's own if they are not nil.
	Scopes      []string
	Permissions []string
	// Lifetime defaults to one hour. A negative value gives an expired token.
	Lifetime time.Duration
}

// Mint returns a custom access token. It fails if the user could not sign in, for example because the
// user is suspended.
func (p *Platform) Mint(spec TokenSpec) (string, error) {
	return p.fakes.Load().key.Mint(fakekey.TokenSpec(spec))
}

// Credential returns a credential for a user. It gets a new token when the current one expires or is
// rejected, so it keeps working after [Platform.Advance].
func (p *Platform) Credential(userID string) scai.Credential {
	mint := func(context.Context, scai.Tokens) (scai.Tokens, error) {
		token, err := p.Mint(TokenSpec{UserID: userID})
		return scai.Tokens{AccessToken: scai.NewSecret(token), Expiry: p.Now().Add(time.Hour)}, err
	}
	first, err := mint(context.Background(), scai.Tokens{})
	p.check(err)
	return renew.New(p.Now, first, mint)
}

// client returns a service's client that acts as a user.
func client[C any](p *Platform, service, userID string, build func(string, ...scai.Option) (*C, error)) *C {
	c, err := build(p.URL(service), p.Options(scai.WithCredential(p.Credential(userID)))...)
	p.check(err)
	return c
}

// Key returns a ScaiKey client that acts as a user.
func (p *Platform) Key(userID string) *scaikey.Client { return client(p, Key, userID, scaikey.New) }

// App returns the configuration of app_platform, the ScaiKey application that the fakes use to sign
// users in. Its client ID is the audience of the tokens from [Platform.Token].
func (p *Platform) App() scaikey.OAuthConfig {
	return scaikey.OAuthConfig{
		ClientID:     p.env.App.ClientID,
		ClientSecret: p.env.App.Secret,
		RedirectURL:  p.env.App.RedirectURL,
	}
}

// SignIn simulates a browser. It opens an authorization URL as the given user, and returns the query
// that ScaiKey sends to the redirect URI.
func (p *Platform) SignIn(ctx context.Context, authorizeURL, userID string) (url.Values, error) {
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, authorizeURL, nil)
	if err != nil {
		return nil, err
	}
	query := req.URL.Query()
	query.Set("login_hint", userID)
	req.URL.RawQuery = query.Encode()
	resp, err := p.RoundTrip(req)
	if err != nil {
		return nil, err
	}
	defer resp.Body.Close()
	back, err := resp.Location()
	if err != nil {
		return nil, fmt.Errorf("mock: ScaiKey answered %s, not a redirect; check the client id and the redirect URI",
			resp.Status)
	}
	return back.Query(), nil
}

// RotateSigningKey makes ScaiKey sign with a new key. The old one stays in the
// key set for 24 hours.
func (p *Platform) RotateSigningKey() { p.env.Tokens.Rotate() }

// HoldWebhooks queues ScaiKey's events instead of delivering them, so that the other fakes become out
// of date. The returned function delivers the queued events in order. To test lost events, do not call
// it. [Platform.Reset] discards the queue and ends the hold, after which the function does nothing.
func (p *Platform) HoldWebhooks() (release func()) {
	held := p.fakes.Load()
	deliver := held.key.HoldWebhooks()
	return func() {
		if p.fakes.Load() == held {
			deliver()
		}
	}
}

// WebhookSecret returns the secret with which ScaiKey signs its events for the other fakes.
func (p *Platform) WebhookSecret() scai.Secret { return p.env.WebhookSecret }
