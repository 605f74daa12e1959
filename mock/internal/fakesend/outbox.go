package fakesend

import (
	"bytes"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

// delivery is one time that a message reached its recipients. It never changes, and its mail is
// made afresh for each reader.
type delivery struct {
	message     *message
	time        time.Time
	to, cc, bcc []scaisend.Address

	defaults   scaisend.TrackingSettings // The tenant's, at that time.
	firstToken string                    // What stands in the first recipient's links.
	// showsTracking is false if nobody switched tracking on, so that a test which has no interest
	// in it finds the body that it sent.
	showsTracking bool
}

func (d *delivery) recipients() []scaisend.Address { return slices.Concat(d.to, d.cc, d.bcc) }

// lastDelivery returns nil for a message that has not been delivered.
func (m *message) lastDelivery() *delivery {
	if len(m.deliveries) == 0 {
		return nil
	}
	return m.deliveries[len(m.deliveries)-1]
}

// mailOf returns a delivery's mail with no tracking. It needs no lock.
func (s *Server) mailOf(d *delivery) fake.Mail {
	text, _ := s.compose(d.message) // It succeeded when the message was delivered.
	mail := d.message.mail(text)
	mail.Time = d.time
	mail.To = d.to
	mail.CC = d.cc
	mail.BCC = d.bcc
	return mail
}

// trackedMailOf is mailOf with one recipient's token in the links.
func (s *Server) trackedMailOf(d *delivery, token string) fake.Mail {
	mail := s.mailOf(d)
	body := s.trackBody(d, mail, token)
	mail.Text = body.text
	mail.HTML = body.html
	return mail
}

// WalkOutbox walks a tenant's delivered mail, oldest first, from an offset. A limit of 0 means all.
// Each mail is made when it is reached, and the caller must not change it.
func (s *Server) WalkOutbox(tenantID string, offset, limit int) (iter.Seq[fake.Mail], error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	t := s.tenants[tenantID]
	if t == nil {
		return nil, fmt.Errorf("mock: ScaiSend knows no tenant %q", tenantID)
	}
	if limit == 0 {
		limit = t.outbox.Len()
	}
	deliveries := t.outbox.Slice(offset, limit)
	return func(yield func(fake.Mail) bool) {
		for _, d := range deliveries {
			if !yield(s.outboxMailOf(*d)) {
				return
			}
		}
	}, nil
}

func (s *Server) outboxMailOf(d *delivery) fake.Mail {
	if d.showsTracking {
		return s.trackedMailOf(d, d.firstToken)
	}
	return s.mailOf(d)
}

// Outbox returns copies of a tenant's delivered mail, oldest first.
func (s *Server) Outbox(tenantID string) ([]fake.Mail, error) {
	mails, err := s.WalkOutbox(tenantID, 0, 0)
	if err != nil {
		return nil, err
	}
	var outbox []fake.Mail
	copies := contentCopies{}
	for mail := range mails {
		outbox = append(outbox, copies.clone(mail))
	}
	return outbox, nil
}

// ReceivedMail returns a delivered message with one recipient's tracking.
func (s *Server) ReceivedMail(messageID, email string) (fake.Mail, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	m, email, err := s.deliveredTo(messageID, email)
	if err != nil {
		return fake.Mail{}, err
	}
	mail := s.trackedMailOf(m.lastDelivery(), m.tracking.token(email))
	return contentCopies{}.clone(mail), nil
}

// deliveredTo finds a message, and the address of one of its recipients as the send spelled it.
func (s *Server) deliveredTo(messageID, email string) (*message, string, error) {
	if m := s.messages[messageID]; m != nil && m.lastDelivery() != nil {
		for _, recipient := range m.lastDelivery().recipients() {
			if strings.EqualFold(recipient.Email, email) {
				return m, recipient.Email, nil
			}
		}
	}
	return nil, "", fmt.Errorf("mock: no message %q was delivered to %q", messageID, email)
}

// addToOutbox completes a delivery that has its message and its recipients.
func (s *Server) addToOutbox(d *delivery) {
	m := d.message
	own := m.request.TrackingSettings
	asksForTracking := anyIsOn(
		own.OpenTracking.Enable,
		own.ClickTracking.Enable,
		own.ClickTracking.EnableText,
		own.SubscriptionTracking.Enable,
	)
	recipients := d.recipients()
	s.track(m, recipients)
	d.time = m.DeliveredAt.Time
	d.defaults = m.tenant.tracking
	d.firstToken = m.tracking.token(recipients[0].Email)
	d.showsTracking = asksForTracking || m.tenant.askedForTracking
	m.deliveries = append(m.deliveries, d)
	m.tenant.outbox.Add(d)
}

// anyIsOn reports whether one of the switches is given, and true.
func anyIsOn(switches ...*bool) bool {
	return slices.ContainsFunc(switches, func(on *bool) bool { return on != nil && *on })
}

// contentCopies has one copy of each attachment, by the address of its first byte, so that the
// mails of one send share it.
type contentCopies map[*byte][]byte

// clone returns a mail that a test may change without changing the fake.
func (copies contentCopies) clone(m fake.Mail) fake.Mail {
	m.To = cloneAddresses(m.To)
	m.CC = cloneAddresses(m.CC)
	m.BCC = cloneAddresses(m.BCC)
	m.ReplyTo = cloneAddresses(m.ReplyTo)
	m.Headers = maps.Clone(m.Headers)
	for i, attachment := range m.Attachments {
		first := &attachment.Content[0] // A send has no empty attachment.
		if copies[first] == nil {
			copies[first] = bytes.Clone(attachment.Content)
		}
		m.Attachments[i].Content = copies[first]
	}
	return m
}

// cloneAddresses gives nil for an empty list, which slices.Clone does not.
func cloneAddresses(addresses []scaisend.Address) []scaisend.Address {
	return append([]scaisend.Address(nil), addresses...)
}
