package fakegrid_test

import (
	"context"
	"errors"
	"net/http"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
)

var webhookSecret = scai.NewSecret("a secret of thirty-two characters")

// receiver is the endpoint of a webhook of tnt_acme.
type receiver struct {
	webhook *scaigrid.Webhook
	// handle, if set, decides the answer.
	handle func(*scaigrid.Event) error

	mu     sync.Mutex
	events []*scaigrid.Event
}

func subscribe(t *testing.T, p *mock.Platform, types ...scaigrid.EventType) *receiver {
	t.Helper()
	r := new(receiver)
	config := scaigrid.WebhookConfig{Secrets: []scai.Secret{webhookSecret}, Now: p.Now}
	verifier := expect.Call(scaigrid.NewWebhookVerifier(config)).OK(t)
	r.webhook = register(t, p, verifier.Handler(r.receive), types...)
	return r
}

func register(t *testing.T, p *mock.Platform, endpoint http.Handler, types ...scaigrid.EventType) *scaigrid.Webhook {
	t.Helper()
	request := scaigrid.CreateWebhookRequest{URL: p.Serve(endpoint), Events: types, Secret: webhookSecret}
	return expect.Call(p.Grid("usr_alice").CreateWebhook(t.Context(), request)).OK(t)
}

func (r *receiver) receive(_ context.Context, event *scaigrid.Event) error {
	r.mu.Lock()
	r.events = append(r.events, event)
	r.mu.Unlock()
	if r.handle == nil {
		return nil
	}
	return r.handle(event)
}

// take returns the types of the events that have come since it was last called.
func (r *receiver) take() string {
	r.mu.Lock()
	defer r.mu.Unlock()
	types := each(r.events, func(e *scaigrid.Event) string { return string(e.Type) })
	r.events = nil
	return strings.Join(types, " ")
}

func reject(*scaigrid.Event) error { return errors.New("down") }

func history(t *testing.T, p *mock.Platform, webhookID string) []scaigrid.WebhookDelivery {
	t.Helper()
	return expect.All(p.Grid("usr_alice").AllWebhookDeliveries(t.Context(), webhookID, nil)).OK(t)
}

func TestAWebhookGetsItsTenantsEventsOfItsTypes(t *testing.T) {
	p := start(t)
	bob, ctx := p.Grid("usr_bob"), t.Context()
	r := subscribe(t, p, "request.completed", "request.failed", "scaicore.activated")
	chatAs(t, p, "usr_dave").OK(t)
	expect.All(bob.StreamChat(ctx, ask("hi"))).OK(t)
	event := r.events[0]
	expect.Equal(t, event.Source+" "+event.TenantID+" "+event.PartnerID, "inference_service tnt_acme prt_acme")
	data, ok := event.RequestCompleted()
	expect.Equal(t, ok && data.Model == omni && data.Tokens == 4, true)
	expect.Equal(t, history(t, p, r.webhook.ID)[0].EventID, event.ID)

	expect.OK(t, p.ScriptModelAnswers(omni, mock.ModelAnswer{Error: "down"}))
	chatAs(t, p, "usr_bob").Refused(t, 502, "BACKEND_ERROR")
	runningCore(t, bob, "Helper")
	expect.Call(p.Key("usr_alice").UpdateUser(ctx, "usr_bob", scaikey.UpdateUserRequest{DisplayName: new("B")})).OK(t)
	expect.Equal(t, r.take(), "request.completed request.failed scaicore.activated")
}

func TestAReceiverOfAUserEventMayWriteToScaiKey(t *testing.T) {
	p := start(t)
	key, ctx := p.Key("usr_alice"), t.Context()
	r := subscribe(t, p, scaigrid.EventTypeUserCreated, scaigrid.EventTypeUserUpdated)
	r.handle = func(event *scaigrid.Event) error {
		if event.Type != scaigrid.EventTypeUserCreated {
			return nil
		}
		_, err := key.UpdateUser(ctx, "usr_bob", scaikey.UpdateUserRequest{DisplayName: new("B")})
		return err
	}
	expect.Call(key.CreateUser(ctx, scaikey.CreateUserRequest{TenantID: "tnt_acme", Email: "new@acme.example"})).OK(t)
	expect.Contains(t, string(r.events[0].Data), `"email":"new@acme.example"`)
	expect.Equal(t, r.take(), "scaikey.user.created scaikey.user.updated")
}

func TestRetriesFollowThePublishedSchedule(t *testing.T) {
	p := start(t)
	r := subscribe(t, p, scaigrid.EventTypeRequestCompleted)
	r.handle = reject
	chatAs(t, p, "usr_bob").OK(t)
	waits := []time.Duration{30 * time.Second, 2 * time.Minute, 10 * time.Minute, 30 * time.Minute, 2 * time.Hour}
	for i, wait := range waits {
		expect.Equal(t, history(t, p, r.webhook.ID)[0].Status, scaigrid.DeliveryStatusPending)
		p.Advance(wait - 10*time.Second)
		expect.Equal(t, len(r.events), i+1)
		p.Advance(10 * time.Second)
		expect.Equal(t, len(r.events), i+2)
		expect.Equal(t, r.events[i+1].ID, r.events[0].ID)
	}
	p.Advance(24 * time.Hour)
	last := history(t, p, r.webhook.ID)[0]
	expect.Equal(t, []int{len(r.events), last.Attempts, last.StatusCode}, []int{6, 6, 500})
	expect.Equal(t, last.Status, scaigrid.DeliveryStatusFailed)

	chatAs(t, p, "usr_bob").OK(t)
	r.handle = nil
	p.Advance(24 * time.Hour)
	successes := &scaigrid.ListWebhookDeliveriesParams{Status: scaigrid.DeliveryStatusSuccess}
	found := expect.All(p.Grid("usr_alice").AllWebhookDeliveries(t.Context(), r.webhook.ID, successes)).OK(t)
	expect.Equal(t, []int{len(found), found[0].Attempts}, []int{1, 2})
}

