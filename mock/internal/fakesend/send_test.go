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
	in.ReplyTo = scaisend.Address{Email: "help@acme.example"}
	in.Headers = map[string]string{"X-A": "1", "X-B": "1"}
	in.Content = append(in.Content, scaisend.Content{Type: scaisend.ContentTypeHTML, Value: "<p>-name- {{name}}</p>"})
	in.Attachments = []scaisend.Attachment{{Filename: "a.bin", Content: []byte{0xff}}}
	in.Personalizations = append(in.Personalizations, scaisend.Personalization{
		To:            addresses(ben),
		BCC:           addresses(ann),
		Subject:       "For -name-",
		Headers:       map[string]string{"X-B": "2"},
		Substitutions: map[string]string{"-name-": "Ben"},
	})
	ids := expect.Call(p.Send("usr_bob").SendMail(t.Context(), in)).OK(t).IDs()
	p.Outbox(acme)[1].Attachments[0].Content[0] = 0 // It is a copy.
	outbox := p.Outbox(acme)
	expect.Equal(t, outbox[0].MessageID, ids[0])
	expect.Equal(t, outbox[0].Subject, "Hello")
	expect.Equal(t, outbox[1], mock.Mail{
		MessageID: ids[1],
		Time:      outbox[1].Time,
		From:      in.From,
		To:        addresses(ben),
		BCC:       addresses(ann),
		ReplyTo:   addresses("help@acme.example"),
		Subject:   "For Ben",
		Text:      "Hi",
		HTML:      "<p>Ben {{name}}</p>",
		Headers:   map[string]string{"X-A": "1", "X-B": "2"},
		Attachments: []scaisend.Attachment{{
			Filename:    "a.bin",
			Content:     []byte{0xff},
			Type:        "application/octet-stream",
			Disposition: "attachment",
		}},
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
	bob := p.Send("usr_bob")
	file := scaisend.Attachment{Filename: "a", Content: []byte("a")}
	type request = scaisend.SendMailRequest
	for _, test := range []struct {
		fields string
		change func(*request)
	}{
		{"personalizations", func(in *request) { in.Personalizations = nil }},
		{"personalizations", func(in *request) { in.Personalizations = slices.Repeat(in.Personalizations, 1001) }},
		{"personalizations.1.to", func(in *request) {
			in.Personalizations = append(in.Personalizations, scaisend.Personalization{})
		}},
		{"personalizations.0.cc.1.email", func(in *request) { in.Personalizations[0].CC = addresses(ben, "Ben <"+ben+">") }},
		{"personalizations.0.dynamic_template_data", func(in *request) {
			in.Personalizations[0].DynamicTemplateData = []byte("[]")
		}},
		{"from.email subject", func(in *request) {
			in.From.Email = ""
			in.Subject = ""
		}},
		{"reply_to.email", func(in *request) { in.ReplyTo.Email = "help@localhost" }},
		{"content", func(in *request) { in.Content = nil }},
		{"content", func(in *request) { in.TemplateID = "d-1" }},
		{"content.0.type", func(in *request) { in.Content[0].Type = "text/rtf" }},
		{"template_id", func(in *request) {
			in.Content = nil
			in.TemplateID = "1"
		}},
		{"template_id", func(in *request) {
			in.Content = nil
			in.TemplateID = "d-1"
		}},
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
	p := contract.Start(t)
	body := make([]byte, 20<<20+1) // A real mail this large takes seconds to encode under -race.
	url := p.URL(mock.Send) + "/v3/mail/send"
	req := expect.Call(http.NewRequestWithContext(t.Context(), http.MethodPost, url, bytes.NewReader(body))).OK(t)
	req.Header.Set("Authorization", "Bearer "+p.Token("usr_bob"))
	resp, err := p.RoundTrip(req)
	expect.OK(t, err)
	defer resp.Body.Close()
	expect.Equal(t, resp.StatusCode, 413)
}

func TestASandboxSendIsListedAndNoMore(t *testing.T) {
	p := contract.Start(t)
	start := time.Now().UTC()
	alice := p.Send("usr_alice")
	in := mailTo(ann)
	hook := subscribe(t, p, alice, "*")
	in.From.Email = "hello@unverified.example"
	byTestKey := send(t, withKey(t, p, "test", "mail.send"), in)
	expect.Equal(t, statusOf(t, alice, byTestKey), "sandbox")
	in.MailSettings.SandboxMode.Enable = true
	id := send(t, alice, in)
	expect.Equal(t, statusOf(t, alice, id), "sandbox")
	expect.Refused(t, alice.CancelMessage(t.Context(), id), 400, "")
	in.Subject = ""
	expect.Call(alice.SendMail(t.Context(), in)).Refused(t, 400, "")
	p.Advance(day)
	expect.Equal(t, len(p.Outbox(acme)), 0)
	expect.Equal(t, len(hook.take()), 0)
	expect.Equal(t, len(statsSince(t, alice, start, "")), 0)
}

func TestAScheduledSendWaitsAndCanBeCancelled(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Send("usr_alice")
	plain := withKey(t, p, "live", "mail.send")
	in := mailTo(ann)
	in.SendAt = p.Now().Add(time.Hour).Unix()
	later := in.Personalizations[0]
	overdue := scaisend.Personalization{To: addresses(ben), SendAt: 1}
	in.Personalizations = []scaisend.Personalization{later, later, overdue}
	refusal := expect.Call(plain.SendMail(ctx, in)).Refused(t, 403, "")
	expect.Equal(t, refusal.Message, "Missing required scope: mail.schedule")

	ids := expect.Call(alice.SendMail(ctx, in)).OK(t).IDs()
	statuses := func() (list []scaisend.MessageStatus) {
		for _, id := range ids {
			list = append(list, statusOf(t, alice, id))
		}
		return list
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
		succeeds        bool
	}{
		{fault: mock.Fault{DropAfter: true}, calls: 1, messages: 1},
		{fault: mock.Fault{CutStream: true}, calls: 1, messages: 1},
		{fault: mock.Fault{Status: 503}, calls: 1, messages: 0},
		{fault: mock.Fault{Status: 429}, calls: 2, messages: 1, succeeds: true},
	} {
		p := contract.Start(t)
		test.fault.Service = mock.Send
		test.fault.Times = 1
		p.Inject(test.fault)
		bob := p.Send("usr_bob").With(scai.WithRetry(scai.Retry{MinWait: time.Nanosecond}))
		_, err := bob.SendMail(t.Context(), mailTo(ann))
		expect.Equal(t, len(p.Calls(mock.Send, "SendMail")), test.calls)
		expect.Equal(t, len(p.Outbox(acme)), test.messages)
		expect.Equal(t, err == nil, test.succeeds)
	}
}

func TestMessageFilters(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Send("usr_alice")
	in := mailTo(ann)
	first := send(t, alice, in)
	firstDay := p.Now().Format(time.DateOnly)
	p.Advance(2 * day)
	in = mailTo(ben)
	in.From.Email = "billing@acme.example"
	in.Subject = "Your invoice"
	in.BatchID = "b1"
	in.Categories = []string{"billing"}
	in.MailSettings.SandboxMode.Enable = true
	second := send(t, alice, in)
	for params, want := range map[scaisend.ListMessagesParams][]string{
		{PageSize: 1}:              {second, first},
		{Status: "delivered"}:      {first},
		{ToEmail: ann}:             {first},
		{FromEmail: in.From.Email}: {second},
		{Subject: "invoice"}:       {second},
		{BatchID: "b1"}:            {second},
		{Category: "billing"}:      {second},
		{TemplateID: "d-1"}:        nil,
		{EndDate: firstDay}:        {first},
		{StartDate: p.Now().Add(-time.Hour).Format(time.RFC3339)}: {second},
	} {
		var got []string
		for _, message := range expect.All(alice.AllMessages(ctx, &params)).OK(t) {
			got = append(got, message.ID)
		}
		expect.Equal(t, got, want)
	}
	for _, bad := range []scaisend.ListMessagesParams{
		{Status: "lost"},
		{StartDate: "monday"},
		{PageSize: 101},
		{Page: -1},
	} {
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
	alice := p.Send("usr_alice")
	in := mailTo(ann)
	oldest := send(t, alice, in)
	in.SendAt = p.Now().Add(time.Hour).Unix()
	queued := send(t, alice, in)
	in.SendAt = 0
	in.Personalizations = slices.Repeat(in.Personalizations, 1000)
	for range 10 {
		send(t, alice, in)
	}
	expect.Call(alice.GetMessage(t.Context(), oldest)).Refused(t, 404, "")
	expect.Equal(t, statusOf(t, alice, queued), "queued")
}
