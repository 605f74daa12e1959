package fakevault

import (
	"cmp"
	"fmt"
	"net/http"
	"net/netip"
	"regexp"
	"slices"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaivault"
)

// policy belongs to a tenant, or to a partner and so to all its tenants.
type policy struct {
	scaivault.Policy // Without Bindings.
	bindings         fake.Table[scaivault.Binding]
	scope            scaivault.PolicyScope
	owner            string
}

func ownerOf(scope scaivault.PolicyScope, who *caller) string {
	if scope == scaivault.PolicyScopePartner {
		return who.PartnerID
	}
	return who.TenantID
}

func (p *policy) covers(who *caller) bool { return p.owner == ownerOf(p.scope, who) }

func (p *policy) view() *scaivault.Policy {
	out := p.Policy
	for binding := range p.bindings.All() {
		out.Bindings = append(out.Bindings, *binding)
	}
	return &out
}

func (p *policy) summary() scaivault.PolicySummary {
	return scaivault.PolicySummary{
		ID:           p.ID,
		Name:         p.Name,
		RuleCount:    len(p.Rules),
		BindingCount: p.bindings.Len(),
		IsActive:     p.IsActive,
		CreatedAt:    p.CreatedAt,
		UpdatedAt:    p.UpdatedAt,
	}
}

func (p *policy) event(kind scaivault.EventType) event {
	return event{kind: kind, data: fake.Object{"policy_id": p.ID, "name": p.Name}}
}

func checkScope(scope scaivault.PolicyScope) error {
	return fake.OneOf("scope", scope, "", scaivault.PolicyScopeTenant, scaivault.PolicyScopePartner)
}

func (s *Server) listPolicies(c *call, q scaivault.ListPoliciesParams) (*fake.Page[scaivault.PolicySummary], error) {
	if err := checkScope(q.Scope); err != nil {
		return nil, err
	}
	return page(&s.policies, q.Cursor, q.Limit, func(p *policy) (scaivault.PolicySummary, bool) {
		listed := p.covers(c.Caller) && fake.Is(q.Scope, p.scope) && (p.IsActive || q.IncludeInactive)
		return p.summary(), listed
	})
}

func (s *Server) visiblePolicy(c *call, id string) (*policy, error) {
	p := s.policies.Get(id)
	if p == nil || !p.covers(c.Caller) {
		return nil, notFound("policy")
	}
	return p, nil
}

func (s *Server) editablePolicy(c *call, id string) (*policy, error) {
	p, err := s.visiblePolicy(c, id)
	if err != nil {
		return nil, err
	}
	if err := mayWrite(c, p.scope); err != nil {
		return nil, err
	}
	return p, nil
}

func mayWrite(c *call, scope scaivault.PolicyScope) error {
	if scope == scaivault.PolicyScopePartner && !c.Caller.spansTenants() {
		return forbidden("forbidden", "Only a partner admin may write a partner's policy")
	}
	return nil
}

func (s *Server) getPolicy(c *call, id string) (*scaivault.Policy, error) {
	p, err := s.visiblePolicy(c, id)
	if err != nil {
		return nil, err
	}
	return p.view(), nil
}

func (s *Server) createPolicy(c *call, in scaivault.CreatePolicyRequest) (*scaivault.Policy, error) {
	err := fake.FirstError(
		checkScope(in.Scope),
		mayWrite(c, in.Scope),
		checkPolicy(in.Name, in.Rules),
	)
	if err != nil {
		return nil, err
	}
	id := fake.ID("pol_")
	p := s.policies.Put(id, policy{
		scope: cmp.Or(in.Scope, scaivault.PolicyScopeTenant),
		owner: ownerOf(in.Scope, c.Caller),
		Policy: scaivault.Policy{
			ID:          id,
			Name:        in.Name,
			Description: in.Description,
			Rules:       in.Rules,
			IsActive:    true,
			CreatedAt:   c.Now,
			UpdatedAt:   c.Now,
		},
	})
	c.Caller.created = id
	s.emit(s.causedBy(c), p.event(scaivault.EventTypePolicyCreated))
	return p.view(), nil
}

