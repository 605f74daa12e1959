package settings

import (
	"strings"
	"unicode"
)

// TrimCredential drops what a file or a shell leaves around a key, token or secret:
// space, line ends and a byte order mark.
func TrimCredential(credential string) string {
	return strings.TrimFunc(credential, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' })
}
