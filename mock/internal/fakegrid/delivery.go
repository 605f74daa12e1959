package fakegrid

import (
	"errors"
	"fmt"
	"net"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

const (
	deliveryTimeout = 10 * time.Second
	// maxFailures is how many attempts in a row may fail before a webhook is switched off.
	maxFailures = 50
)

// retryWaits come before attempts 2 to 6. The last also comes before any later one.
var retryWaits = []time.Duration{30 * time.Second, 2 * time.Minute, 10 * time.Minute, 30 * time.Minute, 2 * time.Hour}

// eventSources are by the first word of an event's type. Any other word is its own source.
var eventSources = map[string]string{
	"request": "inference_service",
	"budget":  "accounting_service",
	"webhook": "webhook_service",
}

// delivery is one event on its way to one webhook.
type delivery struct {
	webhook *webhook
	retries int
	body    []byte
	row     *scaigrid.WebhookDelivery
}

func newDelivery(w *webhook, event scaigrid.Event) *delivery {
	row := &scaigrid.WebhookDelivery{
		ID:        fake.ID("del_"),
		EventID:   event.ID,
		EventType: event.Type,
		Status:    scaigrid.DeliveryStatusPending,
		CreatedAt: event.Time,
	}
	w.deliveries.Add(row)
	return &delivery{webhook: w, retries: w.MaxRetries, body: encode(event), row: row}
}

func (s *Server) newEvent(tenantID string, kind scaigrid.EventType, payload any) scaigrid.Event {
	source, _, _ := strings.Cut(string(kind), ".")
	if known, found := eventSources[source]; found {
		source = known
	}
	return scaigrid.Event{
		ID:        fake.ID("evt_"),
		Type:      kind,
		Source:    source,
		TenantID:  tenantID,
		PartnerID: s.partnerOf(tenantID),
		Time:      scai.Time{Time: s.env.Clock.Now().Truncate(time.Millisecond)},
		Data:      encode(payload),
	}
}

// deliveriesOf returns a delivery for each of a tenant's webhooks that wants an event.
func (s *Server) deliveriesOf(tenantID string, kind scaigrid.EventType, payload any) []*delivery {
	var deliveries []*delivery
	var event scaigrid.Event
	for w := range s.tenant(tenantID).webhooks.All() {
		if !w.isActive() || !slices.Contains(w.Events, kind) {
			continue
		}
		if event.ID == "" {
			event = s.newEvent(tenantID, kind, payload)
		}
		deliveries = append(deliveries, newDelivery(w, event))
	}
	return deliveries
}

// emit has an event sent to the caller's tenant before the call ends.
func (s *Server) emit(who *caller, kind scaigrid.EventType, payload any) {
	who.outbox = append(who.outbox, s.deliveriesOf(who.tenantID, kind, payload)...)
}

// takeOutbox returns what a call has emitted so far. An open route has no caller.
func (s *Server) takeOutbox(who *caller) []*delivery {
	if who == nil {
		return nil
	}
	deliveries := who.outbox
	who.outbox = nil
	return deliveries
}

func (s *Server) sender(retries int) fake.Sender {
	waits := make([]time.Duration, retries)
	for i := range waits {
		waits[i] = retryWaits[min(i, len(retryWaits)-1)]
	}
	return fake.Sender{
		Env:     s.env,
		Service: fake.Grid,
		Sign:    scaigrid.SignWebhook,
		Waits:   waits,
		Timeout: deliveryTimeout,
	}
}

// send makes the first attempt of each delivery. The lock must not be held.
func (s *Server) send(deliveries []*delivery) {
	for _, d := range deliveries {
		s.sender(d.retries).Deliver(fake.Delivery{
			Message: func() (fake.Message, bool) { return s.nextAttempt(d) },
			Record:  func(attempt fake.Attempt, last bool) { s.send(s.recordAttempt(d, attempt, last)) },
		})
	}
}

func (s *Server) nextAttempt(d *delivery) (fake.Message, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !d.webhook.isActive() {
		d.row.Status = scaigrid.DeliveryStatusFailed
		return fake.Message{}, false
	}
	return d.message(), true
}

// recordAttempt returns the deliveries that tell of a webhook that it has switched off.
func (s *Server) recordAttempt(d *delivery, attempt fake.Attempt, last bool) []*delivery {
	s.mu.Lock()
	defer s.mu.Unlock()
	d.note(attempt, last)
	w := d.webhook
	if attempt.Accepted() {
		w.failures = 0
		return nil
	}
	w.failures++
	if w.failures < maxFailures || !w.isActive() {
		return nil
	}
	w.Status = scaigrid.WebhookStatusInactive
	w.UpdatedAt = attempt.At
	return s.deliveriesOf(w.TenantID, scaigrid.EventTypeWebhookAutoDisabled, fake.Object{"webhook_id": w.ID})
}

func (d *delivery) message() fake.Message {
	return fake.Message{URL: d.webhook.URL, Secret: d.webhook.secret, Body: d.body}
}

// note writes an attempt into the history.
func (d *delivery) note(attempt fake.Attempt, last bool) {
	row := d.row
	row.Attempts++
	row.StatusCode = attempt.Status
	row.DurationMS = int(attempt.Duration.Milliseconds())
	if attempt.Accepted() {
		row.Status = scaigrid.DeliveryStatusSuccess
		row.ErrorMessage = ""
		return
	}
	row.ErrorMessage = fmt.Sprintf("The endpoint answered %d", attempt.Status)
	if attempt.Err != nil {
		row.ErrorMessage = attempt.Err.Error()
	}
	if failure, ok := errors.AsType[net.Error](attempt.Err); ok && failure.Timeout() {
		row.StatusCode = http.StatusRequestTimeout
	}
	if last {
		row.Status = scaigrid.DeliveryStatusFailed
	}
}
