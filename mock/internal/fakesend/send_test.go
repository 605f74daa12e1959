package fakesend_test

import (
	"bytes"
	"encoding/json"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaisend"
)

func TestEachPersonalizationIsAMessage(t *testing.T) {
	p := contract.Start(t)
	in := mailTo(ann)
	in.ReplyTo, in.Headers = scaisend.Address{Email: "help@acme.example"}, map[string]string{"X-A": "1", "X-B": "1"}
	in.Content = append(in.Content, scaisend.Content{Type: scaisend.ContentTypeHTML, Value: "<p>-name- {{name}}</p>"})
	in.Attachments = []scaisend.Attachment{{Filename: "a.bin", Content: []byte{0xff}}}
	in.Personalizations = append(in.Personalizations, scaisend.Personalization{
		To: addresses(ben), BCC: addresses(ann), Subject: "For -name-", Headers: map[string]string{"X-B": "2"}, Substitutions: map[string]string{"-name-": "Ben"},
	})
	ids := expect.Call(p.Send("usr_bob").SendMail(t.Context(), in)).OK(t).IDs()
	p.Outbox(acme)[1].Attachments[0].Content[0] = 0 // It is a copy.
	outbox := p.Outbox(acme)
	expect.Equal(t, []string{outbox[0].MessageID, outbox[0].Subject}, []string{ids[0], "Hello"})
	expect.Equal(t, outbox[1], mock.Mail{
		MessageID: ids[1], Time: outbox[1].Time, From: in.From, To: addresses(ben), BCC: addresses(ann), ReplyTo: addresses("help@acme.example"),
		Subject: "For Ben", Text: "Hi", HTML: "<p>Ben {{name}}</p>", Headers: map[string]string{"X-A": "1", "X-B": "2"},
		Attachments: []scaisend.Attachment{{Filename: "a.bin", Content: []byte{0xff}, Type: "application/octet-stream", Disposition: "attachment"}},
	})
}

func TestABodyWithSendGridsFurtherKeysIsAccepted(t *testing.T) {
	p := contract.Start(t)
	expect.OK(t, p.Send("usr_bob").Do(t.Context(), http.MethodPost, "/v3/mail/send", json.RawMessage(`{
		"from": {"name": "Acme", "email": "hello@acme.example"}, "subject": "Hi", "sections": {"-s-": "x"},
		"personalizations": [{"to": [{"name": "Ann", "email": "ann@example.com"}], "categories": ["a"]}],
		"content": [{"type": "text/plain", "value": "Hi"}, {"type": "text/html", "value": "<b>Hi</b>"}],
		"attachments": [{"content": "aGk=", "name": "hi", "filename": "hi.txt"}],
		"mail_settings": {"sandbox_mode": {}, "spam_check": {"enable": true, "threshold": 5}},
		"tracking_settings": {"click_tracking": {"enable": false}}}`), nil))
	expect.Equal(t, string(p.Outbox(acme)[0].Attachments[0].Content), "hi")
}

