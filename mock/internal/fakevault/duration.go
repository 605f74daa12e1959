package fakevault

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/scai-go/scai"
)

const (
	day     = 24 * time.Hour
	century = 100 * 365 * day
)

var (
	durationShape = regexp.MustCompile(`^([1-9][0-9]{0,9})([smhd])$`)
	durationUnits = map[string]time.Duration{"s": time.Second, "m": time.Minute, "h": time.Hour, "d": day}
)

// parseDuration reads a duration such as 90d. No text is no duration.
func parseDuration(field, text string) (time.Duration, error) {
	if text == "" {
		return 0, nil
	}
	if parts := durationShape.FindStringSubmatch(text); parts != nil {
		count, _ := strconv.ParseInt(parts[1], 10, 64) // Ten digits fit.
		unit := durationUnits[parts[2]]
		if time.Duration(count) <= century/unit {
			return time.Duration(count) * unit, nil
		}
	}
	const message = "%s must be a whole number and one of s, m, h and d, and a century at most"
	return 0, badRequest("invalid_duration", message, field)
}

// splitList returns the items of a string such as "7d, 1d".
func splitList(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ' ' })
}

// warning is a time before a deadline at which an event is sent. Lists of them have the longest first.
type warning struct {
	before time.Duration
	text   string
}

var expiryWarnings = []warning{
	{before: 30 * day, text: "30d"},
	{before: 7 * day, text: "7d"},
	{before: day, text: "1d"},
}

func parseWarnings(field, list string) ([]warning, error) {
	var warnings []warning
	for _, text := range splitList(list) {
		before, err := parseDuration(field, text)
		if err != nil {
			return nil, err
		}
		warnings = append(warnings, warning{before: before, text: text})
	}
	slices.SortFunc(warnings, func(a, b warning) int { return cmp.Compare(b.before, a.before) })
	return warnings, nil
}

// nextWarning returns the first warning that is still to come.
func nextWarning(warnings []warning, deadline time.Time, now scai.Time) (warning, bool) {
	for _, w := range warnings {
		if deadline.Sub(now.Time) > w.before {
			return w, true
		}
	}
	return warning{}, false
}
