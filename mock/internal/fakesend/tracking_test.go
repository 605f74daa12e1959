package fakesend_test

import (
	"html"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaisend"
)

type page struct {
	status int
	header http.Header
	body   string
}

// browse makes a request with no credential, and follows no redirect.
func browse(t *testing.T, p *mock.Platform, method, address, form string, header ...string) page {
	t.Helper()
	req := expect.Call(http.NewRequestWithContext(t.Context(), method, address, strings.NewReader(form))).OK(t)
	for i := 0; i < len(header); i += 2 {
		req.Header.Set(header[i], header[i+1])
	}
	resp, err := p.HTTPClient().Transport.RoundTrip(req)
	expect.OK(t, err)
	defer resp.Body.Close()
	body := expect.Call(io.ReadAll(resp.Body)).OK(t)
	return page{status: resp.StatusCode, header: resp.Header, body: string(body)}
}

// link finds the first address under /t/o, /t/c or /t/u.
func link(t *testing.T, body, kind string) string {
	t.Helper()
	found := regexp.MustCompile(`https?://[^"\s]+/t/` + kind + `/[^"\s]+`).FindString(body)
	if found == "" {
		t.Fatalf("no /t/%s link in %q", kind, body)
	}
	return html.UnescapeString(found)
}

const shop = "https://shop.example/a?b=1&c=2"

func htmlMailTo(emails ...string) scaisend.SendMailRequest {
	in := mailTo(emails...)
	in.Content = []scaisend.Content{
		{Type: scaisend.ContentTypeText, Value: "See " + shop + "."},
		{Type: scaisend.ContentTypeHTML, Value: `<body><a class=x href='` + html.EscapeString(shop) + `'>Shop</a></body>`},
	}
	return in
}

func sumSince(t *testing.T, p *mock.Platform, start time.Time) scaisend.Metrics {
	t.Helper()
	p.Advance(day)
	params := &scaisend.GetStatsSumParams{StartDate: start.Format(time.DateOnly)}
	return *expect.Call(p.Send("usr_alice").GetStatsSum(t.Context(), params)).OK(t)
}

func TestOpensAndClicksAreCountedForEachRecipient(t *testing.T) {
	p := contract.Start(t)
	alice := p.Send("usr_alice")
	start := p.Now()
	events := subscribe(t, p, alice, scaisend.EventTypeOpen, scaisend.EventTypeClick)
	id := send(t, alice, htmlMailTo(ann, ben))
	toAnn := expect.Call(p.ReceivedMail(id, ann)).OK(t)
	toBen := expect.Call(p.ReceivedMail(id, "BEN@example.com")).OK(t)
	expect.Equal(t, toAnn.Text, "See "+shop+".")
	expect.Equal(t, expect.Call(alice.GetMessage(t.Context(), id)).OK(t).HTMLContent, toAnn.HTML)

	for _, body := range []string{toAnn.HTML, toAnn.HTML, toBen.HTML} {
		pixel := browse(t, p, "GET", link(t, body, "o"), "")
		expect.Equal(t, pixel.status, 200)
		expect.Equal(t, len(pixel.body), 42)
		expect.Equal(t, pixel.header.Get("Pragma"), "no-cache")
	}
	click := browse(t, p, "GET", link(t, toBen.HTML, "c"), "")
	expect.Equal(t, click.status, 302)
	expect.Equal(t, click.header.Get("Location"), shop)

	route, _, _ := strings.Cut(link(t, toBen.HTML, "c"), "?")
	for address, want := range map[string]int{
		route: 400,
		route + "?u=" + url.QueryEscape("https://other.example"): 400,
		route + "9?u=" + url.QueryEscape(shop):                   404,
		p.URL(mock.Send) + "/t/o/unknown.gif":                    200,
		p.URL(mock.Send) + "/t/u/unknown":                        404,
	} {
		expect.Equal(t, browse(t, p, "GET", address, "").status, want)
	}
	expect.Equal(t, events.take(), []string{"open " + ann, "open " + ann, "open " + ben, "click " + ben})
	expect.Equal(t, sumSince(t, p, start), scaisend.Metrics{
		Requests:     1,
		Processed:    1,
		Delivered:    2,
		Opens:        3,
		UniqueOpens:  2,
		Clicks:       1,
		UniqueClicks: 1,
	})
	expect.Says(t, expect.Call(p.ReceivedMail(id, "carl@example.com")).Err(), "no message")
}

func TestAClickLeadsWhereABrowserWouldHaveGone(t *testing.T) {
	p := contract.Start(t)
	alice := p.Send("usr_alice")
	const (
		asHTML = scaisend.ContentTypeHTML
		asText = scaisend.ContentTypeText
	)
	for _, test := range []struct {
		kind       scaisend.ContentType
		body, want string
	}{
		{asHTML, `<a href="https://a.example/?a=1&amp;b=&#39;">`, "https://a.example/?a=1&b='"},
		{asHTML, `<a href="https://a.example/?a=1&region=eu&copy=2">`, "https://a.example/?a=1&region=eu&copy=2"},
		{asHTML, `<a href="https://a.example/?q='x'">`, "https://a.example/?q='x'"},
		{asHTML, `<A HREF=https://a.example/b>`, "https://a.example/b"},
		{asText, "See https://a.example/b.", "https://a.example/b"},
		{asText, "(See https://a.example/b).", "https://a.example/b"},
		{asText, "See https://a.example/Go_(game).", "https://a.example/Go_(game)"},
		{asText, "(See https://a.example/Go_(game))", "https://a.example/Go_(game)"},
	} {
		t.Run(test.body, func(t *testing.T) {
			in := mailTo(ann)
			in.Content = []scaisend.Content{{Type: test.kind, Value: test.body}}
			in.TrackingSettings.ClickTracking.EnableText = new(true)
			id := send(t, alice, in)
			mail := expect.Call(p.ReceivedMail(id, ann)).OK(t)

			address := strings.TrimRight(link(t, mail.Text+mail.HTML, "c"), ").")
			click := browse(t, p, "GET", address, "")
			expect.Equal(t, click.header.Get("Location"), test.want)
		})
	}
}

