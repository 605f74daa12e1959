package scaigrid

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/decode"
	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/internal/sse"
)

func (c *Client) streamChunks(ctx context.Context, call rest.Call) iter.Seq2[ChatChunk, error] {
	return func(yield func(ChatChunk, error) bool) {
		stream, err := rest.OpenStream(ctx, c.rest, call)
		if err != nil {
			yield(ChatChunk{}, err)
			return
		}
		defer func() { _ = stream.Close() }() // Finish gives the outcome, unless the loop is left early.

		reader := chunkReader{operation: call.Op, stream: stream, events: sse.NewReader(stream)}
		for reader.next() {
			if !yield(reader.chunk, nil) {
				return
			}
		}
		if err := stream.Finish(reader.err); err != nil {
			yield(ChatChunk{}, err)
		}
	}
}

// chunkReader reads an answer in the manner of a bufio.Scanner.
type chunkReader struct {
	operation string
	stream    *rest.Stream
	events    *sse.Reader

	chunk    ChatChunk
	err      error
	sawDelta bool
}

// next reads a chunk. It reports false at the end of the answer, or with err set.
func (r *chunkReader) next() bool {
	for r.err == nil {
		event, err := r.events.Next()
		isMessage := event.Name == "message"
		switch {
		case event.Name == "error":
			r.err = streamError(r.stream, event.Data)
		case isMessage && string(bytes.TrimSpace(event.Data)) == "[DONE]":
			r.stream.Drain()
			r.err = r.requireDelta()
			return false
		case err != nil:
			r.err = r.incomplete(err)
		case isMessage && len(event.Data) > 0:
			var isChunk bool
			isChunk, r.err = r.decode(r.stream.Edit(event.Data))
			if isChunk {
				return true
			}
		}
	}
	return false
}

// requireDelta fails a stream that held no answer, with a drift like the one that Chat reports for such a reply.
func (r *chunkReader) requireDelta() error {
	if r.sawDelta {
		return nil
	}
	return r.stream.Drifted(scai.Drift{Field: "choices[].delta", Expected: "object", Got: "nothing", Fatal: true})
}

func (r *chunkReader) incomplete(cause error) error {
	if errors.Is(cause, io.EOF) {
		cause = io.ErrUnexpectedEOF
	}
	return fmt.Errorf("scaigrid %s: the answer is incomplete: %w", r.operation, cause)
}

// decode reports false for an event that is not part of the answer, such as a persona's progress.
func (r *chunkReader) decode(data []byte) (isChunk bool, err error) {
	event, isJSON := decode.Parse(data)
	if !isJSON {
		return false, r.stream.Unexpected("an event is not JSON")
	}
	if chunk, isPlain := readPlainChunk(event); isPlain {
		r.chunk = chunk
		r.sawDelta = true
		return true, nil
	}
	if failure := findEventFailure(event); failure != "" {
		return false, streamError(r.stream, []byte(failure))
	}
	mayBeChunk := bytes.Contains(data, []byte(`"choices"`)) || bytes.Contains(data, []byte(`"usage"`))
	if !mayBeChunk {
		return false, nil
	}
	if err := r.stream.Decode(event, &r.chunk); err != nil {
		return false, err
	}
	hasChoice := len(r.chunk.Choices) > 0
	r.sawDelta = r.sawDelta || hasChoice && bytes.Contains(data, []byte(`"delta"`))
	return hasChoice || r.chunk.Usage != TokenUsage{}, nil
}
