package mock

import (
	"context"
	"time"

	"github.com/scai-go/scai/scaisend"
)

// Send returns a ScaiSend client that acts as a user, in the user's own tenant.
// For a second tenant, use [Platform.Mint] with a TenantID.
func (p *Platform) Send(userID string) *scaisend.Client { return client(p, Send, userID, scaisend.New) }

// Mail is a message as its recipients would get it.
type Mail struct {
	// MessageID is the one in the send's receipt.
	MessageID string
	// Time is when it was delivered, by the platform's clock.
	Time time.Time
	// From is the sender.
	From scaisend.Address
	// To, CC and BCC leave out the recipients who were suppressed.
	To, CC, BCC, ReplyTo []scaisend.Address
	// Subject, Preheader, Text and HTML have the template filled in.
	Subject, Preheader, Text, HTML string
	// Headers and CustomArgs are the request's, with the personalization's over them.
	// A custom argument that is not a text is given as its JSON.
	Headers, CustomArgs map[string]string
	// Attachments have their defaults filled in.
	Attachments []scaisend.Attachment
}

// Outbox returns the mail that ScaiSend has delivered for a tenant, oldest first.
// A send is there when its call returns, and a scheduled one when its time has
// come. A sandbox send never is. No mail leaves the process.
//
// The bodies are as they were written, although tracking is on by default: to follow a tracked
// link, use [Platform.ReceivedMail]. Only if the send, or an update of its tenant's settings,
// has switched some tracking on are they that method's for the first recipient.
func (p *Platform) Outbox(tenantID string) []Mail {
	delivered, err := p.fakes.Load().send.Outbox(tenantID)
	p.check(err)
	var outbox []Mail
	for _, mail := range delivered {
		outbox = append(outbox, Mail(mail))
	}
	return outbox
}

// ReceivedMail returns a delivered message as one of its recipients got it. Its tracked
// links, its pixel and its link to unsubscribe lead to the fake ScaiSend, and work.
func (p *Platform) ReceivedMail(messageID, email string) (Mail, error) {
	mail, err := p.fakes.Load().send.ReceivedMail(messageID, email)
	return Mail(mail), err
}

// Bounce makes a message in an outbox bounce hard for one of its recipients. The
// address goes on the tenant's bounce list, and its webhooks get the event.
func (p *Platform) Bounce(messageID, email string) {
	p.check(p.fakes.Load().send.Bounce(messageID, email))
}

// ReportSpam is like [Platform.Bounce], for a recipient's complaint.
func (p *Platform) ReportSpam(messageID, email string) {
	p.check(p.fakes.Load().send.ReportSpam(messageID, email))
}

// PublishDNS stands in for publishing a sender domain's records, so that its next
// verification passes. The fake looks nothing up.
func (p *Platform) PublishDNS(domainID string) { p.check(p.fakes.Load().send.PublishDNS(domainID)) }

// SyncSend makes ScaiSend read all of ScaiKey's directory, as an operator's
// "scaisend sync --full" does after missed webhooks. A failure changes nothing.
func (p *Platform) SyncSend(ctx context.Context) error { return p.fakes.Load().send.Sync(ctx) }
