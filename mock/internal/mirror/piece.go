package mirror

import (
	"fmt"

	"github.com/scai-go/scai/mock/world"
)

// Add takes in a piece of world.
func (m *Mirror) Add(piece world.World) {
	m.add(piece)
	m.replayAfterSync(func(c *Copy) { c.add(piece) })
}

// CheckOwners rejects a piece that gives a key, a role or a domain to a user or a tenant of whom
// ScaiKey's news has not arrived.
func (m *Mirror) CheckOwners(piece world.World) error {
	added := CopyOf(piece)
	for _, id := range ownersIn(piece) {
		if !m.knows(id) && !added.knows(id) {
			return fmt.Errorf("mock: %s has not heard of %s yet; let ScaiKey's webhooks through first", m.owner, id)
		}
	}
	return nil
}

func (c *Copy) knows(id string) bool { return c.Tenants[id].ID != "" || c.Users[id].ID != "" }

func ownersIn(piece world.World) []string {
	var ids []string
	for _, u := range piece.Users {
		for tenantID := range u.SendRoles {
			ids = append(ids, tenantID)
		}
	}
	for _, key := range piece.GridKeys {
		ids = append(ids, key.Owner)
	}
	for _, key := range piece.SendKeys {
		ids = append(ids, key.Tenant)
	}
	for _, domain := range piece.SendDomains {
		ids = append(ids, domain.Tenant)
	}
	return ids
}
