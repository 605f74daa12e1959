package fakevault

import (
	"cmp"
	"maps"
	"net/http"
	"net/netip"
	"regexp"
	"slices"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaivault"
)

// policy belongs to a tenant, or to a partner and so to all its tenants.
type policy struct {
	scaivault.Policy
	scope scaivault.PolicyScope
	owner string
}

func ownerOf(scope scaivault.PolicyScope, who *caller) string {
	if scope == scaivault.PolicyScopePartner {
		return who.PartnerID
	}
	return who.TenantID
}

func (p *policy) covers(who *caller) bool { return p.owner == ownerOf(p.scope, who) }

func checkScope(scope scaivault.PolicyScope) error {
	return fake.OneOf("scope", scope, "", scaivault.PolicyScopeTenant, scaivault.PolicyScopePartner)
}

func (s *Server) listPolicies(c *call, q scaivault.ListPoliciesParams) (*fake.Page[scaivault.PolicySummary], error) {
	if err := checkScope(q.Scope); err != nil {
		return nil, err
	}
	return page(&s.policies, q.Cursor, q.Limit, func(p *policy) (scaivault.PolicySummary, bool) {
		return scaivault.PolicySummary{
			ID: p.ID, Name: p.Name, RuleCount: len(p.Rules), BindingCount: len(p.Bindings), IsActive: p.IsActive, CreatedAt: p.CreatedAt, UpdatedAt: p.UpdatedAt,
		}, p.covers(c.Caller) && fake.Is(q.Scope, p.scope) && (p.IsActive || q.IncludeInactive)
	})
}

func (s *Server) getPolicy(c *call, id string) (*scaivault.Policy, error) {
	if p := s.policies.Get(id); p != nil && p.covers(c.Caller) {
		return &p.Policy, nil
	}
	return nil, fake.Refuse(http.StatusNotFound, "policy_not_found", "There is no such policy")
}

func (s *Server) editablePolicy(c *call, id string) (*policy, error) {
	if _, err := s.getPolicy(c, id); err != nil {
		return nil, err
	}
	p := s.policies.Get(id)
	return p, mayWrite(c, p.scope)
}

func mayWrite(c *call, scope scaivault.PolicyScope) error {
	if scope == scaivault.PolicyScopePartner && !c.Caller.spansTenants() {
		return fake.Refuse(http.StatusForbidden, "forbidden", "Only a partner admin may write a partner's policy")
	}
	return nil
}

func (s *Server) createPolicy(c *call, in scaivault.CreatePolicyRequest) (*scaivault.Policy, error) {
	if err := cmp.Or(checkScope(in.Scope), mayWrite(c, in.Scope), checkPolicy(in.Name, in.Rules)); err != nil {
		return nil, err
	}
	p := policy{scope: cmp.Or(in.Scope, scaivault.PolicyScopeTenant), owner: ownerOf(in.Scope, c.Caller), Policy: scaivault.Policy{
		ID: fake.ID("pol_"), Name: in.Name, Description: in.Description, Rules: in.Rules, IsActive: true, CreatedAt: c.Now, UpdatedAt: c.Now,
	}}
	c.Caller.created = p.ID
	return &s.policies.Put(p.ID, p).Policy, nil
}

func (s *Server) updatePolicy(c *call, id string, in scaivault.UpdatePolicyRequest) (*scaivault.Policy, error) {
	p, err := s.editablePolicy(c, id)
	if err = cmp.Or(err, checkPolicy(in.Name, in.Rules)); err != nil {
		return nil, err
	}
	p.Name, p.Description, p.Rules, p.UpdatedAt = in.Name, in.Description, in.Rules, c.Now
	fake.Patch(&p.IsActive, in.IsActive)
	return &p.Policy, nil
}

func (s *Server) deletePolicy(c *call, id string, q scaivault.DeletePolicyParams) error {
	p, err := s.editablePolicy(c, id)
	if err != nil {
		return err
	}
	if len(p.Bindings) > 0 && !q.Force {
		return fake.Refuse(http.StatusConflict, scaivault.CodePolicyInUse, "The policy has bindings; remove them, or pass force=true")
	}
	s.policies.Delete(id)
	return nil
}

func (s *Server) listBindings(c *call, id string) ([]scaivault.Binding, error) {
	p, err := s.getPolicy(c, id)
	if err != nil {
		return nil, err
	}
	return p.Bindings, nil
}

