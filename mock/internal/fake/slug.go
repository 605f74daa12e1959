package fake

import (
	"strings"
	"unicode"
)

// Slug makes nightly-note of "Nightly note!". It is empty for a name with no letter or digit.
func Slug(name string) string {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsNumber(r)
	})
	return strings.Join(words, "-")
}
