package sse

import (
	"errors"
	"io"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
)

// read returns each event as name=data, and the error that ended the stream.
func read(r *Reader) (events []string, err error) {
	for err == nil {
		var event Event
		if event, err = r.Next(); event.Name != "" {
			events = append(events, event.Name+"="+string(event.Data))
		}
	}
	return events, err
}

var streams = []struct {
	text string
	want []string
	end  error
}{
	{"", nil, io.EOF},
	{"data: a\n\ndata:b\n\n", []string{"message=a", "message=b"}, io.EOF},
	{"data: a\r\ndata:  b\rdata\r\n\r\n", []string{"message=a\n b\n"}, io.EOF},
	{": ping\n\n\nid: 1\nretry: 5\nevent: lost\n\ndata: a: b\n\n: bye", []string{"message=a: b"}, io.EOF},
	{"event: error\ndata: {}\n\ndata:\n\n", []string{"error={}", "message="}, io.EOF},
	{"event: a\nevent:\ndata: b\n\n", []string{"message=b"}, io.EOF},
	{"\uFEFFdata: a\n\n\uFEFFdata: b\n\n", []string{"message=a"}, io.EOF},
	{"data: a\n\ndata: cu", []string{"message=a", "message=cu"}, io.ErrUnexpectedEOF},
	{"data: a\n", []string{"message=a"}, io.ErrUnexpectedEOF},
}

func TestEvents(t *testing.T) {
	for _, s := range streams {
		got, err := read(NewReader(strings.NewReader(s.text)))
		expect.Equal(t, got, s.want)
		expect.Is(t, err, s.end)
	}
}

func TestAnEventArrivesWithoutWaitingForMore(t *testing.T) {
	broken := errors.New("broken")
	for _, text := range []string{"data: a\n\n", "data: a\r\r", "data: a\r\n\r\n", "data: a\n\ndata: lost\n"} {
		got, err := read(NewReader(io.MultiReader(strings.NewReader(text), iotest.ErrReader(broken))))
		expect.Equal(t, got, []string{"message=a"})
		expect.Is(t, err, broken)
	}
}

func TestTheLimitIsOnEachEventsData(t *testing.T) {
	half := strings.Repeat("x", MaxEvent/2)
	event, err := NewReader(strings.NewReader("data: " + half + half + "\n\n")).Next()
	expect.OK(t, err)
	expect.Equal(t, len(event.Data), MaxEvent)

	for text, want := range map[string]error{
		strings.Repeat("data: 12345678\n\n: ping\n", 9): io.EOF,
		"data: 123456789\n\n":                           scai.ErrTooLarge,
		"data: 1234\ndata: 5678\n\n":                    scai.ErrTooLarge,
		strings.Repeat("data\n", 10):                    scai.ErrTooLarge,
		strings.Repeat(":", 99):                         scai.ErrTooLarge,
	} {
		r := NewReader(strings.NewReader(text))
		r.limit = 8
		_, err := read(r)
		expect.Is(t, err, want)
	}
}

var lineEnd = regexp.MustCompile(`\r\n|\r|\n`)

// whole is the standard's algorithm on a stream that is all there.
func whole(text string) (events []string) {
	name, data := "", []string(nil)
	for _, line := range append(lineEnd.Split(strings.TrimPrefix(text, "\uFEFF"), -1), "") {
		field, value, _ := strings.Cut(line, ":")
		switch value = strings.TrimPrefix(value, " "); {
		case field == "data":
			data = append(data, value)
		case field == "event":
			name = value
		case line == "":
			if name == "" {
				name = "message"
			}
			if data != nil {
				events = append(events, name+"="+strings.Join(data, "\n"))
			}
			name, data = "", nil
		}
	}
	return events
}

func FuzzReader(f *testing.F) {
	for _, s := range streams {
		f.Add(s.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, in := range []io.Reader{
			strings.NewReader(text),
			iotest.OneByteReader(strings.NewReader(text)),
			iotest.DataErrReader(strings.NewReader(text)),
		} {
			got, _ := read(NewReader(in))
			expect.Equal(t, got, whole(text))
		}
	})
}