func (s *Server) updatePolicy(c *call, id string, in scaivault.UpdatePolicyRequest) (*scaivault.Policy, error) {
	return s.patchPolicy(c, id, scaivault.PatchPolicyRequest{
		Name:        &in.Name,
		Description: &in.Description,
		Rules:       in.Rules, // It is required, and so is not nil.
		IsActive:    in.IsActive,
	})
}

func (s *Server) patchPolicy(c *call, id string, in scaivault.PatchPolicyRequest) (*scaivault.Policy, error) {
	p, err := s.editablePolicy(c, id)
	if err != nil {
		return nil, err
	}
	next := p.Policy
	fake.Patch(&next.Name, in.Name)
	fake.Patch(&next.Description, in.Description)
	fake.Patch(&next.IsActive, in.IsActive)
	fake.PatchList(&next.Rules, in.Rules)
	if err := checkPolicy(next.Name, next.Rules); err != nil {
		return nil, err
	}
	next.UpdatedAt = c.Now
	p.Policy = next
	s.emit(s.causedBy(c), p.event(scaivault.EventTypePolicyUpdated))
	return p.view(), nil
}

func (s *Server) deletePolicy(c *call, id string, q scaivault.DeletePolicyParams) error {
	p, err := s.editablePolicy(c, id)
	if err != nil {
		return err
	}
	if p.bindings.Len() > 0 && !q.Force {
		const message = "The policy has bindings; remove them, or pass force=true"
		return fake.Errorf(http.StatusConflict, scaivault.CodePolicyInUse, message)
	}
	for binding := range p.bindings.All() {
		s.unbind(c, p, binding)
	}
	s.policies.Delete(id)
	s.emit(s.causedBy(c), p.event(scaivault.EventTypePolicyDeleted))
	return nil
}

// dropPolicies removes the policies of a deleted tenant or partner.
func (s *Server) dropPolicies(owner string) {
	for p := range s.policies.All() {
		if p.owner != owner {
			continue
		}
		for binding := range p.bindings.All() {
			delete(s.grants, granteeOf(owner, binding.IdentityID))
		}
		s.policies.Delete(p.ID)
	}
}

// globSegment allows a dot, which no path can hold, because the vendor's guide has one in a pattern.
const globSegment = `(\*\*|\*|\*?([a-z0-9_.?-]+\*?)+)`

var (
	globShape   = regexp.MustCompile(`^` + globSegment + `(/` + globSegment + `)*$`)
	permissions = []scaivault.Permission{
		scaivault.PermissionRead, scaivault.PermissionWrite, scaivault.PermissionDelete,
		scaivault.PermissionList, scaivault.PermissionRotate, scaivault.PermissionAdmin,
	}
)

func checkPolicy(name string, rules []scaivault.Rule) error {
	if err := fake.NotBlank("name", name); err != nil {
		return err
	}
	if len(rules) == 0 {
		return invalidPolicy("A policy needs at least one rule")
	}
	for i, rule := range rules {
		if err := checkRule(fmt.Sprintf("rules.%d", i), rule); err != nil {
			return err
		}
	}
	return nil
}

func checkRule(field string, rule scaivault.Rule) error {
	if err := checkGlob(field+".path_pattern", rule.PathPattern); err != nil {
		return err
	}
	unknown := func(p scaivault.Permission) bool { return !slices.Contains(permissions, p) }
	if len(rule.Permissions) == 0 || slices.ContainsFunc(rule.Permissions, unknown) {
		return invalidPolicy("%s.permissions must be one or more of %q", field, permissions)
	}
	for _, cidr := range rule.Conditions.IPRanges {
		if _, err := netip.ParsePrefix(cidr); err != nil {
			return invalidPolicy("%s.conditions.ip_ranges must be CIDR ranges", field)
		}
	}
	// To ignore a condition would grant more than its author meant to.
	for key := range rule.Conditions.Extra {
		if key != "ip_ranges" && key != "require_mfa" {
			return invalidPolicy("%s.conditions: the fake knows only ip_ranges and require_mfa", field)
		}
	}
	return nil
}

func checkGlob(field, pattern string) error {
	if len(pattern) > maxPath || !globShape.MatchString(pattern) {
		return badRequest("invalid_glob", "%s must be a path with *, ** or ? in it, and no slash at either end", field)
	}
	return nil
}

func invalidPolicy(format string, args ...any) error {
	return badRequest("invalid_policy", format, args...)
}
