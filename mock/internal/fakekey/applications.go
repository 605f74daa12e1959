package fakekey

import (
	"cmp"
	"net/url"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaikey"
)

const defaultLifetime = 3600

type application struct {
	scaikey.Application
	secret fake.Hash
}

func (a *application) confidential() bool {
	return a.ApplicationType == scaikey.ApplicationTypeWeb || a.ApplicationType == scaikey.ApplicationTypeService
}

// serves reports whether an application is open to a tenant.
func (s *Server) serves(a *application, tenantID string) bool {
	return fake.Is(a.TenantID, tenantID) && fake.Is(a.PartnerID, s.partnerOf(tenantID, ""))
}

// visible applications are those that the caller administers or can use.
func (s *Server) visible(c *call, a *application) bool {
	return a != nil && (s.reaches(c, a.TenantID, a.PartnerID) || s.serves(a, c.Caller.tenantID))
}

func (s *Server) listApplications(c *call, q scaikey.ListApplicationsParams) (*fake.Page[scaikey.Application], error) {
	list := listing[application]{rows: &s.applications, number: q.Page, size: q.PerPage}
	return page(list, func(a *application) (scaikey.Application, bool) {
		ownerFits := fake.Is(q.TenantID, a.TenantID) && fake.Is(q.PartnerID, s.partnerOf(a.TenantID, a.PartnerID))
		kindFits := fake.Is(q.Scope, a.Scope) && fake.Is(q.ApplicationType, a.ApplicationType)
		return a.Application, s.visible(c, a) && ownerFits && kindFits && fake.Found(q.Search, a.Name)
	})
}

func (s *Server) getApplication(c *call, id string) (*scaikey.Application, error) {
	if a := s.applications.Get(id); s.visible(c, a) {
		return &a.Application, nil
	}
	return nil, notFound("Application")
}

func (s *Server) editableApplication(c *call, id string) (*scaikey.Application, error) {
	a, err := s.getApplication(c, id)
	if err == nil && !s.reaches(c, a.TenantID, a.PartnerID) {
		return nil, forbidden("The application belongs to a level above the caller's")
	}
	return a, err
}

func (s *Server) createApplication(c *call, in scaikey.CreateApplicationRequest) (*scaikey.CreatedApplication, error) {
	a := application{Application: scaikey.Application{
		ID:              fake.ID("app_"),
		ClientID:        fake.Random(32),
		Name:            in.Name,
		ApplicationType: in.ApplicationType,
		Scope:           in.Scope,
		AllowedScopes:   in.AllowedScopes,
		AllowedOrigins:  in.AllowedOrigins,
		RedirectURIs:    in.RedirectURIs,
		LogoutURIs:      in.LogoutURIs,
		TokenLifetime:   cmp.Or(in.TokenLifetime, defaultLifetime),
	}}
	if err := checkApplication(&a.Application); err != nil {
		return nil, err
	}
	if err := s.placeApplication(c, &a, in); err != nil {
		return nil, err
	}
	var secret string
	if a.confidential() {
		secret = fake.Random(48)
		a.secret = fake.HashOf(secret)
	}
	s.putApplication(a)
	s.emitApplication(c, "application.created", &a.Application)
	return &scaikey.CreatedApplication{
		ID:              a.ID,
		ClientID:        a.ClientID,
		ClientSecret:    scai.NewSecret(secret),
		Name:            a.Name,
		ApplicationType: a.ApplicationType,
		Scope:           a.Scope,
		TenantID:        a.TenantID,
		PartnerID:       a.PartnerID,
		AllowedScopes:   a.AllowedScopes,
		AllowedOrigins:  a.AllowedOrigins,
		RedirectURIs:    a.RedirectURIs,
		LogoutURIs:      a.LogoutURIs,
		TokenLifetime:   a.TokenLifetime,
	}, nil
}

// placeApplication gives a new application its owner.
func (s *Server) placeApplication(c *call, a *application, in scaikey.CreateApplicationRequest) error {
	switch a.Scope {
	case scaikey.ApplicationScopeTenant:
		tenant, err := s.tenantFor(c, in.TenantID)
		if err != nil {
			return err
		}
		a.TenantID = tenant.ID
		limit := s.partners.Get(tenant.PartnerID).MaxApplicationsPerTenant
		return checkLimit("applications", s.applicationsByOwner.Of(owner{tenantID: tenant.ID}).Len(), limit)
	case scaikey.ApplicationScopePartner:
		a.PartnerID = cmp.Or(in.PartnerID, c.Caller.partnerID)
	case scaikey.ApplicationScopeGlobal:
	}
	if !s.reaches(c, "", a.PartnerID) {
		return forbidden("The caller may not register an application of this scope")
	}
	if a.Scope == scaikey.ApplicationScopePartner && s.partners.Get(a.PartnerID) == nil {
		return notFound("Partner")
	}
	return nil
}

func checkApplication(a *scaikey.Application) error {
	for _, uri := range a.RedirectURIs {
		if u, err := url.Parse(uri); err != nil || !u.IsAbs() || strings.ContainsAny(uri, "*#") {
			return fake.Invalid("redirect_uris", "must be absolute, with no wildcard or fragment")
		}
	}
	return fake.FirstError(
		fake.NotBlank("name", a.Name),
		fake.Between("token_lifetime", a.TokenLifetime, 1, 1<<31-1),
		fake.OneOf("scope", a.Scope, scaikey.ApplicationScopeGlobal, scaikey.ApplicationScopePartner,
			scaikey.ApplicationScopeTenant),
		fake.OneOf("application_type", a.ApplicationType,
			scaikey.ApplicationTypeWeb, scaikey.ApplicationTypeService,
			scaikey.ApplicationTypeSPA, scaikey.ApplicationTypeNative),
	)
}

func (s *Server) updateApplication(
	c *call, id string, in scaikey.UpdateApplicationRequest,
) (*scaikey.Application, error) {
	stored, err := s.editableApplication(c, id)
	if err != nil {
		return nil, err
	}
	if err := checkNotPatched(c, "scope"); err != nil {
		return nil, err
	}
	a := *s.applications.Get(id)
	fake.Patch(&a.Name, in.Name)
	fake.Patch(&a.TokenLifetime, in.TokenLifetime)
	fake.PatchList(&a.AllowedScopes, in.AllowedScopes)
	fake.PatchList(&a.AllowedOrigins, in.AllowedOrigins)
	fake.PatchList(&a.RedirectURIs, in.RedirectURIs)
	fake.PatchList(&a.LogoutURIs, in.LogoutURIs)
	if err := checkApplication(&a.Application); err != nil {
		return nil, err
	}
	s.putApplication(a)
	s.emitApplication(c, "application.updated", stored)
	return stored, nil
}

func (s *Server) deleteApplication(c *call, id string) error {
	a, err := s.editableApplication(c, id)
	if err != nil {
		return err
	}
	s.dropApplication(s.applications.Get(id))
	s.emitApplication(c, "application.deleted", a)
	return nil
}

func (s *Server) emitApplication(c *call, kind string, a *scaikey.Application) {
	s.emit(c, event{
		kind:      kind,
		id:        a.ID,
		tenantID:  a.TenantID,
		partnerID: a.PartnerID,
		data:      fake.Object{"name": a.Name},
	})
}
