package fakegrid

import (
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

// tenant holds what no other tenant's caller can reach, even by id.
type tenant struct {
	rateLimit int // In calls a minute. Zero means none.

	cores fake.Table[scaigrid.Core]
	// coreSlugs has each slug that is taken, with the last number that was put after it.
	coreSlugs   map[string]int
	checkpoints fake.Table[checkpoint]
	sessions    fake.Table[session]
	webhooks    fake.Table[webhook]
	modules     map[string]*moduleState
}

func (s *Server) tenant(id string) *tenant {
	if s.tenants[id] == nil {
		s.tenants[id] = &tenant{coreSlugs: map[string]int{}, modules: map[string]*moduleState{}}
	}
	return s.tenants[id]
}

// dropTenant removes what a deleted tenant owned. ScaiKey has deleted its users and groups already.
// Its usage and audit records stay.
func (s *Server) dropTenant(id string) {
	t := s.tenant(id)
	delete(s.tenants, id)
	s.dropBudgets(spender{scaigrid.BudgetScopeTenant, id})
	for w := range t.webhooks.All() {
		w.deleted = true
	}
	for core := range t.cores.All() {
		delete(s.coreIDs, core.ID)
		delete(s.coreScripts, core.ID)
		s.models.Delete(core.Metadata.PublishedSlug)
	}
	for m := range s.mappings.All() {
		if m.TenantID == id {
			s.withdraw(m)
			s.mappings.Delete(m.ID)
		}
	}
	for role := range s.roles.All() {
		if role.TenantID == id {
			delete(s.roleSlugs, tenantName{id, role.Slug})
			s.roles.Delete(role.ID)
		}
	}
}

// tenantName is the key of something whose name counts within one tenant.
type tenantName struct{ tenantID, name string }
