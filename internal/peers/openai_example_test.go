package peers_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"testing"

	"github.com/openai/openai-go/v3"
	"github.com/openai/openai-go/v3/option"

	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

func newOpenAI(chain *authchain.Chain, gridURL string) openai.Client {
	return openai.NewClient(
		option.WithBaseURL(gridURL+"/oai/v1"),
		option.WithHTTPClient(&http.Client{Transport: chain.Transport()}),
	)
}

var rateTool = openai.ChatCompletionFunctionTool(openai.FunctionDefinitionParam{
	Name:        "exchange_rate",
	Description: openai.String("Returns what one unit of a currency is worth in euros."),
	Parameters: openai.FunctionParameters{
		"type":       "object",
		"properties": map[string]any{"currency": map[string]any{"type": "string"}},
		"required":   []string{"currency"},
	},
})

// exchangeRate returns its failures as text, so that the model can try again.
func exchangeRate(arguments string) string {
	var in struct{ Currency string }
	if json.Unmarshal([]byte(arguments), &in) != nil || in.Currency != "CHF" {
		return "unknown currency"
	}
	return "1.07"
}

type Expense struct {
	Shop  string `json:"shop"`
	Euros string `json:"euros"`
}

func readReceipt(ctx context.Context, client openai.Client, imageURL string) (*Expense, error) {
	request := openai.ChatCompletionNewParams{
		Model: "openai/gpt-4o",
		Tools: []openai.ChatCompletionToolUnionParam{rateTool},
		Messages: []openai.ChatCompletionMessageParamUnion{
			openai.UserMessage([]openai.ChatCompletionContentPartUnionParam{
				openai.TextContentPart(`Read this receipt. Answer in JSON, with the strings "shop" and "euros".`),
				openai.ImageContentPart(openai.ChatCompletionContentPartImageImageURLParam{URL: imageURL}),
			}),
		},
	}
	request.ResponseFormat.OfJSONObject = &openai.ResponseFormatJSONObjectParam{}
	for range 5 {
		message, err := streamAnswer(ctx, client, request)
		if err != nil {
			return nil, err
		}
		if len(message.ToolCalls) == 0 {
			var expense Expense
			err := json.Unmarshal([]byte(message.Content), &expense)
			return &expense, err
		}
		request.Messages = append(request.Messages, message.ToParam())
		for _, call := range message.ToolCalls {
			request.Messages = append(request.Messages, openai.ToolMessage(exchangeRate(call.Function.Arguments), call.ID))
		}
	}
	return nil, errors.New("the model keeps calling tools")
}

// streamAnswer prints the text as it comes, and returns the whole message.
func streamAnswer(
	ctx context.Context, client openai.Client, request openai.ChatCompletionNewParams,
) (*openai.ChatCompletionMessage, error) {
	stream := client.Chat.Completions.NewStreaming(ctx, request)
	defer func() { _ = stream.Close() }()
	var answer openai.ChatCompletionAccumulator
	for stream.Next() {
		chunk := stream.Current()
		answer.AddChunk(chunk)
		for _, choice := range chunk.Choices {
			fmt.Print(choice.Delta.Content)
		}
	}
	if err := stream.Err(); err != nil {
		return nil, err
	}
	if len(answer.Choices) == 0 {
		return nil, errors.New("the model gave no answer")
	}
	return &answer.Choices[0].Message, nil
}

func TestReadReceipt(t *testing.T) {
	p := mock.Start(t, mock.Strict())
	err := p.ScriptModelAnswers("openai/gpt-4o",
		mock.ModelAnswer{ToolCalls: []mock.ToolCall{{Name: "exchange_rate", Arguments: []byte(`{"currency":"CHF"}`)}}},
		mock.ModelAnswer{Text: `{"shop": "Kiosk", "euros": "10.70"}` + "\n"},
	)
	if err != nil {
		t.Fatal(err)
	}
	ctx := authchain.WithTenant(t.Context(), "tnt_acme")
	expense, err := readReceipt(ctx, newOpenAI(p.Chain(), p.URL(mock.Grid)), "https://acme.example/receipt.png")
	if err != nil || expense.Euros != "10.70" {
		t.Errorf("got %v and %v", expense, err)
	}
}

func TestTheModelSeesTheImageAndTheToolsResults(t *testing.T) {
	const image = "data:image/png;base64,AA=="
	p := mock.Start(t)
	script := func(_ context.Context, prompt mock.Prompt) (mock.ModelAnswer, error) {
		expect.Equal(t, prompt.Caller, "usr_bob")
		expect.Equal(t, prompt.Images, []string{image})
		expect.Equal(t, string(prompt.Extra["response_format"]), `{"type":"json_object"}`)
		if len(prompt.Messages) == 1 {
			return mock.ModelAnswer{ToolCalls: []mock.ToolCall{
				{ID: "call_1", Name: "exchange_rate", Arguments: []byte(`{"currency":"CHF"}`)},
				{ID: "call_2", Name: "exchange_rate", Arguments: []byte(`"{cut"`)},
			}}, nil
		}
		first, second := prompt.Messages[2], prompt.Messages[3]
		expect.Equal(t, second.ToolCallID+": "+second.Content, "call_2: unknown currency")
		return mock.ModelAnswer{Text: `{"euros": "` + first.Content + `"}` + "\n"}, nil
	}
	expect.OK(t, p.ScriptModelFunc("openai/gpt-4o", script))
	ctx := authchain.WithUserToken(t.Context(), p.Token("usr_bob"))
	expense := expect.Call(readReceipt(ctx, newOpenAI(p.Chain(), p.URL(mock.Grid)), image)).OK(t)
	expect.Equal(t, expense.Euros, "1.07")
}
