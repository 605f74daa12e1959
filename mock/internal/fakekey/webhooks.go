package fakekey

import (
	"cmp"
	"net/url"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaikey"
)

type webhook struct {
	scaikey.Webhook
	secret scai.Secret
}

func (s *Server) listWebhooks(c *call, q scaikey.ListWebhooksParams) (*fake.Page[scaikey.Webhook], error) {
	list := listing[webhook]{rows: &s.webhooks, number: q.Page, size: q.PerPage}
	return page(list, func(w *webhook) (scaikey.Webhook, bool) {
		return w.Webhook, s.listed(c, w.TenantID, w.PartnerID, q.TenantID, q.PartnerID)
	})
}

func (s *Server) getWebhook(c *call, id string) (*scaikey.Webhook, error) {
	if w := s.webhooks.Get(id); w != nil && s.reaches(c, w.TenantID, w.PartnerID) {
		return &w.Webhook, nil
	}
	return nil, notFound("Webhook")
}

// createWebhook covers all that the caller reaches, unless it names an owner.
func (s *Server) createWebhook(c *call, in scaikey.CreateWebhookRequest) (*scaikey.Webhook, error) {
	u, err := url.Parse(in.URL)
	if err != nil || u.Hostname() == "" || u.Scheme != "http" && u.Scheme != "https" {
		return nil, fake.Invalid("url", "must be an http or https URL")
	}
	if err := fake.NotBlank("secret", in.Secret.Reveal()); err != nil {
		return nil, err
	}
	w := scaikey.Webhook{ID: fake.ID("wh_"), URL: in.URL, Events: in.Events}
	switch {
	case in.TenantID != "" || in.PartnerID == "" && c.Caller.role == world.TenantAdmin:
		tenant, err := s.tenantFor(c, in.TenantID)
		if err != nil {
			return nil, err
		}
		w.TenantID = tenant.ID
	case in.PartnerID != "" || c.Caller.role == world.PartnerAdmin:
		w.PartnerID = cmp.Or(in.PartnerID, c.Caller.partnerID)
		if s.partners.Get(w.PartnerID) == nil || !s.reaches(c, "", w.PartnerID) {
			return nil, notFound("Partner")
		}
	}
	return &s.putWebhook(webhook{Webhook: w, secret: in.Secret}).Webhook, nil
}

func (s *Server) deleteWebhook(c *call, id string) error {
	if _, err := s.getWebhook(c, id); err != nil {
		return err
	}
	s.dropWebhook(s.webhooks.Get(id))
	return nil
}

// dropWebhooksAfter removes the webhooks of a tenant or a partner that a call deletes, once they
// have had one attempt at the events that tell of it.
func (s *Server) dropWebhooksAfter(c *call, o owner) {
	c.After(func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		for w := range s.webhooksByOwner.Of(o).All() {
			s.dropWebhook(w)
		}
	})
}
