package mock_test

import (
	"context"
	"flag"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
	"github.com/scai-go/scai/scaisend"
	"github.com/scai-go/scai/scaivault"
)

var tenants = []string{"a", "b", "c"}

// write is one attempt to store something with a name like no other.
type write struct {
	tenant, name string
	acknowledged bool
}

// run is a platform under a random sequence of steps. Tenant x has the admin usr_x.
type run struct {
	ctx       context.Context //nolint:containedctx // The steps' signature is rapid's.
	p         *mock.Platform
	chain     *authchain.Chain
	admins    map[string]scai.Credential
	keys      map[string]*scaigrid.CreatedAPIKey // The last of each tenant that is known to be stored.
	revoked   []string
	writes    []write
	faults    []func()
	rotations int

	// intercept, if set, handles the chain's requests in place of the platform.
	intercept func(*http.Request) (*http.Response, error)
	// skew is how far the chain's clock is ahead of the platform's.
	skew atomic.Int64
}

var retries = scai.WithRetry(scai.Retry{MinWait: 1, MaxWait: 1})

func TestTenantsStayApartAndWritesHappenOnce(t *testing.T) {
	// The same runs every time, unless -rapid.seed asks for others.
	if flag.Lookup("rapid.seed").Value.String() == "0" {
		defaults := map[string]string{
			"rapid.seed":       "1",
			"rapid.checks":     "25",
			"rapid.steps":      "70",
			"rapid.nofailfile": "true",
		}
		for name, value := range defaults {
			if err := flag.Set(name, value); err != nil {
				t.Fatal(err)
			}
		}
	}
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		r := newRun(ctx, t)
		t.Repeat(map[string]func(*rapid.T){
			"job":                   r.step(r.job),
			"request":               r.step(r.request),
			"deploy":                r.step(r.deploy),
			"secret":                r.step(r.secret),
			"mail":                  r.step(r.mail),
			"rotate API key":        r.step(r.rotate),
			"rotate during a write": r.step(r.rotateDuringWrite),
			"user without a tenant": r.step(r.userWithoutTenant),
			"two stores at once":    r.storeTwice,
			"careless directory":    r.readDirectory,
			"fault":                 r.fault,
			"another fault":         r.fault,
			"jump":                  r.jump,
		})
		r.audit(t)
	})
}

func newRun(ctx context.Context, t *rapid.T) *run {
	var w world.World
	for _, x := range tenants {
		w.Tenants = append(w.Tenants, world.Tenant{ID: x})
		w.Users = append(w.Users, world.User{ID: "usr_" + x, Tenant: x, Admin: world.TenantAdmin})
		w.Groups = append(w.Groups, world.Group{ID: "grp_" + x, Tenant: x, Members: []string{"usr_" + x}})
		w.SendDomains = append(w.SendDomains, world.SendDomain{Tenant: x, Domain: x + ".example"})
	}
	w.GridKeys = []world.GridKey{{Owner: "usr_a", Stored: true}, {Owner: "usr_b", Stored: true}}
	pin := rapid.SampledFrom([]string{"", "api_key"}).Draw(t, "pin")
	p := mock.Start(t, mock.InMemory(), mock.WithWorld(w), mock.WithDeployAuth(pin))
	r := &run{ctx: ctx, p: p, admins: map[string]scai.Credential{}, keys: map[string]*scaigrid.CreatedAPIKey{}}
	for _, x := range tenants {
		r.admins[x] = p.Credential("usr_" + x)
	}

	config := p.ChainConfig()
	config.CacheSize = 2
	clock := scai.WithClock(func() time.Time { return p.Now().Add(time.Duration(r.skew.Load())) })
	config.Options = p.Options(retries, clock, scai.WithHTTPClient(&http.Client{Transport: r}))
	// The tokens that this chain verifies name no tenant.
	config.Verifier.Mapping = &scaikey.ClaimMapping{Before: func(raw map[string]any) error {
		raw["iss"] = config.KeyURL
		delete(raw, "tenant_id")
		return nil
	}}
	r.chain = succeed(authchain.New(config))(t)
	return r
}

func (r *run) RoundTrip(req *http.Request) (*http.Response, error) {
	// The verifier reads keys in the background, while a step may be setting intercept.
	if !strings.HasSuffix(req.URL.Path, "jwks.json") && r.intercept != nil {
		return r.intercept(req)
	}
	return r.p.RoundTrip(req)
}

