package scaikey

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/token"
)

// VerifyIDToken checks the ID token of a sign-in according to OpenID Connect Core 3.1.3.7, and returns its
// claims. ScaiKey puts the user's email, name and groups in that token. Pass [Login.Nonce] as the nonce. An
// empty nonce accepts only a token that has none. It returns the same errors as [Verifier.Verify].
func (v *Verifier) VerifyIDToken(ctx context.Context, tokens scai.Tokens, nonce string) (*Claims, error) {
	if tokens.IDToken.IsZero() {
		return nil, fmt.Errorf("scaikey VerifyIDToken: %w: there is no ID token; put openid in OAuthConfig.Scopes",
			scai.ErrUnauthorized)
	}
	claims, err := v.verify(ctx, tokens.IDToken.Reveal(), func(c *token.Claims) error {
		return v.checkIDToken(c, tokens.AccessToken, nonce)
	})
	if err != nil {
		return nil, fmt.Errorf("scaikey VerifyIDToken: %w", err)
	}
	return claims, nil
}

func (v *Verifier) checkIDToken(c *token.Claims, accessToken scai.Secret, nonce string) error {
	if err := checkAudienceAndTimes(v.rules.idJWT, c, "ClientID"); err != nil {
		return err
	}
	needsParty := len(c.Audience) > 1 || c.AuthorizedParty != ""
	switch {
	case c.IsAccess():
		return errors.New("the token has a scope, so it is an access token; " +
			"drop that claim in VerifierConfig.Mapping if ID tokens have it")
	case c.Nonce != nonce:
		return errors.New("the token's nonce is not this sign-in's; pass Login.Nonce, or start again")
	case needsParty && c.AuthorizedParty != v.config.ClientID:
		return fmt.Errorf("the token was issued to the azp %.100q; "+
			"if that is this application, set VerifierConfig.ClientID", c.AuthorizedParty)
	case c.IssuedAt == nil:
		return errors.New("the token has no iat; no setting waives that")
	case c.AccessHash != "" && !accessToken.IsZero() && c.AccessHash != accessHash(accessToken):
		return errors.New("the token's at_hash is another access token's; pass the tokens of one sign-in")
	}
	return nil
}

// accessHash is the at_hash of an access token, for the algorithms that use SHA-256.
func accessHash(accessToken scai.Secret) string {
	sum := sha256.Sum256([]byte(accessToken.Reveal()))
	return base64.RawURLEncoding.EncodeToString(sum[:sha256.Size/2])
}
