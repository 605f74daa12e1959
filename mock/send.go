package mock

import (
	"context"
	"time"

	"github.com/scai-go/scai/scaisend"
)

// Send returns a ScaiSend client that acts as a user in the user's own tenant. For another tenant, use
// [Platform.Mint] with a TenantID.
func (p *Platform) Send(userID string) *scaisend.Client { return client(p, Send, userID, scaisend.New) }

// Mail is a message as its recipients would receive it.
type Mail struct {
	// MessageID is the ID that SendMail returned.
	MessageID string
	// Time is the time of delivery on the platform's clock.
	Time time.Time
	// From is the sender.
	From scaisend.Address
	// To, CC and BCC omit suppressed recipients.
	To, CC, BCC, ReplyTo []scaisend.Address
	// Subject, Preheader, Text and HTML are the rendered template, if the message used one.
	Subject, Preheader, Text, HTML string
	// Headers and CustomArgs are those of the request, overridden by those of the personalization. A
	// custom argument that is not a string is given as JSON.
	Headers, CustomArgs map[string]string
	// Attachments have their defaults filled in.
	Attachments []scaisend.Attachment
}

// Outbox returns the mail that ScaiSend has delivered for a tenant, oldest first. A message is in the
// outbox when SendMail returns or, if it is scheduled, when its time has come. Sandbox messages never
// appear. No mail leaves the process.
//
// The bodies are returned as they were written, without the default tracking. To follow a tracked
// link, use [Platform.ReceivedMail]. If the request or an update of the tenant's settings has
// explicitly turned on any tracking, the bodies are those of the first recipient's copy.
func (p *Platform) Outbox(tenantID string) []Mail {
	delivered, err := p.fakes.Load().send.Outbox(tenantID)
	p.check(err)
	var outbox []Mail
	for _, mail := range delivered {
		outbox = append(outbox, Mail(mail))
	}
	return outbox
}

// ReceivedMail returns one recipient's copy of a delivered message. Its tracked links, tracking pixel
// and unsubscribe link point to the fake ScaiSend, and they work.
func (p *Platform) ReceivedMail(messageID, email string) (Mail, error) {
	mail, err := p.fakes.Load().send.ReceivedMail(messageID, email)
	return Mail(mail), err
}

// Bounce simulates a hard bounce of a delivered message for one recipient. The address is added to the
// tenant's bounce list, and the tenant's webhooks receive the event.
func (p *Platform) Bounce(messageID, email string) {
	p.check(p.fakes.Load().send.Bounce(messageID, email))
}

// ReportSpam is like [Platform.Bounce], but simulates a spam complaint.
func (p *Platform) ReportSpam(messageID, email string) {
	p.check(p.fakes.Load().send.ReportSpam(messageID, email))
}

// PublishDNS simulates publishing the DNS records of a sender domain, so that its next verification
// succeeds. The fake makes no DNS queries.
func (p *Platform) PublishDNS(domainID string) { p.check(p.fakes.Load().send.PublishDNS(domainID)) }

// SyncSend makes ScaiSend read the whole ScaiKey directory, as "scaisend sync --full" does after
// missed webhooks. If it fails, nothing changes.
func (p *Platform) SyncSend(ctx context.Context) error { return p.fakes.Load().send.Sync(ctx) }
