package fakekey

import (
	"slices"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/live"
	"github.com/scai-go/scai/mock/internal/mirror"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaikey"
)

// Seeder adds to the directory.
func (s *Server) Seeder() fake.Seeder { return fake.Seeder{Lock: &s.mu, Has: s.has, Add: s.seed} }

// Lookup finds what has an id. The caller holds the seeder's lock.
func (s *Server) Lookup(id string) live.Entry {
	if s.partners.Get(id) != nil {
		return live.Entry{Kind: live.Partner}
	}
	if t := s.tenants.Get(id); t != nil {
		return live.Entry{Kind: live.Tenant, Slug: t.Slug}
	}
	if u := s.users.Get(id); u != nil {
		return live.Entry{Kind: live.User, TenantID: u.TenantID}
	}
	if g := s.groups.Get(id); g != nil {
		return live.Entry{Kind: live.Group, TenantID: g.TenantID}
	}
	if s.deleted[id] {
		return live.Entry{Kind: live.Deleted}
	}
	return live.Entry{}
}

func (s *Server) has(name live.Name) bool {
	switch name.Kind {
	case live.Partner:
		return s.partnersBySlug[name.Text] != nil
	case live.Tenant:
		return s.tenantsBySlug[name.Text] != nil
	case live.User:
		return s.emails[emailKey(name.TenantID, name.Text)] != nil
	case live.Group:
		return s.groupNames[tenantName{name.TenantID, name.Text}] != nil
	}
	return false
}

// seed adds the directory of a complete world, or of a piece of one, and emits no event.
func (s *Server) seed(w world.World) {
	seeded := mirror.CopyOf(w)
	for _, p := range w.Partners {
		s.putPartner(seeded.Partners[p.ID])
	}
	for _, t := range w.Tenants {
		s.putTenant(seeded.Tenants[t.ID])
	}
	for _, u := range w.Users {
		s.putUser(user{User: seeded.Users[u.ID], role: u.Admin, permissions: u.Permissions})
	}
	for _, g := range w.Groups {
		s.putGroup(group{Group: seeded.Groups[g.ID], permissions: g.Permissions})
		s.nesting.JoinAll(g.ID, g.Members)
	}
}

// seedApplication registers the application that the fakes share.
func (s *Server) seedApplication() {
	settings := s.env.World.Key
	keyScopes := []string{"offline_access", "admin:read", "admin:write", "users:read", "groups:read"}
	app := scaikey.Application{
		ID:              s.env.App.ID,
		ClientID:        s.env.App.ClientID,
		Name:            "Platform",
		TokenLifetime:   defaultLifetime,
		ApplicationType: scaikey.ApplicationTypeWeb,
		Scope:           scaikey.ApplicationScopeGlobal,
		AllowedScopes:   slices.Concat(userScopes, adminScopes, keyScopes),
		RedirectURIs:    settings.RedirectURIs,
		LogoutURIs:      settings.LogoutURIs,
		AllowedOrigins:  settings.AllowedOrigins,
	}
	s.putApplication(application{Application: app, secret: fake.HashOf(s.env.App.Secret.Reveal())})
}
