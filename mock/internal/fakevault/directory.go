package fakevault

import (
	"cmp"
	"math"
	"net/http"
	"slices"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaikey"
	"github.com/scai-go/scai/scaivault"
)

// directoryChanged runs after the mirror has applied one of ScaiKey's events.
func (s *Server) directoryChanged(event *scaikey.Event) {
	s.synced[event.ResourceID] = s.env.Clock.Stamp()
	switch event.Type {
	case "user.deleted":
		s.deleted[event.ResourceID] = true
	case "tenant.deleted":
		s.dropVault(event.ResourceID)
	case "partner.deleted":
		s.dropPolicies(event.ResourceID)
	}
}

// lastSynced returns when the vault last heard of something, or read the whole tenant that owns it.
func (s *Server) lastSynced(id, tenantID string) scai.Time {
	times := []scai.Time{s.started, s.synced[id], s.synced[tenantID]}
	return slices.MaxFunc(times, func(a, b scai.Time) int { return a.Compare(b.Time) })
}

// pageOf lists the rows of one of the mirror's maps that match, by id.
func pageOf[T, V any](rows map[string]T, number, size int, match func(T) bool, view func(T) V) (*fake.Page[V], error) {
	err := fake.FirstError(
		fake.Between("page", number, 0, math.MaxInt32),
		fake.Between("page_size", size, 0, 1000),
	)
	if err != nil {
		return nil, err
	}
	var ids []string
	for id, row := range rows {
		if match(row) {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	found := fake.ByNumber(ids, cmp.Or(number, 1), cmp.Or(size, 100))
	out := &fake.Page[V]{Paging: found.Paging}
	for _, id := range found.Items {
		out.Items = append(out.Items, view(rows[id]))
	}
	return out, nil
}

func (who *caller) seesPartner(partnerID string) bool {
	return who.role == world.SuperAdmin || who.PartnerID == partnerID
}

func (s *Server) listPartners(c *call, q scaivault.ListPartnersParams) (*fake.Page[scaivault.Partner], error) {
	match := func(p scaikey.Partner) bool {
		return c.Caller.seesPartner(p.ID) && fake.Is(q.Status, scaivault.Status(p.Status))
	}
	return pageOf(s.mirror.Partners, q.Page, q.PageSize, match, func(p scaikey.Partner) scaivault.Partner {
		return scaivault.Partner{
			ID:           p.ID,
			Name:         p.Name,
			Slug:         p.Slug,
			Status:       scaivault.Status(p.Status),
			LastSyncedAt: s.lastSynced(p.ID, ""),
		}
	})
}

func (s *Server) listTenants(c *call, q scaivault.ListTenantsParams) (*fake.Page[scaivault.Tenant], error) {
	match := func(t scaikey.Tenant) bool {
		return s.reaches(c.Caller, t.ID) &&
			fake.Is(q.PartnerID, t.PartnerID) &&
			fake.Is(q.Status, scaivault.Status(t.Status))
	}
	return pageOf(s.mirror.Tenants, q.Page, q.PageSize, match, func(t scaikey.Tenant) scaivault.Tenant {
		return scaivault.Tenant{
			ID:           t.ID,
			PartnerID:    t.PartnerID,
			Name:         t.Name,
			Slug:         t.Slug,
			Status:       scaivault.Status(t.Status),
			LastSyncedAt: s.lastSynced(t.ID, ""),
		}
	})
}

func (s *Server) listUsers(c *call, tenantID string, q scaivault.ListUsersParams) (*fake.Page[scaivault.User], error) {
	if err := s.mayEnter(c.Caller, tenantID); err != nil {
		return nil, err
	}
	match := func(u scaikey.User) bool {
		return u.TenantID == tenantID &&
			fake.Is(q.Status, scaivault.Status(u.Status)) &&
			fake.Found(q.Search, u.Email, u.DisplayName)
	}
	return pageOf(s.mirror.Users, q.Page, q.PageSize, match, func(u scaikey.User) scaivault.User {
		user := scaivault.User{
			ID:           u.ID,
			TenantID:     u.TenantID,
			Email:        u.Email,
			DisplayName:  u.DisplayName,
			Status:       scaivault.Status(u.Status),
			Groups:       s.mirror.GroupsOf(u.ID),
			LastSyncedAt: s.lastSynced(u.ID, tenantID),
		}
		if role := s.admins[u.ID]; role != "" {
			user.Roles = []string{string(role)}
		}
		return user
	})
}

func (s *Server) listGroups(
	c *call, tenantID string, q scaivault.ListGroupsParams,
) (*fake.Page[scaivault.Group], error) {
	if err := s.mayEnter(c.Caller, tenantID); err != nil {
		return nil, err
	}
	match := func(g scaikey.Group) bool { return g.TenantID == tenantID }
	return pageOf(s.mirror.Groups, q.Page, q.PageSize, match, func(g scaikey.Group) scaivault.Group {
		return scaivault.Group{ID: g.ID, TenantID: tenantID, Name: g.Name, LastSyncedAt: s.lastSynced(g.ID, tenantID)}
	})
}

// listGroupMembers leaves out the members of nested groups, whose membership_type is not published.
func (s *Server) listGroupMembers(c *call, groupID string) ([]scaivault.GroupMember, error) {
	group, known := s.mirror.Groups[groupID]
	if !known || !s.reaches(c.Caller, group.TenantID) {
		return nil, notFound("identity")
	}
	var members []scaivault.GroupMember
	for _, id := range s.mirror.Members[groupID] {
		if user, isUser := s.mirror.Users[id]; isUser {
			members = append(members, scaivault.GroupMember{UserID: id, Email: user.Email, MembershipType: "DIRECT"})
		}
	}
	c.Caller.listed = len(members)
	return members, nil
}

// syncDirectory is done before it answers. The mirror reads all of ScaiKey, whatever part is named.
func (s *Server) syncDirectory(c *call, q scaivault.SyncDirectoryParams) (*scaivault.DirectorySync, error) {
	who := c.Caller
	if q.PartnerID != "" && (!who.spansTenants() || !who.seesPartner(q.PartnerID)) {
		return nil, forbidden(scaivault.CodeTenantAccessDenied, "Only its own admin may sync a partner")
	}
	// A tenant that the vault has not heard of yet is a good reason to sync.
	_, known := s.mirror.Tenants[q.TenantID]
	if q.TenantID != "" && (known || !who.spansTenants()) {
		if err := s.mayEnter(who, q.TenantID); err != nil {
			return nil, err
		}
	}
	old, err := s.mirror.Sync(c.Context(), &s.mu)
	if err != nil {
		return nil, fake.Errorf(http.StatusServiceUnavailable, "", "ScaiKey could not be read: %v", err)
	}
	if s.mirror.Method == scaikey.SyncMethodEffectiveUsers { // A walk misses users who are in no group.
		for id := range old.Users {
			if _, kept := s.mirror.Users[id]; !kept {
				s.deleted[id] = true
			}
		}
	}
	for _, id := range s.mirror.TenantsGoneSince(old) {
		s.dropVault(id)
	}
	s.markSynced(c, q)
	return &scaivault.DirectorySync{ID: fake.ID("sync_"), Status: "completed", StartedAt: c.Now}, nil
}

// markSynced dates the tenants that a sync was asked for, and their partner if it was asked for all of them.
func (s *Server) markSynced(c *call, q scaivault.SyncDirectoryParams) {
	who := c.Caller
	for id, tenant := range s.mirror.Tenants {
		isNamed := fake.Is(q.TenantID, id) && fake.Is(q.PartnerID, tenant.PartnerID)
		if !isNamed || !s.reaches(who, id) {
			continue
		}
		s.synced[id] = c.Now
		if who.spansTenants() && q.TenantID == "" {
			s.synced[tenant.PartnerID] = c.Now
		}
	}
}
