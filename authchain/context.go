package authchain

import (
	"context"
	"fmt"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/scaikey"
)

type (
	userKey   struct{}
	tenantKey struct{}
)

// WithUserToken makes calls with the context act for the user whose JWT this is.
// The chain does not look inside it, so it names no tenant. For work that may outlive
// the token, use [WithUserCredential].
func WithUserToken(ctx context.Context, jwt string) context.Context {
	return withUser(ctx, jwt, nil)
}

func withUser(ctx context.Context, jwt string, claims *scaikey.Claims) context.Context {
	return context.WithValue(ctx, userKey{}, &user{credential: scai.StaticToken(jwt), claims: claims})
}

// withRefusal keeps a caller that ignores a verifier's error off the tenant's key.
func withRefusal(ctx context.Context, refusal error) context.Context {
	return context.WithValue(ctx, userKey{}, &user{refusal: refusal})
}

// WithTenant says whose key to use for work with no user behind it.
//
// It does not remove a user. On a request's context, or on one derived from it, calls
// still run as that user, with their rights and until their token expires. To start
// a tenant's work from there, use [AsTenant].
func WithTenant(ctx context.Context, tenantID string) context.Context {
	return context.WithValue(ctx, tenantKey{}, tenantID)
}

// AsTenant starts a tenant's work from a context that may have a user. It drops the
// user's token and claims, so calls run on the tenant's key. The key may have more
// rights than the user: check theirs first, and take tenantID from [Tenant] and not
// from the request's input.
func AsTenant(ctx context.Context, tenantID string) context.Context {
	return WithTenant(context.WithValue(ctx, userKey{}, (*user)(nil)), tenantID)
}

// Claims returns what [Chain.Middleware], [Chain.Verify] or [Chain.VerifyCredential] verified, or nil.
func Claims(ctx context.Context) *scaikey.Claims {
	if u := userOf(ctx); u != nil {
		return u.claims
	}
	return nil
}

// Tenant returns the tenant that [WithTenant] or verified claims name, or "". It is an
// error if WithTenant names a tenant that is not a verified user's own, also for a
// user who has none, or an id that is not made of a-z, 0-9, _ and -. A service's token
// that has no tenant may name any.
func Tenant(ctx context.Context) (string, error) {
	if u := userOf(ctx); u != nil && u.refusal != nil {
		return "", u.refusal
	}
	claims := Claims(ctx)
	var verified string
	if claims != nil {
		verified = claims.TenantID
	}
	named, isNamed := ctx.Value(tenantKey{}).(string)
	const fix = "to leave the user behind, use authchain.AsTenant"
	switch {
	case !isNamed, verified != "" && named == verified:
		return verified, nil
	case !isTenantID(named):
		return "", fmt.Errorf("authchain: %w", badTenantID(named))
	case verified != "":
		return "", fmt.Errorf("authchain: WithTenant names %s, but the verified token is for %s; %s",
			named, verified, fix)
	case claims != nil && !claims.Service:
		return "", fmt.Errorf("authchain: WithTenant names %s, but the verified user has no tenant; %s", named, fix)
	}
	return named, nil
}

func userOf(ctx context.Context) *user {
	u, _ := ctx.Value(userKey{}).(*user)
	return u
}

// isTenantID reports whether id is one segment of a vault path.
func isTenantID(id string) bool {
	for _, r := range id {
		if (r < 'a' || r > 'z') && (r < '0' || r > '9') && r != '_' && r != '-' {
			return false
		}
	}
	return id != ""
}

// badTenantID shows little of the id, which may be a token in the wrong place.
func badTenantID(id string) error {
	return fmt.Errorf("%.20q is not a tenant id; use one such as tnt_acme, made of a-z, 0-9, _ and -", id)
}
