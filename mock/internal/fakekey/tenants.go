package fakekey

import (
	"cmp"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaikey"
)

func (s *Server) listTenants(c *call, q scaikey.ListTenantsParams) (*fake.Page[scaikey.Tenant], error) {
	filtered := q.PartnerID != "" || q.Status != "" || q.Search != ""
	whole := c.Caller.role == world.SuperAdmin && !filtered
	list := listing[scaikey.Tenant]{rows: &s.tenants, number: q.Page, size: q.PerPage, whole: whole}
	return page(list, func(t *scaikey.Tenant) (scaikey.Tenant, bool) {
		return *t, s.listed(c, t.ID, "", "", q.PartnerID) && fake.Is(q.Status, t.Status) &&
			fake.Found(q.Search, t.Name, t.Slug)
	})
}

func (s *Server) getTenant(c *call, id string) (*scaikey.Tenant, error) {
	if tenant := s.tenants.Get(id); tenant != nil && s.reaches(c, id, "") {
		return tenant, nil
	}
	return nil, notFound("Tenant")
}

// tenantFor is where a new object goes: the tenant named, or the caller's own.
func (s *Server) tenantFor(c *call, id string) (*scaikey.Tenant, error) {
	id = cmp.Or(id, c.Caller.tenantID)
	if id == "" {
		return nil, fake.Invalid("tenant_id", "is required with a platform token")
	}
	return s.getTenant(c, id)
}

func (s *Server) createTenant(c *call, in scaikey.CreateTenantRequest) (*scaikey.Tenant, error) {
	return s.saveTenant(c, "tenant.created", scaikey.Tenant{
		ID:           fake.ID("tnt_"),
		PartnerID:    in.PartnerID,
		Name:         in.Name,
		Slug:         in.Slug,
		Status:       scaikey.StatusActive,
		ContactEmail: in.ContactEmail,
		Settings:     in.Settings,
		Branding:     in.Branding,
	})
}

func (s *Server) updateTenant(c *call, id string, in scaikey.UpdateTenantRequest) (*scaikey.Tenant, error) {
	old, err := s.getTenant(c, id)
	if err != nil {
		return nil, err
	}
	t := *old
	fake.Patch(&t.Name, in.Name)
	fake.Patch(&t.Slug, in.Slug)
	fake.Patch(&t.Status, in.Status)
	fake.Patch(&t.PartnerID, in.PartnerID)
	fake.Patch(&t.ContactEmail, in.ContactEmail)
	fake.PatchList(&t.Settings, in.Settings)
	fake.PatchList(&t.Branding, in.Branding)
	return s.saveTenant(c, "tenant.updated", t)
}

func (s *Server) saveTenant(c *call, kind string, t scaikey.Tenant) (*scaikey.Tenant, error) {
	err := fake.FirstError(
		fake.NotBlank("name", t.Name),
		checkShape("slug", t.Slug, slugShape),
		checkStatus(t.Status),
		fake.Objects("settings", t.Settings),
		fake.Objects("branding", t.Branding),
	)
	if err != nil {
		return nil, err
	}
	partner, err := s.getPartner(c, t.PartnerID)
	if err != nil {
		return nil, err
	}
	if s.partnerOf(t.ID, "") != t.PartnerID {
		if err := checkLimit("tenants", s.tenantsByPartner.Of(partner.ID).Len(), partner.MaxTenants); err != nil {
			return nil, err
		}
	}
	if other := s.tenantsBySlug[t.Slug]; other != nil && other.ID != t.ID {
		return nil, conflict("A tenant has this slug already")
	}
	saved := s.putTenant(t)
	s.emit(c, event{kind: kind, id: t.ID, tenantID: t.ID, data: fake.Object{
		"name":          t.Name,
		"slug":          t.Slug,
		"status":        t.Status,
		"contact_email": t.ContactEmail,
		"partner":       fake.Object{"id": partner.ID, "name": partner.Name, "slug": partner.Slug},
	}})
	return saved, nil
}

// deleteTenant takes all that the tenant owns with it.
func (s *Server) deleteTenant(c *call, id string) error {
	tenant, err := s.getTenant(c, id)
	if err != nil {
		return err
	}
	if id == s.env.World.Operator {
		return conflict("The operator's tenant cannot be deleted")
	}
	for u := range s.usersByTenant.Of(id).All() {
		s.removeUser(c, u)
	}
	for g := range s.groupsByTenant.Of(id).All() {
		s.removeGroup(c, g)
	}
	s.dropApplicationsOf(owner{tenantID: id})
	s.emit(c, event{kind: "tenant.deleted", id: id, tenantID: id})
	s.dropWebhooksAfter(c, owner{tenantID: id})
	s.dropTenant(tenant)
	return nil
}
