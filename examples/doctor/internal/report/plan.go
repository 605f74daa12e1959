package report

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"
)

// Plan is what a run is about to change, and where.
type Plan struct {
	// Prefix starts the name of everything that the run creates.
	Prefix         string
	Writes, Spends bool
	Targets        []Target
}

// Target is the part of a plan for one service.
type Target struct {
	Service, URL string
	// Tenant is empty if the service does not say which one the credential acts in.
	Tenant string
	// Scenarios names those that will run, and Skipped holds the reasons of the others.
	Scenarios, Skipped []string
	// Leaves describes the objects that cannot be removed, and Warnings any other effects.
	Leaves, Warnings []string
}

// WriteText writes the plan for a person.
func (plan Plan) WriteText(w io.Writer) error {
	p := page{bufio.NewWriter(w)}
	if plan.Writes {
		p.line("The doctor will create, change and remove objects whose names start with %s.", plan.Prefix)
	}
	if plan.Spends {
		p.line("The doctor will call models, which costs money.")
	}
	for _, target := range plan.Targets {
		lead := fmt.Sprintf("  %-9s  ", target.Service)
		indent := blank(lead)
		if len(target.Scenarios) == 0 {
			p.line("%s%s: no writes", lead, target.URL)
		} else {
			p.line("%s%s, tenant %s", lead, target.URL, cmp.Or(target.Tenant, "unknown (that of the credential)"))
			p.paragraph(indent+"Runs: ", strings.Join(target.Scenarios, ", "))
		}
		for _, reason := range target.Skipped {
			p.paragraph(indent+"Skips: ", "scenarios that "+reason)
		}
		for _, warning := range target.Warnings {
			p.paragraph(indent+"Warning: ", warning)
		}
		for _, left := range target.Leaves {
			p.paragraph(indent+"Stays permanently: ", left)
		}
	}
	return p.Flush()
}
