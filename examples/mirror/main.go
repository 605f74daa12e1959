// Mirror keeps a local copy of a tenant's users and groups up to date. Webhooks deliver each
// change, and a periodic full read catches any change that they missed.
//
// On a real deployment, set SCAIKEY_BASE_URL, SCAIKEY_CLIENT_ID, SCAIKEY_CLIENT_SECRET and
// SCAI_TENANT_ID. With -listen and SCAIKEY_WEBHOOK_SECRET, the program then serves a webhook
// endpoint, which you must register yourself. It never writes to a real deployment.
package main

import (
	"context"
	"crypto/rand"
	"fmt"
	"net/http"
	"sync"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/scaikey"
)

func main() { demo.Main(run) }

type mirror struct {
	env *demo.Env
	key *scaikey.Client

	mu        sync.Mutex
	directory *scaikey.Directory
}

// sweep holds the lock while it reads, so that an event which arrives meanwhile
// is applied to the new copy and not lost with the old.
func (m *mirror) sweep(ctx context.Context) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	directory, err := m.key.ReadDirectory(ctx, m.env.Get("SCAI_TENANT_ID"), "me")
	if err != nil {
		return err
	}
	m.directory = directory
	m.report("Sweep by " + string(directory.Method))
	return nil
}

func (m *mirror) apply(_ context.Context, event *scaikey.Event) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.directory.Apply(event) {
		m.report("Event " + event.Type)
	}
	return nil
}

func (m *mirror) report(cause string) {
	m.env.Say("%s: users %d, groups %d.", cause, len(m.directory.Users), len(m.directory.Groups))
}

func (m *mirror) endpoint(secret scai.Secret) (http.Handler, error) {
	verifier, err := scaikey.NewWebhookVerifier(scaikey.WebhookConfig{Secrets: []scai.Secret{secret}})
	if err != nil {
		return nil, fmt.Errorf("SCAIKEY_WEBHOOK_SECRET: %w", err)
	}
	return verifier.Handler(m.apply), nil
}

func run(ctx context.Context, env *demo.Env) error {
	env.Needs("an application with the scopes admin:read and groups:read in SCAIKEY_CLIENT_ID")
	address := env.Flags.String("listen", "",
		"on a real deployment, serve webhooks at this `address` until interrupted")
	slug := env.Flags.String("tenant", env.Get("SCAIKEY_TENANT_SLUG"),
		"the tenant's slug, unless the application is GLOBAL")
	if err := env.Parse(); err != nil {
		return err
	}
	err := env.Require("SCAIKEY_BASE_URL", "SCAIKEY_CLIENT_ID", "SCAIKEY_CLIENT_SECRET", "SCAI_TENANT_ID")
	if err != nil {
		return err
	}
	key, err := scaikey.New(env.Get("SCAIKEY_BASE_URL"))
	if err != nil {
		return fmt.Errorf("SCAIKEY_BASE_URL: %w", err)
	}
	oauth, err := scaikey.NewOAuth(key, scaikey.OAuthConfig{
		ClientID:     env.Get("SCAIKEY_CLIENT_ID"),
		ClientSecret: scai.NewSecret(env.Get("SCAIKEY_CLIENT_SECRET")),
		TenantSlug:   *slug,
	})
	if err != nil {
		return err
	}
	m := &mirror{env: env, key: key.With(scai.WithCredential(oauth.ServiceCredential()))}
	if err := m.sweep(ctx); err != nil {
		return err
	}
	switch {
	case env.Fake != nil:
		return m.play(ctx)
	case *address != "":
		return m.serve(ctx, *address)
	}
	return nil
}

// serve takes webhooks and sweeps every hour.
func (m *mirror) serve(ctx context.Context, address string) error {
	handler, err := m.endpoint(scai.NewSecret(m.env.Get("SCAIKEY_WEBHOOK_SECRET")))
	if err != nil {
		return err
	}
	server := &http.Server{Addr: address, Handler: handler, ReadHeaderTimeout: time.Minute}
	failed := make(chan error, 1)
	go func() { failed <- server.ListenAndServe() }()
	for hourly := time.Tick(time.Hour); ; {
		select {
		case <-hourly:
			if err := m.sweep(ctx); err != nil {
				m.env.Say("The sweep failed, and the copy stays as it was: %v", err)
			}
		case err := <-failed:
			return err
		case <-ctx.Done():
			return server.Close()
		}
	}
}

// play makes two changes in the fake. A webhook delivers the first, and the second is missed.
func (m *mirror) play(ctx context.Context) error {
	p := m.env.Fake
	secret := scai.NewSecret(rand.Text())
	handler, err := m.endpoint(secret)
	if err != nil {
		return err
	}
	admin := p.Key("usr_alice")
	webhook := scaikey.CreateWebhookRequest{URL: p.Serve(handler), Secret: secret}
	if _, err := admin.CreateWebhook(ctx, webhook); err != nil {
		return err
	}
	if _, err := admin.CreateUser(ctx, scaikey.CreateUserRequest{Email: "erin@acme.example"}); err != nil {
		return err
	}
	p.HoldWebhooks()
	if _, err := admin.CreateGroup(ctx, scaikey.CreateGroupRequest{Name: "ops"}); err != nil {
		return err
	}
	m.report("A new group's event is lost")
	return m.sweep(ctx)
}
