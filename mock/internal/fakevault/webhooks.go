package fakevault

import (
	"cmp"
	"slices"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaivault"
)

type webhook struct {
	scaivault.Webhook // Without the statistics and the last delivery.
	secret            scai.Secret
	deliveries        fake.Ledger[*delivery]
	latest            *delivery
}

func (hook *webhook) wants(e event) bool {
	subscribed := slices.Contains(hook.Events, e.kind) && e.passes(hook.Filters)
	return hook.Enabled && (subscribed || slices.Contains(e.webhookIDs, hook.ID))
}

func (hook *webhook) view() scaivault.Webhook {
	out := hook.Webhook
	out.Status = "healthy"
	if hook.latest != nil && hook.latest.Status == scaivault.DeliveryStatusFailed {
		out.Status = "failing"
	}
	return out
}

func checkWebhook(hook scaivault.Webhook, secret scai.Secret) error {
	return fake.FirstError(
		fake.NotBlank("name", hook.Name),
		fake.SecureURL("url", hook.URL),
		fake.NotBlank("secret", secret.Reveal()),
		checkInterest(hook.Events, hook.Filters),
	)
}

func (s *Server) webhook(c *call, id string) (*webhook, error) {
	return find(&s.vaultOf(c).webhooks, "webhook", id)
}

func (s *Server) listWebhooks(c *call) ([]scaivault.Webhook, error) {
	return fake.Select(&s.vaultOf(c).webhooks, func(hook *webhook) (scaivault.Webhook, bool) {
		return hook.view(), true
	}), nil
}

func (s *Server) createWebhook(c *call, in scaivault.CreateWebhookRequest) (*scaivault.Webhook, error) {
	hook := webhook{
		secret: in.Secret,
		Webhook: scaivault.Webhook{
			ID:        fake.ID("wh_"),
			Name:      in.Name,
			URL:       in.URL,
			Events:    in.Events,
			Filters:   in.Filters,
			Enabled:   in.Enabled == nil || *in.Enabled,
			CreatedAt: c.Now,
		},
	}
	if err := checkWebhook(hook.Webhook, hook.secret); err != nil {
		return nil, err
	}
	hook.deliveries.NewestFirst = true
	s.vaultOf(c).webhooks.Put(hook.ID, hook)
	return new(hook.view()), nil
}

func (s *Server) getWebhook(c *call, id string) (*scaivault.Webhook, error) {
	hook, err := s.webhook(c, id)
	if err != nil {
		return nil, err
	}
	out := hook.view()
	out.Statistics = hook.statistics(c.Now)
	if hook.latest != nil {
		out.LastDelivery = hook.latest.WebhookDelivery
	}
	return &out, nil
}

// updateWebhook only checks previous_secret_ttl: the vault signs with the new secret alone.
func (s *Server) updateWebhook(c *call, id string, in scaivault.UpdateWebhookRequest) (*scaivault.Webhook, error) {
	hook, err := s.webhook(c, id)
	if err != nil {
		return nil, err
	}
	if in.PreviousSecretTTL != nil {
		if _, err := parseDuration("previous_secret_ttl", *in.PreviousSecretTTL); err != nil {
			return nil, err
		}
	}
	next := hook.Webhook
	fake.Patch(&next.Name, in.Name)
	fake.Patch(&next.URL, in.URL)
	fake.Patch(&next.Filters, in.Filters)
	fake.Patch(&next.Enabled, in.Enabled)
	fake.PatchList(&next.Events, in.Events)
	secret := cmp.Or(in.Secret, hook.secret)
	if err := checkWebhook(next, secret); err != nil {
		return nil, err
	}
	hook.Webhook = next
	hook.secret = secret
	return new(hook.view()), nil
}

func (s *Server) deleteWebhook(c *call, id string) error {
	if _, err := s.webhook(c, id); err != nil {
		return err
	}
	s.vaultOf(c).webhooks.Delete(id)
	return nil
}
