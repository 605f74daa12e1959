package fakeflow

import (
	"context"
	"errors"
	"net/http"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaiflow"
)

// upstream returns the context from which the chain picks the credential for
// ScaiGrid. With none to pick, the error has the given code.
func (s *Server) upstream(c *call, tenantID, code string) (ctx context.Context, err error) {
	ctx = authchain.WithTenant(c.Context(), tenantID)
	if c.Caller.id != "" {
		ctx = authchain.WithUserToken(ctx, c.Bearer)
	}
	c.Unlocked(func() { _, err = s.chain.Explain(ctx) })
	if !errors.Is(err, authchain.ErrNoCredentials) {
		return ctx, err
	}
	e := fake.Errorf(http.StatusPreconditionFailed, code, "Tenant %s has no ScaiGrid credentials", tenantID)
	e.Fix = "have a tenant admin store a key with POST /api/v1/tenants/me/scaigrid_credentials"
	if strings.EqualFold(strings.TrimSpace(s.env.World.Flow.DeployAuth), "user_jwt") {
		e.Message = "SCAIFLOW_DEPLOY_AUTH=user_jwt, and no user is behind this call"
		e.Fix = "sign in, or unset the pin"
	}
	return nil, e
}

// proxy calls ScaiGrid for the caller. An error that is the caller's to fix keeps
// its status, and any other failure is a 502.
func proxy[T any](s *Server, c *call, forward func(context.Context) (T, error)) (reply T, err error) {
	ctx, err := s.upstream(c, c.Caller.tenantID, scaiflow.CodeMissingCredentials)
	if err != nil {
		return reply, err
	}
	c.Unlocked(func() { reply, err = forward(ctx) })
	if e := gridError(err); e != nil && e.Status/100 == 4 && e.Status != http.StatusUnauthorized {
		passed := fake.Errorf(e.Status, "", "%v", e)
		passed.RetryAfter = e.RetryAfter
		return reply, passed
	}
	return reply, err
}

// gridError returns ScaiGrid's own error response, or nil if err is another kind of error.
func gridError(err error) *scai.Error {
	if e, ok := errors.AsType[*scai.Error](err); ok && e.Service == fake.Grid {
		return e
	}
	return nil
}
