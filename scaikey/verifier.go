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

// leeway allows for clock skew.
const leeway = 30 * time.Second

// VerifierConfig determines which tokens an application accepts. Only Audience is required. The vendor
// publishes little about its tokens, so the other fields let you override the SDK's assumptions.
type VerifierConfig struct {
	// Audience is the expected aud claim. It is the application's client id, unless another audience is
	// configured in ScaiKey.
	Audience string
	// Issuer is ScaiKey's public address. The default is the client's base URL. A token's issuer must be
	// this address or a path under it. If "/tenants/{id}" is part of this address or directly follows it,
	// that id is the token's tenant, and a tenant_id claim must match it.
	Issuer string
	// AllowServiceTokens accepts the tokens of applications as well as those of users.
	AllowServiceTokens bool

	// ExtraIssuers lists more addresses that are treated like Issuer, separated by spaces or commas. Their
	// tokens must be signed with the same keys.
	ExtraIssuers string
	// KeySetURL is the location of the signing keys, as a full URL or a path under the client's base URL.
	// The default is the platform's key set. The request carries no credential. If it goes to another
	// origin, it also carries none of the headers from [scai.WithHeader] except User-Agent.
	KeySetURL string
	// ClientID is the expected audience of ID tokens. The default is Audience.
	ClientID string

	// ScopeClaim names the claim to read instead of scope, such as "scp". This field and the next three can
	// be a dotted path into an object.
	ScopeClaim string
	// TenantClaim names the claim to read instead of tenant_id.
	TenantClaim string
	// GroupsClaim names the claim to read instead of groups.
	GroupsClaim string
	// PermissionsClaim names the claim to read instead of permissions, such as
	// "roles" or "scope".
	PermissionsClaim string
	// Mapping, if not nil, handles differences that a claim name cannot express. It runs after the four
	// names above are applied.
	Mapping *ClaimMapping
}

// Verifier checks access tokens and ID tokens. It caches ScaiKey's keys and is safe for concurrent use, so
// create one and share it.
//
// A token must be signed with RS256 or ES256, have a subject and the expected issuer and audience, and not
// have expired. Up to 30 seconds of clock skew are allowed.
//
// If no cached key verifies a token, the verifier fetches the key set. It allows a burst of three fetches,
// and then one every five seconds. Keys older than five minutes are refreshed in the background. If they
// are older than two hours, verification waits for the refresh. The old keys stay in use for as long as
// fetching fails.
type Verifier struct {
	config VerifierConfig
	keys   *keyCache
	rules  *claimRules // A pointer, so that verifiers compare with ==.
}

// claimRules holds the checks that are derived from a VerifierConfig.
type claimRules struct {
	issuers   []string
	edit      func(token.Payload) error // Nil if claims are read as they are.
	accessJWT *jwt.Validator
	idJWT     *jwt.Validator
}

// NewVerifier returns a verifier that uses client to fetch keys and to read the time. The client needs no
// credential. No request is sent until the first token is verified.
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

// Verify checks an access token and returns its claims. If the token is invalid, the error matches
// [scai.ErrUnauthorized] and names any setting that would accept it. Any other error, such as a failure to
// fetch the keys, does not mean that the token is invalid.
func (v *Verifier) Verify(ctx context.Context, accessToken string) (*Claims, error) {
	claims, err := v.verify(ctx, accessToken, v.checkAccessToken)
	if err != nil {
		return nil, fmt.Errorf("scaikey Verify: %w", err)
	}
	return claims, nil
}

// verify runs the checks that access tokens and ID tokens share, and calls check for the others.
func (v *Verifier) verify(ctx context.Context, encoded string, check func(*token.Claims) error) (*Claims, error) {
	payload, err := v.keys.open(ctx, settings.TrimCredential(encoded))
	if err != nil {
		return nil, err
	}
	parsed, err := token.Parse(payload, v.rules.edit)
	if err != nil {
		return nil, unauthorized(err)
	}
	if parsed.Subject == "" {
		return nil, unauthorized(errors.New("the token has no subject; set sub in VerifierConfig.Mapping"))
	}
	if err := check(parsed); err != nil {
		return nil, unauthorized(err)
	}
	parsed.TenantID, err = v.checkIssuer(parsed)
	if err != nil {
		return nil, unauthorized(err)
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

// checkAudienceAndTimes runs the validator, and adds the suggested fix to its error.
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

// mappingError wraps an error from [ClaimMapping.After]. If a look-up got a 401 for its own credential, the
// error must not look like an invalid token.
func mappingError(err error) error {
	if _, ok := errors.AsType[*scai.Error](err); ok && errors.Is(err, scai.ErrUnauthorized) {
		return fmt.Errorf("VerifierConfig.Mapping.After: %s", err.Error())
	}
	return fmt.Errorf("VerifierConfig.Mapping.After: %w", err)
}

func unauthorized(why error) error { return fmt.Errorf("%w: %w", scai.ErrUnauthorized, why) }
