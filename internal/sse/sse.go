// Package sse reads server-sent events, as the HTML standard defines them. It
// never reconnects, so it ignores the id and retry fields.
package sse

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/scai-go/scai"
)

// MaxEvent is the size limit of an event's data, in bytes.
const MaxEvent = 32 << 20

const byteOrderMark = "\uFEFF"

// Event is one message of a stream.
type Event struct {
	// Name is "message" unless the stream gave another.
	Name string
	// Data is good until the next call of [Reader.Next].
	Data []byte
}

// Reader splits a stream into events, in time linear in its length.
type Reader struct {
	in      *bufio.Reader
	limit   int
	line    []byte
	data    []byte // The event's data lines so far, each with a line feed.
	begun   bool   // The first line, which may have a byte order mark, has been read.
	afterCR bool   // A line feed that comes next belongs to the last line.
}

// NewReader returns a reader of in.
func NewReader(in io.Reader) *Reader { return &Reader{in: bufio.NewReader(in), limit: MaxEvent} }

// Next returns the next event that has data, and skips comments. Unlike the standard,
// it also keeps an event named "error" that has none. At the end of the stream the error
// is io.EOF. If that comes inside an event, the error is io.ErrUnexpectedEOF, beside as
// much of the event as arrived.
func (r *Reader) Next() (Event, error) {
	name := ""
	r.data = r.data[:0]
	for {
		line, err := r.readLine()
		atEOF := errors.Is(err, io.EOF)
		if err != nil && !atEOF {
			return Event{}, err
		}

		field, value, _ := bytes.Cut(line, []byte(":"))
		value = bytes.TrimPrefix(value, []byte(" "))
		switch string(field) {
		case "event":
			name = string(value)
		case "data":
			if len(r.data)+len(value) > r.limit {
				return Event{}, r.tooLarge()
			}
			r.data = append(r.data, value...)
			r.data = append(r.data, '\n')
		}

		hasData := len(r.data) > 0
		isBlank := len(line) == 0
		switch {
		case atEOF && hasData:
			return r.event(name), io.ErrUnexpectedEOF
		case atEOF:
			return Event{}, io.EOF
		case isBlank && (hasData || name == "error"):
			return r.event(name), nil
		case isBlank:
			name = ""
		}
	}
}

func (r *Reader) event(name string) Event {
	return Event{Name: cmp.Or(name, "message"), Data: bytes.TrimSuffix(r.data, []byte("\n"))}
}

// readLine returns a line that ends in CR, LF or both, as soon as it has ended.
// With an error it returns what there was of one.
func (r *Reader) readLine() ([]byte, error) {
	r.line = r.line[:0]
	for {
		_, err := r.in.Peek(1)
		if err != nil {
			return r.finishLine(), err
		}
		chunk, _ := r.in.Peek(r.in.Buffered()) // What is buffered cannot fail.
		endsLastLine := r.afterCR && chunk[0] == '\n'
		r.afterCR = false
		if endsLastLine {
			_, _ = r.in.Discard(1)
			continue
		}

		end := bytes.IndexAny(chunk, "\r\n")
		text := chunk
		if end >= 0 {
			text = chunk[:end]
		}
		if len(r.line)+len(text) > r.limit+len(byteOrderMark+"data: ") {
			return nil, r.tooLarge()
		}
		r.line = append(r.line, text...)
		if end < 0 {
			_, _ = r.in.Discard(len(chunk))
			continue
		}
		r.afterCR = chunk[end] == '\r'
		_, _ = r.in.Discard(end + 1)
		return r.finishLine(), nil
	}
}

func (r *Reader) finishLine() []byte {
	if r.begun {
		return r.line
	}
	r.begun = true
	return bytes.TrimPrefix(r.line, []byte(byteOrderMark))
}

func (r *Reader) tooLarge() error {
	return fmt.Errorf("an event of the stream is %w: the limit is %d MiB", scai.ErrTooLarge, r.limit>>20)
}
