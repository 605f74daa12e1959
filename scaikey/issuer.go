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
	trusted := false
	for _, issuer := range v.rules.issuers {
		path, ok := strings.CutPrefix(c.Issuer+"/", issuer)
		if !ok || strings.Contains("/"+path, "/../") {
			continue
		}
		trusted = true
		rest, namesTenant := strings.CutPrefix(strings.TrimLeft(path, "/"), "tenants/")
		if !namesTenant {
			continue
		}
		named, _, _ := strings.Cut(rest, "/")
		tenantID = cmp.Or(tenantID, named)
		if named == "" || named != tenantID {
			return "", fmt.Errorf("the issuer %.200q is not that of the token's tenant %.100q; "+
				"set VerifierConfig.TenantClaim, or rewrite iss in VerifierConfig.Mapping", c.Issuer, tenantID)
		}
	}
	if !trusted {
		return "", fmt.Errorf("the issuer %.200q is not at or under %q; "+
			"if it is ScaiKey, set VerifierConfig.Issuer or ExtraIssuers", c.Issuer, v.rules.issuers)
	}
	return tenantID, nil
}
