package fakesend_test

import (
	"encoding/json"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaisend"
)

func TestAMessageHasItsBodyHeadersAndAnyCustomArgs(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Send("usr_alice")
	events := subscribe(t, p, alice, scaisend.EventTypeDelivered)
	request := json.RawMessage(`{
		"from": {"email": "hello@acme.example"},
		"subject": "Code",
		"headers": {"X-Kind": "sign-up"},
		"content": [{"type": "text/plain", "value": "Your code is -code-"}],
		"custom_args": {"order": 9007199254740993, "plan": "free"},
		"personalizations": [{
			"to": [{"email": "ann@example.com"}],
			"substitutions": {"-code-": "4711"},
			"custom_args": {"plan": {"pro": true}}
		}]}`)
	var receipt scaisend.Receipt
	expect.OK(t, alice.Do(ctx, "POST", "/v3/mail/send", request, &receipt))

	const args = `{"order":9007199254740993,"plan":{"pro":true}}`
	message := expect.Call(alice.GetMessage(ctx, receipt.MessageID)).OK(t)
	expect.Equal(t, message.PlainContent, "Your code is 4711")
	expect.Equal(t, message.Headers, map[string]string{"X-Kind": "sign-up"})
	expect.Equal(t, string(message.CustomArgs), args)
	expect.Contains(t, string(events.events[0].Metadata), args)
	expect.Equal(t, p.Outbox(acme)[0].CustomArgs, map[string]string{"order": "9007199254740993", "plan": `{"pro":true}`})
	expect.Equal(t, expect.All(alice.AllMessages(ctx, nil)).OK(t)[0].PlainContent, "")
}

func TestABatchCountsItsMessages(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Send("usr_alice")
	in := mailTo(ann)
	in.BatchID = expect.Call(alice.CreateBatch(ctx)).OK(t).ID
	in.SendAt = p.Now().Add(time.Minute).Unix()
	counts := func() string {
		return string(expect.Call(alice.GetBatch(ctx, in.BatchID)).OK(t).Extra["status_counts"])
	}
	send(t, alice, in)
	second := send(t, alice, in)
	expect.OK(t, alice.CancelMessage(ctx, second))
	expect.Equal(t, counts(), `{"cancelled":1,"queued":1}`)
	p.Advance(time.Minute)
	expect.Equal(t, counts(), `{"cancelled":1,"delivered":1}`)

	expect.Call(p.Send("usr_dave").GetBatch(ctx, in.BatchID)).Refused(t, 404, "")
	expect.Call(p.Send("usr_carol").CreateBatch(ctx)).Refused(t, 403, "")
}

func TestARetryDeliversOnceTheCauseIsGone(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Send("usr_alice")
	first := send(t, alice, mailTo(ann))
	expect.Refused(t, alice.RetryMessage(ctx, first), 400, "")
	p.ReportSpam(first, ann)
	expect.Equal(t, expect.Call(alice.GetSpamReports(ctx, "ANN@example.com")).OK(t)[0].Email, ann)

	second := send(t, alice, mailTo(ann))
	expect.OK(t, alice.RetryMessage(ctx, second))
	expect.Equal(t, statusOf(t, alice, second), scaisend.MessageStatusFailed)

	expect.OK(t, alice.DeleteSpamReports(ctx, ann))
	expect.Is(t, alice.DeleteSpamReports(ctx, ann), scai.ErrNotFound)
	expect.OK(t, alice.RetryMessage(ctx, second))
	expect.Equal(t, statusOf(t, alice, second), scaisend.MessageStatusDelivered)
	expect.Equal(t, p.Outbox(acme)[1].To, addresses(ann))
}

func TestStatsByCategoryAreTheTenantsOwn(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	today := p.Now().Format(time.DateOnly)
	in := mailTo(ann, ben)
	for _, categories := range [][]string{{"news", "news", "offer"}, {"news"}, nil} {
		in.Categories = categories
		send(t, p.Send("usr_alice"), in)
	}
	query := &scaisend.GetCategoryStatsParams{StartDate: today, Categories: []string{"news"}}
	expect.Equal(t, len(expect.Call(p.Send("usr_alice").GetCategoryStats(ctx, query)).OK(t)), 0)

	p.Advance(day)
	alice := p.Send("usr_alice")
	news := scaisend.CategoryMetrics{Category: "news", Metrics: scaisend.Metrics{Requests: 2, Processed: 2, Delivered: 4}}
	want := []scaisend.CategoryStats{{Date: today, Stats: []scaisend.CategoryMetrics{news}}}
	expect.Equal(t, expect.Call(alice.GetCategoryStats(ctx, query)).OK(t), want)
	expect.Equal(t, len(expect.Call(p.Send("usr_dave").GetCategoryStats(ctx, query)).OK(t)), 0)

	summary := expect.Call(alice.GetStatsSummary(ctx, &scaisend.GetStatsSummaryParams{StartDate: today})).OK(t)
	expect.Equal(t, summary.TotalMessages, 3)
	expect.Call(alice.GetStatsSum(ctx, nil)).Refused(t, 400, "")
}
