package observe

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/doctor/internal/compare"
	"github.com/scai-go/scai/examples/doctor/internal/report"
	"github.com/scai-go/scai/internal/decode"
	"github.com/scai-go/scai/internal/spec"
)

// ReasonEmpty is the reason of a list that has had no items.
const ReasonEmpty = "gave an empty list, which proves nothing about its items"

// ReasonDenied is the reason of an operation whose permission the credential lacks.
func ReasonDenied(permission string) string {
	if permission == "" || permission == "any" {
		return "need a credential with more rights"
	}
	return "need a credential with " + permission
}

// verdict is what one call shows. It has a reason if the call proves nothing either way.
type verdict struct {
	reason      string
	differences []report.Difference
	unread      []string
}

func (o *observation) operation() (spec.Operation, bool) {
	service, err := spec.Load(o.key.Service)
	if err != nil {
		return spec.Operation{}, false
	}
	return service.Operation(o.key.Name)
}

func (o *observation) judge() verdict {
	op, known := o.operation()
	if !known {
		return verdict{}
	}
	unknown := compare.FindUnknownFields(op, o.call.Status, o.body)
	v := verdict{differences: o.replyDifferences(unknown.Renames), unread: unknown.Unread}
	switch {
	case o.err == nil && isEmptyList(op, o.body):
		v.reason = ReasonEmpty
	case o.err == nil:
	case slices.ContainsFunc(o.drifts, func(d scai.Drift) bool { return d.Fatal }):
	default:
		v.reason = o.whyUnchecked(op)
		if v.reason == "" {
			v.differences = append(v.differences, o.failure(op))
		}
	}
	return v
}

func isEmptyList(op spec.Operation, body []byte) bool {
	if op.Extensions["x-list"] == nil {
		return false
	}
	for _, key := range op.ListPath() {
		var fields map[string]json.RawMessage
		if json.Unmarshal(body, &fields) == nil && fields[key] != nil {
			body = fields[key]
		}
	}
	var items []json.RawMessage
	return json.Unmarshal(body, &items) == nil && len(items) == 0
}

// replyDifferences turns the drifts into differences, with a field's other name where it seems to have one.
func (o *observation) replyDifferences(renames []compare.Rename) []report.Difference {
	var found []report.Difference
	failed := map[string]bool{}
	for _, drift := range o.drifts {
		field := strings.TrimPrefix(drift.Field, "[].")
		// With all its fields renamed, the object as a whole is the drift.
		isRenamed := func(r compare.Rename) bool { return r.Path == field || field == "" || field == "[]" }
		if slices.ContainsFunc(renames, isRenamed) {
			failed[field] = drift.Fatal
			continue
		}
		found = append(found, o.driftDifference(drift, field))
	}
	for _, rename := range renames {
		fails := failed[rename.Path] || failed[""] || failed["[]"]
		found = append(found, rename.Difference(o.key.Service, o.key.Name, fails))
	}
	return found
}

func (o *observation) driftDifference(drift scai.Drift, field string) report.Difference {
	d := o.difference(report.KindReplyField, drift.Fatal)
	d.Field = field
	d.Detail = fmt.Sprintf("%s: expected %s, got %s", cmp.Or(field, "the reply"), drift.Expected, drift.Got)
	// Without its id, its list or any of its fields, an accepted reply would be of no use.
	isTheWhole := field == "" || field == "[]" || field == "id" || drift.Expected == "array"
	// Accepting one of these would hide a failure or a part of a list, or pick the wrong object.
	isAboutReply := slices.Contains([]string{"has_more", "next_cursor", "cursor", "total", "total_pages"}, field) ||
		slices.Contains([]string{decode.ExpectedSuccess, decode.ExpectedWholeList, decode.ExpectedOneWrapper}, drift.Expected)
	switch {
	case !drift.Fatal:
		d.Remedy = report.Tolerated()
	case isTheWhole || isAboutReply:
		d.Remedy = report.EditReply()
	default:
		d.Remedy = report.AcceptDrift(drift.Service, drift.Field)
	}
	return d
}

func (o *observation) difference(kind report.Kind, fails bool) report.Difference {
	return report.Difference{
		Service:    o.key.Service,
		Operations: []string{o.key.Name},
		Kind:       kind,
		Result:     report.FailIf(fails),
	}
}

// isRejection reports whether the call failed for its credential, or for the want of one.
func (o *observation) isRejection() bool {
	statuses := []int{http.StatusUnauthorized, http.StatusForbidden, http.StatusPreconditionFailed}
	return o.err != nil && (o.call.Attempts == 0 || slices.Contains(statuses, o.call.Status))
}

// isRouteMissing tells FastAPI's answer to an unknown route from a handler's to an unknown object.
func (o *observation) isRouteMissing() bool {
	refusal, _ := errors.AsType[*scai.Error](o.err)
	switch o.call.Status {
	case http.StatusMethodNotAllowed, http.StatusNotImplemented:
		return true
	case http.StatusNotFound:
		isBareRead := o.call.Method == http.MethodGet && !strings.Contains(o.call.Operation.Route, "{")
		return isBareRead || refusal != nil && refusal.Message == http.StatusText(http.StatusNotFound)
	}
	return false
}

