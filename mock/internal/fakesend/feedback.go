package fakesend

import (
	"strings"

	"github.com/scai-go/scai/scaisend"
)

// Bounce reports, after the fact, that a recipient of a message does not exist.
func (s *Server) Bounce(messageID, email string) error {
	return s.feedback(messageID, email, func(m *message) {
		const reason = "550 5.1.1 User unknown"
		m.tenant.bounces.add(scaisend.Bounce{
			Email:      strings.ToLower(email),
			Created:    s.now().Unix(),
			Reason:     reason,
			BounceType: scaisend.BounceTypeHard,
			Status:     "5.1.1",
		})
		m.setStatus(scaisend.MessageStatusBounced)
		s.count(m, scaisend.Metrics{Bounces: 1})
		s.emit(m, scaisend.EventTypeBounce, email, metadata{Reason: reason})
	})
}

// ReportSpam makes a recipient of a message complain about it.
func (s *Server) ReportSpam(messageID, email string) error {
	return s.feedback(messageID, email, func(m *message) {
		s.suppress(&m.tenant.spamReports, email)
		s.count(m, scaisend.Metrics{SpamReports: 1})
		s.emit(m, scaisend.EventTypeSpamReport, email, metadata{})
	})
}

// feedback runs for a suspended tenant too.
func (s *Server) feedback(messageID, email string, record func(*message)) error {
	return s.do(func() error {
		m, _, err := s.deliveredTo(messageID, email)
		if err != nil {
			return err
		}
		record(m)
		return nil
	})
}
