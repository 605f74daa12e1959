package fakegrid

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

func (s *Server) getHealth(*call) (*scaigrid.Health, error) {
	return &scaigrid.Health{Status: "ok"}, nil
}

func (s *Server) getReadiness(*call) (*scaigrid.Readiness, error) {
	checks := scaigrid.ReadinessChecks{Database: "ok", Redis: "ok", Modules: "ok"}
	return &scaigrid.Readiness{Status: "ready", Checks: checks}, nil
}

func (s *Server) getDetailedHealth(*call) (*scaigrid.DetailedHealth, error) {
	modules := fake.Object{}
	for _, name := range moduleNames {
		modules[strings.ToLower(name)] = "ok"
	}
	store := encode(fake.Object{"status": "ok", "latency_ms": 0})
	return &scaigrid.DetailedHealth{
		Status:   "ok",
		Modules:  encode(modules),
		Workers:  encode(fake.Object{}),
		Database: store,
		Redis:    store,
	}, nil
}

func (s *Server) getMetrics(*call) (string, error) {
	var text strings.Builder
	series := slices.Sorted(maps.Keys(s.counters))
	for _, metric := range []string{"scaicore_invocations_total", "scaigrid_requests_total", "scaigrid_tokens_total"} {
		fmt.Fprintf(&text, "# TYPE %s counter\n", metric)
		for _, name := range series {
			if strings.HasPrefix(name, metric) {
				fmt.Fprintf(&text, "%s %d\n", name, s.counters[name])
			}
		}
	}
	return text.String(), nil
}
