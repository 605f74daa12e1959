package renew

import (
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/scai-go/scai"
)

// Refused makes the refusal of a code or a refresh token match [scai.ErrUnauthorized],
// however the service words it. It returns any other error as it is.
func Refused(err error) error {
	if !isRefusal(err) || errors.Is(err, scai.ErrUnauthorized) {
		return err
	}
	return fmt.Errorf("%w; %w: sign in again", err, scai.ErrUnauthorized)
}

// blameless are OAuth's errors that say nothing about the user's token. ScaiFlow passes
// them on at the start of its message.
var blameless = []string{"invalid_client", "server_error", "temporarily_unavailable"}

// isRefusal reports whether a grant failed for good. A proxy's bare 403 does not show that.
func isRefusal(err error) bool {
	e, ok := errors.AsType[*scai.Error](err)
	if !ok {
		return false
	}
	for _, code := range blameless {
		if e.Code == code || strings.HasPrefix(e.Message, code) {
			return false
		}
	}
	switch {
	case e.Code == "invalid_grant", strings.HasPrefix(e.Message, "invalid_grant"):
		return true
	case e.Status == http.StatusForbidden:
		return e.Code != ""
	}
	return e.Status == http.StatusBadRequest || e.Status == http.StatusUnauthorized
}
