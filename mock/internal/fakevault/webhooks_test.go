package fakevault_test

import (
	"context"
	"errors"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaivault"
)

var webhookSecret = scai.NewSecret("0123456789abcdef0123456789abcdef")

// receiver is an endpoint that verifies what it gets. Deliveries are made before the call or the
// Advance that causes them returns.
type receiver struct {
	url string

	mu     sync.Mutex
	down   bool
	events []*scaivault.Event
}

func newReceiver(t *testing.T, p *mock.Platform) *receiver {
	r := new(receiver)
	config := scaivault.WebhookConfig{Secrets: []scai.Secret{webhookSecret}, Now: p.Now}
	verifier := expect.Call(scaivault.NewWebhookVerifier(config)).OK(t)
	r.url = p.Serve(verifier.Handler(func(_ context.Context, event *scaivault.Event) error {
		r.mu.Lock()
		defer r.mu.Unlock()
		if r.down {
			return errors.New("down")
		}
		r.events = append(r.events, event)
		return nil
	}))
	return r
}

func (r *receiver) setDown(down bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.down = down
}

func (r *receiver) take() []*scaivault.Event {
	r.mu.Lock()
	defer r.mu.Unlock()
	events := r.events
	r.events = nil
	return events
}

// expect wants the events since the last look to be of these types.
func (r *receiver) expect(t *testing.T, want ...scaivault.EventType) []*scaivault.Event {
	t.Helper()
	events := r.take()
	var got []scaivault.EventType
	for _, event := range events {
		got = append(got, event.Type)
	}
	if !slices.Equal(got, want) {
		t.Fatalf("got the events %q, want %q", got, want)
	}
	return events
}

func (r *receiver) webhook(kinds ...scaivault.EventType) scaivault.CreateWebhookRequest {
	return scaivault.CreateWebhookRequest{Name: "test", URL: r.url, Secret: webhookSecret, Events: kinds}
}

// listen registers a new receiver in Acme, and returns it with its webhook's id.
func listen(t *testing.T, p *mock.Platform, kinds ...scaivault.EventType) (*receiver, string) {
	t.Helper()
	r := newReceiver(t, p)
	hook := expect.Call(p.Vault("usr_alice").CreateWebhook(t.Context(), r.webhook(kinds...))).OK(t)
	return r, hook.ID
}

func TestASecretsLifeInEvents(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Vault("usr_alice")
	r, _ := listen(t, p, "secret.created", "secret.updated", "secret.accessed", "secret.expiring",
		"secret.expired", "secret.deleted")
	put(t, p.Vault("usr_dave"), "db", "another tenant's")

	in := request(t, "hunter2")
	in.Metadata.Tags = []string{"prod"}
	in.Options.ExpiresIn = "2d"
	written := expect.Call(alice.PutSecret(ctx, "db", in)).OK(t)
	event := r.expect(t, "secret.created")[0]
	expect.Equal(t, event.TenantID, "tnt_acme")
	expect.Equal(t, event.PartnerID, "prt_acme")
	expect.Equal(t, event.Path, "db")
	created, _ := event.SecretCreated()
	expect.Equal(t, created, scaivault.SecretCreatedData{
		Version:    1,
		SecretType: "kv",
		CreatedBy:  "user:alice@acme.example",
		Tags:       []string{"prod"},
		ExpiresAt:  written.ExpiresAt,
	})

	in.Options.ExpiresIn = "10d" // The first version's warning and end must not fire.
	expect.Call(alice.PutSecret(ctx, "db", in)).OK(t)
	read(t, alice, "db", 0).OK(t)
	updated, _ := r.expect(t, "secret.updated", "secret.accessed")[0].SecretUpdated()
	expect.Equal(t, updated.OldVersion, 1)
	expect.Equal(t, updated.NewVersion, 2)

	p.Advance(10 * day)
	expiring, _ := r.expect(t, "secret.expiring", "secret.expiring", "secret.expired")[0].SecretExpiring()
	expect.Equal(t, expiring.Threshold, "7d")
	expect.Equal(t, expiring.DaysRemaining, 7)

	expect.OK(t, alice.DeleteSecret(ctx, "db", nil))
	event = r.expect(t, "secret.deleted")[0]
	deleted, _ := event.SecretDeleted()
	expect.Equal(t, deleted.VersionCount, 2)
	expect.Equal(t, deleted.RecoverableUntil.Sub(event.Time.Time), 30*day)
}

func TestAPolicysLifeInEvents(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Vault("usr_alice")
	r, _ := listen(t, p, "policy.created", "policy.updated", "policy.deleted", "policy.binding.created",
		"policy.binding.deleted", "policy.violation")
	id := grant(t, alice, bobID, rules("db", "read"))
	patched := expect.Call(alice.PatchPolicy(ctx, id, scaivault.PatchPolicyRequest{IsActive: new(false)})).OK(t)
	expect.Equal(t, patched.Name, "test")
	expect.Equal(t, len(patched.Rules), 1)
	expect.Equal(t, patched.IsActive, false)
	noRules := scaivault.PatchPolicyRequest{Rules: []scaivault.Rule{}}
	expect.Call(alice.PatchPolicy(ctx, id, noRules)).Refused(t, 400, "invalid_policy")
	denied := read(t, p.Vault("usr_bob"), "db", 0).Refused(t, 403, "access_denied")
	expect.OK(t, alice.DeletePolicy(ctx, id, &scaivault.DeletePolicyParams{Force: true}))

	violation := r.expect(t, "policy.created", "policy.binding.created", "policy.updated", "policy.violation",
		"policy.binding.deleted", "policy.deleted")[3]
	expect.Equal(t, violation.ActorID, bobID)
	expect.Equal(t, violation.RequestID, denied.RequestID)
}

