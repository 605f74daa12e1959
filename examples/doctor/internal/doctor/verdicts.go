package doctor

import (
	"cmp"
	"slices"
	"strings"

	"github.com/scai-go/scai/examples/doctor/internal/observe"
	"github.com/scai-go/scai/examples/doctor/internal/report"
	"github.com/scai-go/scai/internal/spec"
)

// conclude gives each operation its status, from its calls and from the documents.
func (c *checker) conclude() error {
	for _, s := range services {
		ours, err := spec.Load(s.name)
		if err != nil {
			return err
		}
		for _, op := range ours.Operations {
			c.report.Operations = append(c.report.Operations, c.judge(s, ours, op))
		}
	}
	return nil
}

func (c *checker) judge(s service, ours *spec.Spec, op spec.Operation) report.Operation {
	key := observe.Key{Service: s.name, Name: op.OperationID}
	record := c.t.Log.Record(key)
	verdict := report.Operation{Service: s.name, Name: key.Name, Route: op.Method + " " + op.Path, Unread: record.Unread}

	// A service that was never reached has one failure, and not one for the call that found out.
	if !c.t.Log.Contact(s.name).Reached {
		record.Differences = nil
	}
	differences := reconcile(record, c.documented[key])
	for _, d := range differences {
		c.report.Add(d)
	}
	switch {
	case len(differences) > 0:
		verdict.Status = report.Differing
	case record.Proven:
		verdict.Status = report.Proven
	default:
		verdict.Status = report.Unchecked
		verdict.Reason = c.whyUnchecked(s, ours, op)
		if permission := op.Text("x-permission"); permission != "any" {
			verdict.Permission = permission
		}
	}
	return verdict
}

// reconcile joins the differences of an operation's calls and of its document. A call has
// the last word on whether something fails, and a document on where a route or a field went.
func reconcile(record observe.Record, documented []report.Difference) []report.Difference {
	called := record.Differences
	var all []report.Difference
	for _, d := range documented {
		isSame := func(other report.Difference) bool { return isAboutTheSame(d, other) }
		i := slices.IndexFunc(called, isSame)
		switch {
		case i >= 0 && d.Go() == "" && d.Kind != report.KindRoute:
			continue
		case i >= 0:
			d.Result = called[i].Result
			called = slices.DeleteFunc(called, isSame)
		case record.Proven && d.Result == report.Fail && (d.Kind == report.KindRoute || d.Kind == report.KindRequired):
			d.Result = report.Note
			d.Detail += "; a call succeeded all the same"
		}
		all = append(all, d)
	}
	return append(all, called...)
}

func isAboutTheSame(a, b report.Difference) bool {
	isOfRequest := func(d report.Difference) bool {
		return d.Kind == report.KindRequired || d.Kind == report.KindRequestField
	}
	return a.Field == b.Field && (a.Kind == b.Kind || isOfRequest(a) && isOfRequest(b))
}

func (c *checker) whyUnchecked(s service, ours *spec.Spec, op spec.Operation) string {
	key := observe.Key{Service: s.name, Name: op.OperationID}
	if reason, never := c.neverCalled[key]; never {
		return reason
	}
	blocked := c.t.Log.Contact(s.name).Blocked
	ofCall := c.t.Log.Record(key).Reason
	ofScenario := c.reasons[key]
	switch {
	case blocked != "":
		return blocked
	case !op.Open() && !c.hasCredential[s.name]:
		return s.credential.Reason()
	case ofCall == observe.ReasonEmpty && ofScenario != "":
		return ofScenario // Which would have given the list an item.
	case ofCall != "" || ofScenario != "":
		return cmp.Or(ofCall, ofScenario)
	case c.report.Interrupted:
		return observe.ReasonInterrupted
	}
	return c.whyNoItem(s, ours, op)
}

// whyNoItem is the reason of a read that was not tried. It goes by the nearest list above its path.
func (c *checker) whyNoItem(s service, ours *spec.Spec, op spec.Operation) string {
	reason := "need an item to look up, and their list gave none"
	for _, list := range ours.Operations { // They are sorted by path, so the nearest comes last.
		isAbove := list.Method == op.Method && list.Path != op.Path && strings.HasPrefix(op.Path, list.Path)
		ofList := c.t.Log.Record(observe.Key{Service: s.name, Name: list.OperationID}).Reason
		if isAbove && ofList != "" && ofList != observe.ReasonEmpty {
			reason = ofList
		}
	}
	return reason
}
