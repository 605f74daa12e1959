package fakesend

import (
	"bytes"
	"encoding/json"

	"github.com/scai-go/scai/scaisend"
)

// draft is a message's mail before its template or substitutions are filled in.
func (m *message) draft() *Mail {
	in := m.request
	p := m.personalization
	mail := &Mail{
		MessageID:   m.ID,
		From:        in.From,
		To:          p.To,
		CC:          p.CC,
		BCC:         p.BCC,
		ReplyTo:     in.ReplyToList,
		Subject:     m.subject(),
		Preheader:   m.version.Preheader,
		Text:        m.version.PlainContent,
		HTML:        m.version.HTMLContent,
		Headers:     merged(in.Headers, p.Headers),
		CustomArgs:  m.customArgs.texts(),
		Attachments: in.Attachments,
	}
	if len(mail.ReplyTo) == 0 && in.ReplyTo.Email != "" {
		mail.ReplyTo = []scaisend.Address{in.ReplyTo}
	}
	for _, content := range in.Content {
		if content.Type == scaisend.ContentTypeHTML {
			mail.HTML = content.Value
		} else {
			mail.Text = content.Value
		}
	}
	return mail
}

func (s *Server) compose(m *message) (*Mail, error) {
	var data any
	decoder := json.NewDecoder(bytes.NewReader(m.personalization.DynamicTemplateData))
	decoder.UseNumber()
	_ = decoder.Decode(&data) // It is valid JSON, or absent.

	mail := m.draft()
	for _, part := range []*string{&mail.Subject, &mail.Preheader, &mail.Text, &mail.HTML} {
		var err error
		if m.TemplateID != "" {
			style := renderStyle{html: part == &mail.HTML, mustacheOnly: s.env.World.Send.MustacheOnly}
			*part, err = render(*part, data, style)
		} else if len(m.personalization.Substitutions) > 0 {
			*part, err = substitute(*part, m.personalization.Substitutions)
		}
		if err != nil {
			return nil, err
		}
	}
	return mail, nil
}
