package scai

import (
	"encoding/json"
	"fmt"
	"strings"
	"time"
)

// Time is a timestamp in a request or a reply. It accepts RFC 3339 with any fraction or offset. A timestamp
// without a zone is read as UTC, because the services' web framework writes UTC that way. The zero Time
// represents JSON null.
type Time struct{ time.Time }

// timeLayouts are the accepted formats. [time.Parse] allows fractional seconds in each.
var timeLayouts = []string{time.RFC3339, "2006-01-02T15:04:05", "2006-01-02T15:04:05Z0700"}

// MarshalText encodes the time as RFC 3339 in UTC.
func (t Time) MarshalText() ([]byte, error) { return t.UTC().MarshalText() }

// UnmarshalText decodes a timestamp. Empty input gives the zero Time.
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
		// An offset can move the year outside the range that can be encoded again.
		if year := parsed.UTC().Year(); year >= 0 && year <= 9999 {
			t.Time = parsed.UTC()
			return nil
		}
	}
	return fmt.Errorf("%.40q is not an RFC 3339 time", text)
}

// MarshalJSON encodes the time as RFC 3339 in UTC, or as null if it is zero.
func (t Time) MarshalJSON() ([]byte, error) {
	if t.IsZero() {
		return []byte("null"), nil
	}
	return t.UTC().MarshalJSON()
}

// UnmarshalJSON decodes a timestamp. Null gives the zero Time.
func (t *Time) UnmarshalJSON(data []byte) error {
	var text string
	if err := json.Unmarshal(data, &text); err != nil {
		return err
	}
	return t.UnmarshalText([]byte(text))
}
