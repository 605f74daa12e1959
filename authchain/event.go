package authchain

import (
	"context"
	"strings"

	"github.com/scai-go/scai/scaivault"
)

// HandleEvent drops a tenant's cached key if the vault event reports a change to that key or its address.
// It ignores other events. Pass the vault's events to every replica, by webhook or by subscription, and
// all replicas switch to a new key immediately. It always returns nil; the signature fits
// [scaivault.WebhookVerifier.Handler].
func (c *Chain) HandleEvent(_ context.Context, event *scaivault.Event) error {
	if event == nil || !event.ChangesSecret() {
		return nil
	}
	path := strings.Trim(event.Path, "/")
	tenantID, _, _ := strings.Cut(strings.TrimPrefix(path, "tenants/"), "/")
	if path == keyPath(tenantID) || path == urlPath(tenantID) {
		c.Forget(tenantID)
	}
	return nil
}
