package renew

import (
	"crypto/subtle"
	"fmt"
	"net/url"

	"github.com/scai-go/scai"
)

// Code returns the authorization code in the query that a browser came back with,
// if it belongs to the sign-in with that state. The error matches
// [scai.ErrUnauthorized].
func Code(state string, callback url.Values) (scai.Secret, error) {
	var why string
	switch {
	case state == "" || subtle.ConstantTimeCompare([]byte(callback.Get("state")), []byte(state)) != 1:
		why = "the callback's state is not this sign-in's; start again"
	case callback.Has("error"):
		why = fmt.Sprintf("the sign-in was refused: %.100q: %.300q",
			callback.Get("error"), callback.Get("error_description"))
	case callback.Get("code") == "":
		why = "the callback has no code"
	default:
		return scai.NewSecret(callback.Get("code")), nil
	}
	return scai.Secret{}, fmt.Errorf("%w: %s", scai.ErrUnauthorized, why)
}
