package fake

import (
	"time"

	"github.com/scai-go/scai/scaisend"
)

// Mail is a message as its recipients get it. Package mock documents its fields.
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

// MailSummary is a message that ScaiSend accepted, as a web page lists it.
type MailSummary struct {
	TenantID, MessageID string
	// Time is when it was accepted.
	Time    time.Time
	Subject string
	From    scaisend.Address
	To      []scaisend.Address
	// State is the message's status, or "suppressed" if that is why it failed.
	State string
	// Notes say why it did not reach all of its recipients.
	Notes []string
}
