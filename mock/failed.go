package mock

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
)

// FailedCall is a call that received an error response, or whose connection was dropped before the
// call took effect.
type FailedCall struct {
	Call
	Method string
	// Path is the escaped path as it was sent, without the query.
	Path string
	// Code and Message come from the error response. Code is empty if the service has no error codes. Both
	// are empty if a stub returned the error.
	Code, Message string
}

// String describes the call in one line.
func (c FailedCall) String() string {
	line := fmt.Sprintf("%s %s %s", c.Service, c.Method, c.Path)
	if c.Caller != "" {
		line += " as " + c.Caller
	}
	if c.From != "" {
		line += " from " + c.From
	}
	if c.Status == 0 {
		return line + ": the connection was dropped"
	}
	line += ": " + strconv.Itoa(c.Status)
	if c.Code != "" {
		line += " " + c.Code
	}
	if c.Message != "" {
		line += ": " + c.Message
	}
	return line
}

// FailedCalls is like [Platform.Calls], but returns only the calls that failed, with their paths and
// errors.
func (p *Platform) FailedCalls(service, operation string) []FailedCall {
	summaries, err := p.env.Traffic.Summaries(service, operation, fake.Record.Failed)
	p.check(err)
	var calls []FailedCall
	for _, s := range summaries {
		calls = append(calls, FailedCall{
			Call:    Call(s.Record),
			Method:  s.Method,
			Path:    s.Path,
			Code:    s.ErrorCode,
			Message: s.ErrorMessage,
		})
	}
	return calls
}

// failureLogger is the part of testing.TB that logFailedCalls needs beyond [TB].
type failureLogger interface {
	Failed() bool
	Logf(format string, args ...any)
}

// logFailedCalls logs the last few failed calls, if the test has failed.
func (p *Platform) logFailedCalls() {
	const maxLogged = 5
	t, canLog := p.t.(failureLogger)
	if !canLog || !t.Failed() {
		return
	}
	calls := p.FailedCalls("", "")
	if len(calls) == 0 {
		return
	}
	var lines []string
	for _, call := range calls[max(0, len(calls)-maxLogged):] {
		lines = append(lines, call.String())
	}
	p.t.Helper()
	t.Logf("mock: the last calls that failed (%d of %d):\n%s", len(lines), len(calls), strings.Join(lines, "\n"))
}
