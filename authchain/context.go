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

// WithUserToken returns a context whose calls run as the user who owns the JWT. The chain does not verify
// or read the token, so it does not set the context's tenant. For work that may take longer than the token
// is valid, use [WithUserCredential].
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

// WithTenant returns a context whose calls use the given tenant's key if there is no user.
//
// It does not remove a user. On a request's context, or on one derived from it, calls still run as that
// user, with their rights and until their token expires. To start a tenant's work from such a context, use
// [AsTenant].
func WithTenant(ctx context.Context, tenantID string) context.Context {
	return context.WithValue(ctx, tenantKey{}, tenantID)
}

// AsTenant is like [WithTenant], but also removes the user's token and claims from the context, so that
// calls use the tenant's key. The key may have more rights than the user. Check the user's rights first,
// and take tenantID from [Tenant], not from the request's input.
func AsTenant(ctx context.Context, tenantID string) context.Context {
	return WithTenant(context.WithValue(ctx, userKey{}, (*user)(nil)), tenantID)
}

// Claims returns the claims that [Chain.Middleware], [Chain.Verify] or [Chain.VerifyCredential] verified,
// or nil.
func Claims(ctx context.Context) *scaikey.Claims {
	if u := userOf(ctx); u != nil {
		return u.claims
	}
	return nil
}

// Tenant returns the tenant from [WithTenant] or from verified claims, or "" if there is none.
//
// It returns an error if the id from WithTenant has characters other than a-z, 0-9, _ and -, or if there
// is a verified user who belongs to another tenant or to none. A service's token that has no tenant may be
// combined with any tenant.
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
