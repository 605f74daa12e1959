package authchain

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/scaikey"
)

// The permissions that ScaiFlow and ScaiGrid check for Cores, which are deployed flows. Neither implies
// the other.
const (
	PermissionView   = "scaicore:view"
	PermissionManage = "scaicore:manage"
)

var errCannotVerify = fmt.Errorf("authchain: verifying tokens needs %s and %s", keyURL, clientID)

// Verify checks an access token that did not come in an Authorization header, such as one from a cookie
// session, and returns a context like those of [Chain.Middleware]. The error matches
// [scai.ErrUnauthorized] if the token is invalid. After an error, every call with the returned context
// fails too.
func (c *Chain) Verify(ctx context.Context, accessToken string) (context.Context, error) {
	if c.verifier == nil {
		return withRefusal(ctx, errCannotVerify), errCannotVerify
	}
	return verify(ctx, c.verifier, accessToken)
}

// Middleware returns HTTP middleware that verifies each request's bearer token and puts it into the
// context. [Chain.Grid] and [Chain.Flow] then act as that user, and [Claims] and [Tenant] describe the
// user.
//
// A request with a missing or invalid token gets a 401. If the token cannot be checked, the response is a
// 503, and the cause goes to the logger in Config.Options.
//
// The middleware caches ScaiKey's public keys, so create it once for all routes.
func (c *Chain) Middleware() (func(next http.Handler) http.Handler, error) {
	verifier, err := c.newVerifier()
	if err != nil {
		return nil, err
	}
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			token := bearerToken(r)
			if token == "" {
				challenge(w, http.StatusUnauthorized, "Bearer", "a bearer token is required")
				return
			}
			ctx, err := verify(r.Context(), verifier, token)
			if err != nil {
				c.refuse(ctx, w, err)
				return
			}
			next.ServeHTTP(w, r.WithContext(ctx))
		})
	}, nil
}

// Require passes a request to next only if its verified token has the permission, and otherwise responds
// with 403. Use it inside [Chain.Middleware]; without that, every request gets a 401.
func Require(permission string, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		claims := Claims(r.Context())
		if claims == nil {
			challenge(w, http.StatusUnauthorized, "Bearer", "a verified token is required")
			return
		}
		if !claims.Can(permission) {
			header := fmt.Sprintf(`Bearer error="insufficient_scope", scope=%q`, permission)
			challenge(w, http.StatusForbidden, header, whyForbidden(claims, permission))
			return
		}
		next.ServeHTTP(w, r)
	})
}

func whyForbidden(claims *scaikey.Claims, permission string) string {
	why := "the permission " + permission + " is required"
	if claims.Permissions == nil {
		why += ", and the token has none; if they are kept elsewhere, set VerifierConfig.PermissionsClaim or Mapping"
	}
	return why
}

func (c *Chain) newVerifier() (*scaikey.Verifier, error) {
	if !c.config.canVerify() {
		return nil, errCannotVerify
	}
	verifier, err := scaikey.NewVerifier(c.service.key, c.config.Verifier)
	if err != nil {
		return nil, fmt.Errorf("SCAIKEY_JWKS_URL: %w", err) // The audience is set, so nothing else can be wrong.
	}
	return verifier, nil
}

func verify(ctx context.Context, verifier *scaikey.Verifier, token string) (context.Context, error) {
	claims, err := verifier.Verify(ctx, token)
	if err != nil {
		return withRefusal(ctx, err), err
	}
	return withUser(ctx, token, claims), nil
}

func bearerToken(r *http.Request) string {
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return ""
	}
	return strings.TrimSpace(token)
}

// refuse answers a request whose token was not verified.
func (c *Chain) refuse(ctx context.Context, w http.ResponseWriter, err error) {
	if errors.Is(err, scai.ErrUnauthorized) {
		challenge(w, http.StatusUnauthorized, `Bearer error="invalid_token"`, err.Error())
		return
	}
	if logger := c.settings.Logger; logger != nil {
		logger.ErrorContext(ctx, "authchain: a token could not be checked", "error", err.Error())
	}
	http.Error(w, "the token cannot be checked now", http.StatusServiceUnavailable)
}

// challenge refuses a request as RFC 6750 says.
func challenge(w http.ResponseWriter, status int, header, why string) {
	w.Header().Set("WWW-Authenticate", header)
	http.Error(w, why, status)
}
