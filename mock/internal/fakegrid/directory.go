package fakegrid

import (
	"net/http"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/mirror"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
)

const relayPath = "/webhooks/scaikey/relay"

var userEvents = map[string]scaigrid.EventType{
	"user.created": scaigrid.EventTypeUserCreated,
	"user.updated": scaigrid.EventTypeUserUpdated,
}

// directoryRoutes take ScaiKey's events. ScaiKey sends those one at a time, so a tenant's
// receiver that wrote to ScaiKey meanwhile would wait for ever. An event that has to be
// relayed is therefore answered with a Location, which ScaiKey calls when it is free.
func (s *Server) directoryRoutes() []fake.Route[*caller] {
	receive := mirror.Route[*caller](s.directory, s.follow)
	apply := receive.Serve
	receive.Serve = func(c *call) (any, error) {
		reply, err := apply(c)
		if len(s.toRelay) > 0 {
			c.Header.Set("Location", s.env.URLs[fake.Grid]+relayPath)
		}
		return reply, err
	}
	relay := receive
	relay.Name = "RelayScaiKeyEvents"
	relay.Path = relayPath
	relay.Status = http.StatusNoContent
	relay.Serve = func(c *call) (any, error) {
		deliveries := s.toRelay
		s.toRelay = nil
		c.After(func() { s.send(deliveries) })
		return nil, nil
	}
	return []fake.Route[*caller]{receive, relay}
}

// follow keeps the tables in step with the directory.
func (s *Server) follow(event *scaikey.Event) {
	id := event.ResourceID
	switch event.Type {
	case "partner.deleted":
		s.dropBudgets(spender{scaigrid.BudgetScopePartner, id})
	case "tenant.deleted":
		s.dropTenant(id)
	case "group.deleted":
		s.dropBudgets(spender{scaigrid.BudgetScopeGroup, id})
	case "user.deleted":
		s.dropBudgets(spender{scaigrid.BudgetScopeUser, id})
	}
	s.followUser(id)
	if _, exists := s.directory.Groups[id]; exists {
		s.groups.Put(id, id)
	} else {
		s.groups.Delete(id)
	}
	if kind, relayed := userEvents[event.Type]; relayed {
		u := s.directory.Users[id]
		payload := fake.Object{"user_id": id, "email": u.Email}
		s.toRelay = append(s.toRelay, s.deliveriesOf(u.TenantID, kind, payload)...)
	}
}
