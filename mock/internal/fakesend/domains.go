package fakesend

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

var domainShape = regexp.MustCompile(`^([a-z0-9-]{1,63}\.){1,10}[a-z0-9-]{1,63}$`)

type domain struct {
	scaisend.Domain
	published bool // Its records are in the DNS.
}

func (d *domain) name() string { return d.Domain.Domain }

func (d *domain) isUsable() bool { return d != nil && d.Verified && d.IsActive }

func (s *Server) addDomain(t *tenant, in scaisend.CreateDomainRequest) *domain {
	dkim := "v=DKIM1; k=rsa; p=" + fake.Random(64) // Nothing is signed, so it is no key.
	dmarc := "v=DMARC1; p=" + cmp.Or(in.DMARCPolicy, "none")
	if in.DMARCRUAEmail != "" {
		dmarc += "; rua=mailto:" + in.DMARCRUAEmail
	}
	id := fake.ID("dom_")
	d := t.domains.Put(id, domain{Domain: scaisend.Domain{
		ID:       id,
		Domain:   in.Domain,
		IsActive: true,
		DNSRecords: []scaisend.DNSRecord{
			{Type: "TXT", Name: "scaisend._domainkey." + in.Domain, Value: dkim},
			{Type: "TXT", Name: in.Domain, Value: "v=spf1 include:scaisend.example ~all"},
			{Type: "TXT", Name: "_dmarc." + in.Domain, Value: dmarc},
		},
	}})
	t.domainsByName[in.Domain] = d
	s.domains[id] = d
	s.share(d, in.IsShared)
	return d
}

func (s *Server) share(d *domain, shared bool) {
	d.IsShared = shared
	others := slices.DeleteFunc(s.sharedDomains[d.name()], func(other *domain) bool { return other == d })
	if shared {
		others = append(others, d)
	}
	s.sharedDomains[d.name()] = others
}

func (s *Server) maySendFrom(sender *tenant, email string) bool {
	name := domainOf(email)
	return sender.domainsByName[name].isUsable() || slices.ContainsFunc(s.sharedDomains[name], (*domain).isUsable)
}

var errOnlyOperatorShares = forbidden("Only the operator can share a sender domain")

func (s *Server) listDomains(c *call) ([]scaisend.Domain, error) {
	return fake.Select(&c.Caller.tenant.domains, func(d *domain) (scaisend.Domain, bool) { return d.Domain, true }), nil
}

func (s *Server) createDomain(c *call, in scaisend.CreateDomainRequest) (*scaisend.Domain, error) {
	if err := fake.OneOf("dmarc_policy", in.DMARCPolicy, "", "none", "quarantine", "reject"); err != nil {
		return nil, err
	}
	if in.DMARCRUAEmail != "" {
		if err := checkEmail("dmarc_rua_email", in.DMARCRUAEmail); err != nil {
			return nil, err
		}
	}
	t := c.Caller.tenant
	in.Domain = strings.ToLower(in.Domain)
	switch {
	case !domainShape.MatchString(in.Domain):
		return nil, fake.Invalid("domain", "must be a domain name, such as mail.example.com")
	case in.IsShared && !c.Caller.isOperator:
		return nil, errOnlyOperatorShares
	case t.domainsByName[in.Domain] != nil:
		return nil, badRequest("The tenant has this domain already")
	}
	return &s.addDomain(t, in).Domain, nil
}

func (s *Server) getDomain(c *call, id string) (*scaisend.Domain, error) {
	d, err := find(&c.Caller.tenant.domains, "Domain", id)
	if err != nil {
		return nil, err
	}
	return &d.Domain, nil
}

func (s *Server) updateDomain(c *call, id string, in scaisend.UpdateDomainRequest) (*scaisend.Domain, error) {
	d, err := find(&c.Caller.tenant.domains, "Domain", id)
	if err != nil {
		return nil, err
	}
	if in.IsShared != nil && *in.IsShared != d.IsShared {
		if !c.Caller.isOperator {
			return nil, errOnlyOperatorShares
		}
		s.share(d, *in.IsShared)
	}
	fake.Patch(&d.IsActive, in.IsActive)
	return &d.Domain, nil
}

func (s *Server) verifyDomain(c *call, id string) (*scaisend.Verification, error) {
	d, err := find(&c.Caller.tenant.domains, "Domain", id)
	if err != nil {
		return nil, err
	}
	d.Verified = d.published
	result := &scaisend.Verification{Verified: d.Verified}
	if !d.published {
		for _, record := range d.DNSRecords {
			result.Errors = append(result.Errors, "No TXT record at "+record.Name)
		}
	}
	return result, nil
}

// PublishDNS makes a sender domain's next verification pass.
func (s *Server) PublishDNS(domainID string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	d := s.domains[domainID]
	if d == nil {
		return fmt.Errorf("mock: no sender domain has the id %q", domainID)
	}
	d.published = true
	return nil
}
