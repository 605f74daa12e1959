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
	from := mail.NewEmail("Acme", "hello@acme.example")
	to := mail.NewEmail("Erin", "erin@example.com")
	message := mail.NewSingleEmail(from, "Welcome", to, "Hi", "<p>Hi</p>")
	message.AddCategories("welcome").SetCustomArg("plan", "pro").SetReplyTo(mail.NewEmail("", "help@acme.example"))
	message.AddAttachment(mail.NewAttachment().SetFilename("a.txt").SetType("text/plain").SetContent("SGk="))

	request := sendgrid.GetRequest(p.World().SendKeys[0].Key, "/v3/mail/send", p.URL(mock.Send))
	request.Method = "POST"
	client := &sendgrid.Client{Request: request}
	reply := expect.Call(client.SendWithContext(t.Context(), message)).OK(t)
	if reply.StatusCode != http.StatusAccepted {
		t.Fatalf("got %d %s", reply.StatusCode, reply.Body)
	}
	sent := p.Outbox("tnt_acme")[0]
	expect.Equal(t, sent.To[0].Email, "erin@example.com")
	expect.Equal(t, sent.Subject, "Welcome")
	expect.Equal(t, sent.HTML, "<p>Hi</p>")
}
