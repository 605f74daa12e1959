package fakesend

import (
	"cmp"
	"net/http"
	"slices"
	"time"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

const (
	maxMail = 20 << 20
	// soon is how near a send_at counts as now.
	soon = 3 * time.Second
)

// checkSize runs before the body is decoded, which for 20 MB is slow.
func checkSize(c *call) error {
	if c.Name == "SendMail" && len(c.Body) > maxMail {
		return fake.Errorf(http.StatusRequestEntityTooLarge, "", "The request is larger than %d MB", maxMail>>20)
	}
	return nil
}

func (s *Server) sendMail(c *call, in scaisend.SendMailRequest) (*scaisend.Receipt, error) {
	who := c.Caller
	version, err := who.tenant.checkMail(&in, c.Strict)
	if err != nil {
		return nil, err
	}
	isForLater := func(p scaisend.Personalization) bool { return cmp.Or(p.SendAt, in.SendAt) > c.Now.Unix() }
	if in.BatchID != "" || slices.ContainsFunc(in.Personalizations, isForLater) {
		if err := who.need(scaisend.PermissionMailSchedule); err != nil {
			return nil, err
		}
	}
	sandbox := in.MailSettings.SandboxMode.Enable || who.hasTestKey()
	if !sandbox && !s.maySendFrom(who.tenant, in.From.Email) {
		return nil, forbidden("Sender domain not verified")
	}

	var ids []string
	for i, p := range in.Personalizations {
		m := s.addMessage(message{
			tenant:          who.tenant,
			request:         &in,
			personalization: p,
			sendArgs:        who.sendArgs,
			index:           i,
			version:         version,
		})
		ids = append(ids, m.ID)
		if sandbox {
			s.finishMessage(m, scaisend.MessageStatusSandbox)
			continue
		}
		s.count(m, scaisend.Metrics{Requests: 1})
		s.schedule(m)
	}
	if len(ids) == 1 {
		return &scaisend.Receipt{MessageID: ids[0]}, nil
	}
	return &scaisend.Receipt{MessageIDs: ids}, nil
}
