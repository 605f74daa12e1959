package scaigrid

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"iter"
	"net/http"
	"slices"
	"time"

	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/internal/wire"
)

// inferenceTimeout is the spec's x-timeout, for the methods that are written by hand.
const inferenceTimeout = 10 * time.Minute

// ChatRequest is a conversation for a model to answer.
type ChatRequest struct {
	// MaxTokens limits the length of the answer. It is capped at the model's MaxOutputTokens.
	MaxTokens int             `json:"max_tokens,omitzero"`
	Messages  []ChatMessage   `json:"messages"`
	Metadata  json.RawMessage `json:"metadata,omitzero"`
	// Model is the model's slug.
	Model string   `json:"model"`
	Seed  *int64   `json:"seed,omitzero"`
	Stop  []string `json:"stop,omitzero"`
	// Temperature is between 0 and 2.
	Temperature *float64 `json:"temperature,omitzero"`
	// ToolChoice is a JSON string or object.
	ToolChoice json.RawMessage   `json:"tool_choice,omitzero"`
	Tools      []json.RawMessage `json:"tools,omitzero"`
	TopP       *float64          `json:"top_p,omitzero"`

	// Extra holds additional keys for [Client.Chat] and [Client.StreamChat] to send. A field that is set
	// overrides a key of the same name, and the key "stream" is ignored. encoding/json omits Extra, so that
	// your own struct can embed the request and add fields.
	Extra map[string]json.RawMessage `json:"-"`
}

// chatBody is the JSON body of a ChatRequest.
type chatBody struct {
	request ChatRequest
	stream  bool
}

func (b chatBody) MarshalJSON() ([]byte, error) {
	fields, err := wire.Marshal(b.request)
	if err != nil || len(b.request.Extra) == 0 && !b.stream {
		return fields, err
	}
	keys := map[string]json.RawMessage{}
	for key, value := range b.request.Extra {
		if len(value) == 0 || key == "stream" {
			continue
		}
		if !json.Valid(value) {
			return nil, fmt.Errorf("the request's Extra[%q] is not JSON", key)
		}
		keys[key] = value
	}
	if b.stream {
		keys["stream"] = json.RawMessage("true")
	}
	if err := json.Unmarshal(fields, &keys); err != nil {
		return nil, err
	}
	return wire.Marshal(keys)
}

// Chat returns a model's answer to a conversation. To read the answer while it is generated, use
// [Client.StreamChat]. An attempt can take 10 minutes, unless [scai.WithTimeout] sets another limit. If the
// reply reports a failure as well as choices, Chat returns a [scai.Error] and no partial answer.
//
// POST /v1/inference/chat needs models:use.
// It is not retried, unless the service certainly did not process it; see [scai.Retry].
// Evidence: partial; some of the shape is assumed. See https://www.scailabs.ai/docs/scaigrid/reference/inference
func (c *Client) Chat(ctx context.Context, body ChatRequest) (*ChatCompletion, error) {
	return rest.One[ChatCompletion](ctx, c.rest, rest.Call{
		Op:       "Chat",
		Method:   http.MethodPost,
		Path:     "/v1/inference/chat",
		Body:     chatBody{request: body},
		Timeout:  inferenceTimeout,
		Envelope: "data",
	})
}

// StreamChat is like [Client.Chat], but yields the answer in chunks as the model generates them. Each loop
// over the result makes one call, and leaving the loop closes the connection. The client's timeout covers
// only the wait for the stream to begin. After that, ctx and [scai.WithIdleTimeout] limit the stream. Use a
// [ChatAccumulator] to assemble the chunks.
//
// If the loop ends without an error, the answer is complete. A failure that the service reports during the
// stream is a [scai.Error], with the HTTP status that its code has outside a stream. The error for a
// truncated stream matches [io.ErrUnexpectedEOF], and the error for an event over 32 MiB matches
// [scai.ErrTooLarge].
//
// POST /v1/inference/chat needs models:use.
// It is not retried, unless the service certainly did not process it; see [scai.Retry].
// Evidence: partial; some of the shape is assumed. See https://www.scailabs.ai/docs/scaigrid/reference/inference
func (c *Client) StreamChat(ctx context.Context, body ChatRequest) iter.Seq2[ChatChunk, error] {
	return c.streamChunks(ctx, rest.Call{
		Op:      "StreamChat",
		Method:  http.MethodPost,
		Path:    "/v1/inference/chat",
		Body:    chatBody{request: body, stream: true},
		Timeout: inferenceTimeout,
	})
}

// StreamSessionMessage is like [Client.SendSessionMessage], but yields the answer in chunks, in the same
// way as [Client.StreamChat]. Each loop over the result sends the message again.
//
// POST /v1/sessions/{session_id}/messages needs models:use.
// It is not retried, unless the service certainly did not process it; see [scai.Retry].
// Evidence: partial; some of the shape is assumed.
// See https://www.scailabs.ai/en/docs/scaigrid/reference/sessions-and-rooms
func (c *Client) StreamSessionMessage(
	ctx context.Context, sessionID string, body SendSessionMessageRequest,
) iter.Seq2[ChatChunk, error] {
	type streamRequest struct {
		SendSessionMessageRequest
		Stream bool `json:"stream"`
	}
	return c.streamChunks(ctx, rest.Call{
		Op:      "StreamSessionMessage",
		Method:  http.MethodPost,
		Path:    "/v1/sessions/{session_id}/messages",
		Args:    []rest.Arg{{Value: sessionID}},
		Body:    streamRequest{SendSessionMessageRequest: body, Stream: true},
		Timeout: inferenceTimeout,
	})
}

// Text returns the content of the choice with the lowest index, or "" if there is none.
func (c ChatCompletion) Text() string {
	if len(c.Choices) == 0 {
		return ""
	}
	first := slices.MinFunc(c.Choices, func(a, b ChatChoice) int { return cmp.Compare(a.Index, b.Index) })
	return first.Message.Content
}

// Text returns the text that the chunk adds to the choice with index 0. It may be empty.
func (c ChatChunk) Text() string {
	for _, choice := range c.Choices {
		if choice.Index == 0 {
			return choice.Delta.Content
		}
	}
	return ""
}
