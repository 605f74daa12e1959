package report

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/scai-go/scai/internal/version"
)

const width = 110

const headingLeftovers = "Left on the deployment"

// page writes text for a terminal. Its writer keeps the first error.
type page struct{ *bufio.Writer }

// WriteText writes the report for a person, from the summary to the verdict. Verbose gives
// each unchecked operation and each untyped route a line of its own.
func (r *Report) WriteText(w io.Writer, verbose bool) error {
	p := page{bufio.NewWriter(w)}
	r.writeSummary(p)
	r.writeChecks(p)
	r.writeDifferences(p)
	r.writeLeftovers(p)
	r.writeUnread(p)
	r.writeUnchecked(p, verbose)
	if verbose {
		r.writeUntyped(p)
	}
	r.writeVerdict(p)
	return p.Flush()
}

func (r *Report) writeSummary(p page) {
	p.line("")
	p.line("%d proven, %d differing, %d unchecked, of %d operations.",
		r.Count("", Proven), r.Count("", Differing), r.Count("", Unchecked), len(r.Operations))
	if r.Interrupted {
		p.line("The run was interrupted.")
	}
	if failures := r.Failures(); failures > 0 {
		p.line("Findings marked %s, which need a remedy: %d.", Fail, failures)
	}
	if len(r.Leftovers) > 0 {
		p.line("Objects left on the deployment: %d.", len(r.Leftovers))
	}
	p.line("SDK version: %s", version.String())
	p.line("")
	p.line("  %-9s  %6s  %9s  %9s", "", Proven, Differing, Unchecked)
	for _, service := range r.services() {
		p.line("  %-9s  %6d  %9d  %9d",
			service, r.Count(service, Proven), r.Count(service, Differing), r.Count(service, Unchecked))
	}
}

func (r *Report) services() []string {
	var services []string
	for _, op := range r.Operations {
		services = append(services, op.Service)
	}
	return slices.Compact(services)
}

func (r *Report) writeChecks(p page) {
	p.heading("Set-up")
	for _, check := range r.Checks {
		lead := fmt.Sprintf("  %-9s  %-19s  %-4s  ", check.Service, check.Name, check.Result)
		p.paragraph(lead, withSeen(check.Detail, check.Seen))
		p.remedy(blank(lead), check.Remedy)
	}
}

func (r *Report) writeDifferences(p page) {
	if len(r.Differences) == 0 {
		return
	}
	p.heading("Differences")
	for _, result := range []Result{Fail, Note} {
		for _, d := range r.Differences {
			if d.Result == result {
				p.difference(d)
			}
		}
	}
	p.line("  Pass an option to a client's New, or to authchain.FromEnv. The sections are those of %s.", Guide)
}

func (p page) difference(d Difference) {
	lead := fmt.Sprintf("  %s  ", d.Result)
	p.paragraph(lead, d.Service+" "+strings.Join(d.Operations, ", ")+": "+withSeen(d.Detail, d.Seen))
	p.remedy(blank(lead), d.Remedy)
	for line := range strings.Lines(d.Go()) {
		p.line("%s\t%s", blank(lead), strings.TrimSuffix(line, "\n"))
	}
	p.line("")
}

func (p page) remedy(indent string, remedy Remedy) {
	if remedy.Advice == "" {
		return
	}
	text := "Remedy: " + remedy.Advice
	if remedy.Section != "" {
		text += fmt.Sprintf(" (see %q)", remedy.Section)
	}
	p.paragraph(indent, text)
	if remedy.Setting != "" {
		p.line("%s    %s", indent, remedy.Setting)
	}
}

func (r *Report) writeLeftovers(p page) {
	if len(r.Leftovers) == 0 {
		return
	}
	p.heading(headingLeftovers)
	for _, left := range r.Leftovers {
		lead := fmt.Sprintf("  %-9s  ", left.Service)
		name := left.Name
		if left.ID != left.Name {
			name = withSeen(left.Name, left.ID)
		}
		p.paragraph(lead, left.Kind+" "+name+": "+left.Why)
	}
}

