package authchain

import (
	"context"
	"strings"

	"github.com/scai-go/scai/scaivault"
)

// HandleEvent forgets the tenant whose key or address a vault event has changed, and
// ignores other events. Give each replica the vault's events, by webhook or by
// subscription, and all of them follow a rotation at once. It always returns nil, and
// has this shape to fit [scaivault.WebhookVerifier.Handler].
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
