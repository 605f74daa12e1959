package fakevault

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaivault"
)

var (
	roleNameShape = regexp.MustCompile(`^[a-z0-9][a-z0-9_.-]{0,127}$`)
	hostShape     = regexp.MustCompile(`^(\*\.)?([a-z0-9_]([a-z0-9_-]{0,61}[a-z0-9])?\.)*[a-z0-9-]{1,63}$`)
)

func (s *Server) role(c *call, name string) (*scaivault.PKIRole, error) {
	if err := checkRoleName(name); err != nil {
		return nil, err
	}
	return find(&s.vaultOf(c).roles, "role", name)
}

func checkRoleName(name string) error {
	if !roleNameShape.MatchString(name) {
		return badRequest("invalid_role", "A role's name is up to 128 of a-z, 0-9, _, . and -")
	}
	return nil
}

// storeRole fills in a role's defaults, checks it and keeps it.
func (s *Server) storeRole(c *call, role scaivault.PKIRole) (*scaivault.PKIRole, error) {
	if _, err := s.authority(c, role.CAID); err != nil {
		return nil, err
	}
	if len(role.AllowedDomains) == 0 {
		return nil, fake.Invalid("allowed_domains", "must not be empty")
	}
	for i, domain := range role.AllowedDomains {
		if !hostShape.MatchString(strings.ToLower(domain)) {
			return nil, fake.Invalid(fmt.Sprintf("allowed_domains.%d", i), "must be a domain name")
		}
	}
	role.MaxTTL = cmp.Or(role.MaxTTL, "720h")
	if _, err := parseDuration("max_ttl", role.MaxTTL); err != nil {
		return nil, err
	}
	spec, err := newKeySpec(cmp.Or(role.KeyType, scaivault.KeyTypeEC), "key_bits", role.KeyBits)
	if err != nil {
		return nil, err
	}
	role.KeyType = spec.kind
	role.KeyBits = spec.size
	return s.vaultOf(c).roles.Put(role.Name, role), nil
}

func (s *Server) listPKIRoles(c *call) ([]scaivault.PKIRole, error) {
	return fake.Select(&s.vaultOf(c).roles, func(role *scaivault.PKIRole) (scaivault.PKIRole, bool) {
		return *role, true
	}), nil
}

func (s *Server) createPKIRole(c *call, in scaivault.CreatePKIRoleRequest) (*scaivault.PKIRole, error) {
	if err := checkRoleName(in.Name); err != nil {
		return nil, err
	}
	if s.vaultOf(c).roles.Get(in.Name) != nil {
		return nil, nameTaken()
	}
	return s.storeRole(c, scaivault.PKIRole(in))
}

func (s *Server) getPKIRole(c *call, name string) (*scaivault.PKIRole, error) { return s.role(c, name) }

func (s *Server) updatePKIRole(c *call, name string, in scaivault.UpdatePKIRoleRequest) (*scaivault.PKIRole, error) {
	role, err := s.role(c, name)
	if err != nil {
		return nil, err
	}
	next := *role
	if in.KeyType != nil && *in.KeyType != role.KeyType {
		next.KeyType = *in.KeyType
		next.KeyBits = 0 // The old size does not suit the new type.
	}
	fake.Patch(&next.KeyBits, in.KeyBits)
	fake.Patch(&next.CAID, in.CAID)
	fake.Patch(&next.AllowSubdomains, in.AllowSubdomains)
	fake.Patch(&next.AllowIPSANs, in.AllowIPSANs)
	fake.Patch(&next.MaxTTL, in.MaxTTL)
	fake.Patch(&next.RequireCN, in.RequireCN)
	fake.Patch(&next.StorePrivateKeys, in.StorePrivateKeys)
	fake.PatchList(&next.AllowedDomains, in.AllowedDomains)
	return s.storeRole(c, next)
}

func (s *Server) deletePKIRole(c *call, name string) error {
	if _, err := s.role(c, name); err != nil {
		return err
	}
	s.vaultOf(c).roles.Delete(name)
	return nil
}

// allowsHost takes an allowed domain itself, what is under it if the role allows subdomains, and
// any one label in place of an allowed domain's *.
func allowsHost(role *scaivault.PKIRole, host string) bool {
	_, parent, _ := strings.Cut(host, ".")
	return slices.ContainsFunc(role.AllowedDomains, func(domain string) bool {
		domain = strings.ToLower(domain)
		if host == domain || "*."+parent == domain {
			return true
		}
		return role.AllowSubdomains && strings.HasSuffix(host, "."+strings.TrimPrefix(domain, "*."))
	})
}
