package fakekey

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
)

// mirrors are the other fakes' endpoints. ScaiFlow comes last because it calls
// the others.
var mirrors = []struct{ service, path string }{
	{fake.Vault, "/webhooks/scaikey"},
	{fake.Grid, "/webhooks/scaikey"},
	{fake.Send, "/webhooks/scaikey"},
	{fake.Flow, "/api/v1/webhooks/scaikey"},
}

type event struct {
	kind, id            string
	tenantID, partnerID string
	data                fake.Object
}

// emit queues an event for every endpoint that it concerns.
func (s *Server) emit(c *call, e event) {
	e.partnerID = s.partnerOf(e.tenantID, e.partnerID)
	d := delivery{eventID: fake.ID("evt_"), kind: e.kind, requestID: c.RequestID}
	d.body = encode(c, d.eventID, e)
	queue := func(url string, secret scai.Secret, webhookID string) {
		s.deliveries++
		d.url = url
		d.secret = secret
		d.webhookID = webhookID
		d.number = s.deliveries
		s.queue = append(s.queue, d)
	}
	for _, m := range mirrors {
		queue(s.env.URLs[m.service]+m.path, s.env.WebhookSecret, "")
	}
	for _, o := range e.audience() {
		for w := range s.webhooksByOwner.Of(o).All() {
			if len(w.Events) == 0 || slices.Contains(w.Events, e.kind) {
				queue(w.URL, w.secret, w.ID)
			}
		}
	}
	c.After(func() { s.flush(c.RequestID) })
}

// audience is the owners whose webhooks cover an event.
func (e event) audience() []owner {
	owners := []owner{{}}
	if e.partnerID != "" {
		owners = append(owners, owner{partnerID: e.partnerID})
	}
	if e.tenantID != "" {
		owners = append(owners, owner{tenantID: e.tenantID})
	}
	return owners
}

// encode writes the envelope as ScaiKey does: compact, with sorted keys.
func encode(c *call, eventID string, e event) []byte {
	family, _, _ := strings.Cut(e.kind, ".")
	data := fake.Object{"id": e.id}
	maps.Copy(data, e.data)
	body := fake.Object{
		"event_id":   eventID,
		"event_type": e.kind,
		"timestamp":  c.Now,
		"data":       data,
		"resource":   fake.Object{"type": family, "id": e.id},
		"actor":      fake.Object{"type": "admin", "id": c.Caller.userID},
	}
	if c.Caller.app != nil {
		body["actor"] = fake.Object{"type": "api", "id": nil}
	}
	for key, id := range map[string]string{"tenant_id": e.tenantID, "partner_id": e.partnerID} {
		if id != "" {
			body[key] = id
		}
	}
	encoded, _ := json.Marshal(body) // It holds only strings, times and JSON.
	return encoded
}
