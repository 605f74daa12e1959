package control

import (
	"context"
	"time"

	"github.com/scai-go/scai/mock"
)

type tokenRequest struct {
	UserID      string   `json:"user_id"`
	TenantID    string   `json:"tenant_id,omitzero"`
	Audience    string   `json:"audience,omitzero"`
	Scopes      []string `json:"scopes,omitzero"`
	Permissions []string `json:"permissions,omitzero"`
	Lifetime    duration `json:"lifetime,omitzero"`
}

type tokenReply struct {
	AccessToken string `json:"access_token"`
}

func (a *API) mint(_ context.Context, in tokenRequest) (tokenReply, error) {
	token, err := a.platform.Mint(mock.TokenSpec{
		UserID:      in.UserID,
		TenantID:    in.TenantID,
		Audience:    in.Audience,
		Scopes:      in.Scopes,
		Permissions: in.Permissions,
		Lifetime:    time.Duration(in.Lifetime),
	})
	return tokenReply{AccessToken: token}, err
}

type signInRequest struct {
	AuthorizeURL string `json:"authorize_url"`
	UserID       string `json:"user_id"`
}

func (a *API) signIn(ctx context.Context, in signInRequest) (map[string]string, error) {
	back, err := a.platform.SignIn(ctx, in.AuthorizeURL, in.UserID)
	query := map[string]string{}
	for name := range back {
		query[name] = back.Get(name)
	}
	return query, err
}

func (a *API) rotateSigningKey(context.Context, none) (none, error) {
	a.platform.RotateSigningKey()
	return none{}, nil
}

func (a *API) holdWebhooks(context.Context, none) (none, error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.releases = append(a.releases, a.platform.HoldWebhooks())
	return none{}, nil
}

func (a *API) releaseWebhooks(context.Context, none) (none, error) {
	for _, release := range a.takeReleases() {
		release()
	}
	return none{}, nil
}

func (a *API) takeReleases() []func() {
	a.mu.Lock()
	defer a.mu.Unlock()
	releases := a.releases
	a.releases = nil
	return releases
}
