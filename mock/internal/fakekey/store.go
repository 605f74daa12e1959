package fakekey

import (
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/mirror"
	"github.com/scai-go/scai/mock/internal/origin"
	"github.com/scai-go/scai/scaikey"
)

// store is the directory and its indexes. Rows are written only through its methods, which keep
// the two in step.
type store struct {
	partners       fake.Table[scaikey.Partner]
	partnersBySlug map[string]*scaikey.Partner

	tenants          fake.Table[scaikey.Tenant]
	tenantsBySlug    map[string]*scaikey.Tenant
	tenantsByPartner fake.Index[string, scaikey.Tenant]

	users         fake.Table[user]
	usersByTenant fake.Index[string, user]
	usersByEmail  fake.Index[string, user] // By the address in lower case, across tenants.
	emails        map[tenantName]*user

	groups         fake.Table[group]
	groupsByTenant fake.Index[string, group]
	groupNames     map[tenantName]*group
	nesting        mirror.Nesting

	applications        fake.Table[application]
	applicationsByOwner fake.Index[owner, application]
	clients             map[string]*application // By client id.
	origins             map[string]int          // How many applications allow each origin.

	webhooks        fake.Table[webhook]
	webhooksByOwner fake.Index[owner, webhook]

	// deleted has the ids of partners, tenants, users and groups that are gone. No id is used twice.
	deleted map[string]bool
}

// tenantName is a name that is unique within a tenant.
type tenantName struct{ tenantID, name string }

// owner is a tenant, or a partner, or with neither the platform.
type owner struct{ tenantID, partnerID string }

func newStore() store {
	return store{
		partnersBySlug: map[string]*scaikey.Partner{},
		tenantsBySlug:  map[string]*scaikey.Tenant{},
		emails:         map[tenantName]*user{},
		groupNames:     map[tenantName]*group{},
		clients:        map[string]*application{},
		origins:        map[string]int{},
		deleted:        map[string]bool{},
	}
}

func (s *store) putPartner(p scaikey.Partner) *scaikey.Partner {
	if old := s.partners.Get(p.ID); old != nil {
		delete(s.partnersBySlug, old.Slug)
	}
	stored := s.partners.Put(p.ID, p)
	s.partnersBySlug[p.Slug] = stored
	return stored
}

func (s *store) dropPartner(p *scaikey.Partner) {
	delete(s.partnersBySlug, p.Slug)
	s.partners.Delete(p.ID)
	s.deleted[p.ID] = true
}

func (s *store) putTenant(t scaikey.Tenant) *scaikey.Tenant {
	if old := s.tenants.Get(t.ID); old != nil {
		delete(s.tenantsBySlug, old.Slug)
		if old.PartnerID != t.PartnerID {
			s.tenantsByPartner.Remove(old.PartnerID, t.ID)
		}
	}
	stored := s.tenants.Put(t.ID, t)
	s.tenantsBySlug[t.Slug] = stored
	s.tenantsByPartner.Add(t.PartnerID, t.ID, stored)
	return stored
}

func (s *store) dropTenant(t *scaikey.Tenant) {
	delete(s.tenantsBySlug, t.Slug)
	s.tenantsByPartner.Remove(t.PartnerID, t.ID)
	s.tenants.Delete(t.ID)
	s.deleted[t.ID] = true
}

func emailKey(tenantID, email string) tenantName { return tenantName{tenantID, strings.ToLower(email)} }

func (s *store) putUser(u user) *user {
	if old := s.users.Get(u.ID); old != nil && old.Email != u.Email {
		s.releaseEmail(old)
	}
	stored := s.users.Put(u.ID, u)
	s.usersByTenant.Add(u.TenantID, u.ID, stored)
	s.usersByEmail.Add(strings.ToLower(u.Email), u.ID, stored)
	s.emails[emailKey(u.TenantID, u.Email)] = stored
	return stored
}

func (s *store) releaseEmail(u *user) {
	s.usersByEmail.Remove(strings.ToLower(u.Email), u.ID)
	delete(s.emails, emailKey(u.TenantID, u.Email))
}

func (s *store) dropUser(u *user) {
	s.releaseEmail(u)
	s.usersByTenant.Remove(u.TenantID, u.ID)
	s.users.Delete(u.ID)
	s.nesting.Forget(u.ID)
	s.deleted[u.ID] = true
}

func (s *store) putGroup(g group) *group {
	if old := s.groups.Get(g.ID); old != nil {
		delete(s.groupNames, tenantName{old.TenantID, old.Name})
	}
	stored := s.groups.Put(g.ID, g)
	s.groupsByTenant.Add(g.TenantID, g.ID, stored)
	s.groupNames[tenantName{g.TenantID, g.Name}] = stored
	return stored
}

func (s *store) dropGroup(g *group) {
	delete(s.groupNames, tenantName{g.TenantID, g.Name})
	s.groupsByTenant.Remove(g.TenantID, g.ID)
	s.groups.Delete(g.ID)
	s.nesting.Forget(g.ID)
	s.deleted[g.ID] = true
}

func (s *store) putApplication(a application) {
	if old := s.applications.Get(a.ID); old != nil {
		s.countOrigins(old, -1)
	}
	stored := s.applications.Put(a.ID, a)
	s.applicationsByOwner.Add(owner{a.TenantID, a.PartnerID}, a.ID, stored)
	s.clients[a.ClientID] = stored
	s.countOrigins(stored, +1)
}

func (s *store) dropApplication(a *application) {
	s.countOrigins(a, -1)
	delete(s.clients, a.ClientID)
	s.applicationsByOwner.Remove(owner{a.TenantID, a.PartnerID}, a.ID)
	s.applications.Delete(a.ID)
}

func (s *store) dropApplicationsOf(o owner) {
	for a := range s.applicationsByOwner.Of(o).All() {
		s.dropApplication(a)
	}
}

func (s *store) countOrigins(a *application, change int) {
	for _, allowed := range a.AllowedOrigins {
		if canonical, valid := origin.Parse(allowed); valid {
			s.origins[canonical] += change
		}
	}
}

func (s *store) putWebhook(w webhook) *webhook {
	stored := s.webhooks.Put(w.ID, w)
	s.webhooksByOwner.Add(owner{w.TenantID, w.PartnerID}, w.ID, stored)
	return stored
}

func (s *store) dropWebhook(w *webhook) {
	s.webhooksByOwner.Remove(owner{w.TenantID, w.PartnerID}, w.ID)
	s.webhooks.Delete(w.ID)
}
