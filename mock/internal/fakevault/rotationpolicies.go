package fakevault

import (
	"cmp"
	"net/http"
	"slices"
	"time"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaivault"
)

type rotationPolicy struct {
	scaivault.RotationPolicy // Without the figures that view works out.
	schedule
	secrets fake.Table[*secret] // By path.
}

// schedule is a rotation policy's durations, parsed.
type schedule struct {
	interval, grace time.Duration
	warnings        []warning
}

func (p *rotationPolicy) view() *scaivault.RotationPolicy {
	out := p.RotationPolicy
	out.IntervalSeconds = int(p.interval.Seconds())
	out.SecretsCount = p.secrets.Len()
	return &out
}

// attached returns a copy of the list, which a rotation may change.
func (p *rotationPolicy) attached() []*secret {
	return fake.Select(&p.secrets, func(sec **secret) (*secret, bool) { return *sec, true })
}

func parseSchedule(p scaivault.RotationPolicy) (schedule, error) {
	err := fake.FirstError(
		fake.NotBlank("interval", p.Interval),
		fake.NotBlank("grace_period", p.GracePeriod),
	)
	if err != nil {
		return schedule{}, err
	}
	interval, err := parseDuration("interval", p.Interval)
	if err != nil {
		return schedule{}, err
	}
	grace, err := parseDuration("grace_period", p.GracePeriod)
	if err != nil {
		return schedule{}, err
	}
	warnings, err := parseWarnings("warn_before", p.WarnBefore)
	if err != nil {
		return schedule{}, err
	}
	return schedule{interval: interval, grace: grace, warnings: warnings}, nil
}

// configure checks a policy's next settings, and applies them if they pass.
func (v *vault) configure(p *rotationPolicy, next scaivault.RotationPolicy) error {
	if err := fake.NotBlank("name", next.Name); err != nil {
		return err
	}
	parsed, err := parseSchedule(next)
	if err != nil {
		return err
	}
	for _, id := range next.WebhookIDs {
		if v.webhooks.Get(id) == nil && !slices.Contains(p.WebhookIDs, id) {
			return notFound("webhook")
		}
	}
	if next.Name != p.Name && v.rotationNames[next.Name] {
		return nameTaken()
	}
	delete(v.rotationNames, p.Name)
	v.rotationNames[next.Name] = true
	p.RotationPolicy = next
	p.schedule = parsed
	return nil
}

func (s *Server) rotationPolicy(c *call, id string) (*rotationPolicy, error) {
	return find(&s.vaultOf(c).rotationPolicies, "rotation_policy", id)
}

func (s *Server) listRotationPolicies(
	c *call, q scaivault.ListRotationPoliciesParams,
) (*fake.Page[scaivault.RotationPolicy], error) {
	policies := &s.vaultOf(c).rotationPolicies
	return page(policies, q.Cursor, q.Limit, func(p *rotationPolicy) (scaivault.RotationPolicy, bool) {
		return *p.view(), p.IsActive || !q.ActiveOnly
	})
}

func (s *Server) createRotationPolicy(
	c *call, in scaivault.CreateRotationPolicyRequest,
) (*scaivault.RotationPolicy, error) {
	v := s.vaultOf(c)
	var p rotationPolicy
	err := v.configure(&p, scaivault.RotationPolicy{
		ID:             fake.ID("rot_"),
		Name:           in.Name,
		Description:    in.Description,
		Interval:       in.Interval,
		GracePeriod:    cmp.Or(in.GracePeriod, "48h"),
		WarnBefore:     cmp.Or(in.WarnBefore, "7d,1d"),
		AutoGenerate:   in.AutoGenerate,
		SecretPolicyID: in.SecretPolicyID,
		WebhookIDs:     in.WebhookIDs,
		IsActive:       true,
		CreatedAt:      c.Now,
	})
	if err != nil {
		return nil, err
	}
	return v.rotationPolicies.Put(p.ID, p).view(), nil
}

