package fakeflow

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaiflow"
)

// tenantState is what the real ScaiFlow looks up in modules of ScaiGrid whose own
// routes are not published, and which the fake ScaiGrid therefore lacks.
type tenantState struct {
	scopes      fake.Table[scope] // By slug.
	bunkers     fake.Table[scaiflow.Bunker]
	checkpoints fake.Table[scaiflow.Checkpoint]
}

func (s *Server) tenant(id string) *tenantState {
	if s.tenants[id] == nil {
		s.tenants[id] = new(tenantState)
	}
	return s.tenants[id]
}

// lookUp returns the caller's tenant, once ScaiGrid has accepted the credential
// that a real lookup would go out with.
func (s *Server) lookUp(c *call) (*tenantState, error) {
	me, err := proxy(s, c, s.chain.Grid().GetMe)
	if err != nil {
		return nil, err
	}
	return s.tenant(me.TenantID), nil
}

func (s *Server) listBunkers(c *call) ([]scaiflow.Bunker, error) {
	state, err := s.lookUp(c)
	if err != nil {
		return nil, err
	}
	return fake.Select(&state.bunkers, func(b *scaiflow.Bunker) (scaiflow.Bunker, bool) {
		return *b, b.Lifecycle == scaiflow.LifecyclePersistent || b.Status == "ready" || b.Status == "running"
	}), nil
}

func (s *Server) listModels(c *call) ([]scaiflow.Model, error) {
	return proxy(s, c, func(ctx context.Context) (models []scaiflow.Model, _ error) {
		for m, err := range s.chain.Grid().AllModels(ctx, nil) {
			if err != nil {
				return nil, err
			}
			models = append(models, scaiflow.Model{
				Slug:            m.Slug,
				DisplayName:     m.DisplayName,
				Modality:        string(m.Modality),
				ContextWindow:   m.ContextWindow,
				MaxOutputTokens: m.MaxOutputTokens,
			})
		}
		return models, nil
	})
}

// Lookups is state to seed. Package mock documents its fields.
type Lookups struct {
	Queues      []scaiflow.QueueConfig
	Bunkers     []scaiflow.Bunker
	Checkpoints []scaiflow.Checkpoint
}

// Seed adds to what a tenant's lookups find.
func (s *Server) Seed(tenantID string, given Lookups) error {
	data, err := json.Marshal(given)
	if err != nil {
		return fmt.Errorf("mock: %w", err)
	}
	var own Lookups // A deep copy, which the caller cannot change.
	if err := json.Unmarshal(data, &own); err != nil {
		return fmt.Errorf("mock: %w", err)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if _, known := s.mirror.Tenants[tenantID]; !known {
		return fmt.Errorf("mock: ScaiFlow knows no tenant %q", tenantID)
	}
	state := s.tenant(tenantID)
	for _, config := range own.Queues {
		if config.Scope == "" {
			return errors.New("mock: queues need a Scope")
		}
		if err := state.addQueues(config); err != nil {
			return fmt.Errorf("mock: the queues of scope %q: %w", config.Scope, err)
		}
	}
	for _, b := range own.Bunkers {
		b.BunkerID = cmp.Or(b.BunkerID, fake.ID("bnk_"))
		b.ImageRef = cmp.Or(b.ImageRef, "python-3.12")
		b.Lifecycle = cmp.Or(b.Lifecycle, scaiflow.LifecycleEphemeral)
		b.Status = cmp.Or(b.Status, "ready")
		state.bunkers.Put(b.BunkerID, b)
	}
	for _, cp := range own.Checkpoints {
		cp.ID = cmp.Or(cp.ID, fake.ID("chk_"))
		cp.CheckpointType = cmp.Or(cp.CheckpointType, "approval")
		cp.Status = cmp.Or(cp.Status, scaiflow.CheckpointStatusPending)
		state.checkpoints.Put(cp.ID, cp)
	}
	return nil
}
