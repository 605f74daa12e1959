package peers_test

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/openai/openai-go/v3"
	"github.com/openai/openai-go/v3/option"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaigrid"
)

// eventStream answers every request with the same events, in memory.
type eventStream string

func (s eventStream) RoundTrip(r *http.Request) (*http.Response, error) {
	return &http.Response{
		StatusCode: http.StatusOK,
		Header:     http.Header{"Content-Type": {"text/event-stream"}},
		Body:       io.NopCloser(strings.NewReader(string(s))),
		Request:    r,
	}, nil
}

// BenchmarkStream reads the text of the same 1,000 chunks with each SDK.
func BenchmarkStream(b *testing.B) {
	const chunks, word = 1000, "word "
	const chunk = `data: {"id":"chatcmpl_1","object":"chat.completion.chunk","created":1776816000,` +
		`"model":"openai/gpt-4o","choices":[{"index":0,"delta":{"content":"` + word + `"},"finish_reason":null}]}` + "\n\n"
	client := &http.Client{Transport: eventStream(strings.Repeat(chunk, chunks) + "data: [DONE]\n\n")}
	checkLength := func(length int) error {
		if length != chunks*len(word) {
			return fmt.Errorf("the answer has %d bytes", length)
		}
		return nil
	}

	credential := scai.WithCredential(scai.StaticToken(apiKey))
	grid := expect.Call(scaigrid.New(base, scai.WithHTTPClient(client), credential)).OK(b)
	question := scaigrid.ChatRequest{
		Model:    "openai/gpt-4o",
		Messages: []scaigrid.ChatMessage{{Role: scaigrid.ChatRoleUser, Content: "Hello there"}},
	}
	ours := func() error {
		length := 0
		for chunk, err := range grid.StreamChat(b.Context(), question) {
			if err != nil {
				return err
			}
			length += len(chunk.Text())
		}
		return checkLength(length)
	}

	peer := openai.NewClient(option.WithBaseURL(base), option.WithHTTPClient(client), option.WithAPIKey(apiKey))
	theirs := func() error {
		length := 0
		stream := peer.Chat.Completions.NewStreaming(b.Context(), greeting())
		for stream.Next() {
			length += len(stream.Current().Choices[0].Delta.Content)
		}
		if err := stream.Err(); err != nil {
			return err
		}
		return checkLength(length)
	}
	inTurns(b, side{"scai", ours}, side{"openai-go", theirs})
}
