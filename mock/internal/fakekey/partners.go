package fakekey

import (
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaikey"
)

func (s *Server) listPartners(_ *call, q scaikey.ListPartnersParams) (*fake.Page[scaikey.Partner], error) {
	filtered := q.Status != "" || q.Search != ""
	list := listing[scaikey.Partner]{rows: &s.partners, number: q.Page, size: q.PerPage, whole: !filtered}
	return page(list, func(p *scaikey.Partner) (scaikey.Partner, bool) {
		return *p, fake.Is(q.Status, p.Status) && fake.Found(q.Search, p.Name, p.Slug)
	})
}

func (s *Server) getPartner(_ *call, id string) (*scaikey.Partner, error) {
	if partner := s.partners.Get(id); partner != nil {
		return partner, nil
	}
	return nil, notFound("Partner")
}

func (s *Server) createPartner(c *call, in scaikey.CreatePartnerRequest) (*scaikey.Partner, error) {
	return s.savePartner(c, "partner.created", scaikey.Partner{
		ID:                       fake.ID("prt_"),
		Name:                     in.Name,
		Slug:                     in.Slug,
		Status:                   scaikey.StatusActive,
		ContactEmail:             in.ContactEmail,
		MaxTenants:               in.MaxTenants,
		MaxUsersPerTenant:        in.MaxUsersPerTenant,
		MaxApplicationsPerTenant: in.MaxApplicationsPerTenant,
	})
}

func (s *Server) updatePartner(c *call, id string, in scaikey.UpdatePartnerRequest) (*scaikey.Partner, error) {
	old, err := s.getPartner(c, id)
	if err != nil {
		return nil, err
	}
	p := *old
	fake.Patch(&p.Name, in.Name)
	fake.Patch(&p.Slug, in.Slug)
	fake.Patch(&p.Status, in.Status)
	fake.Patch(&p.ContactEmail, in.ContactEmail)
	fake.Patch(&p.MaxTenants, in.MaxTenants)
	fake.Patch(&p.MaxUsersPerTenant, in.MaxUsersPerTenant)
	fake.Patch(&p.MaxApplicationsPerTenant, in.MaxApplicationsPerTenant)
	return s.savePartner(c, "partner.updated", p)
}

func (s *Server) savePartner(c *call, kind string, p scaikey.Partner) (*scaikey.Partner, error) {
	const most = 1<<31 - 1
	err := fake.FirstError(
		fake.NotBlank("name", p.Name),
		checkShape("slug", p.Slug, slugShape),
		checkStatus(p.Status),
		fake.Between("max_tenants", p.MaxTenants, 0, most),
		fake.Between("max_users_per_tenant", p.MaxUsersPerTenant, 0, most),
		fake.Between("max_applications_per_tenant", p.MaxApplicationsPerTenant, 0, most),
	)
	if err != nil {
		return nil, err
	}
	if other := s.partnersBySlug[p.Slug]; other != nil && other.ID != p.ID {
		return nil, conflict("A partner has this slug already")
	}
	s.emit(c, event{kind: kind, id: p.ID, partnerID: p.ID, data: fake.Object{
		"name":          p.Name,
		"slug":          p.Slug,
		"status":        p.Status,
		"contact_email": p.ContactEmail,
	}})
	return s.putPartner(p), nil
}

func (s *Server) deletePartner(c *call, id string) error {
	partner, err := s.getPartner(c, id)
	if err != nil {
		return err
	}
	if s.tenantsByPartner.Of(id).Len() > 0 {
		return conflict("The partner still has tenants")
	}
	s.dropApplicationsOf(owner{partnerID: id})
	s.emit(c, event{kind: "partner.deleted", id: id, partnerID: id})
	s.dropWebhooksAfter(c, owner{partnerID: id})
	s.dropPartner(partner)
	return nil
}