func TestFilters(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Vault("usr_alice")
	r := newReceiver(t, p)
	in := r.webhook("secret.created")
	in.Filters = scaivault.EventFilters{PathPrefix: "app/", SecretType: "api_key", Tags: []string{"prod"}}
	expect.Call(alice.CreateWebhook(ctx, in)).OK(t)
	for _, secret := range []struct{ path, kind, tag string }{
		{"other/a", "api_key", "prod"},
		{"app/b", "kv", "prod"},
		{"app/c", "api_key", "dev"},
		{"app/d", "api_key", "prod"},
	} {
		write := request(t, "x")
		write.SecretType = scaivault.SecretType(secret.kind)
		write.Metadata.Tags = []string{secret.tag, "eu"}
		expect.Call(alice.PutSecret(ctx, secret.path, write)).OK(t)
	}
	expect.Equal(t, r.expect(t, "secret.created")[0].Path, "app/d")
}

func TestADeliveryIsRetriedByTheClock(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Vault("usr_alice")
	r, id := listen(t, p, "secret.created")
	history := func(status scaivault.DeliveryStatus) []scaivault.WebhookDelivery {
		params := &scaivault.ListWebhookDeliveriesParams{Status: status, Limit: 1}
		return expect.All(alice.AllWebhookDeliveries(ctx, id, params)).OK(t)
	}
	r.setDown(true)
	put(t, alice, "lost", "x")
	p.Advance(3 * time.Hour)
	expect.Equal(t, expect.Call(alice.GetWebhook(ctx, id)).OK(t).Status, "failing")
	put(t, alice, "late", "x")
	expect.Equal(t, history("pending")[0].ResponseCode, 500)

	r.setDown(false)
	p.Advance(50 * time.Second)
	r.expect(t)
	p.Advance(time.Hour)
	event := r.expect(t, "secret.created")[0]
	expect.Equal(t, history("success")[0].EventID, event.ID)
	expect.Equal(t, len(history("")), 2)
	expect.Equal(t, len(history("failed")), 1)
	expect.Equal(t, len(history("pending")), 0)
	hook := expect.Call(alice.GetWebhook(ctx, id)).OK(t)
	expect.Equal(t, hook.Statistics.Deliveries24H, 2)
	expect.Equal(t, hook.Statistics.SuccessRate24H, 0.5)
	expect.Equal(t, hook.LastDelivery, history("")[0])
}

func TestAWebhooksLife(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Vault("usr_alice")
	r, id := listen(t, p, "secret.created")
	update := func(in scaivault.UpdateWebhookRequest) { expect.Call(alice.UpdateWebhook(ctx, id, in)).OK(t) }
	expect.Equal(t, expect.Call(alice.TestWebhook(ctx, id)).OK(t).Status, "success")
	r.expect(t, "webhook.test")

	update(scaivault.UpdateWebhookRequest{Secret: scai.NewSecret("another"), PreviousSecretTTL: new("24h")})
	trial := expect.Call(alice.TestWebhook(ctx, id)).OK(t)
	expect.Equal(t, string(trial.Status), "failed")
	expect.Equal(t, trial.ResponseCode, 400)
	put(t, alice, "a", "x")
	update(scaivault.UpdateWebhookRequest{Secret: webhookSecret})
	p.Advance(time.Minute)
	r.expect(t, "secret.created") // The retry is signed with the secret of its own time.

	r.setDown(true)
	put(t, alice, "b", "x")
	r.setDown(false)
	update(scaivault.UpdateWebhookRequest{Enabled: new(false)})
	put(t, alice, "c", "x")
	expect.Equal(t, expect.Call(alice.ListWebhooks(ctx)).OK(t)[0].Enabled, false)
	expect.OK(t, alice.DeleteWebhook(ctx, id))
	p.Advance(day)
	r.expect(t)
	expect.Call(alice.GetWebhook(ctx, id)).Refused(t, 404, "webhook_not_found")
}

func TestBadWebhooks(t *testing.T) {
	p := contract.Start(t)
	good := newReceiver(t, p).webhook("secret.created")
	type webhook = scaivault.CreateWebhookRequest
	for field, spoil := range map[string]func(*webhook){
		"name":                func(w *webhook) { w.Name = " " },
		"url":                 func(w *webhook) { w.URL = "http://hooks.example" },
		"secret":              func(w *webhook) { w.Secret = scai.NewSecret(" ") },
		"events":              func(w *webhook) { w.Events = nil },
		"events.0":            func(w *webhook) { w.Events = []scaivault.EventType{"secret.*"} },
		"filters.secret_type": func(w *webhook) { w.Filters.SecretType = "pem" },
	} {
		in := good
		spoil(&in)
		refusal := expect.Call(p.Vault("usr_alice").CreateWebhook(t.Context(), in)).Refused(t, 422, "validation_error")
		expect.Equal(t, refusal.Problems[0].Field, field)
	}
	expect.Call(p.Vault("usr_bob").CreateWebhook(t.Context(), good)).Refused(t, 403, "insufficient_scope")
	expect.Call(withScopes(t, p, "usr_bob", "admin").CreateWebhook(t.Context(), good)).Refused(t, 403, "access_denied")
}