// identityPrefixes are how a binding may name each kind of identity: by the vault's name for it, or by ScaiKey's id.
var identityPrefixes = map[scaivault.IdentityType][]string{
	scaivault.IdentityTypeUser:           {"user:", "usr_"},
	scaivault.IdentityTypeServiceAccount: {"sa:"},
	scaivault.IdentityTypeGroup:          {"group:", "grp_"},
}

// enginePrefixes name the vault's own engines. The vendor does not say which kind they are, so any will do.
var enginePrefixes = []string{"dynamic:", "system:"}

func (s *Server) createBinding(c *call, id string, in scaivault.CreateBindingRequest) (*scaivault.Binding, error) {
	p, err := s.editablePolicy(c, id)
	prefixes, known := identityPrefixes[in.IdentityType]
	startsID := func(prefix string) bool { return strings.HasPrefix(in.IdentityID, prefix) && in.IdentityID != prefix }
	switch {
	case err != nil:
		return nil, err
	case !known:
		return nil, invalidPolicy("identity_type must be one of %q", slices.Sorted(maps.Keys(identityPrefixes)))
	case !slices.ContainsFunc(slices.Concat(prefixes, enginePrefixes), startsID):
		return nil, invalidPolicy("identity_id must start with one of %q, to suit identity_type", prefixes)
	case fake.Lapsed(in.ExpiresAt, c.Now):
		return nil, invalidPolicy("expires_at is in the past")
	}
	binding := scaivault.Binding{ID: fake.ID("bnd_"), IdentityType: in.IdentityType, IdentityID: in.IdentityID, ExpiresAt: in.ExpiresAt, CreatedAt: c.Now}
	p.Bindings = append(p.Bindings, binding)
	return &binding, nil
}

func (s *Server) deleteBinding(c *call, id, bindingID string) error {
	p, err := s.editablePolicy(c, id)
	if err != nil {
		return err
	}
	i := slices.IndexFunc(p.Bindings, func(b scaivault.Binding) bool { return b.ID == bindingID })
	if i < 0 {
		return fake.Refuse(http.StatusNotFound, "binding_not_found", "The policy has no such binding")
	}
	p.Bindings = slices.Delete(p.Bindings, i, i+1)
	return nil
}

// A dot can match no path, but the vendor's guide has one in a pattern.
const globSegment = `(\*\*|\*|\*?([a-z0-9_.?-]+\*?)+)`

var (
	globShape   = regexp.MustCompile(`^` + globSegment + `(/` + globSegment + `)*$`)
	permissions = []scaivault.Permission{
		scaivault.PermissionRead, scaivault.PermissionWrite, scaivault.PermissionDelete,
		scaivault.PermissionList, scaivault.PermissionRotate, scaivault.PermissionAdmin,
	}
)

func checkPolicy(name string, rules []scaivault.Rule) error {
	err := fake.NotBlank("name", name)
	if len(rules) == 0 {
		return cmp.Or(err, invalidPolicy("A policy needs at least one rule"))
	}
	for i, rule := range rules {
		err = cmp.Or(err, checkRule(i, rule))
	}
	return err
}

func checkRule(i int, rule scaivault.Rule) error {
	unknown := func(p scaivault.Permission) bool { return !slices.Contains(permissions, p) }
	malformed := func(cidr string) bool { _, err := netip.ParsePrefix(cidr); return err != nil }
	switch {
	case len(rule.PathPattern) > maxPath || !globShape.MatchString(rule.PathPattern):
		return fake.Refuse(http.StatusBadRequest, "invalid_glob", "rules.%d.path_pattern must be a path with *, ** or ? in it, and no slash at either end", i)
	case len(rule.Permissions) == 0 || slices.ContainsFunc(rule.Permissions, unknown):
		return invalidPolicy("rules.%d.permissions must be one or more of %q", i, permissions)
	case slices.ContainsFunc(rule.Conditions.IPRanges, malformed):
		return invalidPolicy("rules.%d.conditions.ip_ranges must be CIDR ranges", i)
	}
	// To ignore a condition would grant more than its author meant to.
	for key := range rule.Conditions.Extra {
		if key != "ip_ranges" && key != "require_mfa" {
			return invalidPolicy("rules.%d.conditions: the fake knows only ip_ranges and require_mfa", i)
		}
	}
	return nil
}

func invalidPolicy(format string, args ...any) error {
	return fake.Refuse(http.StatusBadRequest, "invalid_policy", format, args...)
}
