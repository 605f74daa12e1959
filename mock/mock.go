// Package mock is a stateful fake of the ScaiLabs platform, for tests. It runs ScaiFlow, ScaiKey,
// ScaiVault, ScaiGrid and ScaiSend with one shared set of tenants and users. The fakes verify tokens
// and API keys, enforce permissions, and return each service's own error format.
//
//	p := mock.Start(t, mock.Strict())
//	me, err := p.Grid("usr_bob").GetMe(ctx)
//
// The tenants, users, keys and secrets that a platform starts with are called its world. The default
// is [world.Default]. A [Platform] returns clients and tokens for the users of its world.
//
// [Platform.Inject] makes calls fail, [Platform.Calls] and [Platform.Requests] show what the fakes
// received, and [Platform.Advance] moves the clock. A route that the vendor publishes and the fakes do
// not model returns 501 until you give it a reply with [Platform.Stub]. Use [Strict] in new tests.
//
// A method that returns no error fails the test if it is misused, for example with an unknown user. On
// a platform from [New], it panics.
package mock

import (
	"errors"
	"fmt"
	"iter"
	"net/http"
	"sync"
	"sync/atomic"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/fakeflow"
	"github.com/scai-go/scai/mock/internal/fakegrid"
	"github.com/scai-go/scai/mock/internal/fakekey"
	"github.com/scai-go/scai/mock/internal/fakesend"
	"github.com/scai-go/scai/mock/internal/fakevault"
	"github.com/scai-go/scai/mock/internal/origin"
	"github.com/scai-go/scai/mock/world"
)

// The names of the services, for [Fault], [Call] and [Platform.URL].
const (
	Flow  = "scaiflow"
	Key   = "scaikey"
	Vault = "scaivault"
	Grid  = "scaigrid"
	Send  = "scaisend"
)

// TB is the part of [testing.TB] that [Start] uses.
type TB interface {
	Helper()
	Cleanup(func())
	Fatal(args ...any)
}

// Platform is a running set of the five fakes. It is safe for concurrent use. It shares no state with
// other platforms and reads no environment variables.
type Platform struct {
	env       *fake.Env
	t         TB // Nil for a platform from New.
	fakes     atomic.Pointer[fakes]
	servers   []*http.Server
	serving   sync.WaitGroup
	resetting sync.Mutex
	apps      atomic.Int64
}

// fakes is all that a reset replaces.
type fakes struct {
	flow  *fakeflow.Server
	key   *fakekey.Server
	grid  *fakegrid.Server
	vault *fakevault.Server
	send  *fakesend.Server
}

// Start starts a platform and stops it when the test ends. If the test fails, the platform logs its
// last five failed calls with their errors.
func Start(t TB, options ...Option) *Platform {
	t.Helper()
	p, err := New(options...)
	if err != nil {
		t.Fatal(err)
	}
	p.t = t
	t.Cleanup(p.Close)
	t.Cleanup(p.logFailedCalls)
	return p
}

// New starts a platform outside a test. Close it when done.
func New(options ...Option) (*Platform, error) {
	config := fake.Config{World: world.Default(), Address: fake.Address{Host: "127.0.0.1"}}
	for _, option := range options {
		option(&config)
	}
	env, err := newEnv(config)
	if err != nil {
		return nil, err
	}
	p := &Platform{env: env}
	env.Traffic.CheckCaller = p.checkCaller
	if err := p.start(config); err != nil {
		p.Close()
		return nil, err
	}
	if config.OnStart != nil {
		config.OnStart(p.internals())
	}
	return p, nil
}

func parseOrigins(origins []string) (map[string]bool, error) {
	parsed := map[string]bool{}
	for _, text := range origins {
		canonical, valid := origin.Parse(text)
		if !valid {
			return nil, fmt.Errorf("mock: %q is not an origin such as http://localhost:5173", text)
		}
		parsed[canonical] = true
	}
	return parsed, nil
}

