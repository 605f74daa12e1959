package fakesend

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

// Mail is a delivered message. Package mock documents its fields.
type Mail struct {
	MessageID   string
	Time        time.Time
	From        scaisend.Address
	To          []scaisend.Address
	CC          []scaisend.Address
	BCC         []scaisend.Address
	ReplyTo     []scaisend.Address
	Subject     string
	Preheader   string
	Text        string
	HTML        string
	Headers     map[string]string
	CustomArgs  map[string]string
	Attachments []scaisend.Attachment
}

func (m *Mail) recipients() []scaisend.Address { return slices.Concat(m.To, m.CC, m.BCC) }

// Outbox returns copies of a tenant's delivered mail, oldest first.
func (s *Server) Outbox(tenantID string) ([]Mail, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	t := s.tenants[tenantID]
	if t == nil {
		return nil, fmt.Errorf("mock: ScaiSend knows no tenant %q", tenantID)
	}
	return fake.Select(&t.outbox.Table, func(mail *Mail) (Mail, bool) { return mail.clone(), true }), nil
}

// ReceivedMail returns a delivered message with one recipient's tracking.
func (s *Server) ReceivedMail(messageID, email string) (Mail, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	m, email, err := s.deliveredTo(messageID, email)
	if err != nil {
		return Mail{}, err
	}
	return m.mailTo(email).clone(), nil
}

// deliveredTo finds a message, and the address of one of its recipients as the send spelled it.
func (s *Server) deliveredTo(messageID, email string) (*message, string, error) {
	if m := s.messages[messageID]; m != nil && m.mail != nil {
		for _, recipient := range m.mail.recipients() {
			if strings.EqualFold(recipient.Email, email) {
				return m, recipient.Email, nil
			}
		}
	}
	return nil, "", fmt.Errorf("mock: no message %q was delivered to %q", messageID, email)
}

// addToOutbox leaves out tracking that nobody switched on, so that a test which has no
// interest in it finds the body that it sent.
func (m *message) addToOutbox() {
	own := m.request.TrackingSettings
	asksForTracking := anyIsOn(
		own.OpenTracking.Enable,
		own.ClickTracking.Enable,
		own.ClickTracking.EnableText,
		own.SubscriptionTracking.Enable,
	)
	mail := *m.mail
	if asksForTracking || m.tenant.askedForTracking {
		mail = m.mailTo(mail.recipients()[0].Email)
	}
	m.tenant.outbox.Add(mail)
}

// anyIsOn reports whether one of the switches is given, and true.
func anyIsOn(switches ...*bool) bool {
	return slices.ContainsFunc(switches, func(on *bool) bool { return on != nil && *on })
}

func (m Mail) clone() Mail {
	m.To = cloneAddresses(m.To)
	m.CC = cloneAddresses(m.CC)
	m.BCC = cloneAddresses(m.BCC)
	m.ReplyTo = cloneAddresses(m.ReplyTo)
	m.Headers = maps.Clone(m.Headers)
	m.CustomArgs = maps.Clone(m.CustomArgs)
	m.Attachments = slices.Clone(m.Attachments)
	for i := range m.Attachments {
		attachment := &m.Attachments[i]
		attachment.Content = bytes.Clone(attachment.Content)
		attachment.Type = cmp.Or(attachment.Type, "application/octet-stream")
		attachment.Disposition = cmp.Or(attachment.Disposition, scaisend.DispositionAttachment)
	}
	return m
}

// cloneAddresses gives nil for an empty list, which slices.Clone does not.
func cloneAddresses(addresses []scaisend.Address) []scaisend.Address {
	return append([]scaisend.Address(nil), addresses...)
}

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