func (s *Server) getRotationPolicy(c *call, id string) (*scaivault.RotationPolicy, error) {
	p, err := s.rotationPolicy(c, id)
	if err != nil {
		return nil, err
	}
	return p.view(), nil
}

// changeRotationPolicy applies a change, and plans the policy's secrets afresh.
func (s *Server) changeRotationPolicy(
	c *call, id string, change func(*scaivault.RotationPolicy),
) (*scaivault.RotationPolicy, error) {
	p, err := s.rotationPolicy(c, id)
	if err != nil {
		return nil, err
	}
	next := p.RotationPolicy
	change(&next)
	by := s.causedBy(c)
	if err := by.vault.configure(p, next); err != nil {
		return nil, err
	}
	for _, sec := range p.attached() {
		s.planRotation(by, sec)
	}
	return p.view(), nil
}

func (s *Server) updateRotationPolicy(
	c *call, id string, in scaivault.UpdateRotationPolicyRequest,
) (*scaivault.RotationPolicy, error) {
	return s.changeRotationPolicy(c, id, func(p *scaivault.RotationPolicy) {
		fake.Patch(&p.Name, in.Name)
		fake.Patch(&p.Description, in.Description)
		fake.Patch(&p.Interval, in.Interval)
		fake.Patch(&p.GracePeriod, in.GracePeriod)
		fake.Patch(&p.WarnBefore, in.WarnBefore)
		fake.Patch(&p.AutoGenerate, in.AutoGenerate)
		fake.Patch(&p.SecretPolicyID, in.SecretPolicyID)
		fake.PatchList(&p.WebhookIDs, in.WebhookIDs)
	})
}

func (s *Server) enableRotationPolicy(c *call, id string) (*scaivault.RotationPolicy, error) {
	return s.changeRotationPolicy(c, id, func(p *scaivault.RotationPolicy) { p.IsActive = true })
}

func (s *Server) disableRotationPolicy(c *call, id string) (*scaivault.RotationPolicy, error) {
	return s.changeRotationPolicy(c, id, func(p *scaivault.RotationPolicy) { p.IsActive = false })
}

func (s *Server) deleteRotationPolicy(c *call, id string) error {
	p, err := s.rotationPolicy(c, id)
	if err != nil {
		return err
	}
	for _, sec := range p.attached() {
		sec.detach()
	}
	v := s.vaultOf(c)
	v.rotationPolicies.Delete(id)
	delete(v.rotationNames, p.Name)
	return nil
}

func (s *Server) attachSecret(c *call, id string, in scaivault.AttachSecretRequest) error {
	if _, err := s.rotationPolicy(c, id); err != nil {
		return err
	}
	sec, apiErr := s.existing(c, scaivault.PermissionRotate, in.SecretPath)
	if apiErr != nil {
		return apiErr
	}
	s.attach(s.causedBy(c), sec, id)
	return nil
}

func (s *Server) detachSecret(c *call, id, path string) error {
	p, err := s.rotationPolicy(c, id)
	if err != nil {
		return err
	}
	attached := p.secrets.Get(path)
	if attached == nil {
		return secretNotFound(path, "No secret at this path is attached to the policy")
	}
	sec := *attached
	sec.detach()
	return nil
}

// rotateSecrets rotates all of a policy's secrets, or none if the caller may not rotate one of them.
func (s *Server) rotateSecrets(c *call, id string) error {
	p, err := s.rotationPolicy(c, id)
	if err != nil {
		return err
	}
	if !p.IsActive {
		return fake.Errorf(http.StatusConflict, "rotation_policy_disabled", "The rotation policy is paused")
	}
	secrets := p.attached()
	for _, sec := range secrets {
		if s.may(c.Caller, c.Now, scaivault.PermissionRotate, sec.Path) != nil {
			return forbidden(scaivault.CodeAccessDenied, "This takes the permission rotate on each attached secret")
		}
	}
	for _, sec := range secrets {
		s.record(c, sec.Path, nil)
		s.rotate(s.causedBy(c), sec)
	}
	return nil
}
