package doctor

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/golang-jwt/jwt/v5"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/examples/doctor/internal/observe"
	"github.com/scai-go/scai/examples/doctor/internal/report"
	"github.com/scai-go/scai/scaikey"
)

// claims are those of a token that has not been verified. Their shape is what is in question.
type claims jwt.MapClaims

// peek returns a token's claims, or nil if it is no JWT.
func peek(token string) claims {
	parsed := jwt.MapClaims{}
	if _, _, err := jwt.NewParser().ParseUnverified(token, parsed); err != nil {
		return nil
	}
	return claims(parsed)
}

func (c claims) text(name string) string {
	text, _ := c[name].(string)
	return text
}

// among returns those of the names that the token has a claim of.
func (c claims) among(names ...string) []string {
	return slices.DeleteFunc(names, func(name string) bool { return c[name] == nil })
}

// issuerRoot leaves out the part of the issuer that names a tenant.
func (c claims) issuerRoot() string {
	root, _, _ := strings.Cut(c.text("iss"), "/tenants/")
	return root
}

// checkToken tries the guesses about tokens that the middleware rests on.
func (c *checker) checkToken(ctx context.Context) {
	const name = "token verifies"
	token := c.t.UserToken.Reveal()
	if token == "" || c.chainConfig.KeyURL == "" || cmp.Or(c.chainConfig.Verifier.Audience, c.chainConfig.ClientID) == "" {
		const hint = "set SCAIKEY_ACCESS_TOKEN, SCAIKEY_BASE_URL and SCAIKEY_CLIENT_ID to try the middleware's checks"
		c.addCheck("authchain", name, report.Note, hint)
		return
	}
	seen := peek(token)
	if seen == nil {
		c.addCheck("authchain", name, report.Fail, "it is not a JWT").Remedy.Advice = "check SCAIKEY_ACCESS_TOKEN"
		return
	}

	// A verifier stops at the first fault, so each setting is tried in order to find the next.
	ctx = observe.Ignore(ctx)
	settings := map[string]string{}
	verified, err := c.verify(ctx, settings)
	if err == nil {
		c.addCheck("authchain", name, report.OK, "")
	}
	for err != nil {
		fault := c.diagnose(ctx, err, seen)
		if settings[fault.variable] != "" {
			break
		}
		c.addCheck("authchain", name, report.Fail, fault.detail).Remedy = fault.remedy()
		if fault.value() == "" {
			break
		}
		settings[fault.variable] = fault.value()
		verified, err = c.verify(ctx, settings)
	}

	c.addCheck("authchain", "token's issuer", report.Shown, "").Seen = fmt.Sprintf("%.200s", seen.text("iss"))
	c.addCheck("authchain", "token's claims", report.Shown, "").Seen = strings.Join(slices.Sorted(maps.Keys(seen)), ", ")
	if err == nil {
		c.checkClaims(verified, seen)
	}
}

// verify checks the user's token as the chain would, with more variables set.
func (c *checker) verify(ctx context.Context, settings map[string]string) (*scaikey.Claims, error) {
	config := authchain.ConfigFromEnv(func(name string) string { return cmp.Or(settings[name], c.Getenv(name)) })
	config.Verifier.Audience = cmp.Or(config.Verifier.Audience, config.ClientID)
	verifier, err := scaikey.NewVerifier(c.t.Key, config.Verifier)
	if err != nil {
		return nil, err
	}
	return verifier.Verify(ctx, c.t.UserToken.Reveal())
}

// fault is why a token is refused, with the variable that would let it pass, if one would.
type fault struct {
	detail, advice string
	variable       string
	// values are the candidates for the variable.
	values []string
}

// value returns the variable's value if there is exactly one candidate, or "".
func (f fault) value() string {
	if len(f.values) != 1 {
		return ""
	}
	return f.values[0]
}

func (f fault) remedy() report.Remedy {
	remedy := report.Remedy{Advice: f.advice, Section: report.SectionTokens}
	var settings []string
	for _, value := range f.values {
		if value != "" {
			settings = append(settings, f.variable+"="+shellQuote(value))
		}
	}
	remedy.Setting = strings.Join(settings, " or ")
	return remedy
}

// shellQuote keeps a value from a token from being run when it is pasted.
func shellQuote(value string) string {
	if !strings.ContainsFunc(value, needsQuotes) {
		return value
	}
	return "'" + strings.ReplaceAll(value, "'", `'\''`) + "'"
}

