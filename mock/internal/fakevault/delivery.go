package fakevault

import (
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/wire"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaivault"
)

// retryWaits are the pauses before each further attempt. The vendor does not publish its own.
var retryWaits = []time.Duration{time.Minute, 5 * time.Minute, 30 * time.Minute, 2 * time.Hour}

// delivery is an entry in a webhook's history.
type delivery struct {
	scaivault.WebhookDelivery
	latency time.Duration // Of the last attempt.
}

func (s *Server) sender() fake.Sender {
	return fake.Sender{Env: s.env, Service: fake.Vault, Sign: scaivault.SignWebhook, Waits: retryWaits}
}

func message(url string, secret scai.Secret, e scaivault.Event) fake.Message {
	body, _ := wire.Marshal(e) // Its data was JSON a moment ago.
	return fake.Message{
		URL:    url,
		Secret: secret,
		Body:   body,
		Header: map[string]string{
			"User-Agent":             "ScaiVault-Webhook/1.0",
			"X-ScaiVault-Event-Id":   e.ID,
			"X-ScaiVault-Event-Type": string(e.Type),
		},
	}
}

// send delivers an event once the lock is released, and retries by the clock. Both functions run
// under the lock: target before each attempt, which it may call off, and record after it.
func (s *Server) send(by cause, path string, target func() (fake.Message, bool), record func(fake.Attempt, bool)) {
	by.after(func() {
		s.sender().Deliver(fake.Delivery{
			Message: func() (fake.Message, bool) {
				s.mu.Lock()
				defer s.mu.Unlock()
				outgoing, wanted := target()
				return outgoing, wanted && !by.vault.dropped
			},
			Record: func(attempt fake.Attempt, last bool) {
				s.run(by.vault, webhookDispatcher, func(by cause) {
					by.auditOwnWork(scaivault.AuditActionWebhookDelivery, path, attempt.Accepted())
					record(attempt, last)
				})
			},
		})
	})
}

func (s *Server) deliverToWebhook(by cause, hook *webhook, e scaivault.Event) {
	d := hook.addDelivery(e)
	target := func() (fake.Message, bool) {
		if !hook.Enabled || by.vault.webhooks.Get(hook.ID) == nil {
			d.Status = scaivault.DeliveryStatusFailed
			return fake.Message{}, false
		}
		return message(hook.URL, hook.secret, e), true
	}
	s.send(by, e.Path, target, d.record)
}

func (hook *webhook) addDelivery(e scaivault.Event) *delivery {
	d := &delivery{WebhookDelivery: scaivault.WebhookDelivery{
		ID:        fake.ID("del_"),
		EventID:   e.ID,
		EventType: e.Type,
		Timestamp: e.Time,
		Status:    scaivault.DeliveryStatusPending,
	}}
	hook.deliveries.Add(d)
	hook.latest = d
	return d
}

func (d *delivery) record(attempt fake.Attempt, last bool) {
	d.Timestamp = attempt.At
	d.ResponseCode = attempt.Status
	d.latency = attempt.Duration
	switch {
	case attempt.Accepted():
		d.Status = scaivault.DeliveryStatusSuccess
	case last:
		d.Status = scaivault.DeliveryStatusFailed
	}
}

// statistics sums up the deliveries that were last tried within a day.
func (hook *webhook) statistics(now scai.Time) scaivault.WebhookStatistics {
	var count, accepted int
	var latency time.Duration
	for entry := range hook.deliveries.All() {
		d := *entry
		if now.Sub(d.Timestamp.Time) >= day {
			continue
		}
		count++
		latency += d.latency
		if d.Status == scaivault.DeliveryStatusSuccess {
			accepted++
		}
	}
	if count == 0 {
		return scaivault.WebhookStatistics{}
	}
	return scaivault.WebhookStatistics{
		Deliveries24H:  count,
		SuccessRate24H: float64(accepted) / float64(count),
		AvgLatencyMS:   float64(latency.Milliseconds() / int64(count)),
	}
}

func (s *Server) listWebhookDeliveries(
	c *call, id string, q scaivault.ListWebhookDeliveriesParams,
) (*fake.Page[scaivault.WebhookDelivery], error) {
	hook, err := s.webhook(c, id)
	if err != nil {
		return nil, err
	}
	err = fake.OneOf("status", q.Status, "",
		scaivault.DeliveryStatusSuccess, scaivault.DeliveryStatusFailed, scaivault.DeliveryStatusPending)
	if err != nil {
		return nil, err
	}
	return page(&hook.deliveries.Table, q.Cursor, q.Limit, func(entry **delivery) (scaivault.WebhookDelivery, bool) {
		d := *entry
		return d.WebhookDelivery, fake.Is(q.Status, d.Status)
	})
}

// testWebhook makes one attempt, even for a webhook that is disabled.
func (s *Server) testWebhook(c *call, id string) (*scaivault.WebhookTest, error) {
	hook, err := s.webhook(c, id)
	if err != nil {
		return nil, err
	}
	trial := s.seal(s.causedBy(c), event{kind: scaivault.EventTypeWebhookTest, data: fake.Object{"webhook_id": id}})
	d := hook.addDelivery(trial)
	outgoing := message(hook.URL, hook.secret, trial)
	var attempt fake.Attempt
	c.Unlocked(func() { attempt = s.sender().Post(outgoing) })
	d.record(attempt, true)
	return &scaivault.WebhookTest{
		DeliveryID:   d.ID,
		Status:       d.Status,
		ResponseCode: d.ResponseCode,
		DurationMS:   int(d.latency.Milliseconds()),
	}, nil
}
