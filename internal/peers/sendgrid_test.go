package peers_test

import (
	"net/http"
	"testing"

	"github.com/sendgrid/sendgrid-go"
	"github.com/sendgrid/sendgrid-go/helpers/mail"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

func TestSendGridSends(t *testing.T) {
	p := mock.Start(t)
	message := mail.NewSingleEmail(mail.NewEmail("Acme", "hello@acme.example"), "Welcome", mail.NewEmail("Erin", "erin@example.com"), "Hi", "<p>Hi</p>")
	message.AddCategories("welcome").SetCustomArg("plan", "pro").SetReplyTo(mail.NewEmail("", "help@acme.example"))
	message.AddAttachment(mail.NewAttachment().SetFilename("a.txt").SetType("text/plain").SetContent("SGk="))

	request := sendgrid.GetRequest(p.World().SendKeys[0].Key, "/v3/mail/send", p.URL(mock.Send))
	request.Method = "POST"
	if reply := expect.Call((&sendgrid.Client{Request: request}).SendWithContext(t.Context(), message)).OK(t); reply.StatusCode != http.StatusAccepted {
		t.Fatalf("got %d %s", reply.StatusCode, reply.Body)
	}
	sent := p.Outbox("tnt_acme")
	expect.Equal(t, []string{sent[0].To[0].Email, sent[0].Subject, sent[0].HTML}, []string{"erin@example.com", "Welcome", "<p>Hi</p>"})
}
