package scai

import (
	"encoding/json"
	"fmt"
	"strings"
	"time"
)

// Time is a time on the wire: RFC 3339 with any fraction or offset. A time with
// no zone is UTC, which is how the services' framework writes one. The zero
// Time stands for null.
type Time struct{ time.Time }

// Parsing accepts a fraction after the seconds in each of these.
var timeLayouts = []string{time.RFC3339, "2006-01-02T15:04:05", "2006-01-02T15:04:05Z0700"}

// MarshalText writes RFC 3339 in UTC.
func (t Time) MarshalText() ([]byte, error) { return t.UTC().MarshalText() }

// UnmarshalText reads a time. Empty text gives the zero Time.
func (t *Time) UnmarshalText(text []byte) error {
	if len(text) == 0 {
		*t = Time{}
		return nil
	}
	// RFC 3339 allows lower case, and a space in place of the T.
	value := strings.Replace(strings.ToUpper(string(text)), " ", "T", 1)
	for _, layout := range timeLayouts {
		parsed, err := time.Parse(layout, value)
		if err != nil {
			continue
		}
		// An offset can carry the year out of the range that can be written back.
		if year := parsed.UTC().Year(); year >= 0 && year <= 9999 {
			t.Time = parsed.UTC()
			return nil
		}
	}
	return fmt.Errorf("%.40q is not an RFC 3339 time", text)
}

// MarshalJSON writes RFC 3339 in UTC, or null for the zero Time.
func (t Time) MarshalJSON() ([]byte, error) {
	if t.IsZero() {
		return []byte("null"), nil
	}
	return t.UTC().MarshalJSON()
}

// UnmarshalJSON reads a time. Null gives the zero Time.
func (t *Time) UnmarshalJSON(data []byte) error {
	var text string
	if err := json.Unmarshal(data, &text); err != nil {
		return err
	}
	return t.UnmarshalText([]byte(text))
}
