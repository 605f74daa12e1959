package fakesend_test

import (
	"context"
	"encoding/json"
	"net/http"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaikey"
	"github.com/scai-go/scai/scaisend"
)

func TestAnEndpointGetsTheEventsThatItAskedFor(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Send("usr_alice")
	in := mailTo(ann)
	all := subscribe(t, p, alice, "*")
	some := subscribe(t, p, alice, "delivered")
	in.CustomArgs = map[string]string{"order": "7"}
	id := send(t, alice, in)
	event := some.events[0]
	expect.Equal(t, event.MessageID, id)
	expect.Equal(t, event.TenantID, acme)
	expect.Equal(t, string(event.Metadata), `{"smtp_response":"250 2.0.0 OK","custom_args":{"order":"7"}}`)
	expect.Equal(t, all.take(), []string{"processed " + ann, "delivered " + ann})
	expect.Equal(t, some.take(), []string{"delivered " + ann})

	onlyBounces := scaisend.UpdateWebhookRequest{EnabledEvents: []scaisend.EventType{"bounce"}}
	expect.Call(alice.UpdateWebhook(ctx, some.id, onlyBounces)).OK(t)
	expect.Call(alice.UpdateWebhook(ctx, all.id, scaisend.UpdateWebhookRequest{Enabled: new(false)})).OK(t)
	p.Bounce(id, ann)
	expect.Equal(t, all.take(), nil)
	expect.Equal(t, some.take(), []string{"bounce " + ann})
	expect.Equal(t, len(expect.All(alice.AllWebhooks(ctx, &scaisend.ListWebhooksParams{PageSize: 1})).OK(t)), 2)
	inactive := expect.All(alice.AllWebhooks(ctx, &scaisend.ListWebhooksParams{IsActive: new(false)})).OK(t)
	expect.Equal(t, inactive[0].ID, all.id)
}

func TestAReceiverMayCallBack(t *testing.T) {
	p := contract.Start(t)
	alice := p.Send("usr_alice")
	seen := make(chan scaisend.MessageStatus, 1)
	url := p.Serve(http.HandlerFunc(func(_ http.ResponseWriter, req *http.Request) {
		var event scaisend.Event
		if err := json.NewDecoder(req.Body).Decode(&event); err != nil {
			t.Error(err)
			return
		}
		message, err := alice.GetMessage(context.WithoutCancel(req.Context()), event.MessageID)
		if err != nil {
			t.Error(err)
			return
		}
		seen <- message.Status
	}))
	endpoint := scaisend.CreateWebhookRequest{URL: url, EnabledEvents: []scaisend.EventType{"delivered"}}
	expect.Call(alice.CreateWebhook(t.Context(), endpoint)).OK(t)
	send(t, alice, mailTo(ann))
	close(seen)
	expect.Equal(t, <-seen, "delivered")
}

func TestFailuresAreRetriedAndThenSwitchTheEndpointOff(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Send("usr_alice")
	hook := subscribe(t, p, alice, "delivered")
	hook.down = true
	send(t, alice, mailTo(ann))
	for i, minutes := range []time.Duration{1, 5, 15, 60, 120} {
		p.Advance(minutes*time.Minute - 30*time.Second)
		expect.Equal(t, len(hook.events), i+1)
		p.Advance(30 * time.Second)
		expect.Equal(t, hook.events[len(hook.events)-1].EventID, hook.events[0].EventID)
	}
	p.Advance(day)
	expect.Equal(t, len(hook.take()), 6)

	send(t, alice, mailTo(ann))
	p.Advance(day)
	off := expect.Call(alice.GetWebhook(ctx, hook.id)).OK(t)
	expect.Equal(t, len(hook.take()), 4)
	expect.Equal(t, off.FailureCount, 10)
	expect.Equal(t, off.Enabled, true)
	expect.Equal(t, off.DisabledAt.IsZero(), false)

	revived := expect.Call(alice.UpdateWebhook(ctx, hook.id, scaisend.UpdateWebhookRequest{Enabled: new(true)})).OK(t)
	expect.Equal(t, revived.FailureCount, 0)
	expect.Equal(t, revived.DisabledAt.IsZero(), true)
	send(t, alice, mailTo(ann))
	expect.OK(t, alice.DeleteWebhook(ctx, hook.id))
	p.Advance(day)
	expect.Equal(t, len(hook.take()), 1)
}

