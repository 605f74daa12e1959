package fakeflow

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"slices"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
)

type scope struct {
	scaiflow.QueueScope
	queues fake.Table[scaiflow.Queue] // By slug.
}

func (s *Server) listQueueScopes(c *call) ([]scaiflow.QueueScope, error) {
	state, err := s.lookUp(c)
	if err != nil {
		return nil, err
	}
	return fake.Select(&state.scopes, func(sc *scope) (scaiflow.QueueScope, bool) { return sc.QueueScope, true }), nil
}

func (s *Server) listQueues(c *call, scopeID string) ([]scaiflow.Queue, error) {
	state, err := s.lookUp(c)
	if err != nil {
		return nil, err
	}
	found := state.scopes.Find(func(sc *scope) bool { return sc.ID == scopeID })
	if found == nil {
		return nil, notFound("Scope")
	}
	return fake.Select(&found.queues, func(q *scaiflow.Queue) (scaiflow.Queue, bool) { return *q, true }), nil
}

// provision makes a flow's queues, if ScaiGrid says that the credential may.
func (s *Server) provision(ctx context.Context, c *call, config scaiflow.QueueConfig) (err error) {
	var me *scaigrid.Me
	c.Unlocked(func() { me, err = s.chain.Grid().GetMe(ctx) })
	switch {
	case errors.Is(err, scai.ErrUnauthorized), errors.Is(err, scai.ErrForbidden):
		return queueAuthFailed()
	case err != nil:
		return provisionFailed(config.Scope, "", err.Error())
	case !slices.Contains(me.Permissions, "scaiqueue:view"), !slices.Contains(me.Permissions, "scaiqueue:manage"):
		return queueAuthFailed()
	}
	return s.tenant(me.TenantID).addQueues(config)
}

// addQueues finds or makes a scope and its queues. If one is there with other
// settings, it makes nothing.
func (t *tenantState) addQueues(config scaiflow.QueueConfig) error {
	home := t.scopes.Get(config.Scope)
	if home == nil {
		home = &scope{QueueScope: scaiflow.QueueScope{ID: fake.ID("sc_"), Slug: config.Scope, DisplayName: config.Scope}}
	}
	var added fake.Table[scaiflow.Queue]
	for _, spec := range config.Queues {
		wanted := newQueue(home.ID, spec)
		old := cmp.Or(home.queues.Get(spec.Slug), added.Get(spec.Slug))
		if old == nil {
			added.Put(spec.Slug, wanted)
		} else if old.ConsumerMode != wanted.ConsumerMode || old.MaxRetries != wanted.MaxRetries {
			return provisionFailed(config.Scope, spec.Slug, "The queue exists with another consumer_mode or max_retries")
		}
	}
	for queue := range added.All() {
		home.queues.Put(queue.Slug, *queue)
	}
	t.scopes.Put(home.Slug, *home)
	return nil
}

func newQueue(scopeID string, spec scaiflow.QueueSpec) scaiflow.Queue {
	queue := scaiflow.Queue{
		ID:           fake.ID("q_"),
		ScopeID:      scopeID,
		Slug:         spec.Slug,
		DisplayName:  cmp.Or(spec.DisplayName, spec.Slug),
		ConsumerMode: cmp.Or(spec.ConsumerMode, scaiflow.ConsumerModeFIFO),
		MaxRetries:   5,
	}
	fake.Patch(&queue.MaxRetries, spec.MaxRetries)
	return queue
}

func queueAuthFailed() error {
	e := fake.Errorf(http.StatusBadGateway, scaiflow.CodeQueueAuth, "ScaiQueue refused the credential")
	e.Fix = "give the user, or the owner of the tenant's key, scaiqueue:view and scaiqueue:manage in ScaiGrid"
	return e
}

func provisionFailed(scope, queue, why string) error {
	e := fake.Errorf(http.StatusBadGateway, scaiflow.CodeQueueProvisionFailed, "%s", why)
	e.Details = map[string]string{"scope": scope, "queue": queue}
	return e
}
