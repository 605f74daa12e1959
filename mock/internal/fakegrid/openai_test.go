package fakegrid_test

import (
	"bytes"
	"context"
	"encoding/json"
	"mime/multipart"
	"net/http"
	"strings"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/mock/world"
)

const (
	gpt = "openai/gpt-4o"

	tools = `,"tools":[{"type":"function","function":{"name":"time"}},{"type":"function","function":{"name":"weather",
		"parameters":{"type":"object","required":["unit"],"properties":{"unit":{"enum":["celsius","kelvin"]}}}}}]`
)

// openAI posts to the dialect with the tenant's key, and returns the reply's body.
func openAI(t *testing.T, p *mock.Platform, path, body string) string {
	t.Helper()
	_, reply := curl(t, p, "POST", "/oai/v1"+path, "Bearer "+botKey(p), body)
	return reply
}

// openAIChat says "hi there" with an image. More has further keys, each after a comma.
func openAIChat(t *testing.T, p *mock.Platform, more string) string {
	t.Helper()
	const messages = `[{"role":"developer","content":"x"},{"role":"assistant","content":null},{"role":"user","content":[
		{"type":"text","text":"hi there"},{"type":"image_url","image_url":{"url":"data:image/png;base64,AA=="}}]}]`
	return openAI(t, p, "/chat/completions", `{"model":"`+gpt+`","messages":`+messages+more+`}`)
}

func TestAChatInOpenAIsDialect(t *testing.T) {
	p := start(t)
	expect.Contains(t, openAIChat(t, p, `,"max_completion_tokens":3`),
		`{"choices":[{"finish_reason":"length"`,
		`"content":"You said: hi "`,
		`"object":"chat.completion"`,
		`"total_tokens":6`)
	expect.Contains(t, openAIChat(t, p, `,"stream":true,"n":2,"stream_options":{"include_usage":true}`),
		`data: {"choices":[{"delta":{"content":"You ","role":"assistant"},"finish_reason":null,"index":1`,
		`"object":"chat.completion.chunk"`,
		`"delta":{},"finish_reason":"stop"`,
		`data: {"choices":[],`,
		`"total_tokens":11}}`+"\n\ndata: [DONE]\n\n")
	expect.Contains(t, openAIChat(t, p, `,"temperature":3`),
		`{"error":{"code":"VALIDATION_ERROR","message":"temperature must be between 0 and 2","param":"temperature"`)

	alice := p.Grid("usr_alice")
	expect.Equal(t, len(expect.All(alice.AllUsageRecords(t.Context(), nil)).OK(t)), 2)
	expect.OK(t, p.ScriptModelAnswers(gpt, mock.ModelAnswer{Error: "down"}))
	expect.Contains(t, openAIChat(t, p, `,"stream":true`), `data: {"error":{"code":"BACKEND_ERROR","message":"down"`)
	expect.OK(t, p.Key("usr_alice").DeleteUser(t.Context(), "usr_acme_bot"))
	expect.Contains(t, openAIChat(t, p, ""), `{"error":{"code":"AUTH_TOKEN_INVALID"`)
}

func TestAModelWithNoScriptObeysToolChoiceAndResponseFormat(t *testing.T) {
	const weather = `{"type":"function","function":{"name":"weather"}}`
	const schema = `{"type":"object","properties":{"n":{"type":"integer","minimum":3}}}`
	p := start(t)
	for _, test := range []struct{ keys, want string }{
		{tools, `"content":"You said: hi there"`},
		{tools + `,"tool_choice":"none"`, `"content":"You said: hi there"`},
		{tools + `,"tool_choice":"required"`, `{"arguments":"{}","name":"time"}`},
		{tools + `,"tool_choice":"required"`, `"finish_reason":"tool_calls"`},
		{tools + `,"tool_choice":"required"`, `"content":null`},
		{tools + `,"tool_choice":` + weather, `{"arguments":"{\"unit\":\"celsius\"}","name":"weather"}`},
		{tools + `,"tool_choice":"sometimes"`, `"param":"tool_choice"`},
		{`,"tool_choice":` + weather, `"param":"tool_choice"`},
		{`,"response_format":{"type":"json_object"}`, `"content":"{\"response\":\"You said: hi there\"}"`},
		{`,"response_format":{"type":"json_schema","json_schema":{"schema":` + schema + `}}`, `"content":"{\"n\":3}"`},
		{`,"response_format":{"type":"json_schema","json_schema":{"schema":{"$ref":"#"}}}`, `script the model`},
		{`,"response_format":{"type":"xml"}`, `"param":"response_format.type"`},
	} {
		expect.Contains(t, openAIChat(t, p, test.keys), test.want)
	}
}

