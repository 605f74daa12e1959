package doctor

import (
	"context"
	"net/url"
	"slices"

	"github.com/scai-go/scai/examples/doctor/internal/report"
	"github.com/scai-go/scai/examples/doctor/internal/scenario"
)

// plan describes the scenarios that will write or spend.
func (e *exam) plan(ctx context.Context) report.Plan {
	plan := report.Plan{Prefix: e.t.Prefix, Writes: e.Write, Spends: e.Spend}
	for _, s := range services {
		if e.addressErrors[s.name] != nil {
			continue
		}
		target := report.Target{Service: s.name, URL: withoutPassword(e.t.URLs[s.name]), Tenant: e.writer.Tenants[s.name]}
		for _, sc := range scenario.All() {
			if sc.Service != s.name || sc.Needs == 0 || sc.Needs&^e.allows() != 0 {
				continue
			}
			if reason := e.whyNotToRun(ctx, sc); reason != "" {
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
