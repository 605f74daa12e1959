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

// Token returns an access token of a user. It is good at all five services for
// an hour of the platform's time.
func (p *Platform) Token(userID string) string {
	token, err := p.Mint(TokenSpec{UserID: userID})
	p.check(err)
	return token
}

// TokenSpec describes an unusual token. A zero field keeps what a sign-in gives.
type TokenSpec struct {
	// UserID is required.
	UserID string
	// TenantID names a tenant other than the user's own, as ScaiSend allows.
	TenantID string
	// Audience replaces the client id of the platform's application.
	Audience string
	// Scopes and Permissions replace the user's, unless they are nil.
	Scopes      []string
	Permissions []string
	// Lifetime replaces the hour. A negative one gives an expired token.
	Lifetime time.Duration
}

// Mint returns an access token. It fails for a user who could not sign in.
func (p *Platform) Mint(spec TokenSpec) (string, error) {
	return p.fakes.Load().key.Mint(fakekey.TokenSpec(spec))
}

// Credential acts as a user. It gets a new token when the last one lapses or is
// refused, so it outlives [Platform.Advance].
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

// App returns the ScaiKey application that the fakes sign users in with, whose id
// is app_platform. Its client id is the audience of [Platform.Token].
func (p *Platform) App() scaikey.OAuthConfig {
	return scaikey.OAuthConfig{
		ClientID:     p.env.App.ClientID,
		ClientSecret: p.env.App.Secret,
		RedirectURL:  p.env.App.RedirectURL,
	}
}

// SignIn stands in for a browser: it opens an authorization URL as a user, and
// returns the query that ScaiKey sends back to the redirect URI.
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

// HoldWebhooks keeps ScaiKey's events back, so that the other fakes go stale.
// Release delivers them in order; a test of lost events never calls it. After a
// [Platform.Reset], which drops the hold and its events, release does nothing.
func (p *Platform) HoldWebhooks() (release func()) {
	held := p.fakes.Load()
	deliver := held.key.HoldWebhooks()
	return func() {
		if p.fakes.Load() == held {
			deliver()
		}
	}
}

// WebhookSecret is what ScaiKey signs its events to the other fakes with.
func (p *Platform) WebhookSecret() scai.Secret { return p.env.WebhookSecret }
