package rest

import (
	"context"
	"io"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/decode"
)

const (
	eventStream = "text/event-stream"
	drainTime   = 50 * time.Millisecond
)

// Stream is an open reply of server-sent events. Its reads fail once it has been silent
// for too long. End it with [Stream.Finish].
type Stream struct {
	call  *liveCall
	judge decode.Judge
}

// OpenStream sends a call whose reply is a stream of server-sent events.
func OpenStream(ctx context.Context, c *Client, call Call) (*Stream, error) {
	r, err := c.prepare(&call)
	if err != nil {
		return nil, err
	}
	r.accept = eventStream
	live, err := c.open(ctx, r, func(x *exchange) error {
		if x.live != nil {
			return nil
		}
		if err := x.checkSuccess(ctx, x.reply); err != nil {
			return err
		}
		return x.unexpected("it is not an event stream")
	})
	if err != nil {
		return nil, err
	}
	return &Stream{call: live, judge: live.exchange.judge(ctx)}, nil
}

func (s *Stream) Read(p []byte) (int, error) { return s.call.exchange.live.Read(p) }

// Drain waits a moment for the end of a reply that has said all it has to, which lets
// the connection be used again. A server that lingers is no failure.
func (s *Stream) Drain() {
	live := s.call.exchange.live
	timer := time.AfterFunc(drainTime, func() { live.abort(nil) })
	defer timer.Stop()
	_, _ = io.Copy(io.Discard, live)
}

// Finish closes the connection, and tells the middleware how the stream ended. Its
// result is the error to give the caller.
func (s *Stream) Finish(outcome error) error { return s.call.finish(outcome) }

// Close is Finish(nil), unless the stream is finished already. Defer it, for a panic.
func (s *Stream) Close() error { return s.Finish(nil) }

// Edit passes an event's data through the middleware's EditReply. Call it once for each
// event that holds JSON, before looking at the data.
func (s *Stream) Edit(data []byte) []byte { return s.call.exchange.editReply(data) }

// Decode reads an event's data like the reply to a write, except that only essential
// fields have to be there.
func (s *Stream) Decode(data decode.Value, target any) error {
	return decode.Into(data, target, decode.Rules{Judge: s.judge, Write: true, Fragment: true})
}

// Drifted reports a difference that no single event shows, and returns an error if the call must fail.
func (s *Stream) Drifted(drift scai.Drift) error { return s.judge(drift) }

// ParseError turns the data of an error event into an error.
func (s *Stream) ParseError(data []byte) *scai.Error { return s.call.exchange.errorFromBody(data) }

// Unexpected returns the error for a stream that broke its format.
func (s *Stream) Unexpected(why string) *scai.Error { return s.call.exchange.unexpected(why) }