func TestDeletingOrPausingAWebhookDropsItsRetries(t *testing.T) {
	p := start(t)
	alice, ctx := p.Grid("usr_alice"), t.Context()
	deleted := subscribe(t, p, scaigrid.EventTypeRequestCompleted)
	deleted.handle = reject
	paused := subscribe(t, p, scaigrid.EventTypeRequestCompleted)
	paused.handle = reject
	chatAs(t, p, "usr_bob").OK(t)

	expect.OK(t, alice.DeleteWebhook(ctx, deleted.webhook.ID))
	pause := scaigrid.UpdateWebhookRequest{Status: new(scaigrid.WebhookStatusInactive)}
	expect.Call(alice.UpdateWebhook(ctx, paused.webhook.ID, pause)).OK(t)
	chatAs(t, p, "usr_bob").OK(t)
	p.Advance(time.Hour)
	expect.Equal(t, deleted.take(), "request.completed")
	expect.Equal(t, paused.take(), "request.completed")
	expect.Call(alice.GetWebhook(ctx, deleted.webhook.ID)).Refused(t, 404, "WEBHOOK_NOT_FOUND")
	expect.Call(alice.TestWebhook(ctx, paused.webhook.ID)).Refused(t, 409, "CONFLICT")
}

func TestFiftyFailuresInARowSwitchAWebhookOff(t *testing.T) {
	p := start(t)
	alice, ctx := p.Grid("usr_alice"), t.Context()
	watcher := subscribe(t, p, scaigrid.EventTypeWebhookAutoDisabled)
	r := subscribe(t, p, scaigrid.EventTypeRequestCompleted)
	expect.Call(alice.UpdateWebhook(ctx, r.webhook.ID, scaigrid.UpdateWebhookRequest{MaxRetries: new(0)})).OK(t)
	statusAfter := func(events int, handle func(*scaigrid.Event) error) scaigrid.WebhookStatus {
		r.handle = handle
		for range events {
			chatAs(t, p, "usr_bob").OK(t)
		}
		return expect.Call(alice.GetWebhook(ctx, r.webhook.ID)).OK(t).Status
	}
	expect.Equal(t, statusAfter(49, reject), "active")
	expect.Equal(t, statusAfter(1, nil), "active")
	expect.Equal(t, statusAfter(49, reject), "active")
	expect.Equal(t, statusAfter(3, reject), "inactive")
	expect.Equal(t, len(r.events), 100)
	expect.Equal(t, watcher.take(), "webhook.auto_disabled")

	resume := scaigrid.UpdateWebhookRequest{Status: new(scaigrid.WebhookStatusActive)}
	expect.Call(alice.UpdateWebhook(ctx, r.webhook.ID, resume)).OK(t)
	expect.Equal(t, statusAfter(1, reject), "active")
}

func TestTestingAWebhookShowsHowItsEndpointAnswers(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := start(t)
		alice, ctx := p.Grid("usr_alice"), t.Context()
		id := subscribe(t, p, scaigrid.EventTypeRequestFailed).webhook.ID
		result := expect.Call(alice.TestWebhook(ctx, id)).OK(t)
		expect.Equal(t, result, &scaigrid.WebhookTest{DeliveryID: history(t, p, id)[0].ID, StatusCode: 200})

		expect.Call(alice.UpdateWebhook(ctx, id, scaigrid.UpdateWebhookRequest{Secret: scai.NewSecret("other")})).OK(t)
		expect.Contains(t, *expect.Call(alice.TestWebhook(ctx, id)).OK(t).Error, "400")

		silent := http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
		result = expect.Call(alice.TestWebhook(ctx, register(t, p, silent, "request.failed").ID)).OK(t)
		expect.Equal(t, []int{result.StatusCode, result.DurationMS}, []int{408, 10_000})
	})
}

func TestAWebhookIsChecked(t *testing.T) {
	type request = scaigrid.CreateWebhookRequest
	p := start(t)
	alice, ctx := p.Grid("usr_alice"), t.Context()
	existing := subscribe(t, p, scaigrid.EventTypeRequestFailed).webhook
	for field, spoil := range map[string]func(*request){
		"url":         func(r *request) { r.URL = "http://hooks.example.com" },
		"events":      func(r *request) { r.Events = []scaigrid.EventType{"*"} },
		"secret":      func(r *request) { r.Secret = scai.NewSecret(" ") },
		"status":      func(r *request) { r.Status = "paused" },
		"max_retries": func(r *request) { r.MaxRetries = new(-1) },
	} {
		spoilt := request{URL: existing.URL, Events: existing.Events, Secret: webhookSecret}
		spoil(&spoilt)
		expect.Equal(t, expect.Call(alice.CreateWebhook(ctx, spoilt)).Refused(t, 422, invalid).Problems[0].Field, field)
	}
	noEvents := scaigrid.UpdateWebhookRequest{Events: []scaigrid.EventType{}, MaxRetries: new(1)}
	expect.Call(alice.UpdateWebhook(ctx, existing.ID, noEvents)).Refused(t, 422, invalid)
	expect.Equal(t, expect.All(alice.AllWebhooks(ctx, nil)).OK(t), []scaigrid.Webhook{*existing})
}
