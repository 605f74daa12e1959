package fakegrid_test

import (
	"strings"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaigrid"
)

func TestChatsThatOnlyStrictRefuses(t *testing.T) {
	lax, strict := contract.Start(t), contract.Start(t, mock.Strict())
	chat := func(p *mock.Platform, messages, rest string) (int, string) {
		body := `{"model":"openai/gpt-4o","messages":[` + messages + `]` + rest + `}`
		return curl(t, p, "POST", "/oai/v1/chat/completions", "Bearer "+botKey(p), body)
	}
	const (
		user = `{"role":"user","content":"Hi"}`
		call = `{"role":"assistant","tool_calls":[` +
			`{"id":"a","type":"function","function":{"name":"f","arguments":"{}"}}]}`
		result = `{"role":"tool","tool_call_id":"a","content":"7"}`
		format = `,"response_format":{"type":"json_schema"`
	)
	tooLong := `{"role":"user","content":"` + strings.Repeat("a ", 128_001) + `"}`
	for name, test := range map[string]struct{ messages, rest, param string }{
		"no function":     {user, `,"tools":[{"type":"function"}]`, "tools.0.function"},
		"no type of tool": {user, `,"tools":[{"function":{"name":"f"}}]`, "tools.0.type"},
		"a bad name":      {user, `,"tools":[{"type":"function","function":{"name":"a b"}}]`, "tools.0.function.name"},
		"no tools":        {user, `,"tool_choice":"auto"`, "tool_choice"},
		"no tool_call_id": {user + "," + call + `,{"role":"tool","content":"7"}`, "", "messages.2.tool_call_id"},
		"no call":         {user + "," + result, "", "messages.1.tool_call_id"},
		"no result":       {user + "," + call, "", "messages"},
		"a late result":   {user + "," + call + "," + user + "," + result, "", "messages"},
		"no content":      {`{"role":"user"}`, "", "messages.0.content"},
		"null content":    {`{"role":"system","content":null}`, "", "messages.0.content"},
		"no json_schema":  {user, format + "}", "response_format.json_schema"},
		"no schema":       {user, format + `,"json_schema":{"name":"a"}}`, "response_format.json_schema.schema"},
		"no word of JSON": {user, `,"response_format":{"type":"json_object"}`, "messages"},
		"no stream":       {user, `,"stream_options":{"include_usage":true}`, "stream_options"},
		"empty tools":     {user, `,"tools":[]`, "tools"},
		"parallel calls":  {user, `,"parallel_tool_calls":false`, "parallel_tool_calls"},
		"five stops":      {user, `,"stop":["a","b","c","d","e"]`, "stop"},
		"frequency":       {user, `,"frequency_penalty":2.1`, "frequency_penalty"},
		"presence":        {user, `,"presence_penalty":-2.1`, "presence_penalty"},
		"no type of part": {`{"role":"user","content":[{"text":"Hi"}]}`, "", "messages.0.content.0.type"},
		"an unknown part": {`{"role":"user","content":[{"type":"image"}]}`, "", "messages.0.content.0.type"},
		"an empty part":   {`{"role":"user","content":[{"type":"text"}]}`, "", "messages.0.content.0.text"},
		"too long":        {tooLong, `,"max_tokens":1`, "messages"},
	} {
		t.Run(name, func(t *testing.T) {
			status, _ := chat(lax, test.messages, test.rest)
			expect.Equal(t, status, 200)
			status, reply := chat(strict, test.messages, test.rest)
			expect.Equal(t, status, 400)
			expect.Contains(t, reply, `"param":"`+test.param+`"`)
		})
	}

	const tools = `,"tool_choice":"auto","tools":[{"type":"function","function":{"name":"f","parameters":{}}}]`
	const schema = format + `,"json_schema":{"name":"a","schema":{"type":"object"}}}`
	const parts = `{"role":"user","content":[{"type":"text","text":"Hi"},` +
		`{"type":"image_url","image_url":{"url":"https://example.com/a.png"}}]}`
	const limits = `,"stop":["a","b","c","d"],"presence_penalty":-2,"parallel_tool_calls":true`
	messages := strings.Join([]string{user, call, result, call, result, parts}, ",")
	status, reply := chat(strict, messages, tools+schema+limits)
	if status != 200 {
		t.Errorf("a valid chat got %d %s", status, reply)
	}
}

