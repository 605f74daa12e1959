package fakegrid

import (
	"cmp"
	"net/http"
	"regexp"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

const (
	defaultRetries = 5
	maxRetries     = 20
)

// Modules add event types of their own, so any of this shape will do.
var eventTypeShape = regexp.MustCompile(`^[a-z0-9_]+(\.[a-z0-9_]+)+$`)

type webhook struct {
	scaigrid.Webhook
	secret     scai.Secret
	failures   int // The attempts that have failed in a row.
	deleted    bool
	deliveries fake.Ledger[*scaigrid.WebhookDelivery]
}

func (w *webhook) isActive() bool { return !w.deleted && w.Status == scaigrid.WebhookStatusActive }

func (s *Server) listWebhooks(c *call, q scaigrid.ListWebhooksParams) (*fake.Page[scaigrid.Webhook], error) {
	return page(&s.tenant(c.Caller.tenantID).webhooks, q.Cursor, q.Limit, func(w *webhook) (scaigrid.Webhook, bool) {
		return w.Webhook, true
	})
}

func (s *Server) findWebhook(c *call, id string) (*webhook, error) {
	w := s.tenant(c.Caller.tenantID).webhooks.Get(id)
	if w == nil {
		return nil, notFound("Webhook")
	}
	return w, nil
}

func (s *Server) getWebhook(c *call, id string) (*scaigrid.Webhook, error) {
	w, err := s.findWebhook(c, id)
	if err != nil {
		return nil, err
	}
	return &w.Webhook, nil
}

func (s *Server) createWebhook(c *call, in scaigrid.CreateWebhookRequest) (*scaigrid.Webhook, error) {
	w := webhook{secret: in.Secret, Webhook: scaigrid.Webhook{
		ID:         fake.ID("wh_"),
		TenantID:   c.Caller.tenantID,
		URL:        in.URL,
		Events:     in.Events,
		Status:     cmp.Or(in.Status, scaigrid.WebhookStatusActive),
		MaxRetries: defaultRetries,
		CreatedAt:  c.Now,
		UpdatedAt:  c.Now,
	}}
	w.deliveries.NewestFirst = true
	fake.Patch(&w.MaxRetries, in.MaxRetries)
	if err := checkWebhook(w.Webhook, w.secret); err != nil {
		return nil, err
	}
	c.Caller.created = w.ID
	return &s.tenant(w.TenantID).webhooks.Put(w.ID, w).Webhook, nil
}

func (s *Server) updateWebhook(c *call, id string, in scaigrid.UpdateWebhookRequest) (*scaigrid.Webhook, error) {
	w, err := s.findWebhook(c, id)
	if err != nil {
		return nil, err
	}
	next := w.Webhook
	fake.Patch(&next.URL, in.URL)
	fake.PatchList(&next.Events, in.Events)
	fake.Patch(&next.Status, in.Status)
	fake.Patch(&next.MaxRetries, in.MaxRetries)
	secret := w.secret
	if !in.Secret.IsZero() {
		secret = in.Secret
	}
	if err := checkWebhook(next, secret); err != nil {
		return nil, err
	}
	if next.Status != w.Status {
		w.failures = 0
	}
	next.UpdatedAt = c.Now
	w.Webhook = next
	w.secret = secret
	return &w.Webhook, nil
}

func checkWebhook(w scaigrid.Webhook, secret scai.Secret) error {
	if len(w.Events) == 0 {
		return fake.Invalid("events", "must not be empty")
	}
	for _, event := range w.Events {
		if !eventTypeShape.MatchString(string(event)) {
			return fake.Invalid("events", "%q is not an event type such as request.completed", event)
		}
	}
	return fake.FirstError(
		fake.SecureURL("url", w.URL),
		fake.NotBlank("secret", secret.Reveal()),
		fake.OneOf("status", w.Status, scaigrid.WebhookStatusActive, scaigrid.WebhookStatusInactive),
		fake.Between("max_retries", w.MaxRetries, 0, maxRetries),
	)
}

func (s *Server) deleteWebhook(c *call, id string) error {
	w, err := s.findWebhook(c, id)
	if err != nil {
		return err
	}
	w.deleted = true
	s.tenant(w.TenantID).webhooks.Delete(id)
	return nil
}

// testWebhook makes one attempt, which does not count towards switching the webhook off.
func (s *Server) testWebhook(c *call, id string) (*scaigrid.WebhookTest, error) {
	w, err := s.findWebhook(c, id)
	if err != nil {
		return nil, err
	}
	if !w.isActive() {
		return nil, fake.Errorf(http.StatusConflict, "", "The webhook is inactive, and gets nothing")
	}
	d := newDelivery(w, s.newEvent(w.TenantID, "webhook.test", fake.Object{"webhook_id": w.ID}))
	message := d.message()
	var attempt fake.Attempt
	c.Unlocked(func() { attempt = s.sender(0).Post(message) })
	d.note(attempt, true)
	result := &scaigrid.WebhookTest{DeliveryID: d.row.ID, StatusCode: d.row.StatusCode, DurationMS: d.row.DurationMS}
	if !attempt.Accepted() {
		result.Error = new(d.row.ErrorMessage)
	}
	return result, nil
}

func (s *Server) listWebhookDeliveries(
	c *call, id string, q scaigrid.ListWebhookDeliveriesParams,
) (*fake.Page[scaigrid.WebhookDelivery], error) {
	w, err := s.findWebhook(c, id)
	if err != nil {
		return nil, err
	}
	if err := fake.OneOf("status", q.Status, "", "success", "failed", "pending"); err != nil {
		return nil, err
	}
	view := func(row **scaigrid.WebhookDelivery) (scaigrid.WebhookDelivery, bool) {
		d := **row
		return d, fake.Is(q.Status, d.Status) && !d.CreatedAt.Before(q.Since.Time)
	}
	return page(&w.deliveries.Table, q.Cursor, q.Limit, view)
}
