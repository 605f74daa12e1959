package peers_test

import (
	"errors"
	"net/http"
	"slices"
	"testing"

	"github.com/openai/openai-go/v3"
	"github.com/openai/openai-go/v3/option"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

func TestOpenAIListsModelsChatsAndStreams(t *testing.T) {
	p, ctx := mock.Start(t), t.Context()
	client := openai.NewClient(option.WithBaseURL(p.URL(mock.Grid)+"/oai/v1"), option.WithAPIKey(p.World().GridKeys[0].Key))
	models := expect.Call(client.Models.List(ctx)).OK(t)
	expect.Equal(t, slices.ContainsFunc(models.Data, func(m openai.Model) bool { return m.ID == "openai/gpt-4o" }), true)

	chat := openai.ChatCompletionNewParams{Model: "openai/gpt-4o", Messages: []openai.ChatCompletionMessageParamUnion{openai.UserMessage("Hello there")}}
	whole := expect.Call(client.Chat.Completions.New(ctx, chat)).OK(t)
	expect.Equal(t, whole.Choices[0].Message.Content, "You said: Hello there")

	chat.StreamOptions.IncludeUsage = openai.Bool(true)
	stream := client.Chat.Completions.NewStreaming(ctx, chat)
	defer func() { expect.OK(t, stream.Close()) }()
	var streamed openai.ChatCompletionAccumulator
	for stream.Next() {
		expect.Equal(t, streamed.AddChunk(stream.Current()), true)
	}
	expect.OK(t, stream.Err())
	expect.Equal(t, streamed.Choices[0].Message.Content, whole.Choices[0].Message.Content)
	expect.Equal(t, streamed.Usage.TotalTokens, whole.Usage.TotalTokens)

	_, err := client.Chat.Completions.New(ctx, chat, option.WithAPIKey("sgk_wrong"))
	if refusal, ok := errors.AsType[*openai.Error](err); !ok || refusal.StatusCode != http.StatusUnauthorized || refusal.Message == "" {
		t.Errorf("got %v, want a 401 with a message", err)
	}
}
