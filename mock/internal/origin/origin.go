// Package origin reads web origins, for the world's checks and for CORS.
package origin

import (
	"net/url"
	"strings"

	"github.com/scai-go/scai/internal/rest"
)

// Parse returns the one spelling of a web origin such as http://localhost:5173.
// A final slash is forgiven. A path or a wildcard is not.
func Parse(text string) (canonical string, valid bool) {
	u, err := url.Parse(text)
	if err != nil || u.Hostname() == "" || strings.Contains(u.Host, "*") {
		return "", false
	}
	if !strings.EqualFold(strings.TrimSuffix(text, "/"), u.Scheme+"://"+u.Host) {
		return "", false
	}
	return rest.Origin(u), true
}