// A test in another language has only the API, and whatever HTTP client it uses.
func TestALinkInTheFullMessageWorksByDefault(t *testing.T) {
	p := mock.Start(t)
	alice := p.Send("usr_alice")
	events := subscribe(t, p, alice, scaisend.EventTypeClick)
	id := send(t, alice, htmlMailTo(ann))
	message := expect.Call(alice.GetMessage(t.Context(), id)).OK(t)

	address := link(t, message.HTMLContent, "c")
	expect.Contains(t, address, p.URL(mock.Send))
	click := browse(t, p, "GET", address, "")
	expect.Equal(t, click.header.Get("Location"), shop)
	expect.Equal(t, events.take(), []string{"click " + ann})
}

func TestTheOutboxShowsTrackingOnlyIfItWasSwitchedOn(t *testing.T) {
	type (
		sendSettings   = scaisend.MailTracking
		tenantSettings = scaisend.UpdateTrackingSettingsRequest
	)
	for name, test := range map[string]struct {
		send          sendSettings
		tenant        tenantSettings
		clicks, opens int
	}{
		"by default": {},
		"clicks off for a send": {
			send: sendSettings{ClickTracking: scaisend.ClickTracking{Enable: new(false)}},
		},
		"clicks off for the tenant": {
			tenant: tenantSettings{ClickTrackingEnabled: new(false), ImageEmbedMode: new("cid")},
		},
		"text links on and opens off for a send": {
			send: sendSettings{
				ClickTracking: scaisend.ClickTracking{EnableText: new(true)},
				OpenTracking:  scaisend.OpenTracking{Enable: new(false)},
			},
			clicks: 2,
		},
		"opens on and clicks off for the tenant": {
			tenant: tenantSettings{OpenTrackingEnabled: new(true), ClickTrackingEnabled: new(false)},
			opens:  1,
		},
	} {
		t.Run(name, func(t *testing.T) {
			p := contract.Start(t)
			alice := p.Send("usr_alice")
			expect.Call(alice.UpdateTrackingSettings(t.Context(), acme, test.tenant)).OK(t)
			in := htmlMailTo(ann)
			in.TrackingSettings = test.send
			send(t, alice, in)

			mail := p.Outbox(acme)[0]
			expect.Equal(t, strings.Count(mail.Text+mail.HTML, "/t/c/"), test.clicks)
			expect.Equal(t, strings.Count(mail.HTML, "/t/o/"), test.opens)
		})
	}
}

func TestUnsubscribing(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Send("usr_alice")
	start := p.Now()
	const markup = "<script>alert(1)</script>"
	group := expect.Call(alice.CreateUnsubscribeGroup(ctx, scaisend.CreateUnsubscribeGroupRequest{Name: markup})).OK(t)
	change := scaisend.UpdateTrackingSettingsRequest{SubscriptionTrackingLandingHTML: new(`">` + markup)}
	expect.Call(alice.UpdateTrackingSettings(ctx, acme, change)).OK(t)
	events := subscribe(t, p, alice, "unsubscribe", "group_unsubscribe", "group_resubscribe")
	news := htmlMailTo(ann)
	news.ASM.GroupID = group.ID
	id := send(t, alice, news)
	received := expect.Call(p.ReceivedMail(id, ann)).OK(t)
	address := link(t, received.Text, "u")

	shown := browse(t, p, "GET", address, "")
	expect.Contains(t, shown.body, ann, html.EscapeString(markup))
	expect.Equal(t, strings.Contains(shown.body, "<script"), false)
	expect.Equal(t, events.take(), nil)

	const (
		delivered = scaisend.MessageStatusDelivered
		failed    = scaisend.MessageStatusFailed
	)
	for _, step := range []struct {
		form        string
		status      int
		news, other scaisend.MessageStatus
	}{
		{"action=leave", 400, delivered, delivered},
		{"action=unsubscribe_group&group_id=999", 400, delivered, delivered},
		{"action=unsubscribe_group&group_id=" + string(group.ID), 200, failed, delivered},
		{"action=resubscribe_group&group_id=" + string(group.ID), 200, delivered, delivered},
		{"action=unsubscribe_all", 200, failed, failed},
		{"action=unsubscribe_all", 200, failed, failed},
	} {
		expect.Equal(t, browse(t, p, "POST", address, step.form).status, step.status)
		expect.Equal(t, statusOf(t, alice, send(t, alice, news)), step.news)
		expect.Equal(t, statusOf(t, alice, send(t, alice, mailTo(ann))), step.other)
	}
	expect.Equal(t, events.take(), []string{"group_unsubscribe " + ann, "group_resubscribe " + ann, "unsubscribe " + ann})
	expect.Equal(t, expect.All(alice.AllUnsubscribes(ctx, nil)).OK(t)[0].Email, ann)
	expect.Equal(t, sumSince(t, p, start).Unsubscribes, 1)
}
