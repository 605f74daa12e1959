package fakesend

import (
	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

var eventTypes = []scaisend.EventType{
	"*", "processed", "deferred", "delivered", "bounce", "blocked", "dropped", "open", "click",
	"spam_report", "unsubscribe", "group_unsubscribe", "group_resubscribe",
}

func active(w *scaisend.Webhook) bool { return w.Enabled && w.DisabledAt.IsZero() }

func checkWebhook(w scaisend.Webhook) error {
	if err := fake.SecureURL("url", w.URL); err != nil {
		return err
	}
	if err := checkCount("enabled_events", len(w.EnabledEvents), 1, len(eventTypes)); err != nil {
		return err
	}
	return checkEach("enabled_events", w.EnabledEvents, func(field string, kind scaisend.EventType) error {
		return fake.OneOf(field, kind, eventTypes...)
	})
}

func (s *Server) listWebhooks(c *call, q scaisend.ListWebhooksParams) (*fake.Page[scaisend.Webhook], error) {
	webhooks := fake.Select(&c.Caller.tenant.webhooks, func(w *scaisend.Webhook) (scaisend.Webhook, bool) {
		return *w, q.IsActive == nil || *q.IsActive == active(w)
	})
	return page(webhooks, q.Page, q.PageSize, 20), nil
}

func (s *Server) createWebhook(c *call, in scaisend.CreateWebhookRequest) (*scaisend.CreatedWebhook, error) {
	w := scaisend.Webhook{
		ID:            fake.ID("wh_"),
		URL:           in.URL,
		EnabledEvents: in.EnabledEvents,
		Enabled:       true,
		CreatedAt:     s.now(),
	}
	if err := checkWebhook(w); err != nil {
		return nil, err
	}
	hasClientID := in.OAuthClientID != ""
	hasClientSecret := !in.OAuthClientSecret.IsZero()
	if hasClientID != hasClientSecret {
		return nil, fake.Invalid("oauth_client_id", "and oauth_client_secret go together")
	}
	c.Caller.tenant.webhooks.Put(w.ID, w)
	return &scaisend.CreatedWebhook{
		ID:            w.ID,
		URL:           w.URL,
		EnabledEvents: w.EnabledEvents,
		Enabled:       true,
		CreatedAt:     w.CreatedAt,
		SigningSecret: newSigningSecret(),
	}, nil
}

// newSigningSecret makes a secret that is not kept: with the scheme unpublished, deliveries go unsigned.
func newSigningSecret() scai.Secret { return scai.NewSecret("whsec_" + randomHex()) }

func (s *Server) rotateWebhookSecret(c *call, id string) (*scaisend.WebhookSecret, error) {
	if _, err := s.getWebhook(c, id); err != nil {
		return nil, err
	}
	return &scaisend.WebhookSecret{SigningSecret: newSigningSecret()}, nil
}

func (s *Server) getWebhook(c *call, id string) (*scaisend.Webhook, error) {
	return find(&c.Caller.tenant.webhooks, "Webhook", id)
}

func (s *Server) updateWebhook(c *call, id string, in scaisend.UpdateWebhookRequest) (*scaisend.Webhook, error) {
	old, err := s.getWebhook(c, id)
	if err != nil {
		return nil, err
	}
	w := *old
	fake.Patch(&w.URL, in.URL)
	fake.Patch(&w.Enabled, in.Enabled)
	fake.PatchList(&w.EnabledEvents, in.EnabledEvents)
	if in.Enabled != nil && w.Enabled {
		w.DisabledAt = scai.Time{}
		w.FailureCount = 0
	}
	if err := checkWebhook(w); err != nil {
		return nil, err
	}
	return c.Caller.tenant.webhooks.Put(id, w), nil
}

func (s *Server) deleteWebhook(c *call, id string) error {
	if _, err := s.getWebhook(c, id); err != nil {
		return err
	}
	c.Caller.tenant.webhooks.Delete(id)
	return nil
}
