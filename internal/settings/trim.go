package settings

import (
	"strings"
	"unicode"
)

// TrimCredential removes the white space, line endings and byte order mark that a file or a shell can leave
// around a key, token or secret.
func TrimCredential(credential string) string {
	return strings.TrimFunc(credential, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' })
}
