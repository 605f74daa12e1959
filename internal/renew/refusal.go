package renew

import (
	"errors"
	"fmt"
	"net/http"
	"regexp"

	"github.com/scai-go/scai"
)

// The services word these errors differently, and ScaiFlow passes ScaiKey's on inside its
// message, so the patterns are matched against the code and the message together.
var (
	invalidGrant = regexp.MustCompile(`(?i)invalid_grant`)
	// namesClientOrServer matches a fault of the application's credentials or of the server.
	namesClientOrServer = regexp.MustCompile(`(?i)client|secret|server_error|temporarily_unavailable`)
	namesGrant          = regexp.MustCompile(`(?i)token|grant|session|user|suspended`)
	proxyPage           = regexp.MustCompile(`^400\b|Bad Request`)
)

// RefreshError makes the error of a refresh match [scai.ErrUnauthorized] if, and only if, the
// user has to sign in again.
func RefreshError(err error) error {
	switch {
	case isRefusal(err):
		return unauthorized(err)
	case errors.Is(err, scai.ErrUnauthorized):
		return clientAuthError{err}
	}
	return err
}

// exchangeError makes the rejection of a code match [scai.ErrUnauthorized].
func exchangeError(err error) error {
	if isRefusal(err) {
		return unauthorized(err)
	}
	return err
}

func unauthorized(err error) error {
	if errors.Is(err, scai.ErrUnauthorized) {
		return err
	}
	return fmt.Errorf("%w; %w: sign in again", err, scai.ErrUnauthorized)
}

// isRefusal reports whether the service rejected the code or the refresh token itself. That
// deletes the user's tokens, so an error that may have another cause does not count.
func isRefusal(err error) bool {
	e, ok := errors.AsType[*scai.Error](err)
	if !ok {
		return false
	}
	text := e.Code + " " + e.Message
	switch {
	case invalidGrant.MatchString(text):
		return true
	case namesClientOrServer.MatchString(text):
		return false
	}
	switch e.Status {
	case http.StatusBadRequest:
		return e.Code != "" || !proxyPage.MatchString(e.Message)
	case http.StatusUnauthorized:
		return namesGrant.MatchString(text) // In OAuth, a 401 is about the application.
	case http.StatusForbidden:
		return e.Code != ""
	}
	return false
}

// clientAuthError is a 401 that signing in again would not fix, such as a wrong client secret.
type clientAuthError struct{ cause error }

func (e clientAuthError) Error() string {
	return e.cause.Error() + "; the refresh token was not rejected, so check the application's client id and secret"
}

func (e clientAuthError) As(target any) bool { return errors.As(e.cause, target) }

func (e clientAuthError) Is(target error) bool {
	return target != scai.ErrUnauthorized && errors.Is(e.cause, target)
}
