package report

import "fmt"

// writeVerdict ends the text with two answers: is anything wrong, and was anything changed?
func (r *Report) writeVerdict(p page) {
	p.heading("Verdict")
	p.paragraph("  ", r.health())
	p.paragraph("  ", r.changes())
}

func (r *Report) health() string {
	proven := r.Count("", Proven)
	switch failures := r.Failures(); {
	case failures > 0:
		return fmt.Sprintf("Something is wrong: see %s marked %s above.", counted(failures, "finding"), Fail)
	case r.Interrupted:
		return "The run was interrupted. It had found nothing wrong until then."
	case proven == 0:
		return "Nothing was found to be wrong, but no operation could be proven either."
	}
	return fmt.Sprintf("Nothing is wrong with the %s that could be proven.", counted(proven, "operation"))
}

func (r *Report) changes() string {
	seeLeftovers := fmt.Sprintf("see %s under %q above.", counted(len(r.Leftovers), "object"), headingLeftovers)
	switch {
	case len(r.Leftovers) > 0 && r.Created == 0:
		return "The deployment may have been changed: " + seeLeftovers
	case len(r.Leftovers) > 0:
		return "The deployment was changed: " + seeLeftovers
	case r.Created > 0:
		return fmt.Sprintf("The doctor created %s and removed each one. Nothing else was changed.",
			counted(r.Created, "object"))
	case r.Spent:
		return "Nothing was changed, but the calls to models are billed."
	}
	return "Nothing was changed."
}

func counted(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}