func newEnv(config fake.Config) (*fake.Env, error) {
	fake.Patch(&config.World.Flow.DeployAuth, config.DeployAuth)
	if config.Strict {
		config.World.Send.MustacheOnly = true
	}
	w, err := config.World.Complete()
	if err != nil {
		return nil, err
	}
	origins, err := parseOrigins(config.AllowedOrigins)
	if err != nil {
		return nil, err
	}
	clock := fake.NewClock()
	return &fake.Env{
		World:   w,
		Clock:   clock,
		Tokens:  fake.NewTokens(clock),
		Network: fake.NewNetwork(!config.InMemory),
		Traffic: newTraffic(config, w),
		Origins: fake.NewOrigins(origins),
		URLs:    map[string]string{},
		App: fake.App{
			ID:          "app_platform",
			ClientID:    w.Key.ClientID,
			Secret:      scai.NewSecret(w.Key.ClientSecret),
			RedirectURL: w.Key.RedirectURIs[0],
		},
		WebhookSecret: scai.NewSecret(w.Key.WebhookSecret),
		VaultToken:    scai.NewSecret(w.Vault.Token),
		FireSchedules: config.FireSchedules,
		Strict:        config.Strict,
	}, nil
}

func newTraffic(config fake.Config, w world.World) *fake.Traffic {
	secrets := []string{w.Key.ClientSecret, w.Key.WebhookSecret, w.Vault.Token, w.Flow.DevToken}
	traffic := &fake.Traffic{OnCall: config.OnCall, Tap: config.Tap, Secrets: secrets}
	if config.OnStart != nil {
		traffic.Inspector = fake.NewInspector(secrets)
	}
	return traffic
}

func (p *Platform) internals() fake.Internals {
	return fake.Internals{
		Traffic: p.env.Traffic,
		Clock:   p.env.Clock,
		Accounts: func(search string, limit int) ([]fake.Account, int) {
			return p.fakes.Load().key.Accounts(search, limit)
		},
		LatestMail:  func(limit int) []fake.MailSummary { return p.fakes.Load().send.LatestMail(limit) },
		PreviewMail: func(id string) (fake.Mail, bool) { return p.fakes.Load().send.PreviewMail(id) },
		WalkOutbox: func(tenantID string, offset, limit int) (iter.Seq[fake.Mail], error) {
			return p.fakes.Load().send.WalkOutbox(tenantID, offset, limit)
		},
	}
}

func (p *Platform) start(config fake.Config) error {
	if err := p.listen(config); err != nil {
		return err
	}
	return p.Reset()
}

// Reset restores the initial world and sets the clock back to real time. It removes all scripts,
// stubs, faults and recorded calls. URLs, clients and the keys of the initial world remain valid.
func (p *Platform) Reset() error {
	p.resetting.Lock()
	defer p.resetting.Unlock()
	if p.env.Network.Context().Err() != nil {
		return errors.New("mock: the platform has stopped")
	}
	p.env.Clock.Reset()
	p.env.Traffic.Reset()
	flow, err := fakeflow.New(p.env)
	if err != nil {
		return err
	}
	p.fakes.Store(&fakes{
		flow:  flow,
		key:   fakekey.New(p.env),
		grid:  fakegrid.New(p.env),
		vault: fakevault.New(p.env),
		send:  fakesend.New(p.env),
	})
	return nil
}

// Close stops the platform and waits for its goroutines. It is safe to call more than once.
func (p *Platform) Close() {
	for _, server := range p.servers {
		_ = server.Close() // It fails only for a listener that is closed already.
	}
	p.env.Network.Close()
	p.env.Clock.Stop()
	p.serving.Wait()
}

// check reports a mistake in the test that uses the platform.
func (p *Platform) check(err error) {
	switch {
	case err == nil:
	case p.t == nil:
		panic(err)
	default:
		p.t.Helper()
		p.t.Fatal(err)
	}
}