func TestABadSendNamesTheFieldAndSendsNothing(t *testing.T) {
	p := contract.Start(t)
	bob, file := p.Send("usr_bob"), scaisend.Attachment{Filename: "a", Content: []byte("a")}
	type request = scaisend.SendMailRequest
	for _, test := range []struct {
		fields string
		change func(*request)
	}{
		{"personalizations", func(in *request) { in.Personalizations = nil }},
		{"personalizations", func(in *request) { in.Personalizations = slices.Repeat(in.Personalizations, 1001) }},
		{"personalizations.1.to", func(in *request) { in.Personalizations = append(in.Personalizations, scaisend.Personalization{}) }},
		{"personalizations.0.cc.1.email", func(in *request) { in.Personalizations[0].CC = addresses(ben, "Ben <"+ben+">") }},
		{"personalizations.0.dynamic_template_data", func(in *request) { in.Personalizations[0].DynamicTemplateData = []byte("[]") }},
		{"from.email subject", func(in *request) { in.From.Email, in.Subject = "", "" }},
		{"reply_to.email", func(in *request) { in.ReplyTo.Email = "help@localhost" }},
		{"content", func(in *request) { in.Content = nil }},
		{"content", func(in *request) { in.TemplateID = "d-1" }},
		{"content.0.type", func(in *request) { in.Content[0].Type = "text/rtf" }},
		{"template_id", func(in *request) { in.Content, in.TemplateID = nil, "1" }},
		{"template_id", func(in *request) { in.Content, in.TemplateID = nil, "d-1" }},
		{"attachments", func(in *request) { in.Attachments = slices.Repeat([]scaisend.Attachment{file}, 11) }},
		{"attachments.0.content_id", func(in *request) {
			in.Attachments = []scaisend.Attachment{{Filename: "a", Content: file.Content, Disposition: "inline"}}
		}},
		{"attachments.0.filename", func(in *request) { in.Attachments = []scaisend.Attachment{{Content: file.Content}} }},
		{"categories", func(in *request) { in.Categories = slices.Repeat([]string{"a"}, 11) }},
		{"categories.0", func(in *request) { in.Categories = []string{strings.Repeat("é", 256)} }},
		{"send_at", func(in *request) { in.SendAt = p.Now().UnixMilli() }},
		{"asm.group_id", func(in *request) { in.ASM.GroupID = "7" }},
	} {
		in := mailTo(ann)
		test.change(&in)
		var fields []string
		for _, problem := range expect.Call(bob.SendMail(t.Context(), in)).Refused(t, 400, "").Problems {
			fields = append(fields, problem.Field)
		}
		expect.Equal(t, strings.Join(fields, " "), test.fields)
	}
	expect.Equal(t, expect.Call(bob.ListMessages(t.Context(), nil)).OK(t).Total, 0)
}

func TestASendOverTwentyMegabytesIsRefused(t *testing.T) {
	p, body := contract.Start(t), make([]byte, 20<<20+1) // A real mail this large takes seconds to encode under -race.
	req := expect.Call(http.NewRequestWithContext(t.Context(), http.MethodPost, p.URL(mock.Send)+"/v3/mail/send", bytes.NewReader(body))).OK(t)
	req.Header.Set("Authorization", "Bearer "+p.Token("usr_bob"))
	resp, err := p.RoundTrip(req)
	expect.OK(t, err)
	defer resp.Body.Close()
	expect.Equal(t, resp.StatusCode, 413)
}

func TestASandboxSendIsListedAndNoMore(t *testing.T) {
	p, start := contract.Start(t), time.Now().UTC()
	alice, in := p.Send("usr_alice"), mailTo(ann)
	hook := subscribe(t, p, alice, "*")
	in.From.Email = "hello@unverified.example"
	expect.Equal(t, statusOf(t, alice, send(t, withKey(t, p, "test", "mail.send"), in)), "sandbox")
	in.MailSettings.SandboxMode.Enable = true
	id := send(t, alice, in)
	expect.Equal(t, statusOf(t, alice, id), "sandbox")
	expect.Refused(t, alice.CancelMessage(t.Context(), id), 400, "")
	in.Subject = ""
	expect.Call(alice.SendMail(t.Context(), in)).Refused(t, 400, "")
	p.Advance(day)
	expect.Equal(t, []int{len(p.Outbox(acme)), len(hook.take()), len(statsSince(t, alice, start, ""))}, []int{0, 0, 0})
}

func TestAScheduledSendWaitsAndCanBeCancelled(t *testing.T) {
	p, ctx := contract.Start(t), t.Context()
	alice, plain, in := p.Send("usr_alice"), withKey(t, p, "live", "mail.send"), mailTo(ann)
	in.SendAt = p.Now().Add(time.Hour).Unix()
	in.Personalizations = append(in.Personalizations, in.Personalizations[0], scaisend.Personalization{To: addresses(ben), SendAt: 1})
	expect.Equal(t, expect.Call(plain.SendMail(ctx, in)).Refused(t, 403, "").Message, "Missing required scope: mail.schedule")
	ids := expect.Call(alice.SendMail(ctx, in)).OK(t).IDs()
	statuses := func() []scaisend.MessageStatus {
		return []scaisend.MessageStatus{statusOf(t, alice, ids[0]), statusOf(t, alice, ids[1]), statusOf(t, alice, ids[2])}
	}
	p.Advance(50 * time.Minute)
	expect.Equal(t, statuses(), []scaisend.MessageStatus{"queued", "queued", "delivered"})
	expect.Refused(t, plain.CancelMessage(ctx, ids[1]), 403, "")
	expect.OK(t, alice.CancelMessage(ctx, ids[1]))
	p.Advance(10 * time.Minute)
	expect.Equal(t, statuses(), []scaisend.MessageStatus{"delivered", "cancelled", "delivered"})
	expect.Refused(t, alice.CancelMessage(ctx, ids[0]), 400, "")
	expect.Equal(t, len(p.Outbox(acme)), 2)
	expect.Call(plain.SendMail(ctx, in)).OK(t) // The time is past, so this is no scheduling.
}

