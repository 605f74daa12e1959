package rest

import (
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/decode"
	"github.com/scai-go/scai/internal/settings"
)

// Service is what the request path has to know about one service.
type Service struct {
	// Name is the client's package name.
	Name string
	// BaseSuffixes are dropped from the end of a base URL. The first match wins.
	BaseSuffixes []string
	// FinalCodes are never retried, whatever their status.
	FinalCodes []string
	// Refine, if set, completes an error from what only this service's text says.
	Refine func(*scai.Error)
	// FindFailure, if set, looks for a failure in a place that only this service has. It
	// returns the part of a 2xx reply that reports one, or "".
	FindFailure func(reply decode.Value) decode.Value
	// CheckResult, if set, is given a pointer to each decoded object. It reports a main
	// result that is missing, where no single field is essential.
	CheckResult func(result any, judge decode.Judge) error
}

// Client sends calls to one service. Its settings never change.
type Client struct {
	service  *Service
	base     *url.URL
	settings *settings.Settings
	shared   *sharedState
	// isForeign is set if base is on another origin than the one that the settings were made for.
	isForeign bool
	err       error // From an option given to With, which cannot return it.
}

// sharedState is what a client and its copies learn together.
type sharedState struct {
	loggedDrifts sync.Map
	// suspectsConnection is set from a timeout over TLS until the next attempt of any call.
	suspectsConnection atomic.Bool
}

// New returns a client for the service at baseURL.
func New(service *Service, baseURL string, options []scai.Option) (*Client, error) {
	base, err := ParseBase(baseURL)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", service.Name, err)
	}
	for _, suffix := range service.BaseSuffixes {
		if path, ok := strings.CutSuffix(base.Path, suffix); ok {
			base.Path = path
			base.RawPath = strings.TrimSuffix(base.RawPath, suffix)
			break
		}
	}
	defaults := settings.Default()
	plain := Client{service: service, base: base, settings: &defaults, shared: new(sharedState)}
	c := plain.With(options)
	if c.err != nil {
		return nil, fmt.Errorf("%s: %w", service.Name, c.err)
	}
	return c, nil
}

// With returns a copy with more options applied.
func (c *Client) With(options []scai.Option) *Client {
	derived := *c
	derived.settings = new(*c.settings)
	if derived.err == nil {
		derived.err = settings.Apply(derived.settings, options)
	}
	return &derived
}

// BaseURL returns the service's address, with no slash at the end.
func (c *Client) BaseURL() string { return c.base.String() }

// Now returns the time by the client's clock.
func (c *Client) Now() time.Time { return c.settings.Now() }

// Logger returns the client's logger, or nil.
func (c *Client) Logger() *slog.Logger { return c.settings.Logger }

var stockTransport = http.DefaultTransport

// pool is net/http's default transport with room for concurrent callers. The
// stock one keeps two idle connections a host and would close the rest.
var pool = sync.OnceValue(func() http.RoundTripper {
	stock, ok := stockTransport.(*http.Transport)
	if !ok {
		return stockTransport
	}
	transport := stock.Clone()
	transport.MaxIdleConns = 1024
	transport.MaxIdleConnsPerHost = 256
	// Pings find a dead HTTP/2 connection before a call has to time out on it.
	transport.HTTP2 = &http.HTTP2Config{SendPingTimeout: 15 * time.Second, PingTimeout: 10 * time.Second}
	return transport
})

// Transport returns what the client's requests go through.
func (c *Client) Transport() http.RoundTripper {
	if wrap := c.settings.WrapTransport; wrap != nil {
		return wrap(c.baseTransport())
	}
	return c.baseTransport()
}

func (c *Client) baseTransport() http.RoundTripper {
	if own := c.settings.HTTPClient; own != nil && own.Transport != nil {
		return own.Transport
	}
	// Tracers and httpmock install themselves by replacing the default.
	_, isPlain := http.DefaultTransport.(*http.Transport)
	if !isPlain || http.DefaultTransport != stockTransport {
		return http.DefaultTransport
	}
	return pool()
}