func TestOtherCallsThatOnlyStrictRefuses(t *testing.T) {
	transcribe := func(in scaigrid.TranscribeRequest, content string) func(*testing.T, *scaigrid.Client) error {
		in.Model = "openai/whisper-1"
		in.File = scai.File{Name: "a.mp3", Content: []byte(content)}
		return func(t *testing.T, grid *scaigrid.Client) error {
			return expect.Call(grid.Transcribe(t.Context(), in)).Err()
		}
	}
	draw := func(in scaigrid.GenerateImagesRequest) func(*testing.T, *scaigrid.Client) error {
		in.Prompt = "A cat"
		return func(t *testing.T, grid *scaigrid.Client) error {
			return expect.Call(grid.GenerateImages(t.Context(), in)).Err()
		}
	}
	for want, call := range map[string]func(*testing.T, *scaigrid.Client) error{
		"must be 1":      draw(scaigrid.GenerateImagesRequest{Model: "openai/dall-e-3", N: 2}),
		"is only for":    draw(scaigrid.GenerateImagesRequest{Model: "openai/dall-e-2", Style: "vivid"}),
		"can be hd only": draw(scaigrid.GenerateImagesRequest{Model: "openai/dall-e-2", Quality: "hd"}),
		"cannot be set": func(t *testing.T, grid *scaigrid.Client) error {
			in := scaigrid.EmbedRequest{Model: "openai/text-embedding-ada-002", Input: []string{"a"}, Dimensions: 8}
			return expect.Call(grid.Embed(t.Context(), in)).Err()
		},
		"entity_key_field": func(t *testing.T, grid *scaigrid.Client) error {
			in := scaigrid.CreateCoreRequest{Name: "Cart", Source: program, ConcurrencyMode: "entity", EntityKeyField: "id"}
			id := expect.Call(grid.CreateCore(t.Context(), in)).OK(t).ID
			expect.Call(grid.StartCore(t.Context(), id)).OK(t)
			expect.Call(grid.InvokeCore(t.Context(), id, scaigrid.InvokeCoreRequest{Input: []byte(`{"id":7}`)})).OK(t)
			return expect.Call(grid.InvokeCore(t.Context(), id, scaigrid.InvokeCoreRequest{})).Err()
		},
		"does not define": func(t *testing.T, grid *scaigrid.Client) error {
			in := scaigrid.SetModulePermissionsRequest{Permissions: []string{"scaicore:mange"}}
			return grid.SetModulePermissions(t.Context(), "usr_carol", in)
		},
		"must be a recording": transcribe(scaigrid.TranscribeRequest{}, "<html>Not found</html>"),
		"ISO 639-1":           transcribe(scaigrid.TranscribeRequest{Language: "en-GB"}, "OggS"),
		"verbose_json":        transcribe(scaigrid.TranscribeRequest{TimestampGranularities: []string{"word"}}, "OggS"),
		"context window": func(t *testing.T, grid *scaigrid.Client) error {
			in := scaigrid.EmbedRequest{Model: "mistral/mistral-embed", Input: []string{strings.Repeat("a ", 8193)}}
			return expect.Call(grid.Embed(t.Context(), in)).Err()
		},
		"takes no chat": func(t *testing.T, grid *scaigrid.Client) error {
			return expect.Call(grid.Chat(t.Context(), askCore(t, grid, scaigrid.RuntimeModeEventDriven))).Err()
		},
	} {
		t.Run(want, func(t *testing.T) {
			expect.OK(t, call(t, contract.Start(t).Grid("usr_alice")))
			expect.Says(t, call(t, contract.Start(t, mock.Strict()).Grid("usr_alice")), want)
		})
	}
}

func TestOnlyStrictWantsAVoice(t *testing.T) {
	speak := func(p *mock.Platform, voice string) int {
		body := `{"model":"openai/tts-1","input":"Hi"` + voice + `}`
		status, _ := curl(t, p, "POST", "/oai/v1/audio/speech", "Bearer "+botKey(p), body)
		return status
	}
	lax, strict := contract.Start(t), contract.Start(t, mock.Strict())
	expect.Equal(t, []int{speak(lax, ""), speak(strict, ""), speak(strict, `,"voice":"alloy"`)}, []int{200, 400, 200})
}

// askCore publishes a running Core, and returns a chat with it.
func askCore(t *testing.T, grid *scaigrid.Client, mode scaigrid.RuntimeMode) scaigrid.ChatRequest {
	in := scaigrid.CreateCoreRequest{Name: "Helper", Source: program, RuntimeMode: mode}
	id := expect.Call(grid.CreateCore(t.Context(), in)).OK(t).ID
	expect.Call(grid.StartCore(t.Context(), id)).OK(t)
	published := expect.Call(grid.PublishCore(t.Context(), id, scaigrid.PublishCoreRequest{})).OK(t)
	question := ask("Hi")
	question.Model = published.Metadata.PublishedSlug
	return question
}

func TestStrictTakesRecordingsAndAnInteractiveCore(t *testing.T) {
	bob, ctx := contract.Start(t, mock.Strict()).Grid("usr_bob"), t.Context()
	expect.Call(bob.Chat(ctx, askCore(t, bob, scaigrid.RuntimeModeInteractive))).OK(t)
	for _, start := range []string{"ID3", "\xff\xfb", "RIFF1234WAVE", "OggS", "fLaC", "\x1a\x45\xdf\xa3", "1234ftypM4A"} {
		in := scaigrid.TranscribeRequest{Model: "openai/whisper-1", File: scai.File{Name: "a", Content: []byte(start)}}
		expect.Call(bob.Transcribe(ctx, in)).OK(t)
	}
}
