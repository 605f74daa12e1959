package scaikey

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/scai-go/scai/internal/token"
)

// issuersOf returns the addresses that tokens may be issued at or under, each with
// one slash at its end.
func issuersOf(config VerifierConfig, baseURL string) []string {
	issuers := []string{cmp.Or(strings.TrimSpace(config.Issuer), baseURL)}
	issuers = append(issuers, token.SplitList(config.ExtraIssuers)...)
	for i, issuer := range issuers {
		issuers[i] = strings.TrimRight(issuer, "/") + "/"
	}
	return issuers
}

// checkIssuer returns the token's tenant, which its issuer or its tenant_id names.
func (v *Verifier) checkIssuer(c *token.Claims) (string, error) {
	tenantID := c.TenantID
	isTrusted := false
	for _, trusted := range v.rules.issuers {
		path, ok := strings.CutPrefix(c.Issuer+"/", trusted)
		if !ok || strings.Contains("/"+path, "/../") {
			continue
		}
		isTrusted = true
		for _, named := range tenantsNamed(c.Issuer, trusted) {
			tenantID = cmp.Or(tenantID, named)
			if named == "" || named != tenantID {
				return "", fmt.Errorf("the issuer %.200q is not that of the token's tenant %.100q; "+
					"set VerifierConfig.TenantClaim, or rewrite iss in VerifierConfig.Mapping", c.Issuer, tenantID)
			}
		}
	}
	if !isTrusted {
		return "", fmt.Errorf("the issuer %.200q is not at or under %q; "+
			"if it is ScaiKey, set VerifierConfig.Issuer or ExtraIssuers", c.Issuer, v.rules.issuers)
	}
	return tenantID, nil
}

// tenantsNamed returns the id of each /tenants/{id} that is part of the trusted address or
// directly follows it. Further down, ScaiKey's routes name a tenant by its slug.
func tenantsNamed(issuer, trusted string) []string {
	segments := append(pathSegments(issuer), "")
	var ids []string
	for i := range len(pathSegments(trusted)) + 1 {
		if segments[i] == "tenants" {
			ids = append(ids, segments[i+1])
		}
	}
	return ids
}

func pathSegments(address string) []string {
	_, path, _ := strings.Cut(strings.Replace(address, "://", ":", 1), "/")
	return strings.FieldsFunc(path, func(r rune) bool { return r == '/' })
}
