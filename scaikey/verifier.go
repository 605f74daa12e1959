package scaikey

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/settings"
	"github.com/scai-go/scai/internal/token"
)

// leeway allows for clocks that differ.
const leeway = 30 * time.Second

// VerifierConfig says which tokens an application accepts. Only Audience is required.
// The vendor publishes little about its tokens, so the rest can correct each guess.
type VerifierConfig struct {
	// Audience is the application's client id, unless ScaiKey was told otherwise.
	Audience string
	// Issuer is ScaiKey's public address, if that is not the client's base URL. A
	// token's issuer must be this address or lie under it. If "/tenants/{id}" is part
	// of this address or directly follows it, that is the token's tenant, and a tenant_id
	// claim must agree.
	Issuer string
	// AllowServiceTokens lets applications in as well as users.
	AllowServiceTokens bool

	// ExtraIssuers lists further addresses that count as Issuer does, with spaces or
	// commas between them. Their tokens must be signed with the same keys.
	ExtraIssuers string
	// KeySetURL is where the signing keys are, if not at the platform's route: a
	// whole URL, or a path under the client's base URL. It gets no credential, and
	// on another origin it gets none of the headers from [scai.WithHeader] except User-Agent.
	KeySetURL string
	// ClientID is the audience of ID tokens, if that is not Audience.
	ClientID string

	// ScopeClaim names the claim to read in place of scope, such as "scp". Like the
	// next three, it may be a dotted path into an object.
	ScopeClaim string
	// TenantClaim names the claim to read in place of tenant_id.
	TenantClaim string
	// GroupsClaim names the claim to read in place of groups.
	GroupsClaim string
	// PermissionsClaim names the claim to read in place of permissions, such as
	// "roles" or "scope".
	PermissionsClaim string
	// Mapping, if not nil, does what a name cannot. It runs after the names are applied.
	Mapping *ClaimMapping
}

// Verifier checks access tokens and ID tokens. It is safe for concurrent use; share
// one, since it caches ScaiKey's keys.
//
// A token must be signed with RS256 or ES256, and have a subject and the right
// issuer, audience and expiry, give or take 30 seconds. A token that no cached key
// verifies causes a fetch of the key set: three at once, then one in five seconds.
// Keys older than five minutes are fetched again in the background, and a token waits
// for that fetch if they are older than two hours. They stay in use for as long as
// fetching fails.
type Verifier struct {
	config VerifierConfig
	keys   *keyCache
	rules  *claimRules // A pointer, so that verifiers compare with ==.
}

// claimRules are a config's, ready for use.
type claimRules struct {
	issuers   []string
	edit      func(token.Payload) error // Nil if claims are read as they are.
	accessJWT *jwt.Validator
	idJWT     *jwt.Validator
}

// NewVerifier returns a verifier that gets keys and the time through client,
// which needs no credential. It sends nothing until the first token arrives.
func NewVerifier(client *Client, config VerifierConfig) (*Verifier, error) {
	config.Audience = settings.TrimCredential(config.Audience)
	if config.Audience == "" {
		return nil, errors.New("scaikey: VerifierConfig.Audience is empty; set it to the application's client id")
	}
	config.ClientID = cmp.Or(settings.TrimCredential(config.ClientID), config.Audience)
	if config.Mapping == nil {
		config.Mapping = &ClaimMapping{}
	}
	config.Mapping = new(*config.Mapping) // The caller may change theirs.
	keys, err := newKeyCache(client, config.KeySetURL)
	if err != nil {
		return nil, fmt.Errorf("scaikey: VerifierConfig.KeySetURL: %w", err)
	}
	validator := func(audience string) *jwt.Validator {
		return jwt.NewValidator(
			jwt.WithAudience(audience),
			jwt.WithExpirationRequired(),
			jwt.WithLeeway(leeway),
			jwt.WithTimeFunc(client.rest.Now),
		)
	}
	rules := &claimRules{
		issuers:   issuersOf(config, client.rest.BaseURL()),
		edit:      newClaimEditor(config),
		accessJWT: validator(config.Audience),
		idJWT:     validator(config.ClientID),
	}
	return &Verifier{config: config, keys: keys, rules: rules}, nil
}