func TestASendThatMayHaveLandedIsNeverRepeated(t *testing.T) {
	for _, test := range []struct {
		fault           mock.Fault
		calls, messages int
	}{{mock.Fault{DropAfter: true}, 1, 1}, {mock.Fault{CutStream: true}, 1, 1}, {mock.Fault{Status: 503}, 1, 0}, {mock.Fault{Status: 429}, 2, 1}} {
		p := contract.Start(t)
		test.fault.Service, test.fault.Times = mock.Send, 1
		p.Inject(test.fault)
		_, err := p.Send("usr_bob").With(scai.WithRetry(scai.Retry{MinWait: time.Nanosecond})).SendMail(t.Context(), mailTo(ann))
		expect.Equal(t, []any{len(p.Calls(mock.Send, "SendMail")), len(p.Outbox(acme)), err == nil}, []any{test.calls, test.messages, test.calls == 2})
	}
}

func TestMessageFilters(t *testing.T) {
	p, ctx := contract.Start(t), t.Context()
	alice, in := p.Send("usr_alice"), mailTo(ann)
	first, firstDay := send(t, alice, in), p.Now().Format(time.DateOnly)
	p.Advance(2 * day)
	in = mailTo(ben)
	in.From.Email, in.Subject, in.BatchID, in.Categories, in.MailSettings.SandboxMode.Enable = "billing@acme.example", "Your invoice", "b1", []string{"billing"}, true
	second := send(t, alice, in)
	for params, want := range map[scaisend.ListMessagesParams][]string{
		{PageSize: 1}: {second, first}, {Status: "delivered"}: {first}, {ToEmail: ann}: {first}, {FromEmail: in.From.Email}: {second},
		{Subject: "invoice"}: {second}, {BatchID: "b1"}: {second}, {Category: "billing"}: {second}, {TemplateID: "d-1"}: nil,
		{EndDate: firstDay}: {first}, {StartDate: p.Now().Add(-time.Hour).Format(time.RFC3339)}: {second},
	} {
		var got []string
		for _, message := range expect.All(alice.AllMessages(ctx, &params)).OK(t) {
			got = append(got, message.ID)
		}
		expect.Equal(t, got, want)
	}
	for _, bad := range []scaisend.ListMessagesParams{{Status: "lost"}, {StartDate: "monday"}, {PageSize: 101}, {Page: -1}} {
		expect.Call(alice.ListMessages(ctx, &bad)).Refused(t, 400, "")
	}
}

// The typed methods leave a zero out, but another client may count pages from it.
func TestPagingCountsFromOne(t *testing.T) {
	alice := contract.Start(t).Send("usr_alice")
	for _, path := range []string{"/v3/messages?page=", "/v3/images?page_size=", "/v3/suppression/bounces?limit="} {
		expect.Refused(t, alice.Do(t.Context(), http.MethodGet, path+"0", nil, nil), 400, "")
		expect.OK(t, alice.Do(t.Context(), http.MethodGet, path+"1", nil, nil))
	}
}

func TestOldMessagesGoButQueuedOnesStay(t *testing.T) {
	p := mock.Start(t, mock.InMemory()) // Checking 10,000 personalizations against the spec is slow.
	alice, in := p.Send("usr_alice"), mailTo(ann)
	oldest := send(t, alice, in)
	in.SendAt = p.Now().Add(time.Hour).Unix()
	queued := send(t, alice, in)
	in.SendAt, in.Personalizations = 0, slices.Repeat(in.Personalizations, 1000)
	for range 10 {
		send(t, alice, in)
	}
	expect.Call(alice.GetMessage(t.Context(), oldest)).Refused(t, 404, "")
	expect.Equal(t, statusOf(t, alice, queued), "queued")
}
