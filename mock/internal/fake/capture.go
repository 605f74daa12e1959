package fake

import (
	"net/http"
	"net/url"
	"strings"
)

const maxCapturedBody = 1 << 20

// capture is a request as it came. It is flat text, so that it is cheap to make, and costs the
// garbage collector nothing to keep. Credentials are taken out only when a test asks for it.
type capture struct {
	// head has the method, the escaped path, the query and then each header, a line each.
	head      string
	body      string
	truncated bool
}

func newCapture(r *http.Request, body []byte, limit int) capture {
	var head strings.Builder
	head.Grow(128)
	for _, line := range [...]string{r.Method, r.URL.EscapedPath(), r.URL.RawQuery} {
		head.WriteString(line)
		head.WriteByte('\n')
	}
	for name, values := range r.Header {
		if isCredentialHeader(name) {
			continue
		}
		for _, value := range values {
			head.WriteString(name)
			head.WriteByte(':')
			head.WriteString(value)
			head.WriteByte('\n')
		}
	}
	kept := body[:min(len(body), limit)]
	return capture{head: head.String(), body: string(kept), truncated: len(kept) < len(body)}
}

func (c capture) size() int { return len(c.head) + len(c.body) }

// Request is a call with what was sent. Package mock documents its fields.
type Request struct {
	Record
	Method, Path string
	Query        url.Values
	Header       http.Header
	Body         []byte
	Truncated    bool
}

// request unpacks a call's capture, without its credentials.
func (a *arrival) request(secrets []string) Request {
	r := newRedactor(a.Service, secrets)
	lines := strings.Split(strings.TrimSuffix(a.sent.head, "\n"), "\n")
	query, _ := url.ParseQuery(r.query(lines[2])) // The pairs that do parse are still worth having.
	header := http.Header{}
	for _, line := range lines[3:] {
		name, value, _ := strings.Cut(line, ":")
		header.Add(name, r.text(value))
	}
	return Request{
		Record:    a.Record,
		Method:    lines[0],
		Path:      r.text(lines[1]),
		Query:     query,
		Header:    header,
		Body:      []byte(r.body(a.sent.body)),
		Truncated: a.sent.truncated,
	}
}

// summary returns a call's Summary, without its credentials.
func (a *arrival) summary(secrets []string) Summary {
	r := redactor{secrets: secrets}
	summary := a.Summary
	summary.Path = r.text(a.Path)
	summary.ErrorMessage = r.text(a.ErrorMessage)
	return summary
}

// clip bounds what a caller can make the record keep.
func clip(text string) string {
	const limit = 1024
	return strings.Clone(strings.ToValidUTF8(text[:min(len(text), limit)], "\uFFFD"))
}
