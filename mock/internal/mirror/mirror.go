// Package mirror is the copy of ScaiKey's directory that each of the other fakes
// keeps. It learns of changes only as a real service would: by signed webhooks
// and by reading ScaiKey's API.
package mirror

import (
	"cmp"
	"encoding/json"
	"net/http"
	"slices"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaikey"
)

// Copy is the partners, tenants, users, groups and memberships of all tenants.
type Copy struct {
	Partners map[string]scaikey.Partner
	Tenants  map[string]scaikey.Tenant
	scaikey.Directory
}

// Mirror is a Copy that is kept current. Its owner's lock guards it.
type Mirror struct {
	Copy

	env     *fake.Env
	owner   string
	syncing int
	recent  []*scaikey.Event // Those that arrived while a sync was reading.
}

// New returns a service's mirror, filled from the world as if it had synced.
func New(env *fake.Env, owner string) *Mirror {
	return &Mirror{Copy: Seed(env), env: env, owner: owner}
}

// Seed returns the directory that the world describes.
func Seed(env *fake.Env) Copy {
	c := empty()
	for _, p := range env.World.Partners {
		c.Partners[p.ID] = scaikey.Partner{ID: p.ID, Name: p.Name, Slug: p.Slug, Status: scaikey.StatusActive}
	}
	for _, t := range env.World.Tenants {
		c.Tenants[t.ID] = scaikey.Tenant{
			ID:        t.ID,
			PartnerID: t.Partner,
			Name:      t.Name,
			Slug:      t.Slug,
			Status:    statusOf(t.Suspended),
		}
	}
	for _, u := range env.World.Users {
		c.Users[u.ID] = scaikey.User{
			ID:          u.ID,
			TenantID:    u.Tenant,
			Email:       u.Email,
			DisplayName: u.Name,
			Status:      statusOf(u.Suspended),
		}
	}
	for _, g := range env.World.Groups {
		c.Groups[g.ID] = scaikey.Group{ID: g.ID, TenantID: g.Tenant, Name: g.Name, GroupType: scaikey.GroupTypeSecurity}
		if len(g.Members) > 0 {
			c.Members[g.ID] = slices.Sorted(slices.Values(g.Members))
		}
	}
	return c
}

func statusOf(suspended bool) scaikey.Status {
	if suspended {
		return scaikey.StatusSuspended
	}
	return scaikey.StatusActive
}

func empty() Copy {
	return Copy{
		Partners: map[string]scaikey.Partner{},
		Tenants:  map[string]scaikey.Tenant{},
		Directory: scaikey.Directory{
			Users:   map[string]scaikey.User{},
			Groups:  map[string]scaikey.Group{},
			Members: map[string][]string{},
		},
	}
}

// Suspended reports whether a tenant, or its partner, is suspended.
func (c *Copy) Suspended(tenantID string) bool {
	tenant := c.Tenants[tenantID]
	return tenant.Status == scaikey.StatusSuspended || c.Partners[tenant.PartnerID].Status == scaikey.StatusSuspended
}

// Receive verifies a webhook and applies it. Handled is false for a type that
// says nothing about the directory. The error is a 400.
func (m *Mirror) Receive(in fake.Input) (event *scaikey.Event, handled bool, err error) {
	verifier, err := scaikey.NewWebhookVerifier(scaikey.WebhookConfig{
		Secrets: []scai.Secret{m.env.WebhookSecret},
		Now:     m.env.Clock.Now,
	})
	if err != nil {
		return nil, false, err
	}
	event, err = verifier.Verify(in.Request.Header, in.Body)
	if err != nil {
		return nil, false, fake.Refuse(http.StatusBadRequest, "", "%v", err)
	}
	if m.syncing > 0 {
		m.recent = append(m.recent, event)
	}
	return event, m.apply(event), nil
}

// Route is the webhook endpoint of a service that publishes none. Changed, if not
// nil, runs after each event that was handled.
func Route[P any](m *Mirror, changed func(*scaikey.Event)) fake.Route[P] {
	return fake.Route[P]{
		Operation: fake.Operation{
			Name:     "ReceiveScaiKeyEvent",
			Method:   http.MethodPost,
			Path:     "/webhooks/scaikey",
			Open:     true,
			Internal: true,
		},
		Serve: func(c *fake.Call[P]) (any, error) {
			event, handled, err := m.Receive(c.Input)
			if handled && changed != nil {
				changed(event)
			}
			return nil, err
		},
	}
}

func (c *Copy) apply(event *scaikey.Event) bool {
	id := event.ResourceID
	switch event.Type {
	case "partner.created", "partner.updated":
		partner := c.Partners[id]
		if id == "" || json.Unmarshal(event.Data, &partner) != nil {
			return false
		}
		partner.ID = id
		partner.Status = cmp.Or(partner.Status, scaikey.StatusActive)
		c.Partners[id] = partner
	case "tenant.created", "tenant.updated":
		tenant := c.Tenants[id]
		if id == "" || json.Unmarshal(event.Data, &tenant) != nil {
			return false
		}
		tenant.ID = id
		tenant.Status = cmp.Or(tenant.Status, scaikey.StatusActive)
		tenant.PartnerID = cmp.Or(event.PartnerID, tenant.PartnerID)
		c.Tenants[id] = tenant
	case "partner.deleted":
		delete(c.Partners, id)
	case "tenant.deleted":
		delete(c.Tenants, id)
	default:
		return c.Apply(event)
	}
	return true
}
