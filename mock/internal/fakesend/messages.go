package fakesend

import (
	"cmp"
	"encoding/json"
	"slices"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

// message is one personalization of a send, which it shares with the others.
type message struct {
	scaisend.Message
	tenant          *tenant
	serial          int // Counts the messages of all tenants.
	request         *scaisend.SendMailRequest
	sendArgs        sendArgs
	index           int // Of its personalization.
	personalization scaisend.Personalization
	version         scaisend.TemplateVersion // As it was when the send was accepted.

	// These are set once it is delivered.
	deliveries []*delivery
	tracking   *tracking
}

// addMessage queues m, of which the caller has set the tenant and what the request said.
func (s *Server) addMessage(m message) *message {
	s.accepted++
	m.serial = s.accepted
	in := m.request
	m.Message = scaisend.Message{
		ID:         fake.ID("msg_"),
		FromEmail:  in.From.Email,
		FromName:   in.From.Name,
		Subject:    m.subject(),
		TemplateID: in.TemplateID,
		Categories: in.Categories,
		CreatedAt:  s.now(),
	}
	for _, to := range m.personalization.To {
		m.ToEmails = append(m.ToEmails, to.Email)
	}
	if in.BatchID != "" {
		m.BatchID = &in.BatchID
	}
	stored := m.tenant.messages.Put(m.ID, m)
	stored.setStatus(scaisend.MessageStatusQueued)
	s.messages[m.ID] = stored
	return stored
}

// subject is the message's before a template is filled in.
func (m *message) subject() string {
	return cmp.Or(m.personalization.Subject, m.request.Subject, m.version.Subject)
}

func (m *message) due() time.Time {
	return time.Unix(cmp.Or(m.personalization.SendAt, m.request.SendAt), 0)
}

func (m *message) setStatus(status scaisend.MessageStatus) {
	if m.BatchID != nil {
		m.tenant.batch(*m.BatchID).move(m.Status, status)
	}
	m.Status = status
}

// finishMessage takes a message out of the queue, and forgets the oldest if there are too many.
func (s *Server) finishMessage(m *message, status scaisend.MessageStatus) {
	m.setStatus(status)
	m.tenant.finished.Put(m.ID, m)
}

func (s *Server) forgetMessage(m *message) {
	m.tenant.messages.Delete(m.ID)
	delete(s.messages, m.ID)
	if m.tracking != nil {
		delete(s.trackedMail, m.tracking.id)
	}
}

var statuses = []scaisend.MessageStatus{
	"", "queued", "processing", "rendered", "sending", "sent", "delivered", "bounced", "failed", "cancelled", "sandbox",
}

func (s *Server) listMessages(c *call, q scaisend.ListMessagesParams) (*fake.Page[scaisend.Message], error) {
	if err := fake.OneOf("status", q.Status, statuses...); err != nil {
		return nil, err
	}
	start, err := parseBound("start_date", q.StartDate, "T00:00:00Z")
	if err != nil {
		return nil, err
	}
	end, err := parseBound("end_date", q.EndDate, "T23:59:59Z")
	if err != nil {
		return nil, err
	}

	messages := fake.Select(&c.Caller.tenant.messages, func(m *message) (scaisend.Message, bool) {
		summary := m.Message
		summary.Events = nil
		summary.ErrorMessage = ""
		isInRange := !m.CreatedAt.Before(start.Time) && (end.IsZero() || !m.CreatedAt.After(end.Time))
		return summary, isInRange && m.matches(q)
	})
	return page(messages, q.Page, q.PageSize, 25), nil
}

func (m *message) matches(q scaisend.ListMessagesParams) bool {
	return fake.Is(q.Status, m.Status) &&
		fake.Is(q.FromEmail, m.FromEmail) &&
		fake.Is(q.TemplateID, m.TemplateID) &&
		fake.Is(q.BatchID, m.request.BatchID) &&
		fake.Found(q.Subject, m.Subject) &&
		(q.ToEmail == "" || slices.Contains(m.ToEmails, q.ToEmail)) &&
		(q.Category == "" || slices.Contains(m.Categories, q.Category))
}

// parseBound reads a time, or a day together with the time of day that it stands for.
func parseBound(field, text, timeOfDay string) (scai.Time, error) {
	if len(text) == len(time.DateOnly) {
		text += timeOfDay
	}
	var bound scai.Time
	if bound.UnmarshalText([]byte(text)) != nil {
		return scai.Time{}, fake.Invalid(field, "must be an RFC 3339 time, or a date as YYYY-MM-DD")
	}
	return bound, nil
}

// getMessage gives the body as its first recipient got it, or as it was requested if nobody has.
func (s *Server) getMessage(c *call, id string) (*scaisend.Message, error) {
	m, err := find(&c.Caller.tenant.messages, "Message", id)
	if err != nil {
		return nil, err
	}
	full := m.Message
	draft := m.draft()
	full.Headers = m.headers()
	full.PlainContent = draft.plain
	full.HTMLContent = draft.html
	if d := m.lastDelivery(); d != nil {
		mail := s.trackedMailOf(d, d.firstToken)
		full.PlainContent = mail.Text
		full.HTMLContent = mail.HTML
	}
	if args := m.customArgs(); len(args) > 0 {
		full.CustomArgs, _ = json.Marshal(args) // It was JSON when it came.
	}
	full.TrackingSettings = m.request.TrackingSettings
	return &full, nil
}

func (s *Server) cancelMessage(c *call, id string) error {
	m, err := find(&c.Caller.tenant.messages, "Message", id)
	if err != nil {
		return err
	}
	if m.Status != scaisend.MessageStatusQueued {
		return badRequest("A message whose status is %s cannot be cancelled", m.Status)
	}
	s.finishMessage(m, scaisend.MessageStatusCancelled)
	return nil
}

func (s *Server) retryMessage(c *call, id string) error {
	m, err := find(&c.Caller.tenant.messages, "Message", id)
	if err != nil {
		return err
	}
	if m.Status != scaisend.MessageStatusFailed && m.Status != scaisend.MessageStatusBounced {
		return badRequest("A message whose status is %s cannot be retried", m.Status)
	}
	m.ErrorMessage = ""
	m.setStatus(scaisend.MessageStatusQueued)
	s.process(m)
	return nil
}
