package rest

import (
	"context"
	"errors"
	"fmt"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/settings"
)

// MaxToken is the size limit of a bearer token, in bytes.
const MaxToken = 64 << 10

var errNoCredential = fmt.Errorf(
	"%w: the client has no credential; pass scai.WithCredential to New", scai.ErrUnauthorized,
)

// grant gets the credential of a request.
func (c *Client) grant(ctx context.Context, r *request) (settings.Grant, error) {
	switch {
	case c.err != nil:
		return settings.Grant{}, c.err
	case r.open:
		return settings.Grant{}, nil
	case c.settings.Auth == nil:
		return settings.Grant{}, errNoCredential
	}
	grant, err := c.WaitFor(ctx, c.settings.Auth.Grant)
	if err != nil {
		return settings.Grant{TenantID: grant.TenantID}, credentialError{err}
	}
	return grant, CheckToken(grant.Token)
}

// regrant gets the credential that follows one which was rejected.
func (c *Client) regrant(ctx context.Context, rejected settings.Grant) (settings.Grant, error) {
	grant, err := c.WaitFor(ctx, func(ctx context.Context) (settings.Grant, error) {
		return c.settings.Auth.Regrant(ctx, rejected)
	})
	if err != nil {
		return settings.Grant{}, credentialError{err}
	}
	return grant, CheckToken(grant.Token)
}

// WaitFor gets a credential within the client's timeout. An operation's longer timeout
// is for its own reply, so it does not count here.
func (c *Client) WaitFor(
	ctx context.Context, get func(context.Context) (settings.Grant, error),
) (settings.Grant, error) {
	limit := c.settings.Timeout
	if _, isStatic := c.settings.Auth.(settings.StaticAuth); isStatic || limit == 0 {
		return get(ctx)
	}
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	grant, err := get(limited)
	if errors.Is(err, context.DeadlineExceeded) && limited.Err() != nil && ctx.Err() == nil {
		err = &timeoutError{awaited: "credential", limit: limit, option: "WithTimeout"}
	}
	return grant, err
}

// CheckToken rejects a token that cannot be sent, apart from the space around it.
func CheckToken(token string) error {
	token = settings.TrimCredential(token)
	if token == "" {
		return fmt.Errorf(
			"%w: the credential is empty; check the variable or file that it was read from", scai.ErrUnauthorized,
		)
	}
	if len(token) > MaxToken {
		return fmt.Errorf("the token is %w: the limit is %d bytes", scai.ErrTooLarge, MaxToken)
	}
	for i := range len(token) {
		if token[i] <= ' ' || token[i] > '~' {
			return errors.New(
				`the token holds a space or a character that is not printable ASCII; pass it alone, without "Bearer "`,
			)
		}
	}
	return nil
}

// credentialError is a failure to get a credential. An error from the vault or the token
// endpoint must not read as the call's own: its 404 does not mean that the call's
// resource is missing. errors.As still finds the cause, whose Service says where it came from.
type credentialError struct{ cause error }

func (e credentialError) Error() string { return e.cause.Error() }

func (e credentialError) As(target any) bool { return errors.As(e.cause, target) }

func (e credentialError) Is(target error) bool {
	if target == scai.ErrNotFound || target == scai.ErrConflict || target == scai.ErrForbidden {
		return false
	}
	return errors.Is(e.cause, target)
}
