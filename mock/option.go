package mock

import (
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/world"
)

// Option configures a platform.
type Option func(*fake.Config)

// Strict makes the fakes also reject what the real services probably reject, although the vendor
// does not say so. Use it in new tests. docs/testing.md lists its rules.
//
// Later releases may add rules, so a test that passes under Strict can fail after an upgrade.
func Strict() Option { return func(c *fake.Config) { c.Strict = true } }

// WithWorld replaces [world.Default].
func WithWorld(w world.World) Option { return func(c *fake.Config) { c.World = w } }

// WithDeployAuth sets SCAIFLOW_DEPLOY_AUTH for the fake ScaiFlow, for
// [Platform.Chain] and in [Platform.Env].
func WithDeployAuth(pin string) Option { return func(c *fake.Config) { c.DeployAuth = &pin } }

// InMemory opens no socket, so the platform works inside testing/synctest. The
// services have the vendor's addresses, and are reached only through the
// platform's clients, [Platform.Options] and [Platform.HTTPClient].
func InMemory() Option { return func(c *fake.Config) { c.InMemory = true } }

// WithSchedules makes the clock fire each deployed flow that has an entry_schedule
// node, by its cron and zone. [Platform.Advance] then makes every run that falls due
// on the way, and [Platform.ScheduledRuns] shows how they went.
func WithSchedules() Option { return func(c *fake.Config) { c.FireSchedules = true } }

// WithAllowedOrigins lets web pages of those origins, such as http://localhost:5173, call the five
// fakes. The fakes also allow the origins that any application has registered with ScaiKey.
func WithAllowedOrigins(origins ...string) Option {
	return func(c *fake.Config) { c.AllowedOrigins = append(c.AllowedOrigins, origins...) }
}
