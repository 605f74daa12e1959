package scai

import (
	"context"
	"log/slog"
	"time"

	"golang.org/x/oauth2"

	"github.com/scai-go/scai/internal/flight"
	"github.com/scai-go/scai/internal/settings"
)

// Credential supplies the bearer token of each call. It must be safe for
// concurrent use.
type Credential interface {
	// Token returns the token to send now.
	Token(ctx context.Context) (Secret, error)
}

// Renewer is a [Credential] that can replace a token after a service has rejected it with a 401. If the
// token changed, the client sends the request once more.
type Renewer interface {
	Credential
	// Renew returns a token to use in place of the rejected one.
	Renew(ctx context.Context, rejected Secret) (Secret, error)
}

// StaticToken returns the credential for an API key or a token that never changes. Surrounding white
// space, such as the newline at the end of a file, is removed.
func StaticToken(token string) Credential {
	return staticToken{NewSecret(settings.TrimCredential(token))}
}

type staticToken struct{ Secret }

func (t staticToken) Token(context.Context) (Secret, error) { return t.Secret, nil }

// FromTokenSource returns a credential that gets its tokens from source. Each token is reused until it
// expires by the wall clock.
func FromTokenSource(source oauth2.TokenSource) Credential {
	fetch := func(context.Context, *oauth2.Token) (*oauth2.Token, error) { return source.Token() }
	return tokenSource{flight.New(flight.Config[*oauth2.Token]{Fetch: fetch})}
}

// tokenSource does what oauth2.ReuseTokenSource does, but lets a caller stop waiting.
type tokenSource struct{ cell *flight.Cell[*oauth2.Token] }

func (s tokenSource) Token(ctx context.Context) (Secret, error) {
	cached := s.cell.Load()
	if cached != nil && cached.Value.Valid() {
		return NewSecret(cached.Value.AccessToken), nil
	}
	fresh, err := s.cell.Fetch(ctx, cached)
	if err != nil || fresh.Value == nil {
		return Secret{}, err
	}
	return NewSecret(fresh.Value.AccessToken), nil
}

// Tokens is the result of a sign-in. To resume the session later, store it as JSON and pass it to the
// UserCredential or SessionCredential method of the client that returned it.
type Tokens struct {
	// AccessToken is the bearer token for calls.
	AccessToken Secret `json:"access_token"`
	// RefreshToken is exchanged for the next Tokens. It works only once.
	RefreshToken Secret `json:"refresh_token,omitzero"`
	// IDToken describes the user to the application. It cannot be used as a bearer token.
	IDToken Secret `json:"id_token,omitzero"`
	// Expiry is when AccessToken expires. It is zero if that is not known.
	Expiry time.Time `json:"expiry,omitzero"`
}

// LogValue keeps the tokens out of slog output.
func (t Tokens) LogValue() slog.Value {
	return slog.GroupValue(slog.Any("access_token", t.AccessToken), slog.Time("expiry", t.Expiry))
}

// credentialAuth presents a Credential to the request path.
type credentialAuth struct{ credential Credential }

func (a credentialAuth) Grant(ctx context.Context) (settings.Grant, error) {
	token, err := a.credential.Token(ctx)
	return settings.Grant{Token: token.Reveal()}, err
}

func (a credentialAuth) Regrant(ctx context.Context, rejected settings.Grant) (settings.Grant, error) {
	renewer, ok := a.credential.(Renewer)
	if !ok {
		return rejected, nil
	}
	token, err := renewer.Renew(ctx, NewSecret(rejected.Token))
	return settings.Grant{Token: token.Reveal()}, err
}
