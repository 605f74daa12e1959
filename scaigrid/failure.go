package scaigrid

import (
	"net/http"
	"slices"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/decode"
	"github.com/scai-go/scai/internal/rest"
)

const errorWord = "error"

// findEventFailure returns the part of a stream event that reports a failure, or "". ScaiGrid names its own
// error events "error", but it may forward a model's error as a normal event. [DONE] follows both.
func findEventFailure(event decode.Value) decode.Value {
	object := event.Object()
	// An event with a type may be a persona's progress, in which one step can fail.
	hasType := object.Get("type").Text() != ""
	reportsFailure := slices.ContainsFunc(object, func(member decode.Member) bool {
		isAboutStep := hasType && member.Key != errorWord && member.Key != "type"
		return !isAboutStep && decode.ReportsFailure(object, member)
	})
	if reportsFailure || object.Get("finish_reason").Text() == errorWord {
		return event
	}
	return findChoiceFailure(object)
}

func findChoiceFailure(answer decode.Object) decode.Value {
	for choice := range answer.Get("choices").Items() {
		if failure := findEventFailure(choice); failure != "" {
			return failure
		}
	}
	return ""
}

// findAnswerFailure returns the part of a model's answer that reports a failure, or "".
func findAnswerFailure(reply decode.Value) decode.Value {
	if !strings.Contains(string(reply), `"choices"`) {
		return ""
	}
	for _, answer := range []decode.Value{reply, reply.Object().Get("data")} {
		if answer.Object().Get("choices") == "" {
			continue
		}
		if failure := findEventFailure(answer); failure != "" {
			return failure
		}
	}
	return ""
}

// streamStatuses gives the HTTP status of each error code. A stream that fails has already sent a 200.
var streamStatuses = map[string]int{
	"AUTH_TOKEN_INVALID":      http.StatusUnauthorized,
	CodeTokenExpired:          http.StatusUnauthorized,
	CodeSessionExpired:        http.StatusUnauthorized,
	"AUTHZ_PERMISSION_DENIED": http.StatusForbidden,
	"MODEL_ACCESS_DENIED":     http.StatusForbidden,
	CodeModuleNotEnabled:      http.StatusForbidden,
	"MODEL_NOT_FOUND":         http.StatusNotFound,
	"VALIDATION_ERROR":        http.StatusUnprocessableEntity,
	"RATE_LIMITED":            http.StatusTooManyRequests,
	"BACKEND_RATE_LIMITED":    http.StatusTooManyRequests,
	CodeBudgetExceeded:        http.StatusTooManyRequests,
	"BACKEND_ERROR":           http.StatusBadGateway,
	CodeUpstreamShapeMismatch: http.StatusBadGateway,
	"MODEL_UNAVAILABLE":       http.StatusServiceUnavailable,
	"BACKEND_TIMEOUT":         http.StatusGatewayTimeout,
}

func streamError(stream *rest.Stream, data []byte) *scai.Error {
	apiErr := stream.ParseError(data)
	if status, known := streamStatuses[apiErr.Code]; known {
		apiErr.Status = status
	}
	return apiErr
}