func TestBadEndpoints(t *testing.T) {
	alice := contract.Start(t).Send("usr_alice")
	every := []scaisend.EventType{"*"}
	for _, bad := range []scaisend.CreateWebhookRequest{
		{URL: "http://hooks.example", EnabledEvents: every},
		{URL: "hooks.example", EnabledEvents: every},
		{URL: "https://hooks.example"},
		{URL: "https://hooks.example", EnabledEvents: []scaisend.EventType{"opened"}},
		{URL: "https://hooks.example", EnabledEvents: every, OAuthClientID: "alone"},
	} {
		expect.Call(alice.CreateWebhook(t.Context(), bad)).Refused(t, 400, "")
	}

	good := scaisend.CreateWebhookRequest{URL: "https://hooks.example", EnabledEvents: every}
	hook := expect.Call(alice.CreateWebhook(t.Context(), good)).OK(t)
	expect.Contains(t, hook.SigningSecret.Reveal(), "whsec_")
	noEvents := scaisend.UpdateWebhookRequest{Enabled: new(false), EnabledEvents: []scaisend.EventType{}}
	expect.Call(alice.UpdateWebhook(t.Context(), hook.ID, noEvents)).Refused(t, 400, "")
	expect.Equal(t, expect.Call(alice.GetWebhook(t.Context(), hook.ID)).OK(t).Enabled, true)
}

// ScaiKey sends its events one at a time, so the receiver must not be called
// while ScaiKey waits for ScaiSend to take the end of the suspension.
func TestAReceiverOfResumedMailMayWriteToScaiKey(t *testing.T) {
	synctest.Test(t, func(t *testing.T) { // A stall would pass at once, and move the bubble's clock.
		p := contract.Start(t)
		ctx := t.Context()
		root := p.Key("usr_root")
		alice := p.Send("usr_alice")
		written := make(chan error, 1)
		url := p.Serve(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
			_, err := root.UpdateUser(ctx, "usr_alice", scaikey.UpdateUserRequest{DisplayName: new("Notified")})
			written <- err
		}))
		endpoint := scaisend.CreateWebhookRequest{URL: url, EnabledEvents: []scaisend.EventType{"delivered"}}
		hook := expect.Call(alice.CreateWebhook(ctx, endpoint)).OK(t)
		in := mailTo(ann)
		in.SendAt = p.Now().Add(time.Minute).Unix()
		send(t, alice, in)
		expect.Call(root.UpdateTenant(ctx, acme, scaikey.UpdateTenantRequest{Status: new(scaikey.StatusSuspended)})).OK(t)
		p.Advance(time.Minute)

		before := time.Now()
		expect.Call(root.UpdateTenant(ctx, acme, scaikey.UpdateTenantRequest{Status: new(scaikey.StatusActive)})).OK(t)
		expect.Equal(t, time.Since(before), 0)
		expect.Equal(t, len(written), 1)
		expect.OK(t, <-written)
		expect.Equal(t, expect.Call(alice.GetMe(ctx)).OK(t).DisplayName, "Notified")
		expect.Equal(t, expect.Call(alice.GetWebhook(ctx, hook.ID)).OK(t).FailureCount, 0)
	})
}

func TestRotatingAWebhooksSecret(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Send("usr_alice")
	id := subscribe(t, p, alice, scaisend.EventTypeAll).id
	first := expect.Call(alice.RotateWebhookSecret(ctx, id)).OK(t).SigningSecret
	second := expect.Call(alice.RotateWebhookSecret(ctx, id)).OK(t).SigningSecret
	expect.Equal(t, first == second, false)
	expect.Call(p.Send("usr_dave").RotateWebhookSecret(ctx, id)).Refused(t, 404, "")
}
