// Package wiretest plays a service with literal JSON, for the clients' wire tests.
package wiretest

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"testing"

	"github.com/jarcoal/httpmock"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
)

// AnsweredBy sends all of a client's calls to responder.
func AnsweredBy(responder httpmock.Responder) scai.Option {
	transport := httpmock.NewMockTransport()
	transport.RegisterNoResponder(responder)
	return scai.WithHTTPClient(&http.Client{Transport: transport})
}

// Script answers each request with the next reply, a status and a body, and keeps
// what was sent. A body that is not a JSON object is served as an event stream.
func Script(t *testing.T, replies ...string) (httpmock.Responder, *[]string) {
	sent := new([]string)
	return func(r *http.Request) (*http.Response, error) {
		request := fmt.Sprintln(r.Method, r.URL.RequestURI(), r.Header.Get("Authorization"), bodyOf(t, r))
		*sent = append(*sent, strings.Join(strings.Fields(request), " "))

		reply := replies[min(len(*sent), len(replies))-1] // The last one repeats.
		statusText, body, _ := strings.Cut(reply, " ")
		status, err := strconv.Atoi(statusText)
		if err != nil {
			return nil, err
		}
		resp := &http.Response{StatusCode: status, Header: http.Header{}, Body: io.NopCloser(strings.NewReader(body))}
		if !strings.HasPrefix(body, "{") {
			resp.Header.Set("Content-Type", "text/event-stream; charset=utf-8")
		}
		return resp, nil
	}, sent
}

// Exchange wants each call to be the given request, and gives it the given reply.
func Exchange(t *testing.T, line, body string, status int, reply string) httpmock.Responder {
	return func(r *http.Request) (*http.Response, error) {
		expect.Equal(t, r.Method+" "+r.URL.RequestURI(), line)
		expect.Equal(t, parse(t, bodyOf(t, r)), parse(t, body))
		return httpmock.NewStringResponse(status, reply), nil
	}
}

func bodyOf(t *testing.T, r *http.Request) string {
	if r.Body == nil {
		return ""
	}
	return string(expect.Call(io.ReadAll(r.Body)).OK(t))
}

func parse(t *testing.T, text string) (value any) {
	if text != "" {
		expect.OK(t, json.Unmarshal([]byte(text), &value))
	}
	return value
}
