package doctor

import (
	"context"
	"net/url"
	"slices"

	"github.com/scai-go/scai/examples/doctor/internal/report"
	"github.com/scai-go/scai/examples/doctor/internal/scenario"
)

// plan describes the scenarios that will write or spend.
func (c *checker) plan(ctx context.Context) report.Plan {
	plan := report.Plan{Prefix: c.t.Prefix, Writes: c.Write, Spends: c.Spend}
	for _, s := range services {
		if c.addressErrors[s.name] != nil {
			continue
		}
		target := report.Target{Service: s.name, URL: withoutPassword(c.t.URLs[s.name]), Tenant: c.writer.Tenants[s.name]}
		for _, sc := range scenario.All() {
			if sc.Service != s.name || sc.Needs == 0 || sc.Needs&^c.allows() != 0 {
				continue
			}
			if reason := c.whyNotToRun(ctx, sc); reason != "" {
				target.Skipped = slices.Compact(append(target.Skipped, reason))
				continue
			}
			target.Scenarios = append(target.Scenarios, sc.Name)
			if sc.Warning != "" {
				target.Warnings = append(target.Warnings, sc.Warning)
			}
			if sc.Leaves != "" {
				target.Leaves = append(target.Leaves, sc.Leaves)
			}
		}
		if len(target.Scenarios)+len(target.Skipped) > 0 {
			plan.Targets = append(plan.Targets, target)
		}
	}
	return plan
}

func withoutPassword(address string) string {
	parsed, err := url.Parse(address)
	if err != nil {
		return ""
	}
	return parsed.Redacted()
}
