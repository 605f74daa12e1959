package scaigrid

import (
	"bytes"
	"encoding/json"
	"net/http"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/rest"
)

const errorWord = "error"

// failureSigns are the keys by which an answer, a stream's event or a choice can report a failure.
type failureSigns struct {
	Error        json.RawMessage   `json:"error"`
	Type         string            `json:"type"`
	Object       string            `json:"object"`
	Status       string            `json:"status"`
	FinishReason string            `json:"finish_reason"`
	Choices      []json.RawMessage `json:"choices"`
	Data         json.RawMessage   `json:"data"`
}

func readSigns(data []byte) failureSigns {
	var signs failureSigns
	_ = json.Unmarshal(data, &signs) // The keys that fit are read all the same.
	return signs
}

// findFailure returns the part of an event that reports a failure, or nil. ScaiGrid names its own
// error events, but it may pass a model's on, and [DONE] follows either.
func findFailure(data []byte) []byte {
	if !bytes.Contains(data, []byte(`"error"`)) {
		return nil
	}
	signs := readSigns(data)
	if signs.showFailure() {
		return data
	}
	for _, choice := range signs.Choices {
		if failure := findFailure(choice); failure != nil {
			return failure
		}
	}
	return nil
}

// findAnswerFailure is findFailure for a whole reply. It judges only a model's answer,
// since a resource, such as a Core, can be in error while the call that read it is not.
func findAnswerFailure(reply []byte) []byte {
	envelope := readSigns(reply)
	isAnswer := envelope.Choices != nil || readSigns(envelope.Data).Choices != nil
	if !isAnswer {
		return nil
	}
	if failure := findFailure(reply); failure != nil {
		return failure
	}
	return findFailure(envelope.Data)
}

func (s *failureSigns) showFailure() bool {
	switch string(s.Error) {
	case "", "null", "false", `""`:
	default:
		return true
	}
	// An event with a type may be a persona's progress, in which one step can fail.
	hasErrorStatus := s.Status == errorWord && s.Type == ""
	return hasErrorStatus || s.Type == errorWord || s.Object == errorWord || s.FinishReason == errorWord
}

// streamStatuses stand in for the 200 that a stream has already sent when it fails.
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

func streamRefusal(stream *rest.Stream, data []byte) *scai.Error {
	refusal := stream.Refusal(data)
	if status, known := streamStatuses[refusal.Code]; known {
		refusal.Status = status
	}
	return refusal
}
