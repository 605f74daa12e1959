package mirror

import (
	"cmp"
	"encoding/json"

	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaikey"
)

// Copy is the partners, tenants, users, groups and memberships of all tenants, by id.
type Copy struct {
	Partners map[string]scaikey.Partner
	Tenants  map[string]scaikey.Tenant
	Users    map[string]scaikey.User
	Groups   map[string]scaikey.Group
	Nesting
	// Method is how the latest sync found the users.
	Method scaikey.SyncMethod
}

// CopyOf returns the directory that a complete world describes.
func CopyOf(w world.World) Copy {
	c := Copy{
		Partners: make(map[string]scaikey.Partner, len(w.Partners)),
		Tenants:  make(map[string]scaikey.Tenant, len(w.Tenants)),
		Users:    make(map[string]scaikey.User, len(w.Users)),
		Groups:   make(map[string]scaikey.Group, len(w.Groups)),
	}
	c.add(w)
	return c
}

func (c *Copy) add(w world.World) {
	for _, p := range w.Partners {
		c.Partners[p.ID] = scaikey.Partner{ID: p.ID, Name: p.Name, Slug: p.Slug, Status: scaikey.StatusActive}
	}
	for _, t := range w.Tenants {
		c.Tenants[t.ID] = scaikey.Tenant{
			ID:        t.ID,
			PartnerID: t.Partner,
			Name:      t.Name,
			Slug:      t.Slug,
			Status:    statusOf(t.Suspended),
		}
	}
	for _, u := range w.Users {
		c.Users[u.ID] = scaikey.User{
			ID:          u.ID,
			TenantID:    u.Tenant,
			Email:       u.Email,
			DisplayName: u.Name,
			Status:      statusOf(u.Suspended),
		}
	}
	for _, g := range w.Groups {
		c.Groups[g.ID] = scaikey.Group{ID: g.ID, TenantID: g.Tenant, Name: g.Name, GroupType: scaikey.GroupTypeSecurity}
		c.JoinAll(g.ID, g.Members)
	}
}

func statusOf(suspended bool) scaikey.Status {
	if suspended {
		return scaikey.StatusSuspended
	}
	return scaikey.StatusActive
}

// Suspended reports whether a tenant, or its partner, is suspended.
func (c *Copy) Suspended(tenantID string) bool {
	tenant := c.Tenants[tenantID]
	return tenant.Status == scaikey.StatusSuspended || c.Partners[tenant.PartnerID].Status == scaikey.StatusSuspended
}

// TenantsGoneSince returns the ids of the tenants that only the copy which a sync replaced has.
func (c *Copy) TenantsGoneSince(old Copy) []string {
	var gone []string
	for id := range old.Tenants {
		if _, exists := c.Tenants[id]; !exists {
			gone = append(gone, id)
		}
	}
	return gone
}

// KeepGroups takes the groups and their members back from the copy that a sync replaced.
func (c *Copy) KeepGroups(old Copy) {
	c.Groups = old.Groups
	c.Nesting = old.Nesting
}

// apply makes the change that an event describes, and reports whether it could.
func (c *Copy) apply(event *scaikey.Event) bool {
	id := event.ResourceID
	switch event.Type {
	case "partner.created", "partner.updated":
		return c.putPartner(event)
	case "tenant.created", "tenant.updated":
		return c.putTenant(event)
	case "partner.deleted":
		delete(c.Partners, id)
		return true
	case "tenant.deleted":
		delete(c.Tenants, id)
		return true
	case "group.member_added", "group.member_removed":
		return c.changeMembership(event)
	}
	// The client's directory has the rules for users and groups. It gets no memberships, which it would scan.
	directory := scaikey.Directory{Users: c.Users, Groups: c.Groups}
	handled := directory.Apply(event)
	if event.Type == "user.deleted" || event.Type == "group.deleted" {
		c.Forget(id)
	}
	return handled
}

func (c *Copy) putPartner(event *scaikey.Event) bool {
	partner := c.Partners[event.ResourceID]
	if event.ResourceID == "" || json.Unmarshal(event.Data, &partner) != nil {
		return false
	}
	partner.ID = event.ResourceID
	partner.Status = cmp.Or(partner.Status, scaikey.StatusActive)
	c.Partners[partner.ID] = partner
	return true
}

func (c *Copy) putTenant(event *scaikey.Event) bool {
	tenant := c.Tenants[event.ResourceID]
	if event.ResourceID == "" || json.Unmarshal(event.Data, &tenant) != nil {
		return false
	}
	tenant.ID = event.ResourceID
	tenant.Status = cmp.Or(tenant.Status, scaikey.StatusActive)
	tenant.PartnerID = cmp.Or(event.PartnerID, tenant.PartnerID)
	c.Tenants[tenant.ID] = tenant
	return true
}

// changeMembership lets an empty directory read the event, since that knows each spelling of its ids.
func (c *Copy) changeMembership(event *scaikey.Event) bool {
	added := *event
	added.Type = "group.member_added"
	var named scaikey.Directory
	if !named.Apply(&added) {
		return false
	}
	for groupID, members := range named.Members {
		if event.Type == added.Type {
			c.Join(groupID, members[0])
		} else {
			c.Leave(groupID, members[0])
		}
	}
	return true
}
