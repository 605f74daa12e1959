package decode

import (
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/scai-go/scai"
)

// Failure is the error for a 2xx reply that says that the call failed.
type Failure struct {
	// Report is the part of the reply that says so.
	Report Value
	// Doubtful is set if it may describe a resource or a success instead. It is then also
	// a drift, so that a handler can accept the reply.
	Doubtful bool
}

func (*Failure) Error() string { return "the reply reported a failure" }

var httpError = regexp.MustCompile(`^[45]\d\d$`)

var failureWords = []string{
	"error", "errored", "fail", "failed", "failure", "false", "ko", "denied", "refused", "rejected",
	"forbidden", "unauthorized", "invalid", "not_found", "conflict", "timeout", "unavailable",
}

// CheckSuccess returns a [Failure] if a reply that holds no resource reports one, at the
// top or under "data".
func CheckSuccess(reply Value, judge Judge) error {
	_, err := flatten("", reply, judge)
	return err
}

// checkObject looks at one level of a reply, v, whose members are in object. If that is a
// resource, its own fields report nothing.
func checkObject(v Value, object Object, resource reflect.Type, judge Judge) error {
	if v == "false" {
		return &Failure{Report: v}
	}
	for _, member := range object {
		if !ReportsFailure(object, member) || resource != nil && hasField(resource, member.Key) {
			continue
		}
		failure := &Failure{Report: v, Doubtful: resource != nil || member.Key == "detail" || object.Get("id") != ""}
		drift := scai.Drift{Field: member.Key, Expected: ExpectedSuccess, Got: member.Value.Type(), Fatal: true}
		if !failure.Doubtful || judge(drift) != nil {
			return failure
		}
	}
	return nil
}

// ReportsFailure reports whether a member of an object says that something failed, in the
// error form of any of the services.
func ReportsFailure(object Object, member Member) bool {
	v := member.Value
	switch member.Key {
	case "error", "errors", "error_code":
		return !v.IsEmpty() && v != "false" && v != "0"
	case "detail": // FastAPI's key for an error, which may also hold a message beside a success.
		return !v.IsEmpty() && (v.Type() != "string" || !claimsSuccess(object))
	case "success", "ok":
		return !v.IsNull() && v != "true" && v.Text() != "1" && !strings.EqualFold(v.Text(), "true")
	case "status", "status_code", "code", "result":
		isHTTPError := member.Key != "result" && len(v.Text()) == 3 && httpError.MatchString(v.Text())
		return isHTTPError || v == "false" || slices.Contains(failureWords, strings.ToLower(v.Text()))
	case "type", "object":
		return v == `"error"`
	}
	return false
}

func claimsSuccess(object Object) bool {
	return object.Get("success") == "true" || object.Get("ok") == "true" || isSuccessWord(object.Get("status"))
}
