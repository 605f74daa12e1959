package fakesend

import (
	"encoding/json"
	"net/http"
	"slices"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

const (
	// maxFailures in a row switch an endpoint off.
	maxFailures = 10
	// maxTimeline bounds a message's events, which anyone with its links can add to.
	maxTimeline = 10_000
)

// retries are the waits before each further attempt at a delivery.
var retries = []time.Duration{time.Minute, 5 * time.Minute, 15 * time.Minute, time.Hour, 2 * time.Hour}

// metadata is what an event says beyond its type and recipient.
type metadata struct {
	SMTPResponse string                      `json:"smtp_response,omitzero"`
	Reason       string                      `json:"reason,omitzero"`
	URL          string                      `json:"url,omitzero"`
	GroupID      scaisend.UnsubscribeGroupID `json:"group_id,omitzero"`
	CustomArgs   customArgs                  `json:"custom_args,omitzero"`
}

// emit adds to a message's timeline, and queues the event for the tenant's endpoints.
func (s *Server) emit(m *message, kind scaisend.EventType, email string, details metadata) {
	if len(m.Events) < maxTimeline {
		step := scaisend.MessageEvent{EventType: kind, RecipientEmail: email, Reason: details.Reason}
		m.Events = append(m.Events, step)
	}
	var body func() []byte
	for w := range m.tenant.webhooks.All() {
		if !active(w) || !wants(w, kind) {
			continue
		}
		if body == nil {
			body = s.newEvent(m, kind, email, details)
		}
		s.pending = append(s.pending, s.newDelivery(m.tenant, w, body))
	}
}

func wants(w *scaisend.Webhook, kind scaisend.EventType) bool {
	return slices.Contains(w.EnabledEvents, kind) || slices.Contains(w.EnabledEvents, scaisend.EventTypeAll)
}

// newEvent returns what encodes an event. Each event repeats the send's custom_args, so none is kept encoded.
func (s *Server) newEvent(m *message, kind scaisend.EventType, email string, details metadata) func() []byte {
	event := scaisend.Event{
		EventID:        fake.ID("evt_"),
		EventType:      kind,
		Timestamp:      s.now().Unix(),
		MessageID:      m.ID,
		RecipientEmail: email,
		TenantID:       m.tenant.id,
	}
	return func() []byte {
		event, details := event, details // The copies are not kept.
		details.CustomArgs = m.customArgs()
		event.Metadata, _ = json.Marshal(details) // Both hold only strings, numbers and JSON that was read.
		body, _ := json.Marshal(event)
		return body
	}
}

// newDelivery returns an event's way to one endpoint. It goes on while the tenant is suspended.
func (s *Server) newDelivery(t *tenant, w *scaisend.Webhook, body func() []byte) fake.Delivery {
	return fake.Delivery{
		Message: func() (fake.Message, bool) {
			s.mu.Lock()
			defer s.mu.Unlock()
			exists := s.tenants[t.id] == t && t.webhooks.Get(w.ID) != nil
			return fake.Message{URL: w.URL, Body: body()}, exists && active(w)
		},
		Record: func(attempt fake.Attempt, _ bool) {
			s.mu.Lock()
			defer s.mu.Unlock()
			s.recordAttempt(w, attempt)
		},
	}
}

func (s *Server) recordAttempt(w *scaisend.Webhook, attempt fake.Attempt) {
	if attempt.Accepted() {
		w.LastSuccessAt = s.now()
		w.FailureCount = 0
		return
	}
	w.LastFailureAt = s.now()
	w.FailureCount++
	if w.FailureCount >= maxFailures {
		w.DisabledAt = w.LastFailureAt
	}
}

// releaseRoute does no work of its own, so that a call to it only sends the queued events.
var releaseRoute = fake.Route[*caller]{
	Operation: fake.Operation{
		Name:     "ReleaseWebhooks",
		Method:   http.MethodPost,
		Path:     "/webhooks/release",
		Open:     true,
		Internal: true,
	},
	Serve: func(*call) (any, error) { return nil, nil },
}

// finish sends the queued events before a call's reply. ScaiKey holds up all its
// other events while it waits for one, so a receiver that wrote to it would stall.
// It is asked to call again instead, which it does before its own reply.
func (s *Server) finish(c *call, _ *scai.Error) {
	switch {
	case len(s.pending) == 0:
	case c.Record.From == fake.Key && !c.Internal:
		c.Header.Set("Location", s.env.URLs[fake.Send]+releaseRoute.Path)
	default:
		c.After(s.takePending())
	}
}

// takePending returns what sends the queued events, to be run without the lock.
func (s *Server) takePending() (deliver func()) {
	deliveries := s.pending
	s.pending = nil
	sender := fake.Sender{Env: s.env, Service: fake.Send, Sign: leaveUnsigned, Waits: retries}
	return func() {
		for _, delivery := range deliveries {
			sender.Deliver(delivery)
		}
	}
}

// leaveUnsigned stands in for ScaiSend's signature, which is not published.
func leaveUnsigned(scai.Secret, time.Time, []byte) (http.Header, error) {
	return http.Header{"Content-Type": {"application/json"}}, nil
}
