package fakesend_test

import (
	"testing"
	"time"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaisend"
)

func TestSendsThatOnlyStrictRefuses(t *testing.T) {
	lax, strict := contract.Start(t).Send("usr_alice"), contract.Start(t, mock.Strict()).Send("usr_alice")
	const twoLines = "a\r\nBcc: ben@example.com"
	type request = scaisend.SendMailRequest
	for field, change := range map[string]func(*request){
		"headers.X-Note":               func(in *request) { in.Headers = map[string]string{"X-Note": twoLines} },
		"headers":                      func(in *request) { in.Headers = map[string]string{"X Note:": "a"} },
		"subject":                      func(in *request) { in.Subject = "a\nb" },
		"from.name":                    func(in *request) { in.From.Name = twoLines },
		"reply_to.name":                func(in *request) { in.ReplyTo = scaisend.Address{Email: ben, Name: twoLines} },
		"personalizations.0.subject":   func(in *request) { in.Personalizations[0].Subject = twoLines },
		"personalizations.0.to.0.name": func(in *request) { in.Personalizations[0].To[0].Name = twoLines },
		"content.0.value":              func(in *request) { in.Content[0].Value = "" },
		"batch_id":                     func(in *request) { in.BatchID = "mine" },
		"personalizations.0.headers.X-Note": func(in *request) {
			in.Personalizations[0].Headers = map[string]string{"X-Note": twoLines}
		},
		"attachments.0.filename": func(in *request) {
			in.Attachments = []scaisend.Attachment{{Filename: twoLines, Content: []byte("a")}}
		},
		"asm.groups_to_display.0": func(in *request) { in.ASM.GroupsToDisplay = []scaisend.UnsubscribeGroupID{"9"} },
	} {
		t.Run(field, func(t *testing.T) {
			in := mailTo(ann)
			change(&in)
			send(t, lax, in)
			refusal := expect.Call(strict.SendMail(t.Context(), in)).Refused(t, 400, "")
			expect.Equal(t, refusal.Problems[0].Field, field)
		})
	}

	in := mailTo(ann)
	in.Headers = map[string]string{"X-Note": "a b"}
	in.BatchID = expect.Call(strict.CreateBatch(t.Context())).OK(t).ID
	expect.Equal(t, statusOf(t, strict, send(t, strict, in)), "delivered")
}

func TestMailThatOnlyStrictDoesNotDeliver(t *testing.T) {
	deactivate := func(t *testing.T, alice *scaisend.Client) {
		id := expect.Call(alice.ListDomains(t.Context())).OK(t)[0].ID
		expect.Call(alice.UpdateDomain(t.Context(), id, scaisend.UpdateDomainRequest{IsActive: new(false)})).OK(t)
	}
	for name, scenario := range map[string]func(*testing.T, *mock.Platform, *scaisend.Client) (messageID string){
		"queued, from an inactive domain": func(t *testing.T, p *mock.Platform, alice *scaisend.Client) string {
			in := mailTo(ann)
			in.SendAt = p.Now().Add(time.Minute).Unix()
			id := send(t, alice, in)
			deactivate(t, alice)
			p.Advance(time.Minute)
			return id
		},
		"retried, from an inactive domain": func(t *testing.T, p *mock.Platform, alice *scaisend.Client) string {
			id := send(t, alice, mailTo(ann, ben))
			p.Bounce(id, ann)
			deactivate(t, alice)
			expect.OK(t, alice.RetryMessage(t.Context(), id))
			return id
		},
		"with a line break put into the subject": func(t *testing.T, _ *mock.Platform, alice *scaisend.Client) string {
			in := mailTo(ann)
			in.Personalizations[0].Substitutions = map[string]string{"Hello": "a\nb"}
			return send(t, alice, in)
		},
		"past a group's opt-out": func(t *testing.T, p *mock.Platform, alice *scaisend.Client) string {
			news := scaisend.CreateUnsubscribeGroupRequest{Name: "News"}
			in := mailTo(ann)
			in.ASM.GroupID = expect.Call(alice.CreateUnsubscribeGroup(t.Context(), news)).OK(t).ID
			received := expect.Call(p.ReceivedMail(send(t, alice, in), ann)).OK(t)
			browse(t, p, "POST", link(t, received.Text, "u"), "action=unsubscribe_group&group_id="+string(in.ASM.GroupID))
			in.MailSettings.BypassUnsubscribeManagement.Enable = true
			return send(t, alice, in)
		},
	} {
		t.Run(name, func(t *testing.T) {
			for want, options := range map[scaisend.MessageStatus][]mock.Option{"delivered": nil, "failed": {mock.Strict()}} {
				p := contract.Start(t, options...)
				alice := p.Send("usr_alice")
				expect.Equal(t, statusOf(t, alice, scenario(t, p, alice)), want)
			}
		})
	}
}
