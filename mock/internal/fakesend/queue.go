package fakesend

import (
	"strings"
	"time"

	"github.com/scai-go/scai/scaisend"
)

// schedule sends a message now or at its time. If its tenant is suspended by
// then, it stays queued until reconcile lets it go.
func (s *Server) schedule(m *message, due time.Time) {
	if due.Sub(s.env.Clock.Now()) <= soon {
		s.process(m)
		return
	}
	t := m.tenant
	s.env.Clock.At(due, func() {
		_ = s.do(func() error {
			switch {
			case s.tenants[t.id] != t: // It was deleted.
			case s.mirror.Suspended(t.id):
				t.held = append(t.held, m)
				s.holding[t.id] = true
			default:
				s.process(m)
			}
			return nil
		})
	})
}

// process takes a queued message to its end in one step.
func (s *Server) process(m *message) {
	if m.Status != scaisend.MessageStatusQueued {
		return
	}
	mail, err := s.compose(m)
	if err != nil {
		m.ErrorMessage = "The message could not be rendered: " + err.Error()
		s.finishMessage(m, scaisend.MessageStatusFailed)
		return
	}
	m.Subject = mail.Subject
	s.count(m, scaisend.Metrics{Processed: 1})

	mail.To = s.dropSuppressed(m, mail.To)
	mail.CC = s.dropSuppressed(m, mail.CC)
	mail.BCC = s.dropSuppressed(m, mail.BCC)
	recipients := mail.recipients()
	if len(recipients) == 0 {
		m.ErrorMessage = "Every recipient is suppressed"
		s.finishMessage(m, scaisend.MessageStatusFailed)
		return
	}

	for _, recipient := range recipients {
		s.emit(m, scaisend.EventTypeProcessed, recipient.Email, metadata{})
		s.emit(m, scaisend.EventTypeDelivered, recipient.Email, metadata{SMTPResponse: "250 2.0.0 OK"})
	}
	s.count(m, scaisend.Metrics{Delivered: len(recipients)})
	m.DeliveredAt = s.now()
	mail.Time = m.DeliveredAt.Time
	m.mail = mail
	s.track(m)
	m.addToOutbox()
	s.finishMessage(m, scaisend.MessageStatusDelivered)
}

// dropSuppressed returns the addresses that may be mailed, and reports the others.
func (s *Server) dropSuppressed(m *message, addresses []scaisend.Address) []scaisend.Address {
	var kept []scaisend.Address
	for _, address := range addresses {
		reason, drop := m.suppression(strings.ToLower(address.Email))
		if reason == "" {
			kept = append(kept, address)
			continue
		}
		s.count(m, drop)
		s.emit(m, scaisend.EventTypeDropped, address.Email, metadata{Reason: reason})
	}
	return kept
}

// suppression returns why an address is dropped and how that counts, or "".
func (m *message) suppression(email string) (reason string, drop scaisend.Metrics) {
	t := m.tenant
	settings := m.request.MailSettings
	switch {
	case settings.BypassListManagement.Enable:
	case !settings.BypassBounceManagement.Enable && t.bounces.has(email):
		return "suppressed_bounce", scaisend.Metrics{BounceDrops: 1}
	case !settings.BypassSpamManagement.Enable && t.spamReports.Get(email) != nil:
		return "suppressed_spam", scaisend.Metrics{SpamReportDrops: 1}
	case settings.BypassUnsubscribeManagement.Enable:
	case t.unsubscribes.Get(email) != nil:
		return "suppressed_unsubscribe", scaisend.Metrics{UnsubscribeDrops: 1}
	case t.optOuts[optOut{group: m.request.ASM.GroupID, email: email}]:
		return "suppressed_group", scaisend.Metrics{UnsubscribeDrops: 1}
	}
	return "", scaisend.Metrics{}
}
