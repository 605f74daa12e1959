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

type keyCell = flight.Cell[settings.Grant]

// keyCache holds tenants' keys. A read of the vault belongs to the tenant's cell, so
// forgetting a tenant also disowns a read that may have seen the old key.
type keyCache struct {
	ttl  time.Duration
	now  func() time.Time
	load func(ctx context.Context, tenantID string) (settings.Grant, error)

	mu    sync.Mutex
	cells *simplelru.LRU[string, *keyCell]
}

// get returns a tenant's key, from the vault if it is not cached.
func (c *keyCache) get(ctx context.Context, tenantID string) (settings.Grant, error) {
	cell := c.cell(tenantID)
	cached := cell.Load()
	if !cached.OlderThan(c.ttl, c.now()) {
		return cached.Value, nil
	}
	fresh, err := cell.Fetch(ctx, cached)
	if err != nil {
		if ctx.Err() == nil { // Otherwise the read goes on, for later callers.
			c.remove(tenantID, cell)
		}
		return settings.Grant{}, err
	}
	return fresh.Value, nil
}

// reread asks the vault for a key that ScaiGrid refused. All tenants share the vault's
// rate limit, so rereads that find the same key are limited.
func (c *keyCache) reread(ctx context.Context, tenantID string, rejected settings.Grant) error {
	c.mu.Lock()
	cell, ok := c.cells.Peek(tenantID)
	c.mu.Unlock()
	if !ok {
		return nil
	}
	cached := cell.Load()
	if cached == nil || !sameGrant(cached.Value, rejected) {
		return nil
	}
	fresh, err := cell.Refetch(ctx, cached)
	switch {
	case errors.Is(err, ErrNoTenantKey):
		c.remove(tenantID, cell)
	case err != nil:
		return err
	case !sameGrant(fresh.Value, rejected):
		cell.ResetLimit()
	}
	return nil
}

// cell returns a tenant's cell, which may be new.
func (c *keyCache) cell(tenantID string) *keyCell {
	c.mu.Lock()
	defer c.mu.Unlock()
	if cell, ok := c.cells.Get(tenantID); ok {
		return cell
	}
	cell := flight.New(flight.Config[settings.Grant]{
		Fetch: func(ctx context.Context, _ settings.Grant) (settings.Grant, error) {
			return c.load(ctx, tenantID)
		},
		Now:        c.now,
		Repeatable: true,
	})
	c.cells.Add(tenantID, cell)
	return cell
}

// remove drops a cell, unless another has taken its place.
func (c *keyCache) remove(tenantID string, cell *keyCell) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if current, _ := c.cells.Peek(tenantID); current == cell {
		c.cells.Remove(tenantID)
	}
}

func (c *keyCache) forget(tenantID string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.cells.Remove(tenantID)
}

func sameGrant(a, b settings.Grant) bool {
	if a.Base == nil || b.Base == nil {
		return a.Token == b.Token && a.Base == b.Base
	}
	return a.Token == b.Token && *a.Base == *b.Base
}
