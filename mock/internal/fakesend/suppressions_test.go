package fakesend_test

import (
	"net/http"
	"testing"
	"time"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaisend"
)

func TestSuppressedRecipientsAreDroppedUnlessBypassed(t *testing.T) {
	const (
		cas = "cas@example.com"
		dee = "dee@example.com"
	)
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Send("usr_alice")
	first := send(t, alice, mailTo(ann, ben))
	p.Bounce(first, "Ann@example.com")
	p.ReportSpam(first, ben)
	unsubscribe := scaisend.CreateUnsubscribesRequest{RecipientEmails: []string{"CAS@example.com"}}
	expect.OK(t, alice.CreateUnsubscribes(ctx, unsubscribe))
	expect.Equal(t, expect.All(alice.AllSpamReports(ctx, nil)).OK(t)[0].Email, ben)
	expect.Equal(t, expect.All(alice.AllUnsubscribes(ctx, nil)).OK(t)[0].Email, cas)

	on := scaisend.Toggle{Enable: true}
	for settings, want := range map[scaisend.MailSettings][]string{
		{}:                                {dee},
		{BypassBounceManagement: on}:      {ann, dee},
		{BypassSpamManagement: on}:        {ben, dee},
		{BypassUnsubscribeManagement: on}: {cas, dee},
		{BypassListManagement: on}:        {ann, ben, cas, dee},
	} {
		in := mailTo(ann, ben, cas, dee)
		in.MailSettings = settings
		send(t, alice, in)
		outbox := p.Outbox(acme)
		expect.Equal(t, outbox[len(outbox)-1].To, addresses(want...))
	}
	toNobody := send(t, alice, mailTo(ben))
	message := expect.Call(alice.GetMessage(ctx, toNobody)).OK(t)
	expect.Equal(t, message.Status, "failed")
	dropped := scaisend.MessageEvent{EventType: "dropped", RecipientEmail: ben, Reason: "suppressed_spam"}
	expect.Equal(t, message.Events, []scaisend.MessageEvent{dropped})
}

func TestTheBounceList(t *testing.T) {
	const plus = "a+b@example.com"
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Send("usr_alice")
	var all []scaisend.Bounce
	for _, in := range []scaisend.CreateBounceRequest{
		{Email: plus},
		{Email: plus, BounceType: "soft", Reason: "Full"},
		{Email: ben},
	} {
		all = append(all, *expect.Call(alice.CreateBounce(ctx, in)).OK(t))
		p.Advance(time.Minute)
	}
	expect.Equal(t, all[0].BounceType, "hard")
	expect.Call(alice.CreateBounce(ctx, scaisend.CreateBounceRequest{Email: ben, BounceType: "odd"})).Refused(t, 400, "")
	expect.Call(alice.ListBounces(ctx, &scaisend.ListBouncesParams{Offset: -1})).Refused(t, 400, "")
	for params, want := range map[scaisend.ListBouncesParams][]scaisend.Bounce{
		{Limit: 2}:                  all,
		{Email: plus}:               all[:2],
		{StartTime: all[1].Created}: all[1:],
		{EndTime: all[0].Created}:   all[:1],
	} {
		expect.Equal(t, expect.All(alice.AllBounces(ctx, &params)).OK(t), want)
	}
	expect.Equal(t, expect.Call(alice.GetBounces(ctx, plus)).OK(t), all[:2])

	expect.OK(t, alice.DeleteBounces(ctx, plus))
	expect.Equal(t, statusOf(t, alice, send(t, alice, mailTo(plus))), "delivered")
	expect.Refused(t, alice.DeleteAllBounces(ctx, nil), 400, "")
	expect.Refused(t, alice.Do(ctx, http.MethodDelete, "/v3/suppression/bounces?delete_all=false", nil, nil), 400, "")
	expect.Call(alice.GetBounces(ctx, ben)).OK(t)
	expect.OK(t, alice.DeleteAllBounces(ctx, &scaisend.DeleteAllBouncesParams{DeleteAll: true}))
	expect.Call(alice.GetBounces(ctx, ben)).Refused(t, 404, "")
}

func TestASendNamesAnUnsubscribeGroup(t *testing.T) {
	alice := contract.Start(t).Send("usr_alice")
	ctx := t.Context()
	in := mailTo(ann)
	news := scaisend.CreateUnsubscribeGroupRequest{Name: "news"}
	group := expect.Call(alice.CreateUnsubscribeGroup(ctx, news)).OK(t)
	expect.Call(alice.CreateUnsubscribeGroup(ctx, news)).Refused(t, 400, "")
	expect.Equal(t, expect.Call(alice.ListUnsubscribeGroups(ctx)).OK(t), []scaisend.UnsubscribeGroup{*group})
	in.ASM.GroupID = group.ID
	send(t, alice, in)
}

func TestStatsRollUpNightly(t *testing.T) {
	p := contract.Start(t)
	sunday := time.Date(2090, time.April, 30, 12, 0, 0, 0, time.UTC)
	p.Advance(sunday.Add(-day).Sub(p.Now()))
	alice := p.Send("usr_alice")
	first := send(t, alice, mailTo(ann, ben))
	p.Bounce(first, ann)
	expect.Equal(t, len(statsSince(t, alice, p.Now(), "")), 0)
	for range 3 { // Sunday, Monday the 1st, and today.
		p.Advance(day)
		send(t, alice, mailTo(ann, ben))
	}
	saturday := scaisend.Metrics{Requests: 1, Processed: 1, Delivered: 2, Bounces: 1}
	other := scaisend.Metrics{Requests: 1, Processed: 1, Delivered: 1, BounceDrops: 1}
	both := scaisend.Metrics{Requests: 2, Processed: 2, Delivered: 3, Bounces: 1, BounceDrops: 1}
	for period, want := range map[scaisend.Period][]scaisend.Stats{
		"day": {
			{Date: "2090-04-29", Metrics: saturday},
			{Date: "2090-04-30", Metrics: other},
			{Date: "2090-05-01", Metrics: other},
		},
		"week": {
			{Date: "2090-04-24", Metrics: both},
			{Date: "2090-05-01", Metrics: other},
		},
		"month": {
			{Date: "2090-04-01", Metrics: both},
			{Date: "2090-05-01", Metrics: other},
		},
	} {
		expect.Equal(t, statsSince(t, alice, sunday.Add(-day), period), want)
	}

	oneDay := &scaisend.GetStatsParams{StartDate: "2090-04-30", EndDate: "2090-04-30"}
	one := expect.Call(alice.GetStats(t.Context(), oneDay)).OK(t)
	expect.Equal(t, one, []scaisend.Stats{{Date: "2090-04-30", Metrics: other}})
	for _, bad := range []*scaisend.GetStatsParams{
		nil,
		{StartDate: "soon"},
		{StartDate: "2091-01-01"},
		{StartDate: "2090-01-01", AggregatedBy: "year"},
	} {
		expect.Call(alice.GetStats(t.Context(), bad)).Refused(t, 400, "")
	}
}