// writeUnread gives a line to each set of unknown fields, since one type serves several operations.
func (r *Report) writeUnread(p page) {
	type group struct{ service, fields string }
	var groups []group
	names := map[group][]string{}
	for _, op := range r.Operations {
		if len(op.Unread) == 0 {
			continue
		}
		g := group{op.Service, strings.Join(op.Unread, ", ")}
		if names[g] == nil {
			groups = append(groups, g)
		}
		names[g] = append(names[g], op.Name)
	}
	if len(groups) == 0 {
		return
	}
	p.heading("Fields that the SDK does not read")
	for _, g := range groups {
		p.paragraph(fmt.Sprintf("  %-9s  ", g.service), strings.Join(names[g], ", ")+": "+g.fields)
	}
	p.remedy("  ", Remedy{
		Advice:  "they do no harm; if one is a field of the SDK's by another name, rename it with Call.EditReply",
		Section: SectionRenamed,
	})
}

func (r *Report) writeUnchecked(p page, verbose bool) {
	var reasons []string
	byReason := map[string][]Operation{}
	for _, op := range r.Operations {
		if op.Status != Unchecked {
			continue
		}
		if byReason[op.Reason] == nil {
			reasons = append(reasons, op.Reason)
		}
		byReason[op.Reason] = append(byReason[op.Reason], op)
	}
	if len(reasons) == 0 {
		return
	}
	slices.SortStableFunc(reasons, func(a, b string) int { return len(byReason[b]) - len(byReason[a]) })

	if verbose {
		p.heading("Unchecked")
	} else {
		p.heading("Unchecked (-v adds each one's route and permission)")
	}
	for _, reason := range reasons {
		p.paragraph("  ", fmt.Sprintf("These %s:", reason))
		if verbose {
			p.operationsInFull(byReason[reason])
		} else {
			p.operationNames(byReason[reason])
		}
	}
}

func (p page) operationsInFull(operations []Operation) {
	for _, op := range operations {
		p.line("    %-9s  %-24s  %s", op.Service, op.Name, withSeen(op.Route, op.Permission))
	}
}

// operationNames gives each service a paragraph. The operations are in order of service.
func (p page) operationNames(operations []Operation) {
	var names []string
	for i, op := range operations {
		names = append(names, op.Name)
		if i+1 == len(operations) || operations[i+1].Service != op.Service {
			p.paragraph(fmt.Sprintf("    %-9s  ", op.Service), strings.Join(names, ", "))
			names = nil
		}
	}
}

func (r *Report) writeUntyped(p page) {
	if len(r.Untyped) == 0 {
		return
	}
	p.heading("Routes that the SDK lacks")
	for _, service := range slices.Sorted(maps.Keys(r.Untyped)) {
		for _, route := range r.Untyped[service] {
			p.line("  %-9s  %s", service, route)
		}
	}
}

func (p page) heading(text string) {
	p.line("")
	p.line("%s", text)
}

// line drops what a terminal would take for a command, since names come from the deployment.
func (p page) line(format string, args ...any) {
	text := strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) || r == '\t' {
			return r
		}
		return unicode.ReplacementChar
	}, fmt.Sprintf(format, args...))
	fmt.Fprintln(p, strings.TrimRight(text, " "))
}

// paragraph wraps text after a lead, and indents its further lines as far.
func (p page) paragraph(lead, text string) {
	line := lead
	for word := range strings.FieldsSeq(text) {
		if len(line) > len(lead) && len(line)+len(word) > width {
			p.line("%s", line)
			line = blank(lead)
		}
		line += word + " "
	}
	p.line("%s", line)
}

func blank(text string) string { return strings.Repeat(" ", len(text)) }

func withSeen(text, seen string) string {
	switch {
	case seen == "":
		return text
	case text == "":
		return seen
	}
	return text + " (" + seen + ")"
}
