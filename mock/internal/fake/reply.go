package fake

import (
	"bytes"
	"encoding/json"
	"io"
	"math"
	"mime"
	"net/http"
	"strconv"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/wire"
)

// Stream is a reply of server-sent events. It runs without the service's lock,
// and sends one whole event at a time. Send fails once the caller has gone.
type Stream func(send func(event []byte) error)

// Download is a reply that is written as it is made.
type Download struct {
	ContentType string
	// Filename, if set, is suggested in Content-Disposition.
	Filename string
	// Write runs without the service's lock. If it fails, the connection breaks.
	Write func(w io.Writer) error
}

// reply is what goes back, ready to be written without the lock.
type reply struct {
	status   int
	body     []byte
	stream   Stream
	download *Download
	// errorCode and errorMessage are for the record of an error response.
	errorCode, errorMessage string
}

// success encodes what a handler returned: nil, a string, a Stream, a Download or JSON.
func (s *server[P]) success(c *Call[P], value any) reply {
	r := reply{status: c.Status}
	switch value := value.(type) {
	case nil:
		return r
	case string:
		if c.Header.Get("Content-Type") == "" {
			c.Header.Set("Content-Type", "text/plain; charset=utf-8")
		}
		r.body = []byte(value)
		return r
	case Stream:
		c.Header.Set("Content-Type", "text/event-stream")
		r.stream = value
		return r
	case *Download:
		c.Header.Set("Content-Type", value.ContentType)
		if value.Filename != "" {
			params := map[string]string{"filename": value.Filename}
			c.Header.Set("Content-Disposition", mime.FormatMediaType("attachment", params))
		}
		r.download = value
		return r
	}
	c.Header.Set("Content-Type", "application/json")
	r.body = s.encode(c, value)
	return r
}

// encode returns a value's JSON, in an envelope if the operation has one.
func (s *server[P]) encode(c *Call[P], value any) []byte {
	var paging *Paging
	if page, ok := value.(paged); ok {
		value, paging = page.split()
	}
	body := must(wire.Marshal(value))
	at := c.ListAt
	if at == "" && c.Envelope != "" {
		at = "data"
	}
	if at == "" {
		return body
	}
	envelope := Object{}
	envelope.Set(at, encoded(body))
	if s.Envelope != nil {
		s.Envelope(c, envelope, paging)
	}
	const room = 64 // For the envelope's own keys.
	return envelope.appendTo(make([]byte, 0, len(body)+room))
}

func (s *server[P]) errorReply(c *Call[P], e *scai.Error) reply {
	message := explain(e)
	e = new(*e) // The dialect may change it, and a handler may share it.
	body := s.ErrorBody(c, e)
	c.Header.Set("Content-Type", "application/json")
	if e.RetryAfter > 0 {
		c.Header.Set("Retry-After", strconv.Itoa(int(math.Ceil(e.RetryAfter.Seconds()))))
	}
	return reply{status: e.Status, body: must(json.Marshal(body)), errorCode: e.Code, errorMessage: message}
}

// explain returns an error's message, with its problems.
func explain(e *scai.Error) string {
	if len(e.Problems) == 0 {
		return e.Message
	}
	problems := make([]string, len(e.Problems))
	for i, p := range e.Problems {
		problems[i] = strings.TrimSpace(p.Field + " " + p.Message)
	}
	return e.Message + ": " + strings.Join(problems, "; ")
}

// write sends the reply. If cut is set, the connection breaks after the first
// event of a stream, or halfway through any other body.
func (r reply) write(w http.ResponseWriter, cut bool) {
	if r.download != nil {
		r.writeDownload(w, cut)
		return
	}
	if r.stream == nil && r.status != http.StatusNoContent {
		w.Header().Set("Content-Length", strconv.Itoa(len(r.body)))
	}
	if cut && r.stream == nil && len(r.body) == 0 {
		drop(w)
	}
	w.WriteHeader(r.status)
	send := func(data []byte) error {
		if _, err := w.Write(data); err != nil {
			return err
		}
		err := http.NewResponseController(w).Flush()
		if cut && !bytes.HasPrefix(data, []byte(":")) { // A keep-alive is no event.
			panic(http.ErrAbortHandler)
		}
		return err
	}
	switch {
	case r.stream != nil:
		_ = http.NewResponseController(w).Flush() // A caller that has gone fails the first send.
		r.stream(send)
	case cut:
		_ = send(r.body[:len(r.body)/2])
	case len(r.body) > 0:
		_, _ = w.Write(r.body)
	}
}

// writeDownload sends a download. If cut is set, the connection breaks halfway through its first piece.
func (r reply) writeDownload(w http.ResponseWriter, cut bool) {
	w.WriteHeader(r.status)
	var out io.Writer = w
	if cut {
		out = cuttingWriter{w}
	}
	err := r.download.Write(out)
	if err != nil || cut {
		_ = http.NewResponseController(w).Flush() // The caller must see a reply that began and broke off.
		panic(http.ErrAbortHandler)
	}
}

type cuttingWriter struct{ io.Writer }

func (w cuttingWriter) Write(data []byte) (int, error) {
	n, _ := w.Writer.Write(data[:len(data)/2])
	return n, io.ErrShortWrite
}

// drop breaks the connection. On a socket it first sends a few bytes, or else
// net/http would repeat a GET by itself and hide the fault.
func drop(w http.ResponseWriter) {
	if conn, _, err := http.NewResponseController(w).Hijack(); err == nil {
		_, _ = conn.Write([]byte("HTTP/1.1 200 OK\r\n"))
		_ = conn.Close()
	}
	panic(http.ErrAbortHandler)
}
