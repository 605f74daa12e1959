package fakevault

import (
	"fmt"
	"slices"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/scaivault"
)

const serviceVersion = "0.0.0-fake"

// requestKind holds the labels of the metric scaivault_requests_total.
type requestKind struct {
	method, category string
	status           int
}

func (s *Server) countRequest(c *call, apiErr *scai.Error) {
	if c.Internal {
		return
	}
	category, _, _ := strings.Cut(strings.TrimPrefix(c.Path, "/v1/"), "/")
	kind := requestKind{method: c.Method, category: category, status: c.Status}
	if apiErr != nil {
		kind.status = complete(*apiErr).Status
	}
	s.requests[kind]++
}

func (s *Server) getHealth(c *call) (*scaivault.Health, error) {
	return &scaivault.Health{Status: "healthy", Timestamp: c.Now}, nil
}

func (s *Server) getReadiness(*call) (*scaivault.Readiness, error) {
	checks := scaivault.ReadinessChecks{Database: "ok", Redis: "ok", Encryption: "ok"}
	return &scaivault.Readiness{Status: "ready", Checks: checks}, nil
}

// getDetailedHealth gives no latencies or pool sizes, since the fake has nothing to measure.
func (s *Server) getDetailedHealth(c *call) (*scaivault.DetailedHealth, error) {
	healthy := scaivault.HealthCheck{Status: "healthy"}
	return &scaivault.DetailedHealth{
		Status:        "healthy",
		Version:       serviceVersion,
		UptimeSeconds: int(c.Now.Sub(s.started.Time).Seconds()),
		Checks: scaivault.HealthChecks{
			Database:   healthy,
			Redis:      healthy,
			S3:         healthy,
			Encryption: scaivault.HealthCheck{Status: "healthy", KeyStatus: "active", LastRotation: s.started},
		},
	}, nil
}

func (s *Server) getVersion(*call) (*scaivault.Version, error) {
	return &scaivault.Version{Version: serviceVersion}, nil
}

func (s *Server) getMetrics(*call) (string, error) {
	var requests, secrets []string
	for kind, count := range s.requests {
		const series = "scaivault_requests_total{method=%q,path_category=%q,status=\"%d\"} %d\n"
		requests = append(requests, fmt.Sprintf(series, kind.method, kind.category, kind.status, count))
	}
	for tenantID, v := range s.vaults {
		count := 0
		for sec := range v.secrets.All() {
			if !sec.deleted() {
				count++
			}
		}
		secrets = append(secrets, fmt.Sprintf("scaivault_secrets_total{tenant=%q} %d\n", tenantID, count))
	}
	slices.Sort(requests)
	slices.Sort(secrets)
	return "# TYPE scaivault_requests_total counter\n" + strings.Join(requests, "") +
		"# TYPE scaivault_secrets_total gauge\n" + strings.Join(secrets, ""), nil
}
