package control

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"time"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

// mail is mock.Mail with the API's keys.
type mail struct {
	MessageID   string                `json:"message_id"`
	Time        time.Time             `json:"time"`
	From        scaisend.Address      `json:"from"`
	To          []scaisend.Address    `json:"to"`
	CC          []scaisend.Address    `json:"cc"`
	BCC         []scaisend.Address    `json:"bcc"`
	ReplyTo     []scaisend.Address    `json:"reply_to"`
	Subject     string                `json:"subject"`
	Preheader   string                `json:"preheader"`
	Text        string                `json:"text"`
	HTML        string                `json:"html"`
	Headers     map[string]string     `json:"headers"`
	CustomArgs  map[string]string     `json:"custom_args"`
	Attachments []scaisend.Attachment `json:"attachments"`
}

type outboxFilter struct {
	TenantID string `json:"tenant_id"`
	Offset   int    `json:"offset,omitzero"`
	Limit    int    `json:"limit,omitzero"`
}

// outboxReply is streamed, since each of a send's mails repeats its attachments.
type outboxReply struct {
	Outbox iter.Seq[fake.Mail] `json:"outbox"`
}

func (r outboxReply) stream(w io.Writer) error {
	separator := ""
	fmt.Fprint(w, `{"outbox":[`) // If the client has gone, the next write fails too.
	for delivered := range r.Outbox {
		encoded, err := encode(mail(delivered))
		if err != nil {
			return err
		}
		fmt.Fprint(w, separator)
		if _, err := w.Write(encoded); err != nil {
			return err
		}
		separator = ","
	}
	_, err := fmt.Fprint(w, "]}\n")
	return err
}

func (a *API) outbox(_ context.Context, in outboxFilter) (outboxReply, error) {
	if in.Offset < 0 || in.Limit < 0 {
		return outboxReply{}, errors.New("offset and limit must not be negative")
	}
	mails, err := a.internals.WalkOutbox(in.TenantID, in.Offset, in.Limit)
	return outboxReply{Outbox: mails}, err
}

type recipient struct {
	MessageID string `json:"message_id"`
	Email     string `json:"email"`
}

func (a *API) receivedMail(_ context.Context, in recipient) (mail, error) {
	received, err := a.platform.ReceivedMail(in.MessageID, in.Email)
	return mail(received), err
}

func (a *API) bounce(_ context.Context, in recipient) (none, error) {
	a.platform.Bounce(in.MessageID, in.Email)
	return none{}, nil
}

func (a *API) reportSpam(_ context.Context, in recipient) (none, error) {
	a.platform.ReportSpam(in.MessageID, in.Email)
	return none{}, nil
}

type publishRequest struct {
	DomainID string `json:"domain_id"`
}

func (a *API) publishDNS(_ context.Context, in publishRequest) (none, error) {
	a.platform.PublishDNS(in.DomainID)
	return none{}, nil
}

func (a *API) syncSend(ctx context.Context, _ none) (none, error) {
	return none{}, a.platform.SyncSend(ctx)
}
