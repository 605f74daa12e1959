// Send sends one message with ScaiSend and reads its status. On a real deployment it uses
// sandbox mode, in which the message is validated and listed but not delivered.
package main

import (
	"context"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/scaisend"
)

func main() { demo.Main(run) }

func run(ctx context.Context, env *demo.Env) error {
	env.Needs("a key with mail.send in SCAISEND_API_KEY, and a sender that its tenant may use")
	from := env.Flags.String("from", "hello@acme.example", "the sender")
	to := env.Flags.String("to", "ann@example.com", "the recipient")
	if err := env.Parse(); err != nil {
		return err
	}
	if err := env.Require("SCAISEND_BASE_URL", "SCAISEND_API_KEY"); err != nil {
		return err
	}
	key := scai.StaticToken(env.Get("SCAISEND_API_KEY"))
	send, err := scaisend.New(env.Get("SCAISEND_BASE_URL"), scai.WithCredential(key))
	if err != nil {
		return err
	}
	receipt, err := send.SendMail(ctx, scaisend.SendMailRequest{
		From:             scaisend.Address{Email: *from},
		Personalizations: []scaisend.Personalization{{To: []scaisend.Address{{Email: *to}}}},
		Subject:          "Welcome",
		Content:          []scaisend.Content{{Type: scaisend.ContentTypeText, Value: "Glad to have you."}},
		MailSettings:     scaisend.MailSettings{SandboxMode: scaisend.Toggle{Enable: env.Fake == nil}},
	})
	if err != nil {
		return err
	}
	for _, id := range receipt.IDs() {
		message, err := send.GetMessage(ctx, id)
		if err != nil {
			return err
		}
		env.Say("ScaiSend took %s from %s. Its status is %s.", message.ID, message.FromEmail, message.Status)
	}
	if env.Fake != nil {
		for _, mail := range env.Fake.Outbox(env.Get("SCAI_TENANT_ID")) {
			env.Say("The fake's outbox has %q for %s: %s", mail.Subject, mail.To[0].Email, mail.Text)
		}
	}
	return nil
}
