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

// tenantName is the key of something whose name counts within one tenant.
type tenantName struct{ tenantID, name string }
