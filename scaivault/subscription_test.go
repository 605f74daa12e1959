package scaivault_test

import (
	"context"
	"log/slog"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/dev/wiretest"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaivault"
)

// subscribed is a subscription of Alice's to new secrets, on a platform in a synctest bubble.
type subscribed struct {
	t     *testing.T
	p     *mock.Platform
	vault *scaivault.Client
	id    string
}

func withSubscription(t *testing.T, test func(t *testing.T, s subscribed)) {
	synctest.Test(t, func(t *testing.T) {
		p := mock.Start(t, mock.InMemory())
		vault := p.Vault("usr_alice")
		subscription := expect.Call(vault.CreateSubscription(t.Context(), scaivault.CreateSubscriptionRequest{
			Name:     "test",
			Paths:    []string{"**"},
			Events:   []scaivault.EventType{"secret.created"},
			Delivery: scaivault.SubscriptionDelivery{Type: "polling"},
		})).OK(t)
		test(t, subscribed{t, p, vault, subscription.ID})
	})
}

func (s subscribed) create(paths ...string) {
	in := scaivault.PutSecretRequest{Data: expect.Call(scaivault.NewData(struct{}{})).OK(s.t)}
	for _, path := range paths {
		expect.Call(s.vault.PutSecret(s.t.Context(), path, in)).OK(s.t)
	}
}

func (s subscribed) unacknowledged() (paths []string) {
	now := &scaivault.PollSubscriptionParams{Timeout: new(0)}
	for _, event := range expect.Call(s.vault.PollSubscription(s.t.Context(), s.id, now)).OK(s.t).Events {
		paths = append(paths, event.Path)
	}
	return paths
}

func TestOnlyHandledEventsAreAcknowledged(t *testing.T) {
	for ending, want := range map[string][]string{
		"break":  {"b", "c"},
		"panic":  {"b", "c"},
		"cancel": {"c"},
	} {
		withSubscription(t, func(t *testing.T, s subscribed) {
			s.create("a", "b", "c")
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			func() {
				defer func() { expect.Equal(t, recover() != nil, ending == "panic") }()
				for event, err := range s.vault.Events(ctx, s.id) {
					switch {
					case err != nil:
						expect.Is(t, err, context.Canceled)
					case event.Path == "a":
					case ending == "break":
						return
					case ending == "panic":
						panic(ending)
					default:
						cancel()
					}
				}
			}()
			expect.Equal(t, s.unacknowledged(), want)
		})
	}
}

func TestEventsOutlastSilenceAndOutages(t *testing.T) {
	withSubscription(t, func(t *testing.T, s subscribed) {
		var logged strings.Builder
		logger := slog.New(slog.NewTextHandler(&logged, nil))
		impatient := s.vault.With(scai.WithTimeout(time.Second), scai.WithLogger(logger))
		var paths []string
		var ended error
		var loop sync.WaitGroup
		loop.Go(func() {
			for event, err := range impatient.Events(t.Context(), s.id) {
				if err != nil {
					ended = err
					return
				}
				paths = append(paths, event.Path)
			}
		})
		pass(5 * time.Minute)
		expect.Equal(t, len(s.p.Calls(mock.Vault, "PollSubscription")), 10)
		expect.Equal(t, logged.String(), "")

		s.p.Inject(mock.Fault{Service: mock.Vault, Operation: "AcknowledgeEvents", Status: 503, Times: 3})
		s.p.Inject(mock.Fault{Service: mock.Vault, Operation: "PollSubscription", DropAfter: true, Times: 2})
		s.create("a")
		pass(time.Second)
		s.create("b")
		pass(5 * time.Minute)
		expect.Equal(t, paths, []string{"a", "b"})
		expect.Equal(t, s.unacknowledged(), nil)
		expect.Contains(t, logged.String(), "subscription interrupted")

		expect.OK(t, s.vault.DeleteSubscription(t.Context(), s.id))
		loop.Wait()
		expect.Is(t, ended, scai.ErrNotFound)
	})
}

func TestEventsOutlastAReplyThatIsCutShort(t *testing.T) {
	withSubscription(t, func(t *testing.T, s subscribed) {
		s.create("a")
		s.p.Inject(mock.Fault{Service: mock.Vault, Operation: "PollSubscription", CutStream: true, Times: 2})
		for event, err := range s.vault.Events(t.Context(), s.id) {
			expect.OK(t, err)
			expect.Equal(t, event.Path, "a")
			break
		}
		expect.Equal(t, len(s.p.Calls(mock.Vault, "PollSubscription")), 3)
	})
}

func TestEventsPaceAServerThatDoesNotWait(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		responder, sent := wiretest.Script(t, `200 {"events": [], "has_more": false}`)
		ctx, cancel := context.WithTimeout(t.Context(), 9500*time.Millisecond)
		defer cancel()
		expect.Is(t, expect.All(answeredBy(t, responder).Events(ctx, "sub_1")).Err(), context.DeadlineExceeded)
		expect.Equal(t, len(*sent), 10)
	})
}

func TestEventsEndOnWhatWillNotMend(t *testing.T) {
	responder, _ := wiretest.Script(t, `200 {"events": [{"event_type": "secret.created"}], "has_more": false}`)
	vault := answeredBy(t, responder)
	expect.All(vault.Events(t.Context(), "sub_1")).Refused(t, 200, scai.CodeUnexpectedReply)
	expect.Says(t, expect.All(vault.Events(t.Context(), "")).Err(), "subscription_id")
}
