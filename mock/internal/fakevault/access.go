package fakevault

import (
	"net/netip"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaivault"
)

// grantee is an identity, as the policies of one tenant or partner name it.
type grantee struct{ owner, identityID string }

// grant is a binding, as the index by grantee holds it.
type grant struct {
	policy    *policy
	expiresAt scai.Time
}

func granteeOf(owner, identityID string) grantee {
	if strings.HasPrefix(identityID, "user:") { // An email address has no case.
		identityID = strings.ToLower(identityID)
	}
	return grantee{owner: owner, identityID: identityID}
}

// may checks the access policies. The token's scope has been checked before.
func (s *Server) may(who *caller, now scai.Time, permission scaivault.Permission, path string) *scai.Error {
	allowed, unmet := s.decide(who, now, func(rule scaivault.Rule) bool {
		listed := slices.Contains(rule.Permissions, permission) ||
			slices.Contains(rule.Permissions, scaivault.PermissionAdmin)
		return listed && s.matches(rule.PathPattern, path)
	})
	if allowed {
		return nil
	}
	if unmet != nil {
		return unmet
	}
	const message = "No policy gives %s the permission %s on this path"
	return detailed(forbidden(scaivault.CodeAccessDenied, message, who.IdentityID, permission), "path", path)
}

// matches applies a glob. The vendor defines ** as zero or more segments, but also says that **/ssl/*
// does not match ssl/cert. A strict platform takes the narrower reading of a leading **.
func (s *Server) matches(glob, path string) bool {
	if s.env.Strict && strings.HasPrefix(glob, "**/") {
		glob = "*/" + glob
	}
	return doublestar.MatchUnvalidated(glob, path)
}

// mayAdminister guards what reaches past one path, such as the policies and the audit log. A scope
// alone must not open them, or any user could grant themselves every secret.
func (s *Server) mayAdminister(who *caller, now scai.Time) *scai.Error {
	allowed, unmet := s.decide(who, now, func(rule scaivault.Rule) bool {
		return rule.PathPattern == "**" && slices.Contains(rule.Permissions, scaivault.PermissionAdmin)
	})
	if allowed {
		return nil
	}
	if unmet != nil {
		return unmet
	}
	const message = "This takes an admin role, or a policy with the permission admin on **"
	return forbidden(scaivault.CodeAccessDenied, message)
}

// decide allows a caller who has a rule that fits and whose conditions hold. Otherwise unmet is the
// first condition that failed, if any did.
func (s *Server) decide(who *caller, now scai.Time, fits func(scaivault.Rule) bool) (allowed bool, unmet *scai.Error) {
	if who.role != "" {
		return true, nil
	}
	for _, p := range s.policiesOf(who, now) {
		for _, rule := range p.Rules {
			if !fits(rule) {
				continue
			}
			failed := unmetCondition(who, rule.Conditions)
			if failed == nil {
				return true, nil
			}
			if unmet == nil {
				unmet = failed
			}
		}
	}
	return false, unmet
}

// policiesOf returns the active policies that are bound to a caller, directly or through a group.
func (s *Server) policiesOf(who *caller, now scai.Time) []*policy {
	var found []*policy
	names := slices.Concat([]string{who.IdentityID, who.userID}, who.Groups, who.groupIDs)
	for _, name := range names {
		for _, owner := range []string{who.TenantID, who.PartnerID} {
			grants := s.grants[granteeOf(owner, name)]
			if grants == nil {
				continue
			}
			for g := range grants.All() {
				if g.policy.IsActive && !fake.Expired(g.expiresAt, now) {
					found = append(found, g.policy)
				}
			}
		}
	}
	return found
}

func unmetCondition(who *caller, conditions scaivault.Conditions) *scai.Error {
	inRange := func(cidr string) bool {
		return netip.MustParsePrefix(cidr).Contains(who.sourceIP) // checkRule has parsed it.
	}
	if len(conditions.IPRanges) > 0 && !slices.ContainsFunc(conditions.IPRanges, inRange) {
		denial := forbidden(scaivault.CodeIPNotAllowed, "The address is outside the rule's ranges")
		return detailed(denial, "failed_condition", "ip_ranges")
	}
	if conditions.RequireMFA { // No token of the fake ScaiKey shows a second factor.
		denial := forbidden(scaivault.CodeMFARequired, "The rule requires a recent second factor")
		return detailed(denial, "failed_condition", "require_mfa")
	}
	return nil
}

// reportViolation emits policy.violation if the error is one that the policies made.
func (s *Server) reportViolation(c *call, path string, apiErr *scai.Error) {
	if apiErr == nil {
		return
	}
	switch apiErr.Code {
	case scaivault.CodeAccessDenied, scaivault.CodeIPNotAllowed, scaivault.CodeMFARequired:
		s.emit(s.causedBy(c), event{
			kind: scaivault.EventTypePolicyViolation,
			path: clip(path),
			data: fake.Object{"error_code": apiErr.Code},
		})
	}
}
