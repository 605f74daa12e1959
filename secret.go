package scai

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"unicode/utf8"
	"unique"
)

const redacted = "[redacted]"

// Secret is a key, token or password. It prints and logs as "[redacted]", but JSON encoding gives the real
// value. Secrets can be compared with ==. The zero Secret is empty.
type Secret struct {
	// fmt cannot call the methods of a Secret in an unexported field, so it prints the struct's contents. A
	// handle prints as an address, and still compares by value.
	value unique.Handle[string]
}

// NewSecret returns a Secret that holds value.
func NewSecret(value string) Secret {
	if value == "" {
		return Secret{}
	}
	return Secret{unique.Make(value)}
}

// Reveal returns the real value.
func (s Secret) Reveal() string {
	if s.IsZero() {
		return ""
	}
	return s.value.Value()
}

// IsZero reports whether the secret is empty.
func (s Secret) IsZero() bool { return s == Secret{} }

// Equal reports whether two secrets hold the same value. It lets go-cmp
// compare types that hold a Secret.
func (s Secret) Equal(other Secret) bool { return s == other }

// String returns "[redacted]", or "" for the empty secret.
func (s Secret) String() string {
	if s.IsZero() {
		return ""
	}
	return redacted
}

// Format prints [Secret.String] for every verb.
func (s Secret) Format(f fmt.State, _ rune) { _, _ = io.WriteString(f, s.String()) }

// LogValue keeps the value out of slog output.
func (s Secret) LogValue() slog.Value { return slog.StringValue(s.String()) }

// MarshalJSON encodes the real value. It returns an error for a value that is not valid
// UTF-8, which JSON would change.
func (s Secret) MarshalJSON() ([]byte, error) {
	if !utf8.ValidString(s.Reveal()) {
		return nil, errors.New("the secret is not valid UTF-8; encode random bytes as hex or base64 first")
	}
	return json.Marshal(s.Reveal())
}

// UnmarshalJSON decodes a JSON string. Null gives the empty secret.
func (s *Secret) UnmarshalJSON(data []byte) error {
	var value string
	if err := json.Unmarshal(data, &value); err != nil {
		return err
	}
	*s = NewSecret(value)
	return nil
}