func needsQuotes(r rune) bool {
	isAlphanumeric := r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9'
	return !isAlphanumeric && !strings.ContainsRune("-_.:/", r)
}

// diagnose goes by the setting that the verifier's error names.
func (c *checker) diagnose(ctx context.Context, err error, seen claims) fault {
	names := func(setting string) bool { return strings.Contains(err.Error(), "VerifierConfig."+setting) }
	switch {
	case errors.Is(err, jwt.ErrTokenInvalidAudience):
		audiences, _ := jwt.MapClaims(seen).GetAudience()
		return fault{
			detail:   "it has an invalid audience",
			advice:   "if the token is meant for your application, set SCAIKEY_AUDIENCE (VerifierConfig.Audience)",
			variable: "SCAIKEY_AUDIENCE",
			values:   audiences,
		}
	case errors.Is(err, jwt.ErrTokenExpired), errors.Is(err, jwt.ErrTokenNotValidYet):
		return fault{detail: "it has expired, or is not valid yet", advice: "get another, or check this machine's clock"}
	case names("Issuer"):
		return fault{
			detail:   "its issuer is not at or under the address that the verifier expects",
			advice:   "if that issuer is your ScaiKey, set SCAIKEY_ISSUER (VerifierConfig.Issuer)",
			variable: "SCAIKEY_ISSUER",
			values:   []string{seen.issuerRoot()},
		}
	case names("ScopeClaim"):
		return fault{
			detail:   "it has no scope claim, so it counts as an ID token",
			advice:   "use an access token, or name its claim in SCAIKEY_SCOPE_CLAIM (VerifierConfig.ScopeClaim)",
			variable: "SCAIKEY_SCOPE_CLAIM",
			values:   seen.among("scp", "scopes"),
		}
	case names("TenantClaim"):
		return fault{
			detail: "its issuer and its tenant_id name different tenants",
			advice: "set SCAIKEY_TENANT_CLAIM, or rewrite iss in VerifierConfig.Mapping",
		}
	case names("AllowServiceTokens"):
		return fault{detail: "it is a service's", advice: "use a user's, or set VerifierConfig.AllowServiceTokens"}
	case names("KeySetURL"), !errors.Is(err, scai.ErrUnauthorized):
		return c.keyFault(ctx)
	}
	return fault{detail: "its form or its claims are not an access token's", advice: "adapt it in VerifierConfig.Mapping"}
}

// keyFault proposes the key set that ScaiKey's discovery document names.
func (c *checker) keyFault(ctx context.Context) fault {
	f := fault{
		detail:   "ScaiKey's key set could not be read, or has no key that verifies it",
		advice:   "if the keys are elsewhere, set SCAIKEY_JWKS_URL (VerifierConfig.KeySetURL)",
		variable: "SCAIKEY_JWKS_URL",
	}
	discovery, err := c.t.Key.GetPlatformDiscovery(ctx)
	if err != nil {
		return f
	}
	// Only an address of the deployment's own is tried, and not the one that has just failed.
	path, isOwn := strings.CutPrefix(discovery.JWKSURI, strings.TrimRight(c.chainConfig.KeyURL, "/")+"/")
	if isOwn && path != "api/v1/platform/.well-known/jwks.json" {
		f.values = []string{"/" + path}
	}
	return f
}

// checkClaims looks for what the chain needs of a token that has passed.
func (c *checker) checkClaims(verified *scaikey.Claims, seen claims) {
	if len(verified.Permissions) == 0 {
		f := fault{
			detail:   "it has none, so authchain.Require would reject it",
			advice:   "if another claim holds them, name it in SCAIKEY_PERMISSIONS_CLAIM; or use VerifierConfig.Mapping",
			variable: "SCAIKEY_PERMISSIONS_CLAIM",
			values:   seen.among("perms", "entitlements", "roles"),
		}
		c.addCheck("authchain", "token's permissions", report.Note, f.detail).Remedy = f.remedy()
	}
	if verified.TenantID == "" {
		f := fault{
			detail:   "it names none, so the chain would find no tenant's key for its user",
			advice:   "if another claim holds it, name it in SCAIKEY_TENANT_CLAIM",
			variable: "SCAIKEY_TENANT_CLAIM",
			values:   seen.among("tid", "tenant", "tenantId", "org_id"),
		}
		c.addCheck("authchain", "token's tenant", report.Note, f.detail).Remedy = f.remedy()
	}
}