func succeed[T any](value T, err error) func(*rapid.T) T {
	return func(t *rapid.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// step runs work for a tenant, and checks that every call which it caused, at any
// depth, was made as that tenant. Only the vault is read as the operator.
func (r *run) step(work func(user context.Context, t *rapid.T, tenant, name string) error) func(*rapid.T) {
	return func(t *rapid.T) {
		tenant := rapid.SampledFrom(tenants).Draw(t, "tenant")
		name := fmt.Sprint("w", len(r.writes))
		token := succeed(r.admins[tenant].Token(r.ctx))(t)
		before := len(r.p.Calls("", ""))
		err := work(authchain.WithUserToken(authchain.WithTenant(r.ctx, tenant), token.Reveal()), t, tenant, name)
		r.writes = append(r.writes, write{tenant, name, err == nil})
		for _, call := range r.p.Calls("", "")[before:] {
			asOperator := call.Service == mock.Vault && call.TenantID == "tnt_platform"
			if call.TenantID != "" && call.TenantID != tenant && !asOperator {
				t.Fatalf("work for %s made the call %+v", tenant, call)
			}
		}
	}
}

func (r *run) job(_ context.Context, t *rapid.T, tenant, name string) error {
	return r.request(authchain.WithTenant(r.ctx, tenant), t, tenant, name)
}

func (r *run) request(ctx context.Context, _ *rapid.T, _, name string) error {
	_, err := r.chain.Grid().CreateCore(ctx, scaigrid.CreateCoreRequest{Name: name})
	return err
}

// deploy counts as written when its Core is.
func (r *run) deploy(user context.Context, _ *rapid.T, _, name string) error {
	graph := scaiflow.NewGraph(name, "openai/gpt-4o", scaiflow.Node{Type: scaiflow.NodeTypeEntryAPI})
	flow, err := r.chain.Flow().CreateFlow(user, scaiflow.CreateFlowRequest{Name: name, Content: graph})
	if err == nil {
		_, err = r.chain.Flow().DeployFlow(user, flow.ID, scaiflow.DeployFlowRequest{})
	}
	return err
}

func (r *run) vault(t *rapid.T, tenant string) *scaivault.Client {
	return succeed(scaivault.New(r.p.URL(mock.Vault), r.p.Options(retries, scai.WithCredential(r.admins[tenant]))...))(t)
}

func (r *run) send(t *rapid.T, tenant string) *scaisend.Client {
	return succeed(scaisend.New(r.p.URL(mock.Send), r.p.Options(retries, scai.WithCredential(r.admins[tenant]))...))(t)
}

func (r *run) grid(tenant string) *scaigrid.Client {
	return r.chain.Grid().With(scai.WithCredential(r.admins[tenant]))
}

func (r *run) secret(_ context.Context, t *rapid.T, tenant, name string) error {
	_, err := r.vault(t, tenant).PutSecret(r.ctx, name, scaivault.PutSecretRequest{
		Data: succeed(scaivault.NewData(map[string]int{"n": 1}))(t),
	})
	return err
}

func (r *run) mail(_ context.Context, t *rapid.T, tenant, name string) error {
	_, err := r.send(t, tenant).SendMail(r.ctx, scaisend.SendMailRequest{
		Personalizations: []scaisend.Personalization{{To: []scaisend.Address{{Email: "to@example.com"}}}},
		From:             scaisend.Address{Email: "hi@" + tenant + ".example"},
		Subject:          name,
		Content:          []scaisend.Content{{Type: "text/plain", Value: "Hi"}},
	})
	return err
}

// rotate counts as written when the new key is made.
func (r *run) rotate(user context.Context, _ *rapid.T, tenant, name string) error {
	key, err := r.grid(tenant).CreateAPIKey(r.ctx, scaigrid.CreateAPIKeyRequest{Name: name})
	if err != nil {
		return err
	}
	store := scaiflow.SetGridCredentialsRequest{APIKey: key.Key}
	stored := r.chain.Flow().SetGridCredentials(user, store) == nil
	if !stored {
		return nil
	}
	if old := r.keys[tenant]; old != nil {
		r.revoked = append(r.revoked, old.Name)
		_ = r.grid(tenant).RevokeAPIKey(r.ctx, old.ID) // An old key that lives on breaks no promise.
	}
	r.keys[tenant] = key
	return nil
}

// rotateDuringWrite replaces a job's key 20 seconds into a write, which takes effect and then gets a 401.
func (r *run) rotateDuringWrite(user context.Context, t *rapid.T, tenant, name string) error {
	defer func() { r.intercept = nil }()
	r.intercept = func(req *http.Request) (*http.Response, error) {
		resp, err := r.p.RoundTrip(req)
		if err != nil || req.Method != http.MethodPost || resp.StatusCode/100 != 2 {
			return resp, err
		}
		r.intercept = nil
		r.skew.Add(int64(20 * time.Second))
		_ = r.rotate(user, t, tenant, "key during "+name) // If it fails, the 401 is only a 401.
		return &http.Response{StatusCode: http.StatusUnauthorized, Body: http.NoBody}, resp.Body.Close()
	}
	defer r.skew.Store(0)
	return r.job(user, t, tenant, name)
}

// userWithoutTenant is a handler that takes the tenant from a request's input.
func (r *run) userWithoutTenant(_ context.Context, t *rapid.T, tenant, name string) error {
	token := succeed(r.admins[tenant].Token(r.ctx))(t)
	verified, err := r.chain.Verify(r.ctx, token.Reveal())
	if err != nil {
		return err
	}
	named := rapid.SampledFrom(tenants).Draw(t, "named tenant")
	return r.request(authchain.WithTenant(verified, named), t, tenant, name)
}

// storeTwice has another process store a key between two requests of a store. Each
// key's name is its address's.
func (r *run) storeTwice(t *rapid.T) {
	const tenant = "moving"
	other := r.p.Chain().AsService()
	store := func(service *authchain.Service, label string) {
		host := rapid.SampledFrom([]string{"x", "y", "z"}).Draw(t, label)
		_ = service.StoreGridKey(r.ctx, tenant, scai.NewSecret(host), "https://"+host) // It may meet a fault.
	}
	check := func() {
		stored, err := other.GridKey(r.ctx, tenant)
		if err == nil && stored.BaseURL != "https://"+stored.Key.Reveal() {
			t.Fatalf("the key %s has the address %s", stored.Key.Reveal(), stored.BaseURL)
		}
	}
	requestsLeft := rapid.IntRange(0, 3).Draw(t, "requests before the other store")
	defer func() { r.intercept = nil }()
	r.intercept = func(req *http.Request) (*http.Response, error) {
		if requestsLeft == 0 {
			store(other, "second host")
		}
		requestsLeft--
		check()
		return r.p.RoundTrip(req)
	}
	store(r.chain.AsService(), "first host")
	check()
}

// readDirectory reads from a ScaiKey that ignores the filter by tenant.
func (r *run) readDirectory(t *rapid.T) {
	tenant := rapid.SampledFrom(tenants).Draw(t, "tenant")
	mustWalk := rapid.Bool().Draw(t, "walk")
	careless := func(ctx context.Context, call *scai.Call, next func(context.Context) error) error {
		if mustWalk && call.Operation.Name == "ListEffectiveUsers" {
			return scai.ErrForbidden
		}
		call.Query.Del("tenant_id")
		return next(ctx)
	}
	d, err := r.chain.AsService().Key().With(scai.WithMiddleware(careless)).ReadDirectory(r.ctx, tenant, "me")
	if err != nil {
		return // It met a fault.
	}
	if len(d.Users) != 1 || len(d.Groups) != 1 || !slices.Equal(d.GroupsOf("usr_"+tenant), []string{"grp_" + tenant}) {
		t.Fatalf("the directory of %s is %+v", tenant, d)
	}
}

func (r *run) fault(t *rapid.T) {
	fault := rapid.SampledFrom([]mock.Fault{
		{Status: 401},
		{Status: 429},
		{Status: 500},
		{Status: 503},
		{DropBefore: true},
		{DropAfter: true},
		{CutStream: true},
	}).Draw(t, "fault")
	fault.Service = rapid.SampledFrom([]string{
		mock.Grid, mock.Vault, mock.Flow, mock.Send, mock.Key,
	}).Draw(t, "service")
	fault.Times = rapid.IntRange(1, 2).Draw(t, "times")
	r.faults = append(r.faults, r.p.Inject(fault))
}

func (r *run) jump(t *rapid.T) {
	r.p.Advance(rapid.SampledFrom([]time.Duration{time.Minute, 6 * time.Minute, 2 * time.Hour}).Draw(t, "jump"))
	if r.rotations < 2 && rapid.Bool().Draw(t, "rotate the signing key") {
		r.rotations++
		r.p.RotateSigningKey()
	}
}

// audit compares what each tenant holds with what was written.
func (r *run) audit(t *rapid.T) {
	for _, remove := range r.faults {
		remove()
	}
	for _, tenant := range tenants {
		held := r.holdings(t, tenant)
		for _, w := range r.writes {
			n := held[w.name]
			strayed := n > 0 && w.tenant != tenant
			lost := n == 0 && w.tenant == tenant && w.acknowledged && !slices.Contains(r.revoked, w.name)
			if strayed || lost || n > 1 {
				t.Fatalf("%s holds %d of %+v", tenant, n, w)
			}
		}
		if r.keys[tenant] != nil {
			if me := succeed(r.chain.Grid().GetMe(authchain.WithTenant(r.ctx, tenant)))(t); me.TenantID != tenant {
				t.Fatalf("the job of %s runs as %+v", tenant, me)
			}
		}
	}
}

func (r *run) holdings(t *rapid.T, tenant string) map[string]int {
	held := map[string]int{}
	for core, err := range r.grid(tenant).AllCores(r.ctx, nil) {
		held[succeed(core, err)(t).Name]++
	}
	for key, err := range r.grid(tenant).AllAPIKeys(r.ctx, nil) {
		held[succeed(key, err)(t).Name]++
	}
	for secret, err := range r.vault(t, tenant).AllSecrets(r.ctx, nil) {
		held[succeed(secret, err)(t).Path] += secret.Version
	}
	for message, err := range r.send(t, tenant).AllMessages(r.ctx, nil) {
		held[succeed(message, err)(t).Subject]++
	}
	return held
}
