package main

import (
	"context"
	"crypto/rand"
	"errors"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaivault"
)

const loginPath = "apps/billing/db"

// rotateUnderService takes a running service through a rotation, an outage and a deletion.
func rotateUnderService(ctx context.Context, env *demo.Env, vault *scaivault.Client) error {
	first := login{User: "billing", Password: scai.NewSecret(rand.Text())}
	if err := storeRotating(ctx, vault, first); err != nil {
		return err
	}
	app, err := startService(ctx, vault, loginPath, &pool{env: env, vault: vault})
	if err != nil {
		return err
	}
	defer app.login.Close()
	if err := sendEvents(ctx, env, vault, app); err != nil {
		return err
	}
	report := func(when string, err error) {
		if err != nil {
			env.Say("%s: %v.", when, err)
			return
		}
		env.Say("%s: its query works.", when)
	}
	report("The service starts", app.query(ctx))

	env.Fake.Advance(30 * 24 * time.Hour)
	report("30 days on, the password has rotated", app.query(ctx))
	stale := pool{env: env, vault: vault}
	stale.connect(first)
	report("A pool that had kept the first password", stale.query(ctx))

	env.Fake.Inject(mock.Fault{Service: mock.Vault, Status: http.StatusInternalServerError, Times: 1})
	if app.login.Refresh(ctx) != nil {
		report("The vault is down, which the watch reports", app.query(ctx))
	}

	if err := vault.DeleteSecret(ctx, loginPath, nil); err != nil {
		return err
	}
	report("The secret is deleted", app.query(ctx))
	return nil
}

func storeRotating(ctx context.Context, vault *scaivault.Client, first login) error {
	policy, err := vault.CreateRotationPolicy(ctx, scaivault.CreateRotationPolicyRequest{
		Name:         "databases",
		Interval:     "30d",
		AutoGenerate: true,
	})
	if err != nil {
		return err
	}
	data, err := scaivault.NewData(first)
	if err != nil {
		return err
	}
	_, err = vault.PutSecret(ctx, loginPath, scaivault.PutSecretRequest{
		Data:    data,
		Options: scaivault.PutSecretOptions{RotationPolicyID: policy.ID},
	})
	return err
}

func sendEvents(ctx context.Context, env *demo.Env, vault *scaivault.Client, app *service) error {
	secret := scai.NewSecret(rand.Text() + rand.Text())
	receiver, err := app.receiver(scaivault.WebhookConfig{Secrets: []scai.Secret{secret}, Now: env.Fake.Now})
	if err != nil {
		return err
	}
	_, err = vault.CreateWebhook(ctx, scaivault.CreateWebhookRequest{
		Name:   "billing",
		URL:    env.Fake.Serve(receiver),
		Secret: secret,
		Events: []scaivault.EventType{scaivault.EventTypeSecretUpdated, scaivault.EventTypeSecretDeleted},
	})
	return err
}

// pool stands in for the connections to a database that takes only the vault's current password.
type pool struct {
	env   *demo.Env
	vault *scaivault.Client
	login atomic.Pointer[login]
}

// connect does nothing if a reconnect came first, since that one had a newer login.
func (p *pool) connect(first login) { p.login.CompareAndSwap(nil, &first) }

func (p *pool) reconnect(next login) {
	p.login.Store(&next)
	p.env.Say("The pool reconnects as %+v.", next)
}

func (p *pool) query(ctx context.Context) error {
	current, err := p.vault.GetSecret(ctx, loginPath, nil)
	if err != nil {
		return err
	}
	if password, _ := current.Data.Field("password"); password != p.login.Load().Password {
		return errors.New("the database refuses the password")
	}
	return nil
}
