package authchain

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/hashicorp/golang-lru/v2/simplelru"

	"github.com/scai-go/scai/internal/flight"
	"github.com/scai-go/scai/internal/settings"
)

type cachedKey = flight.Entry[settings.Grant]

// keyCache holds tenants' keys. A read of the vault belongs to the tenant's slot, so
// forgetting a tenant also disowns a read that may have seen the old key.
type keyCache struct {
	ttl, maxStale time.Duration
	now           func() time.Time
	queue         *readQueue
	// load reads a key. A recheck follows a 401, and may be repeated each second.
	load func(ctx context.Context, tenantID string, recheck bool) (settings.Grant, error)
	// onStale is told of a failed read that no caller may see, since the old key is still in use.
	onStale func(ctx context.Context, err error)

	mu    sync.Mutex
	slots *simplelru.LRU[string, *keySlot]
}

// keySlot is one tenant's place in the cache.
type keySlot struct {
	*flight.Cell[settings.Grant]
	health keyHealth
}

// get returns a tenant's key, from the vault if it is not cached.
func (c *keyCache) get(ctx context.Context, tenantID string) (settings.Grant, error) {
	slot := c.slot(tenantID)
	cached := slot.Load()
	if !cached.OlderThan(c.ttl, c.now()) {
		return cached.Value, nil
	}
	if c.mayServeStale(slot, cached) {
		if grant, ok := c.getOrStale(ctx, slot, cached); ok {
			return grant, nil
		}
	}
	fresh, err := slot.Fetch(ctx, cached)
	switch {
	case err == nil:
		return fresh.Value, nil
	case ctx.Err() != nil: // The read goes on, for later callers.
		return settings.Grant{}, c.queue.explain(err)
	}
	c.remove(tenantID, slot)
	return settings.Grant{}, err
}

// reread asks the vault for a key that ScaiGrid refused. All tenants share the vault's
// rate limit, so rereads that find the same key are limited.
func (c *keyCache) reread(ctx context.Context, tenantID string, rejected settings.Grant) error {
	c.mu.Lock()
	slot, ok := c.slots.Peek(tenantID)
	c.mu.Unlock()
	if !ok {
		return nil
	}
	cached := slot.Load()
	if cached == nil || !sameGrant(cached.Value, rejected) {
		return nil
	}
	slot.health.reject(rejected)
	fresh, err := slot.Refetch(ctx, cached)
	switch {
	case errors.Is(err, ErrNoTenantKey):
		c.remove(tenantID, slot)
	case err != nil:
		return err
	case !sameGrant(fresh.Value, rejected):
		slot.ResetLimit()
	}
	return nil
}

// slot returns a tenant's slot, which may be new.
func (c *keyCache) slot(tenantID string) *keySlot {
	c.mu.Lock()
	defer c.mu.Unlock()
	if slot, ok := c.slots.Get(tenantID); ok {
		return slot
	}
	slot := new(keySlot)
	fetch := func(ctx context.Context, old settings.Grant) (settings.Grant, error) {
		grant, err := c.load(ctx, tenantID, slot.health.isRejected(old))
		if !errors.Is(ctx.Err(), context.Canceled) { // Otherwise another read has overtaken this one.
			slot.health.record(err, c.now())
		}
		if err != nil && ctx.Err() == nil && c.mayServeStale(slot, slot.Load()) {
			c.onStale(ctx, err)
		}
		return grant, err
	}
	slot.Cell = flight.New(flight.Config[settings.Grant]{
		Fetch:      fetch,
		Now:        c.now,
		Repeatable: true,
		Queued:     c.queue.isPacing,
	})
	c.slots.Add(tenantID, slot)
	return slot
}

// remove drops a slot, unless another has taken its place.
func (c *keyCache) remove(tenantID string, slot *keySlot) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if current, _ := c.slots.Peek(tenantID); current == slot {
		c.slots.Remove(tenantID)
	}
}

func (c *keyCache) forget(tenantID string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.slots.Remove(tenantID)
}

func sameGrant(a, b settings.Grant) bool {
	if a.Base == nil || b.Base == nil {
		return a.Token == b.Token && a.Base == b.Base
	}
	return a.Token == b.Token && *a.Base == *b.Base
}
