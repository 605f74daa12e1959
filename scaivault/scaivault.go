// Package scaivault is the client for ScaiVault, the platform's store for secrets and certificates.
//
// A secret's payload is a [Data], which is redacted in logs and decodes into your own struct. A call needs
// both a scope in the token and an access policy that covers the path. [CodeInsufficientScope] and
// [CodeAccessDenied] show which of the two is missing.
//
// A path never selects a tenant. A call acts in the token's tenant, or in the one set by [WithTenant].
//
// [WatchSecret] keeps a secret up to date in a running service, and [WatchCertificate] does the same for a
// certificate. Events arrive through a [WebhookVerifier], or from [Client.Events].
package scaivault

import (
	"context"
	"errors"
	"net/http"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/internal/settings"
)

var service = rest.Service{Name: "scaivault"}

// WithTenant makes calls act in a tenant other than the token's, by setting the X-Tenant-ID header. The
// caller must be an admin of the partner that the tenant belongs to.
func WithTenant(tenantID string) scai.Option {
	if strings.TrimSpace(tenantID) == "" {
		// An empty header would quietly act in the token's own tenant.
		return func(*settings.Settings) error {
			return errors.New("WithTenant: the tenant id is empty; leave the option out to act in the token's tenant")
		}
	}
	return scai.WithHeader("X-Tenant-ID", tenantID)
}

// warn tells the client's logger, if it has one, of a failure that no caller sees.
func (c *Client) warn(ctx context.Context, message string, err error) {
	if logger := c.rest.Logger(); logger != nil {
		logger.WarnContext(ctx, message, "service", service.Name, "error", err)
	}
}

func unexpectedReply(operation, message string) error {
	return &scai.Error{
		Service:   service.Name,
		Operation: operation,
		Status:    http.StatusOK,
		Code:      scai.CodeUnexpectedReply,
		Message:   message,
	}
}