// Verify returns the claims of an access token. The error matches
// [scai.ErrUnauthorized] if the token is at fault, and then names the setting that
// would let it pass, if one would. Any other error, such as that the keys could not
// be had, says nothing about the token.
func (v *Verifier) Verify(ctx context.Context, accessToken string) (*Claims, error) {
	claims, err := v.verify(ctx, accessToken, v.checkAccessToken)
	if err != nil {
		return nil, fmt.Errorf("scaikey Verify: %w", err)
	}
	return claims, nil
}

// verify does what is the same for both kinds of token, and check does the rest.
func (v *Verifier) verify(ctx context.Context, encoded string, check func(*token.Claims) error) (*Claims, error) {
	payload, err := v.keys.open(ctx, settings.TrimCredential(encoded))
	if err != nil {
		return nil, err
	}
	parsed, err := token.Parse(payload, v.rules.edit)
	if err != nil {
		return nil, refused(err)
	}
	if parsed.Subject == "" {
		return nil, refused(errors.New("the token has no subject; set sub in VerifierConfig.Mapping"))
	}
	if err := check(parsed); err != nil {
		return nil, refused(err)
	}
	parsed.TenantID, err = v.checkIssuer(parsed)
	if err != nil {
		return nil, refused(err)
	}
	claims := newClaims(parsed, payload)
	if after := v.config.Mapping.After; after != nil {
		if err := after(ctx, claims); err != nil {
			return nil, mappingError(err)
		}
	}
	return claims, nil
}

func (v *Verifier) checkAccessToken(c *token.Claims) error {
	if err := checkAudienceAndTimes(v.rules.accessJWT, c, "Audience"); err != nil {
		return err
	}
	switch {
	case c.Scope == nil:
		return errors.New("the token has no scope, so it is an ID token; send the access token, " +
			"or set VerifierConfig.ScopeClaim if the scope has another name")
	case !c.IsAccess():
		return errors.New("the token has a nonce or an at_hash, so it is an ID token; send the access token, " +
			"or drop those claims in VerifierConfig.Mapping if access tokens have them")
	case c.IsService() && !v.config.AllowServiceTokens:
		return errors.New("the token is a service's; set VerifierConfig.AllowServiceTokens to accept those")
	}
	return nil
}

// checkAudienceAndTimes adds the way out to a validator's refusal.
func checkAudienceAndTimes(validator *jwt.Validator, c *token.Claims, audienceField string) error {
	err := validator.Validate(c)
	switch {
	case errors.Is(err, jwt.ErrTokenInvalidAudience):
		return fmt.Errorf("%w: it is for %.100q; if that is this application, set VerifierConfig.%s",
			err, []string(c.Audience), audienceField)
	case errors.Is(err, jwt.ErrTokenExpired), errors.Is(err, jwt.ErrTokenNotValidYet):
		return fmt.Errorf("%w; get another, or check this machine's clock", err)
	case err != nil:
		return fmt.Errorf("%w; no setting waives that", err)
	}
	return nil
}

// mappingError reports an error of [ClaimMapping.After]. A look-up whose own credential
// got a 401 is an outage, and must not read as a bad token.
func mappingError(err error) error {
	if _, ok := errors.AsType[*scai.Error](err); ok && errors.Is(err, scai.ErrUnauthorized) {
		return fmt.Errorf("VerifierConfig.Mapping.After: %s", err.Error())
	}
	return fmt.Errorf("VerifierConfig.Mapping.After: %w", err)
}

func refused(why error) error { return fmt.Errorf("%w: %w", scai.ErrUnauthorized, why) }
