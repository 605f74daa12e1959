package scaigrid

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"net/http"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/internal/sse"
)

// drainTime is how long to wait, after [DONE], for the end of the reply. Reading
// it lets the connection be used again.
const drainTime = 50 * time.Millisecond

func (c *Client) streamChunks(ctx context.Context, call rest.Call) iter.Seq2[ChatChunk, error] {
	return func(yield func(ChatChunk, error) bool) {
		ctx, hangUp := context.WithCancel(ctx)
		defer hangUp()
		stream, err := rest.OpenStream(ctx, c.rest, call)
		if err != nil {
			yield(ChatChunk{}, err)
			return
		}
		defer func() { _ = stream.Close() }() // Finish gives the outcome, unless the loop is left early.

		reader := chunkReader{operation: call.Op, stream: stream, events: sse.NewReader(stream), hangUp: hangUp}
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
	hangUp    func()

	chunk     ChatChunk
	err       error
	sawChoice bool
}

// next reads a chunk. It reports false at the end of the answer, or with err set.
func (r *chunkReader) next() bool {
	for r.err == nil {
		event, err := r.events.Next()
		isMessage := event.Name == "message"
		switch {
		case event.Name == "error":
			r.err = streamRefusal(r.stream, event.Data)
		case isMessage && string(event.Data) == "[DONE]":
			r.drain()
			r.err = r.requireChoice()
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

func (r *chunkReader) drain() {
	timer := time.AfterFunc(drainTime, r.hangUp)
	defer timer.Stop()
	_, _ = io.Copy(io.Discard, r.stream) // The answer is whole, whatever follows.
}

// requireChoice fails a stream that held no answer, with the drift that Chat reports for such a reply.
func (r *chunkReader) requireChoice() error {
	if r.sawChoice {
		return nil
	}
	var answer struct {
		Choices []ChatChunkChoice `json:"choices" scai:"essential,nonempty"`
	}
	return r.stream.Decode([]byte("{}"), &answer)
}

func (r *chunkReader) incomplete(cause error) error {
	if errors.Is(cause, io.EOF) {
		cause = io.ErrUnexpectedEOF
	}
	return fmt.Errorf("scaigrid %s: the answer is incomplete: %w", r.operation, cause)
}

// decode reports false for an event that is no part of the answer, such as a persona's progress.
func (r *chunkReader) decode(data []byte) (isChunk bool, err error) {
	if chunk, isPlain := readPlainChunk(data); isPlain {
		r.chunk = chunk
		r.sawChoice = true
		return true, nil
	}
	if reportsError(data) {
		return false, streamRefusal(r.stream, data)
	}
	mayBeChunk := bytes.Contains(data, []byte(`"choices"`)) || bytes.Contains(data, []byte(`"usage"`))
	if !mayBeChunk && json.Valid(data) {
		return false, nil
	}
	r.chunk = ChatChunk{}
	if err := r.stream.Decode(data, &r.chunk); err != nil {
		return false, err
	}
	hasChoice := len(r.chunk.Choices) > 0
	r.sawChoice = r.sawChoice || hasChoice
	return hasChoice || r.chunk.Usage != TokenUsage{}, nil
}

// reportsError finds a failure in the manner of OpenAI's dialect, which may stand beside a choice.
func reportsError(data []byte) bool {
	if !bytes.Contains(data, []byte(`"error"`)) {
		return false
	}
	var event struct {
		Error json.RawMessage `json:"error"`
	}
	_ = json.Unmarshal(data, &event) // JSON that is no object has no such key.
	switch string(event.Error) {
	case "", "null", "false", `""`:
		return false
	}
	return true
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
	if refusal.Message == http.StatusText(refusal.Status) {
		refusal.Message = "the stream reported a failure"
	}
	if status, known := streamStatuses[refusal.Code]; known {
		refusal.Status = status
	}
	return refusal
}
