package fake

import (
	"net/http"
	"sync/atomic"

	"github.com/rs/cors"

	"github.com/scai-go/scai/mock/internal/origin"
)

// exposedHeaders are those of a reply that a page may read. The star stands for all, but a browser
// ignores it if the page sends cookies.
var exposedHeaders = []string{
	"*", "Content-Disposition", "ETag", "Location", "Retry-After", "WWW-Authenticate", "X-Request-ID",
	"X-Scaigrid-Request-Id", "X-Scaigrid-Ratelimit-Limit", "X-Scaigrid-Ratelimit-Remaining",
	"X-Scaigrid-Ratelimit-Reset",
}

// Origins decides which web pages may call the fakes. It holds origins as [origin.Parse] spells them.
type Origins struct {
	fixed      map[string]bool
	registered atomic.Pointer[func(canonical string) bool]
	policy     *cors.Cors
}

// NewOrigins allows some origins for good, whatever ScaiKey's applications say.
func NewOrigins(fixed map[string]bool) *Origins {
	o := &Origins{fixed: fixed}
	o.policy = cors.New(cors.Options{
		AllowOriginFunc: o.allows,
		AllowedMethods: []string{
			http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodPatch, http.MethodDelete,
		},
		AllowedHeaders:   []string{"*"},
		ExposedHeaders:   exposedHeaders,
		AllowCredentials: true,
		MaxAge:           -1, // A browser must not remember a preflight, since a test may withdraw the origin.
	})
	return o
}

// Follow also allows the origins that an application has registered.
func (o *Origins) Follow(registered func(canonical string) bool) { o.registered.Store(&registered) }

func (o *Origins) allows(sent string) bool {
	canonical, valid := origin.Parse(sent)
	if !valid {
		return false
	}
	registered := o.registered.Load()
	return o.fixed[canonical] || registered != nil && (*registered)(canonical)
}

// wrap answers preflights, and adds the CORS headers to a service's replies, its errors included.
func (o *Origins) wrap(service http.Handler) http.Handler {
	forPages := o.policy.Handler(service)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if len(r.Header["Origin"]) == 0 {
			service.ServeHTTP(w, r)
			return
		}
		forPages.ServeHTTP(w, r)
	})
}
