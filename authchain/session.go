package authchain

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/renew"
	"github.com/scai-go/scai/internal/settings"
	"github.com/scai-go/scai/scaikey"
)

// WithUserCredential is like [WithUserToken], but takes a credential that renews its token, such as a
// [scai.Session]. Each call asks the credential for its token, and renews it after a 401, so the context
// stays usable after a token expires. The chain does not verify or read the tokens, so they do not set the
// context's tenant.
func WithUserCredential(ctx context.Context, credential scai.Credential) context.Context {
	if credential == nil {
		return WithUserToken(ctx, "")
	}
	return context.WithValue(ctx, userKey{}, &user{credential: credential})
}

// VerifyCredential is like [Chain.Verify], but takes a credential that renews its token, such as a
// [scai.Session]. It verifies the current token now, and each later token before its first use. A call
// fails if a later token belongs to another user or tenant. [Claims] always returns the claims of the
// first token.
func (c *Chain) VerifyCredential(ctx context.Context, credential scai.Credential) (context.Context, error) {
	if c.verifier == nil {
		return withRefusal(ctx, errCannotVerify), errCannotVerify
	}
	u := userOf(WithUserCredential(ctx, credential))
	token, err := u.Token(ctx)
	if err != nil {
		return withRefusal(ctx, err), err
	}
	u.claims, err = c.verifier.Verify(ctx, token.Reveal())
	if err != nil {
		return withRefusal(ctx, err), err
	}
	u.verifier = c.verifier
	u.verified.Store(&token)
	return context.WithValue(ctx, userKey{}, u), nil
}

// user keeps claims with the credential that they are from, so that replacing the one
// drops the other.
type user struct {
	credential scai.Credential
	claims     *scaikey.Claims // Nil unless a token was verified.
	refusal    error           // Why it could not be.

	verifier *scaikey.Verifier           // Nil unless new tokens must match the claims.
	verified atomic.Pointer[scai.Secret] // The last token that did.
}

var (
	errEmptyUserToken = fmt.Errorf("authchain: %w: the user token is empty, and no key stands in for a user; "+
		"for work with no user, leave WithUserToken out", scai.ErrUnauthorized)
	errAnotherUser = fmt.Errorf("authchain: %w: the credential's new token is not for the user and tenant "+
		"that were verified", scai.ErrUnauthorized)
)

func (u *user) Token(ctx context.Context) (scai.Secret, error) {
	token, err := u.credential.Token(ctx)
	if err != nil {
		return scai.Secret{}, err
	}
	return u.check(ctx, token)
}

// Renew returns the rejected token if the credential cannot renew.
func (u *user) Renew(ctx context.Context, rejected scai.Secret) (scai.Secret, error) {
	renewer, ok := u.credential.(scai.Renewer)
	if !ok {
		return rejected, nil
	}
	token, err := renewer.Renew(ctx, rejected)
	if err != nil {
		return scai.Secret{}, err
	}
	return u.check(ctx, token)
}

func (u *user) check(ctx context.Context, token scai.Secret) (scai.Secret, error) {
	token = renew.Trim(token)
	if token.IsZero() {
		return scai.Secret{}, errEmptyUserToken
	}
	if u.verifier == nil || token == *u.verified.Load() {
		return token, nil
	}
	claims, err := u.verifier.Verify(ctx, token.Reveal())
	if err != nil {
		return scai.Secret{}, err
	}
	if claims.Subject != u.claims.Subject || claims.TenantID != u.claims.TenantID {
		return scai.Secret{}, errAnotherUser
	}
	u.verified.Store(new(token))
	return token, nil
}

// contextUser is the credential of the user in a call's context.
type contextUser struct{}

var errFlowNeedsUser = fmt.Errorf("%w: ScaiFlow takes only a user's JWT, and the context has none; "+
	"fix: call authchain.WithUserToken", ErrNoCredentials)

func (contextUser) Grant(ctx context.Context) (settings.Grant, error) {
	tenantID, err := Tenant(ctx)
	if err != nil {
		return settings.Grant{}, err
	}
	user := userOf(ctx)
	if user == nil {
		return settings.Grant{}, errFlowNeedsUser
	}
	token, err := user.Token(ctx)
	return settings.Grant{Token: token.Reveal(), TenantID: tenantID, Source: string(SourceUserJWT)}, err
}

func (contextUser) Regrant(ctx context.Context, rejected settings.Grant) (settings.Grant, error) {
	token, err := userOf(ctx).Renew(ctx, scai.NewSecret(rejected.Token))
	renewed := rejected
	renewed.Token = token.Reveal()
	return renewed, err
}

// EndSession passes a logout on to a credential that has a session to end.
func (contextUser) EndSession(ctx context.Context) error {
	if session, ok := userOf(ctx).credential.(settings.SessionEnder); ok {
		return session.EndSession(ctx)
	}
	return nil
}
