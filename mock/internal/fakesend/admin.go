package fakesend

import (
	"cmp"
	"maps"
	"slices"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

func (s *Server) partnerOf(who *caller) scaisend.Partner {
	id := s.mirror.Tenants[who.tenant.id].PartnerID
	partner := s.mirror.Partners[id]
	return scaisend.Partner{ID: id, Name: partner.Name, Slug: partner.Slug}
}

func (s *Server) listPartners(c *call) ([]scaisend.Partner, error) {
	return []scaisend.Partner{s.partnerOf(c.Caller)}, nil
}

func (s *Server) getPartner(c *call, id string) (*scaisend.Partner, error) {
	partner := s.partnerOf(c.Caller)
	if partner.ID != id {
		return nil, notFound("Partner", id)
	}
	return &partner, nil
}

func (s *Server) listTenants(c *call, q scaisend.ListTenantsParams) ([]scaisend.Tenant, error) {
	var list []scaisend.Tenant
	for _, id := range slices.Sorted(maps.Keys(s.tenants)) {
		t, err := s.getTenant(c, id)
		if err == nil && fake.Is(q.PartnerID, t.PartnerID) {
			list = append(list, *t)
		}
	}
	return list, nil
}

func (s *Server) getTenant(c *call, id string) (*scaisend.Tenant, error) {
	who := c.Caller
	mirrored, exists := s.mirror.Tenants[id]
	isSibling := who.partnerLevel && mirrored.PartnerID == s.partnerOf(who).ID
	isVisible := id == who.tenant.id || isSibling
	if !exists || !isVisible {
		return nil, notFound("Tenant", id)
	}
	t := s.tenants[id]
	return &scaisend.Tenant{
		ID:        id,
		ScaiKeyID: id,
		Name:      cmp.Or(t.name, mirrored.Name),
		Slug:      mirrored.Slug,
		PartnerID: mirrored.PartnerID,
		Settings:  t.settings,
	}, nil
}

// ownTenant rejects any other id: a partner admin sees that a tenant exists, and no more.
func ownTenant(c *call, id string) (*tenant, error) {
	if id != c.Caller.tenant.id {
		return nil, notFound("Tenant", id)
	}
	return c.Caller.tenant, nil
}

func (s *Server) updateTenant(c *call, id string, in scaisend.UpdateTenantRequest) (*scaisend.Tenant, error) {
	t, err := ownTenant(c, id)
	if err != nil {
		return nil, err
	}
	if in.Name != nil {
		if err := checkName("name", *in.Name); err != nil {
			return nil, err
		}
		t.name = *in.Name
	}
	fake.PatchList(&t.settings, in.Settings)
	return s.getTenant(c, id)
}

func (s *Server) getTrackingSettings(c *call, id string) (*scaisend.TrackingSettings, error) {
	if c.Caller.key != nil {
		if err := c.Caller.need(scaisend.PermissionAdminSettings); err != nil {
			return nil, err
		}
	}
	t, err := ownTenant(c, id)
	if err != nil {
		return nil, err
	}
	return &t.tracking, nil
}

func (s *Server) updateTrackingSettings(
	c *call, id string, in scaisend.UpdateTrackingSettingsRequest,
) (*scaisend.TrackingSettings, error) {
	settings, err := s.getTrackingSettings(c, id)
	if err != nil {
		return nil, err
	}
	if in.ImageEmbedMode != nil {
		if err := fake.OneOf("image_embed_mode", *in.ImageEmbedMode, "proxy", "cid"); err != nil {
			return nil, err
		}
	}
	switchesOn := anyIsOn(
		in.OpenTrackingEnabled,
		in.ClickTrackingEnabled,
		in.ClickTrackingEnableText,
		in.SubscriptionTrackingEnabled,
	)
	if switchesOn {
		c.Caller.tenant.askedForTracking = true
	}
	fake.Patch(&settings.OpenTrackingEnabled, in.OpenTrackingEnabled)
	fake.Patch(&settings.ClickTrackingEnabled, in.ClickTrackingEnabled)
	fake.Patch(&settings.ClickTrackingEnableText, in.ClickTrackingEnableText)
	fake.Patch(&settings.SubscriptionTrackingEnabled, in.SubscriptionTrackingEnabled)
	fake.Patch(&settings.SubscriptionTrackingLandingHTML, in.SubscriptionTrackingLandingHTML)
	fake.Patch(&settings.GanalyticsEnabled, in.GanalyticsEnabled)
	fake.Patch(&settings.ImageEmbedMode, in.ImageEmbedMode)
	return settings, nil
}
