package fakevault

import (
	"maps"
	"slices"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaivault"
)

// identityPrefixes are how a binding may name each kind of identity: by the vault's name for it,
// or by ScaiKey's id.
var identityPrefixes = map[scaivault.IdentityType][]string{
	scaivault.IdentityTypeUser:           {"user:", "usr_"},
	scaivault.IdentityTypeServiceAccount: {"sa:"},
	scaivault.IdentityTypeGroup:          {"group:", "grp_"},
}

// enginePrefixes name the vault's own engines. The vendor does not say which kind they are, so any will do.
var enginePrefixes = []string{"dynamic:", "system:"}

func (s *Server) listBindings(c *call, id string) ([]scaivault.Binding, error) {
	p, err := s.getPolicy(c, id)
	if err != nil {
		return nil, err
	}
	return p.Bindings, nil
}

func (s *Server) createBinding(c *call, id string, in scaivault.CreateBindingRequest) (*scaivault.Binding, error) {
	p, err := s.editablePolicy(c, id)
	if err != nil {
		return nil, err
	}
	if err := checkBinding(in, c.Now); err != nil {
		return nil, err
	}
	binding := scaivault.Binding{
		ID:           fake.ID("bnd_"),
		IdentityType: in.IdentityType,
		IdentityID:   in.IdentityID,
		ExpiresAt:    in.ExpiresAt,
		CreatedAt:    c.Now,
	}
	p.bindings.Put(binding.ID, binding)
	who := granteeOf(p.owner, in.IdentityID)
	if s.grants[who] == nil {
		s.grants[who] = new(fake.Table[grant])
	}
	s.grants[who].Put(binding.ID, grant{policy: p, expiresAt: in.ExpiresAt})
	s.emit(s.causedBy(c), bindingEvent(scaivault.EventTypePolicyBindingCreated, p, &binding))
	return &binding, nil
}

func checkBinding(in scaivault.CreateBindingRequest, now scai.Time) error {
	prefixes, known := identityPrefixes[in.IdentityType]
	startsID := func(prefix string) bool { return strings.HasPrefix(in.IdentityID, prefix) && in.IdentityID != prefix }
	switch {
	case !known:
		return invalidPolicy("identity_type must be one of %q", slices.Sorted(maps.Keys(identityPrefixes)))
	case !slices.ContainsFunc(slices.Concat(prefixes, enginePrefixes), startsID):
		return invalidPolicy("identity_id must start with one of %q, to suit identity_type", prefixes)
	case fake.Expired(in.ExpiresAt, now):
		return invalidPolicy("expires_at is in the past")
	}
	return nil
}

func (s *Server) deleteBinding(c *call, id, bindingID string) error {
	p, err := s.editablePolicy(c, id)
	if err != nil {
		return err
	}
	binding, err := find(&p.bindings, "binding", bindingID)
	if err != nil {
		return err
	}
	s.unbind(c, p, binding)
	return nil
}

func (s *Server) unbind(c *call, p *policy, binding *scaivault.Binding) {
	p.bindings.Delete(binding.ID)
	s.grants[granteeOf(p.owner, binding.IdentityID)].Delete(binding.ID)
	s.emit(s.causedBy(c), bindingEvent(scaivault.EventTypePolicyBindingDeleted, p, binding))
}

func bindingEvent(kind scaivault.EventType, p *policy, binding *scaivault.Binding) event {
	data := fake.Object{"policy_id": p.ID, "binding_id": binding.ID, "identity_id": binding.IdentityID}
	return event{kind: kind, data: data}
}
