package peers_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net/http"
	"slices"
	"testing"

	"github.com/openai/openai-go/v3"
	"github.com/openai/openai-go/v3/option"

	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

func greeting() openai.ChatCompletionNewParams {
	return openai.ChatCompletionNewParams{
		Model:    "openai/gpt-4o",
		Messages: []openai.ChatCompletionMessageParamUnion{openai.UserMessage("Hello there")},
	}
}

// startOpenAI returns a client that calls on the key of tnt_acme, without the chain.
func startOpenAI(t *testing.T) openai.Client {
	p := mock.Start(t)
	return openai.NewClient(option.WithBaseURL(p.URL(mock.Grid)+"/oai/v1"), option.WithAPIKey(p.World().GridKeys[0].Key))
}

func gather(t *testing.T, client openai.Client, request openai.ChatCompletionNewParams) openai.ChatCompletion {
	t.Helper()
	stream := client.Chat.Completions.NewStreaming(t.Context(), request)
	var answer openai.ChatCompletionAccumulator
	for stream.Next() {
		expect.Equal(t, answer.AddChunk(stream.Current()), true)
	}
	expect.OK(t, stream.Err())
	expect.OK(t, stream.Close())
	return answer.ChatCompletion
}

func TestOpenAIChatsAndStreams(t *testing.T) {
	client, ctx := startOpenAI(t), t.Context()
	chat := greeting()
	whole := expect.Call(client.Chat.Completions.New(ctx, chat)).OK(t)
	expect.Equal(t, whole.Choices[0].Message.Content, "You said: Hello there")

	chat.StreamOptions.IncludeUsage = openai.Bool(true)
	streamed := gather(t, client, chat)
	expect.Equal(t, streamed.Choices[0].Message.Content, whole.Choices[0].Message.Content)
	expect.Equal(t, streamed.Usage.TotalTokens, whole.Usage.TotalTokens)

	chat.Tools = []openai.ChatCompletionToolUnionParam{rateTool}
	chat.ToolChoice.OfAuto = openai.String("required")
	forced := gather(t, client, chat).Choices[0]
	expect.Equal(t, forced.FinishReason, "tool_calls")
	expect.Equal(t, forced.Message.ToolCalls[0].Function.Arguments, `{"currency":"sample"}`)

	_, err := client.Chat.Completions.New(ctx, chat, option.WithAPIKey("sgk_wrong"))
	refusal, ok := errors.AsType[*openai.Error](err)
	if !ok || refusal.StatusCode != http.StatusUnauthorized || refusal.Message == "" {
		t.Errorf("got %v, want a 401 with a message", err)
	}
}

func TestOpenAIReadsModelsEmbeddingsImagesAndAudio(t *testing.T) {
	client, ctx := startOpenAI(t), t.Context()
	model := expect.Call(client.Models.Get(ctx, "openai/gpt-4o")).OK(t)
	models := expect.Call(client.Models.List(ctx)).OK(t).Data
	expect.Equal(t, slices.ContainsFunc(models, func(m openai.Model) bool { return m.ID == model.ID }), true)

	embed := openai.EmbeddingNewParams{Model: "openai/text-embedding-3-small"}
	embed.Input.OfString = openai.String("a fox")
	expect.Equal(t, len(expect.Call(client.Embeddings.New(ctx, embed)).OK(t).Data[0].Embedding), 1536)

	draw := openai.ImageGenerateParams{Model: "openai/dall-e-3", Prompt: "a fox", ResponseFormat: "b64_json"}
	expect.Contains(t, expect.Call(client.Images.Generate(ctx, draw)).OK(t).Data[0].B64JSON, "iVBORw0KGgo")

	speech, err := client.Audio.Speech.New(ctx, openai.AudioSpeechNewParams{Model: "openai/tts-1", Input: "Good day"})
	expect.OK(t, err)
	defer speech.Body.Close()
	audio := expect.Call(io.ReadAll(speech.Body)).OK(t)
	transcribe := openai.AudioTranscriptionNewParams{
		Model: "openai/whisper-1",
		File:  openai.File(bytes.NewReader(audio), "a.mp3", "audio/mpeg"),
	}
	expect.Equal(t, expect.Call(client.Audio.Transcriptions.New(ctx, transcribe)).OK(t).Text, "Good day")
}

func TestOpenAIRunsOnTheCredentialThatTheChainPicks(t *testing.T) {
	p := mock.Start(t)
	client := newOpenAI(p.Chain(), p.URL(mock.Grid))
	chat := func(ctx context.Context) error {
		_, err := client.Chat.Completions.New(ctx, greeting(), option.WithMaxRetries(0))
		return err
	}
	expect.OK(t, chat(authchain.WithUserToken(t.Context(), p.Token("usr_dave"))))
	expect.OK(t, chat(authchain.WithTenant(t.Context(), "tnt_acme")))
	expect.Is(t, chat(authchain.WithTenant(t.Context(), "tnt_globex")), authchain.ErrNoCredentials)
	var callers []string
	for _, call := range p.Calls(mock.Grid, mock.AnyChat) {
		callers = append(callers, call.Caller+" "+call.Credential)
	}
	expect.Equal(t, callers, []string{"usr_dave user_jwt", "usr_acme_bot api_key"})

	p.Inject(mock.Fault{Service: mock.Grid, Operation: mock.AnyChat, Status: http.StatusGatewayTimeout})
	expect.Says(t, chat(authchain.WithTenant(t.Context(), "tnt_acme")), "504")
}
