package mock

import (
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/world"
)

// Option configures a platform.
type Option func(*fake.Config)

// Strict makes the fakes also reject requests that the real services probably reject, although the
// vendor does not document it. Use it in new tests. The rules are listed in docs/fake-behavior.md.
//
// Later releases may add rules, so a test that passes with Strict can fail after an upgrade.
func Strict() Option { return func(c *fake.Config) { c.Strict = true } }

// WithWorld starts the platform with w instead of [world.Default].
func WithWorld(w world.World) Option { return func(c *fake.Config) { c.World = w } }

// WithDeployAuth sets SCAIFLOW_DEPLOY_AUTH, which forces one kind of credential for ScaiGrid: user_jwt
// or api_key. It applies to the fake ScaiFlow, [Platform.Chain] and [Platform.Env].
func WithDeployAuth(pin string) Option { return func(c *fake.Config) { c.DeployAuth = &pin } }

// InMemory makes the platform open no sockets, so that it works inside testing/synctest. The services
// then have the vendor's URLs. You can reach them only through the platform's clients,
// [Platform.Options] and [Platform.HTTPClient].
func InMemory() Option { return func(c *fake.Config) { c.InMemory = true } }

// WithSchedules makes the clock run each deployed flow that has an entry_schedule node, according to
// its cron expression and time zone. [Platform.Advance] then performs every run that becomes due, and
// [Platform.ScheduledRuns] returns the results.
func WithSchedules() Option { return func(c *fake.Config) { c.FireSchedules = true } }

// WithAllowedOrigins lets web pages from the given origins, such as http://localhost:5173, call the
// five fakes. The fakes also allow every origin that an application has registered with ScaiKey.
func WithAllowedOrigins(origins ...string) Option {
	return func(c *fake.Config) { c.AllowedOrigins = append(c.AllowedOrigins, origins...) }
}
