package fakesend

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

// maxNamedDrops bounds the suppressed recipients that a summary names.
const maxNamedDrops = 3

// LatestMail returns the latest messages of all tenants, delivered or not, newest first.
func (s *Server) LatestMail(limit int) []fake.MailSummary {
	s.mu.Lock()
	defer s.mu.Unlock()
	var messages []*message
	for _, t := range s.tenants {
		messages = append(messages, t.messages.Slice(0, limit)...)
	}
	slices.SortFunc(messages, func(a, b *message) int { return cmp.Compare(b.serial, a.serial) })
	var latest []fake.MailSummary
	for _, m := range messages[:min(limit, len(messages))] {
		latest = append(latest, m.summary())
	}
	return latest
}

func (m *message) summary() fake.MailSummary {
	summary := fake.MailSummary{
		TenantID:  m.tenant.id,
		MessageID: m.ID,
		Time:      m.CreatedAt.Time,
		Subject:   m.Subject,
		From:      m.request.From,
		To:        m.personalization.To,
		State:     string(m.Status),
		Notes:     m.drops(),
	}
	switch {
	case m.ErrorMessage == allSuppressed:
		summary.State = "suppressed"
	case m.ErrorMessage != "":
		summary.Notes = append(summary.Notes, m.ErrorMessage)
	case m.Status == scaisend.MessageStatusQueued:
		summary.Notes = append(summary.Notes, "Due at "+m.due().UTC().Format(time.DateTime))
	}
	return summary
}

// drops names the recipients who were suppressed, each with the reason.
func (m *message) drops() []string {
	var drops []string
	for _, event := range m.Events {
		if event.EventType == scaisend.EventTypeDropped {
			drops = append(drops, fmt.Sprintf("Not sent to %s: %s", event.RecipientEmail, event.Reason))
		}
	}
	if more := len(drops) - maxNamedDrops; more > 0 {
		return append(drops[:maxNamedDrops], fmt.Sprintf("Not sent to %d more", more))
	}
	return drops
}

// PreviewMail returns a message as its first recipient got it, or would get it.
func (s *Server) PreviewMail(messageID string) (mail fake.Mail, found bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	m := s.messages[messageID]
	if m == nil {
		return fake.Mail{}, false
	}
	if d := m.lastDelivery(); d != nil {
		return s.trackedMailOf(d, d.firstToken), true
	}
	text, err := s.compose(m)
	if err != nil {
		text = m.draft()
	}
	return m.mail(text), true
}
