package fakesend

import (
	"bytes"
	"cmp"
	"encoding/json"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

// mailText is the parts of a mail that a template or substitutions fill in. No message keeps one,
// since a send to 1,000 recipients would then take 1,000 times its own size.
type mailText struct{ subject, preheader, plain, html string }

// draft is a message's text before its template or substitutions are filled in.
func (m *message) draft() mailText {
	text := mailText{
		subject:   m.subject(),
		preheader: m.version.Preheader,
		plain:     m.version.PlainContent,
		html:      m.version.HTMLContent,
	}
	for _, content := range m.request.Content {
		if content.Type == scaisend.ContentTypeHTML {
			text.html = content.Value
		} else {
			text.plain = content.Value
		}
	}
	return text
}

// compose fills in a message's text. It gives the same result each time, and needs no lock.
func (s *Server) compose(m *message) (mailText, error) {
	var data any
	decoder := json.NewDecoder(bytes.NewReader(m.personalization.DynamicTemplateData))
	decoder.UseNumber()
	_ = decoder.Decode(&data) // It is valid JSON, or absent.

	text := m.draft()
	for _, part := range []*string{&text.subject, &text.preheader, &text.plain, &text.html} {
		filled := *part
		var err error
		if m.TemplateID != "" {
			style := renderStyle{html: part == &text.html, mustacheOnly: s.env.World.Send.MustacheOnly}
			filled, err = render(*part, data, style)
		} else if len(m.personalization.Substitutions) > 0 {
			filled, err = substitute(*part, m.personalization.Substitutions)
		}
		if err != nil {
			return mailText{}, err
		}
		if filled != *part { // A part that is unchanged stays shared with the send.
			*part = filled
		}
	}
	return text, nil
}

// mail combines a body with the rest of a message. It shares the attachments' content with the send.
func (m *message) mail(text mailText) fake.Mail {
	in := m.request
	p := m.personalization
	mail := fake.Mail{
		MessageID:  m.ID,
		From:       in.From,
		To:         p.To,
		CC:         p.CC,
		BCC:        p.BCC,
		ReplyTo:    in.ReplyToList,
		Subject:    text.subject,
		Preheader:  text.preheader,
		Text:       text.plain,
		HTML:       text.html,
		Headers:    m.headers(),
		CustomArgs: m.customArgs().texts(),
	}
	if len(mail.ReplyTo) == 0 && in.ReplyTo.Email != "" {
		mail.ReplyTo = []scaisend.Address{in.ReplyTo}
	}
	for _, attachment := range in.Attachments {
		attachment.Type = cmp.Or(attachment.Type, "application/octet-stream")
		attachment.Disposition = cmp.Or(attachment.Disposition, scaisend.DispositionAttachment)
		mail.Attachments = append(mail.Attachments, attachment)
	}
	return mail
}

func (m *message) headers() map[string]string {
	return merged(m.request.Headers, m.personalization.Headers)
}

func (m *message) customArgs() customArgs { return m.sendArgs.of(m.index) }
