package fakesend

import (
	"strings"

	"github.com/scai-go/scai/scaisend"
)

const allSuppressed = "Every recipient is suppressed"

// schedule sends a message now or at its time. If its tenant is suspended by
// then, it stays queued until reconcile lets it go.
func (s *Server) schedule(m *message) {
	due := m.due()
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
	text, err := s.compose(m)
	switch {
	case err != nil:
		s.fail(m, "The message could not be rendered: "+err.Error())
		return
	case s.env.Strict && hasLineBreak(text.subject):
		s.fail(m, "The rendered subject has a line break")
		return
	case s.env.Strict && !s.maySendFrom(m.tenant, m.FromEmail):
		s.fail(m, "Sender domain not verified")
		return
	}
	m.Subject = text.subject
	s.count(m, scaisend.Metrics{Processed: 1})

	d := &delivery{
		message: m,
		to:      s.dropSuppressed(m, m.personalization.To),
		cc:      s.dropSuppressed(m, m.personalization.CC),
		bcc:     s.dropSuppressed(m, m.personalization.BCC),
	}
	recipients := d.recipients()
	if len(recipients) == 0 {
		s.fail(m, allSuppressed)
		return
	}

	for _, recipient := range recipients {
		s.emit(m, scaisend.EventTypeProcessed, recipient.Email, metadata{})
		s.emit(m, scaisend.EventTypeDelivered, recipient.Email, metadata{SMTPResponse: "250 2.0.0 OK"})
	}
	s.count(m, scaisend.Metrics{Delivered: len(recipients)})
	m.DeliveredAt = s.now()
	s.addToOutbox(d)
	s.finishMessage(m, scaisend.MessageStatusDelivered)
}

func (s *Server) fail(m *message, why string) {
	m.ErrorMessage = why
	s.finishMessage(m, scaisend.MessageStatusFailed)
}

// dropSuppressed returns the addresses that may be mailed, and reports the others.
func (s *Server) dropSuppressed(m *message, addresses []scaisend.Address) []scaisend.Address {
	var kept []scaisend.Address
	for _, address := range addresses {
		reason, drop := s.suppression(m, strings.ToLower(address.Email))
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
func (s *Server) suppression(m *message, email string) (reason string, drop scaisend.Metrics) {
	t := m.tenant
	settings := m.request.MailSettings
	switch {
	case settings.BypassListManagement.Enable:
	case !settings.BypassBounceManagement.Enable && t.bounces.has(email):
		return "suppressed_bounce", scaisend.Metrics{BounceDrops: 1}
	case !settings.BypassSpamManagement.Enable && t.spamReports.Get(email) != nil:
		return "suppressed_spam", scaisend.Metrics{SpamReportDrops: 1}
	case !settings.BypassUnsubscribeManagement.Enable && t.unsubscribes.Get(email) != nil:
		return "suppressed_unsubscribe", scaisend.Metrics{UnsubscribeDrops: 1}
	case settings.BypassUnsubscribeManagement.Enable && !s.env.Strict: // The vendor names only the global list.
	case t.optOuts[optOut{group: m.request.ASM.GroupID, email: email}]:
		return "suppressed_group", scaisend.Metrics{UnsubscribeDrops: 1}
	}
	return "", scaisend.Metrics{}
}
