// Package mirror is the copy of ScaiKey's directory that each of the other fakes
// keeps. It learns of changes only as a real service would: by signed webhooks
// and by reading ScaiKey's API.
package mirror

import (
	"net/http"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaikey"
)

// Mirror is a Copy that is kept current. Its owner's lock guards it.
type Mirror struct {
	Copy

	env     *fake.Env
	owner   string
	syncing int
	recent  []func(*Copy) // The changes that were made while a sync was reading.
}

// New returns a service's mirror, filled from the world as if it had synced.
func New(env *fake.Env, owner string) *Mirror {
	return &Mirror{Copy: CopyOf(env.World), env: env, owner: owner}
}

// replayAfterSync keeps a change from being lost to a sync that has already read past it.
func (m *Mirror) replayAfterSync(change func(*Copy)) {
	if m.syncing > 0 {
		m.recent = append(m.recent, change)
	}
}

// Receive verifies a webhook and applies it. Handled is false for a type that
// says nothing about the directory. The error is a 400.
func (m *Mirror) Receive(in fake.Input) (event *scaikey.Event, handled bool, err error) {
	verifier, err := scaikey.NewWebhookVerifier(scaikey.WebhookConfig{
		Secrets: []scai.Secret{m.env.WebhookSecret},
		Now:     m.env.Clock.Now,
	})
	if err != nil {
		return nil, false, err
	}
	event, err = verifier.Verify(in.Request.Header, in.Body)
	if err != nil {
		return nil, false, fake.Errorf(http.StatusBadRequest, "", "%v", err)
	}
	m.replayAfterSync(func(c *Copy) { c.apply(event) })
	return event, m.apply(event), nil
}

// Route is the webhook endpoint of a service that publishes none. Changed, if not
// nil, runs after each event that was handled.
func Route[P any](m *Mirror, changed func(*scaikey.Event)) fake.Route[P] {
	return fake.Route[P]{
		Operation: fake.Operation{
			Name:     "ReceiveScaiKeyEvent",
			Method:   http.MethodPost,
			Path:     "/webhooks/scaikey",
			Open:     true,
			Internal: true,
		},
		Serve: func(c *fake.Call[P]) (any, error) {
			event, handled, err := m.Receive(c.Input)
			if handled && changed != nil {
				changed(event)
			}
			return nil, err
		},
	}
}
