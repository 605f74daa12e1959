package fakevault

import (
	"cmp"
	"net/http"
	"net/netip"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaivault"
)

// may is the second gate, after the token's scope.
func (s *Server) may(c *call, permission scaivault.Permission, path string) *scai.Error {
	denied := fake.Refuse(http.StatusForbidden, scaivault.CodeAccessDenied, "No policy gives %s the permission %s on this path", c.Caller.IdentityID, permission)
	return s.decide(c, detailed(denied, "path", path), func(rule scaivault.Rule) bool {
		listed := slices.Contains(rule.Permissions, permission) || slices.Contains(rule.Permissions, scaivault.PermissionAdmin)
		return listed && doublestar.MatchUnvalidated(rule.PathPattern, path)
	})
}

// mayAdminister guards the policies and the audit log. A scope alone must not
// open them, or any user could grant themselves every secret.
func (s *Server) mayAdminister(c *call) error {
	denied := fake.Refuse(http.StatusForbidden, scaivault.CodeAccessDenied, "This takes an admin role, or a policy with the permission admin on **")
	if e := s.decide(c, denied, func(rule scaivault.Rule) bool {
		return rule.PathPattern == "**" && slices.Contains(rule.Permissions, scaivault.PermissionAdmin)
	}); e != nil {
		return e
	}
	return nil
}

// decide returns nil if one of the caller's rules fits and its conditions hold.
// Otherwise the first condition that failed says more than denied does.
func (s *Server) decide(c *call, denied *scai.Error, fits func(scaivault.Rule) bool) *scai.Error {
	if c.Caller.role != "" {
		return nil
	}
	var failed *scai.Error
	for p := range s.policies.All() {
		if !p.IsActive || !p.covers(c.Caller) || !p.binds(c.Caller, c.Now) {
			continue
		}
		for _, rule := range p.Rules {
			if !fits(rule) {
				continue
			}
			unmet := unmetCondition(c, rule.Conditions)
			if unmet == nil {
				return nil
			}
			failed = cmp.Or(failed, unmet)
		}
	}
	return cmp.Or(failed, denied)
}

func (p *policy) binds(who *caller, now scai.Time) bool {
	return slices.ContainsFunc(p.Bindings, func(b scaivault.Binding) bool {
		named := b.IdentityID == who.IdentityID || slices.Contains(who.Groups, b.IdentityID) ||
			slices.Contains(who.keyIDs, b.IdentityID) ||
			b.IdentityType == scaivault.IdentityTypeUser && strings.EqualFold(b.IdentityID, who.IdentityID)
		return named && !fake.Lapsed(b.ExpiresAt, now)
	})
}

func unmetCondition(c *call, conditions scaivault.Conditions) *scai.Error {
	inRange := func(cidr string) bool { return netip.MustParsePrefix(cidr).Contains(sourceIP(c)) } // checkRule has parsed it.
	switch {
	case len(conditions.IPRanges) > 0 && !slices.ContainsFunc(conditions.IPRanges, inRange):
		return detailed(fake.Refuse(http.StatusForbidden, scaivault.CodeIPNotAllowed, "The address is outside the rule's ranges"), "failed_condition", "ip_ranges")
	case conditions.RequireMFA: // No token of the fake ScaiKey shows a second factor.
		return detailed(fake.Refuse(http.StatusForbidden, scaivault.CodeMFARequired, "The rule requires a recent second factor"), "failed_condition", "require_mfa")
	}
	return nil
}

func sourceIP(c *call) netip.Addr {
	source, _ := netip.ParseAddrPort(c.Request.RemoteAddr) // The zero address is in no range.
	return source.Addr().Unmap()
}