func TestAScriptSeesImagesAndToolsAndCallsThemInPieces(t *testing.T) {
	p := start(t)
	expect.OK(t, p.ScriptModelFunc(gpt, func(_ context.Context, prompt mock.Prompt) (mock.ModelAnswer, error) {
		expect.Equal(t, prompt.Images, []string{"data:image/png;base64,AA=="})
		expect.Equal(t, len(prompt.Tools), 2)
		expect.Equal(t, string(prompt.Extra["user"]), `"u1"`)
		return mock.ModelAnswer{ToolCalls: []mock.ToolCall{
			{ID: "call_1", Name: "weather", Arguments: json.RawMessage(`{"unit":"kelvin"}`)},
			{ID: "call_2", Name: "time", Arguments: json.RawMessage(`"{cut"`)},
		}}, nil
	}))
	expect.Contains(t, openAIChat(t, p, tools+`,"user":"u1","stream":true`),
		`"delta":{"content":null,"role":"assistant","tool_calls"`+
			`:[{"function":{"arguments":"","name":"weather"},"id":"call_1"`,
		`"delta":{"tool_calls":[{"function":{"arguments":"{\"unit\":"},"index":0}]}`,
		`"delta":{"tool_calls":[{"function":{"arguments":"{cut"},"index":1}]}`,
		`"delta":{},"finish_reason":"tool_calls"`)
}

func TestModelsEmbeddingsAndImagesInOpenAIsDialect(t *testing.T) {
	p := start(t)
	for _, path := range []string{"", "/openai/gpt-4o", "/openai%2Fgpt-4o"} {
		_, body := curl(t, p, "GET", "/oai/v1/models"+path, "Bearer "+botKey(p), "")
		expect.Contains(t, body, `"id":"openai/gpt-4o","max_output_tokens":16384,"object":"model","owned_by":"openai"`)
	}
	status, _ := curl(t, p, "GET", "/oai/v1/models/no/such", "Bearer "+botKey(p), "")
	expect.Equal(t, status, 404)

	for keys, want := range map[string]string{
		`"input":"a"`:                            `{"data":[{"embedding":[1],"index":0,"object":"embedding"}]`,
		`"input":"a","encoding_format":"base64"`: `"embedding":"AACAPw=="`,
		`"input":[7,8,9]`:                        `"usage":{"prompt_tokens":3,"total_tokens":3}`,
		`"input":[[7],[8]]`:                      `"index":1`,
		`"input":[true]`:                         `"param":"input"`,
	} {
		expect.Contains(t, openAI(t, p, "/embeddings", `{"model":"mistral/mistral-embed","dimensions":1,`+keys+`}`), want)
	}
	expect.Contains(t, openAI(t, p, "/images/generations", `{"model":"openai/dall-e-3","prompt":"a fox"}`),
		`{"created":`, `"data":[{"revised_prompt":"An image of: a fox","url":"http`)
}

func TestAudioInOpenAIsDialect(t *testing.T) {
	p := start(t)
	audio := openAI(t, p, "/audio/speech", `{"model":"openai/tts-1","voice":"alloy","input":"Good day"}`)
	for format, want := range map[string]string{"json": `{"text":"Good day"}`, "text": "Good day"} {
		var body bytes.Buffer
		form := multipart.NewWriter(&body)
		expect.OK(t, form.WriteField("model", whisper))
		expect.OK(t, form.WriteField("response_format", format))
		file := expect.Call(form.CreateFormFile("file", "a.mp3")).OK(t)
		expect.Call(file.Write([]byte(audio))).OK(t)
		expect.OK(t, form.Close())
		header := http.Header{"Authorization": {"Bearer " + botKey(p)}, "Content-Type": {form.FormDataContentType()}}
		_, reply := send(t, p, "POST", "/oai/v1/audio/transcriptions", header, body.String())
		expect.Equal(t, strings.TrimSpace(reply), want)
	}
	expect.Equal(t, len(expect.All(p.Grid("usr_alice").AllUsageRecords(t.Context(), nil)).OK(t)), 3)
}

func TestBothDialectsShareOneRateLimit(t *testing.T) {
	w := world.Default()
	for i := range w.Tenants {
		w.Tenants[i].GridRateLimit = 2
	}
	p := contract.Start(t, mock.WithWorld(w))
	bot := bearing(t, p, botKey(p))
	expect.Call(bot.Chat(t.Context(), ask("hi"))).OK(t)
	expect.Contains(t, openAIChat(t, p, ""), "You said")
	expect.Contains(t, openAIChat(t, p, ""), `"code":"RATE_LIMITED"`, `"type":"rate_limit_error"`)
	expect.Call(bot.Chat(t.Context(), ask("hi"))).Refused(t, 429, "RATE_LIMITED")
}

func TestOpenAIsDialectGivesTheRequestsIDWhereItsClientsLook(t *testing.T) {
	p := start(t)
	for _, path := range []string{"/oai/v1/models", "/oai/v1/models/unknown", "/oai/v1/unknown"} {
		req := expect.Call(http.NewRequestWithContext(t.Context(), http.MethodGet, p.URL(mock.Grid)+path, nil)).OK(t)
		req.Header.Set("Authorization", "Bearer "+botKey(p))
		resp, err := p.HTTPClient().Do(req)
		expect.OK(t, err)
		expect.OK(t, resp.Body.Close())
		expect.Contains(t, resp.Header.Get("X-Request-Id"), "req_", resp.Header.Get("X-Scaigrid-Request-Id"))
	}
}
