package fakesend

import (
	"context"
	"encoding/json"
	"maps"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

// tenant is all that one tenant owns. Handlers reach nothing else but a shared
// sender domain, which is how tenants stay apart.
type tenant struct {
	id       string
	name     string // Set if it was changed here, and ScaiKey has not sent the tenant since.
	settings json.RawMessage
	roles    fake.Table[scaisend.Role]
	grants   map[string][]string // Role ids, by the id of a user or a group.
	names    map[uniqueName]bool

	tracking         scaisend.TrackingSettings
	askedForTracking bool // An update has switched some kind on, which the outbox then shows.

	keys          fake.Table[apiKey]
	domains       fake.Table[domain]
	domainsByName map[string]*domain
	templates     fake.Table[scaisend.Template]
	images        fake.Table[scaisend.Image]
	webhooks      fake.Table[scaisend.Webhook]

	messages fake.Table[message]
	held     []*message            // They came due during a suspension.
	finished fake.Ledger[*message] // In the order in which they left the queue.
	outbox   fake.Ledger[*delivery]
	batches  map[string]batch
	stats    map[string]*dayStats // By day.

	bounces      bounceList
	spamReports  addressList
	unsubscribes addressList
	groups       fake.Table[scaisend.UnsubscribeGroup]
	optOuts      map[optOut]bool
}

func newTenant(id string) *tenant {
	t := &tenant{
		id:       id,
		settings: json.RawMessage("{}"),
		tracking: scaisend.TrackingSettings{
			OpenTrackingEnabled:  true,
			ClickTrackingEnabled: true,
			ImageEmbedMode:       "proxy",
		},
		grants:        map[string][]string{},
		names:         map[uniqueName]bool{},
		domainsByName: map[string]*domain{},
		messages:      fake.Table[message]{NewestFirst: true},
		batches:       map[string]batch{},
		stats:         map[string]*dayStats{},
		optOuts:       map[optOut]bool{},
	}
	for _, role := range defaultRoles {
		role.ID = defaultRoleID(role.Name)
		t.roles.Put(role.ID, role)
		t.names[uniqueName{kind: roleKind, name: role.Name}] = true
	}
	return t
}

// uniqueName is a name that only one object of its kind can have in a tenant.
type uniqueName struct{ kind, name string }

// claimName checks a name and takes it. Call it last, when nothing else can reject the request.
func (t *tenant) claimName(kind, name string) error {
	if err := checkName("name", name); err != nil {
		return err
	}
	key := uniqueName{kind: kind, name: name}
	if t.names[key] {
		return badRequest("%s has this name already", kind)
	}
	t.names[key] = true
	return nil
}

func (t *tenant) releaseName(kind, name string) { delete(t.names, uniqueName{kind: kind, name: name}) }

// reconcile follows a change to a tenant in the mirror: it provisions a new one, drops
// a deleted one, and lets the mail go that a suspension held back.
func (s *Server) reconcile(id string) {
	t := s.tenants[id]
	_, exists := s.mirror.Tenants[id]
	switch {
	case exists && t == nil:
		t = newTenant(id)
		t.finished.OnDrop = func(oldest **message) { s.forgetMessage(*oldest) }
		s.tenants[id] = t
	case !exists && t != nil:
		s.dropTenant(t)
	case exists && !s.mirror.Suspended(id):
		for _, m := range t.held {
			s.process(m)
		}
		t.held = nil
		delete(s.holding, id)
	}
}

func (s *Server) reconcileAll() {
	for id := range maps.Clone(s.tenants) {
		s.reconcile(id)
	}
	for id := range s.mirror.Tenants {
		s.reconcile(id)
	}
}

func (s *Server) dropTenant(t *tenant) {
	delete(s.tenants, t.id)
	delete(s.holding, t.id)
	for key := range t.keys.All() {
		delete(s.keys, key.hash)
	}
	for m := range t.messages.All() {
		s.forgetMessage(m)
	}
	for d := range t.domains.All() {
		s.share(d, false)
		delete(s.domains, d.ID)
	}
	for image := range t.images.All() {
		s.images[image.ID] = &storedImage{}
	}
}

func (s *Server) receiveScaiKeyEvent(c *call) (any, error) {
	event, handled, err := s.mirror.Receive(c.Input)
	switch {
	case !handled:
	case strings.HasPrefix(event.Type, "tenant."):
		s.reconcile(event.ResourceID)
		if t := s.tenants[event.ResourceID]; t != nil {
			t.name = ""
		}
	case event.Type == "partner.updated" || event.Type == "partner.deleted":
		for id := range s.holding {
			s.reconcile(id)
		}
	}
	return nil, err
}

// Sync reads all of ScaiKey's directory, as the operator's full sync does.
func (s *Server) Sync(ctx context.Context) error {
	return s.do(func() error {
		_, err := s.mirror.Sync(ctx, &s.mu)
		s.reconcileAll()
		return err
	})
}