// whyUnchecked returns the reason of a failure that is no difference, or "".
func (o *observation) whyUnchecked(op spec.Operation) string {
	if missing, ok := errors.AsType[Missing](o.err); ok {
		return missing.Reason()
	}
	status := o.call.Status
	switch {
	case o.intent.skip.matches(status, o.err) && !o.isRouteMissing():
		return o.intent.skip.reason
	case o.call.Attempts == 0, status == http.StatusUnauthorized && (!op.Open() || o.isForToken()):
		return "need a credential that the service accepts"
	case status == http.StatusTooManyRequests:
		return "met a rate limit or a spent budget"
	case op.Open() && (status == http.StatusUnauthorized || status == http.StatusForbidden):
		return "were rejected without a credential, which the SDK does not send to them"
	case status == http.StatusForbidden:
		return ReasonDenied(op.Text("x-permission"))
	case status == http.StatusPreconditionFailed:
		return "need a ScaiGrid key to be stored for the tenant"
	}
	return ""
}

// failure is the difference of a call that failed for no drift.
func (o *observation) failure(op spec.Operation) report.Difference {
	status := o.call.Status
	refusal, _ := errors.AsType[*scai.Error](o.err)
	d := o.difference(report.KindRefusal, true)
	d.Seen = CodeOf(o.err)
	d.Detail = fmt.Sprintf("the service answered %d", status)
	d.Remedy = report.Remedy{
		Advice:  "repeat the call with scai.WithLogger, and find its request id in the service's logs",
		Section: report.SectionSee,
	}

	switch {
	case status == 0:
		d.Detail = "the service did not answer"
		d.Seen = Describe(o.err)
		d.Remedy.Advice = "if it is only slow, allow more time with scai.WithTimeout; scai.WithLogger shows each attempt"
	case o.isRouteMissing():
		d.Kind = report.KindRoute
		d.Detail = fmt.Sprintf("%s %s is not there: the service answered %d", op.Method, op.Path, status)
		d.Remedy = report.FindRoute()
	case status == http.StatusNotFound:
		d.Kind = report.KindRoute
		d.Detail = fmt.Sprintf("%s %s answered 404, though what it names exists", op.Method, op.Path)
		d.Remedy = report.FindRoute()
	case status/100 == 2:
		d.Kind = report.KindReply
		d.Detail = fmt.Sprintf("the service answered %d, but not with what the operation promises", status)
		d.Seen = ""
		d.Remedy = report.EditReply()
		d.Remedy.Advice = "check that the base URL is the service's and no proxy's, or " + d.Remedy.Advice
	case status/100 == 3:
		d.Kind = report.KindRoute
		d.Detail = fmt.Sprintf("the service answered %d, a redirect that the SDK does not follow", status)
		d.Remedy = report.FindRoute()
		d.Remedy.Advice = "use the service's own address as the base URL; or, " + d.Remedy.Advice
	case refusal != nil && (status == http.StatusBadRequest || status == http.StatusUnprocessableEntity):
		describeInvalid(&d, op, refusal)
	}
	return d
}

// describeInvalid names the field that a request was refused for, if the service did.
func describeInvalid(d *report.Difference, op spec.Operation, refusal *scai.Error) {
	d.Kind = report.KindRequestField
	d.Detail = fmt.Sprintf("the request was rejected as invalid, with %d", refusal.Status)
	d.Remedy = report.EditRequest()
	if len(refusal.Problems) == 0 {
		return
	}
	problem := refusal.Problems[0]
	// What lies deeper may be the key of a map.
	name, _, isNested := strings.Cut(problem.Field, ".")
	if !identifier.MatchString(name) {
		return
	}

	body := op.BodySchema()
	if body != nil && body.Properties[name] != nil || op.Parameters.GetByInAndName("query", name) != nil {
		d.Field = name
		d.Detail += ", for its " + name
		return
	}
	if isNested || !strings.Contains(strings.ToLower(problem.Message), "required") {
		d.Seen = "for " + name // Nothing says that this is a field's name.
		return
	}
	d.Field = name
	d.Kind = report.KindRequired
	d.Detail = name + " is required, and the SDK never sends it"
	switch {
	case body != nil:
		d.Remedy = report.AddField(name)
	case op.RequestBody == nil:
		d.Remedy = report.AddParameter(name)
	}
}

// identifier is what a code or a field's name must look like to be repeated.
var identifier = regexp.MustCompile(`^([a-z][a-zA-Z_]{0,39}|[A-Z]+(_[A-Z]+){1,6})$`)

// CodeOf returns a refusal's code, or "" if it has none that looks like one.
func CodeOf(err error) string {
	if refusal, ok := errors.AsType[*scai.Error](err); ok && identifier.MatchString(refusal.Code) {
		return refusal.Code
	}
	return ""
}

// Describe leaves out a service's own words and a call's URL, which may quote values.
func Describe(err error) string {
	if refusal, ok := errors.AsType[*scai.Error](err); ok {
		return strings.TrimSpace(fmt.Sprintf("%s answered %d %s", refusal.Service, refusal.Status, CodeOf(err)))
	}
	if failed, ok := errors.AsType[*url.Error](err); ok {
		return failed.Err.Error()
	}
	return err.Error()
}
