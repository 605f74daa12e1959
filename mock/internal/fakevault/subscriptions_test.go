package fakevault_test

import (
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaivault"
)

func polling(glob string) scaivault.CreateSubscriptionRequest {
	return scaivault.CreateSubscriptionRequest{
		Name:     "test",
		Paths:    []string{glob},
		Events:   []scaivault.EventType{"secret.created", "policy.created"},
		Delivery: scaivault.SubscriptionDelivery{Type: "polling"},
	}
}

func subscribe(t *testing.T, vault *scaivault.Client, in scaivault.CreateSubscriptionRequest) string {
	t.Helper()
	return expect.Call(vault.CreateSubscription(t.Context(), in)).OK(t).ID
}

// waiting returns the paths of a subscription's events, without waiting for more.
func waiting(t *testing.T, vault *scaivault.Client, id string) (paths []string) {
	t.Helper()
	params := &scaivault.PollSubscriptionParams{Timeout: new(0)}
	for _, event := range expect.Call(vault.PollSubscription(t.Context(), id, params)).OK(t).Events {
		paths = append(paths, event.Path)
	}
	return paths
}

func TestAnEventRepeatsUntilItIsAcknowledged(t *testing.T) {
	alice := contract.Start(t).Vault("usr_alice")
	ctx := t.Context()
	in := polling("app/*")
	in.Delivery.BufferSize = 3
	id := subscribe(t, alice, in)
	for _, path := range []string{"app/dropped", "app/a", "other", "app/b", "app/c"} {
		put(t, alice, path, "x")
	}
	first := expect.Call(alice.PollSubscription(ctx, id, &scaivault.PollSubscriptionParams{MaxEvents: 2})).OK(t)
	expect.Equal(t, len(first.Events), 2)
	expect.Equal(t, first.HasMore, true)
	expect.Equal(t, waiting(t, alice, id), []string{"app/a", "app/b", "app/c"})

	second := first.Events[1].ID
	for range 2 {
		expect.OK(t, alice.AcknowledgeEvents(ctx, id, scaivault.AcknowledgeEventsRequest{EventIDs: []string{second}}))
	}
	expect.Equal(t, waiting(t, alice, id), []string{"app/a", "app/c"})
	later := expect.Call(alice.PollSubscription(ctx, id, &scaivault.PollSubscriptionParams{SinceEventID: second})).OK(t)
	expect.Equal(t, len(later.Events), 1)
	expect.Equal(t, later.Events[0].Path, "app/c")
}

func TestAPollWaits(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := contract.Start(t)
		ctx := t.Context()
		alice := p.Vault("usr_alice")
		id := subscribe(t, alice, polling("**"))
		during := func(meanwhile func()) (result expect.Result[*scaivault.EventBatch], waited time.Duration) {
			started := time.Now()
			var poll sync.WaitGroup
			poll.Go(func() { result = expect.Call(alice.PollSubscription(ctx, id, nil)) })
			synctest.Wait()
			meanwhile()
			poll.Wait()
			return result, time.Since(started)
		}
		result, waited := during(func() {})
		expect.Equal(t, len(result.OK(t).Events), 0)
		expect.Equal(t, waited, 30*time.Second)
		result, waited = during(func() { p.Advance(time.Minute) })
		expect.Equal(t, len(result.OK(t).Events), 0)
		expect.Equal(t, waited, time.Duration(0))
		result, _ = during(func() { put(t, alice, "db", "x") })
		expect.Equal(t, result.OK(t).Events[0].Path, "db")

		id = subscribe(t, alice, polling("**"))
		result, _ = during(func() { expect.OK(t, alice.DeleteSubscription(ctx, id)) })
		result.Refused(t, 404, "subscription_not_found")
	})
}

func TestASubscriptionShowsOnlyWhatItsOwnerMaySee(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Vault("usr_alice")
	bob := p.Vault("usr_bob")
	id := subscribe(t, bob, polling("**"))
	admins := subscribe(t, alice, polling("**"))
	grant(t, alice, devsID, rules("app/**", "read"))
	put(t, alice, "app/a", "x")
	put(t, alice, "other", "x")
	expect.OK(t, p.Key("usr_alice").DeleteGroup(ctx, "grp_devs"))
	put(t, alice, "app/b", "x")
	expect.Equal(t, waiting(t, bob, id), []string{"app/a"})
	expect.Equal(t, waiting(t, alice, admins), []string{"", "app/a", "other", "app/b"})

	expect.Call(alice.PollSubscription(ctx, id, nil)).Refused(t, 403, "forbidden")
	own := expect.Call(bob.GetSubscription(ctx, id)).OK(t)
	expect.Equal(t, expect.Call(bob.ListSubscriptions(ctx)).OK(t), []scaivault.Subscription{*own})
}

func TestASubscriptionDeliversByWebhook(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Vault("usr_alice")
	r := newReceiver(t, p)
	id := subscribe(t, alice, polling("a"))
	updated := expect.Call(alice.UpdateSubscription(ctx, id, scaivault.UpdateSubscriptionRequest{
		Paths:    []string{"b"},
		Delivery: &scaivault.SubscriptionDelivery{Type: "webhook", URL: r.url, Secret: webhookSecret},
	})).OK(t)
	expect.Equal(t, updated.Delivery, scaivault.SubscriptionDelivery{Type: "webhook", URL: r.url})
	put(t, alice, "a", "x")
	put(t, alice, "b", "x")
	expect.Equal(t, r.expect(t, "secret.created")[0].Path, "b")
	expect.Call(alice.PollSubscription(ctx, id, nil)).Refused(t, 400, "invalid_request")
}

func TestBadSubscriptions(t *testing.T) {
	alice := contract.Start(t).Vault("usr_alice")
	ctx := t.Context()
	expect.Call(alice.CreateSubscription(ctx, polling("/app"))).Refused(t, 400, "invalid_glob")
	for _, delivery := range []scaivault.SubscriptionDelivery{
		{Type: "email"},
		{Type: "webhook", URL: "https://hooks.example"},
		{Type: "polling", BufferSize: -1},
	} {
		in := polling("**")
		in.Delivery = delivery
		expect.Call(alice.CreateSubscription(ctx, in)).Refused(t, 422, "validation_error")
	}
	tooLong := &scaivault.PollSubscriptionParams{Timeout: new(61)}
	id := subscribe(t, alice, polling("**"))
	expect.Call(alice.PollSubscription(ctx, id, tooLong)).Refused(t, 422, "validation_error")
}
