package rest_test

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"log/slog"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
	"github.com/scai-go/scai/scaisend"
)

func always(verdict scai.Verdict) scai.Option {
	return scai.WithDriftHandler(func(context.Context, scai.Drift) scai.Verdict { return verdict })
}

func TestANewKeyIsNotLostOverAnotherField(t *testing.T) {
	grid := answering(t, scaigrid.New, 201, `{"data":{"id":"key_1","key":"sgk_1","scopes":[{"name":"models:use"}]}}`)
	key := expect.Call(grid.CreateAPIKey(t.Context(), scaigrid.CreateAPIKeyRequest{Name: "ci"})).OK(t)
	expect.Equal(t, key.Key.Reveal(), "sgk_1")
	expect.Equal(t, key.Scopes, nil)
}

func TestAnUpdateThatIsAnsweredWithNothingGivesTheID(t *testing.T) {
	flow := answering(t, scaiflow.New, 204, "")
	updated := expect.Call(flow.UpdateFlow(t.Context(), "flow_1", scaiflow.UpdateFlowRequest{})).OK(t)
	expect.Equal(t, updated.ID, "flow_1")
}

func TestAChatWithoutAnAnswerIsAnError(t *testing.T) {
	for _, body := range []string{`{"data":{"id":"x","output":"hi"}}`, `{"data":{"id":"x","choices":[]}}`} {
		grid := answering(t, scaigrid.New, 200, body)
		refusal := expect.Call(grid.Chat(t.Context(), scaigrid.ChatRequest{})).Refused(t, 200, scai.CodeUnexpectedReply)
		expect.Contains(t, refusal.Error(), "choices", "WithDriftHandler", "WithMiddleware")
	}
}

func TestAnEnvelopeThatReportsAFailureIsAnErrorWhateverItsData(t *testing.T) {
	const failed = `{"status":"error","error":{"code":"BACKEND_ERROR"},"data":`
	grid := answering(t, scaigrid.New, 200, failed+`{"choices":[{"message":{"content":"half"}}]}}`)
	refusal := expect.Call(grid.Chat(t.Context(), scaigrid.ChatRequest{})).Refused(t, 200, "BACKEND_ERROR")
	expect.Equal(t, refusal.Message, "the reply reported a failure")

	grid = answering(t, scaigrid.New, 200, failed+`{"items":[]}}`)
	expect.All(grid.AllUsers(t.Context(), nil)).Refused(t, 200, "BACKEND_ERROR")
}

func TestAReplyWithoutItsMainResultIsAnError(t *testing.T) {
	invoke := func(grid *scaigrid.Client) error {
		return failure(grid.InvokeCore(t.Context(), "core_1", scaigrid.InvokeCoreRequest{}))
	}
	chat := func(grid *scaigrid.Client) error { return failure(grid.Chat(t.Context(), scaigrid.ChatRequest{})) }
	draw := func(grid *scaigrid.Client) error {
		return failure(grid.GenerateImages(t.Context(), scaigrid.GenerateImagesRequest{}))
	}
	embed := func(grid *scaigrid.Client) error { return failure(grid.Embed(t.Context(), scaigrid.EmbedRequest{})) }
	tests := map[string]struct {
		call  func(*scaigrid.Client) error
		data  string
		fails bool
	}{
		"a run under other names":    {invoke, `{"result":1}`, true},
		"a finished run":             {invoke, `{"execution_id":"e","status":"completed","result":1}`, true},
		"a run with no status":       {invoke, `{"execution_id":"e"}`, true},
		"a run whose output is null": {invoke, `{"execution_id":"e","status":"completed","output":null}`, false},
		"a run that waits":           {invoke, `{"execution_id":"e","checkpoint_id":"c"}`, false},
		"a run that failed":          {invoke, `{"execution_id":"e","status":"failed"}`, false},
		"a message with no content":  {chat, `{"choices":[{"message":{"role":"assistant","text":"hi"}}]}`, true},
		"an empty message":           {chat, `{"choices":[{"message":{}}]}`, true},
		"an empty content":           {chat, `{"choices":[{"message":{"role":"assistant","content":""}}]}`, false},
		"a call of a tool":           {chat, `{"choices":[{"message":{"tool_calls":[{}]}}]}`, false},
		"an image with no picture":   {draw, `{"data":[{"revised_prompt":"a cat","link":"x"}]}`, true},
		"embeddings with no index":   {embed, `{"data":[{"embedding":[1]},{"embedding":[2]}]}`, true},
		"one embedding":              {embed, `{"data":[{"embedding":[1]}]}`, false},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			err := test.call(answering(t, scaigrid.New, 200, `{"data":`+test.data+`}`))
			expect.Equal(t, err != nil, test.fails)
		})
	}

	flow := answering(t, scaiflow.New, 200, `{"execution_id":"e","status":"completed"}`)
	expect.Says(t, failure(flow.InvokeCore(t.Context(), "core_1", scaiflow.InvokeCoreRequest{})), "output")
}

func TestANumberIsNotARole(t *testing.T) {
	grid := answering(t, scaigrid.New, 200, `{"data":{"id":"usr_1","roles":[1]}}`)
	expect.Says(t, failure(grid.GetMe(t.Context())), "roles")
	for _, roles := range []string{`[1]`, `[{"id":1}]`, `[null]`} {
		send := answering(t, scaisend.New, 200, `{"id":"usr_1","roles":`+roles+`}`)
		expect.Says(t, failure(send.GetMe(t.Context())), "roles")
	}
}

func TestAJSONFileThatIsNoErrorIsDownloadedWhole(t *testing.T) {
	long := `[` + strings.Repeat(`{"error":"x"},`, 5000) + `1]`
	for _, file := range []string{`{"rows":[]}`, "{\"a\":1}\n{\"a\":2}\n", long} {
		answer := inMemory(reply(200, file, "Content-Type", "application/json"))
		grid := expect.Call(scaigrid.New("https://h.example", quick(answer)...)).OK(t)
		download := expect.Call(grid.ExportAuditEntries(t.Context(), nil)).OK(t)
		expect.Equal(t, string(expect.Call(io.ReadAll(download)).OK(t)), file)
	}
}

func TestARotatedRefreshTokenSurvivesAnyLifetime(t *testing.T) {
	now := time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC)
	clock := scai.WithClock(func() time.Time { return now })
	old := scai.NewSecret("old")
	lifetimes := map[string]time.Time{
		`3600`:     now.Add(time.Hour),
		`"3600"`:   now.Add(time.Hour),
		`3600.0`:   now.Add(time.Hour),
		`"a hour"`: {},
		`{"s":1}`:  {},
		`null`:     {},
	}
	for lifetime, expiry := range lifetimes {
		body := `{"access_token":"a","refresh_token":"new","expires_in":` + lifetime + `}`
		key := answering(t, scaikey.New, 200, body, clock)
		oauth := expect.Call(scaikey.NewOAuth(key, scaikey.OAuthConfig{ClientID: "app"})).OK(t)
		for _, refresh := range []func(context.Context, scai.Secret) (scai.Tokens, error){
			answering(t, scaigrid.New, 200, `{"data":`+body+`}`, clock).RefreshTokens,
			answering(t, scaiflow.New, 200, body, clock).RefreshTokens,
			answering(t, scaisend.New, 200, body, clock).RefreshTokens,
			oauth.RefreshTokens,
		} {
			tokens := expect.Call(refresh(t.Context(), old)).OK(t)
			expect.Equal(t, tokens.RefreshToken.Reveal(), "new")
			expect.Equal(t, tokens.Expiry, expiry)
		}
	}
}

func TestADriftNamesItsPlaceAndNoValue(t *testing.T) {
	var drifts []scai.Drift
	record := scai.WithDriftHandler(func(_ context.Context, drift scai.Drift) scai.Verdict {
		drifts = append(drifts, drift)
		return scai.VerdictDefault
	})
	page := `{"items":[{"id":"a","display_name":["private"]},{"id":"b","display_name":["private"]}],"total":2}`
	users := expect.Call(answering(t, scaikey.New, 200, page, record).ListUsers(t.Context(), nil)).OK(t)
	expect.Equal(t, users.Items, []scaikey.User{{ID: "a"}, {ID: "b"}})
	want := scai.Drift{
		Service: "scaikey", Operation: "ListUsers", Field: "[].display_name", Expected: "string", Got: "array",
	}
	expect.Equal(t, drifts, []scai.Drift{want})
}

func TestAHandlerOverridesTheRulesEitherWay(t *testing.T) {
	const (
		harmless = `{"id":"usr_1","display_name":{}}`
		fatal    = `{"id":"usr_1","status":{}}`
	)
	accept, reject, abstain := always(scai.VerdictAccept), always(scai.VerdictReject), always(scai.VerdictDefault)
	tests := map[string]struct {
		body            string
		client, oneCall scai.Option
		fails           bool
	}{
		"harmless":                    {body: harmless},
		"fatal":                       {body: fatal, fails: true},
		"rejected":                    {body: harmless, client: reject, fails: true},
		"accepted":                    {body: fatal, client: accept},
		"accepted for one call":       {body: fatal, client: reject, oneCall: accept},
		"a later handler has no view": {body: fatal, client: accept, oneCall: abstain},
		"a reply that fits":           {body: `{"id":"usr_1"}`, client: reject},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			key := answering(t, scaikey.New, 200, test.body, test.client)
			user := expect.Call(key.With(test.oneCall).GetUser(t.Context(), "usr_1"))
			if test.fails {
				user.Refused(t, 200, scai.CodeUnexpectedReply)
				return
			}
			expect.Equal(t, *user.OK(t), scaikey.User{ID: "usr_1"})
		})
	}
}

func TestEachDriftIsLoggedOnce(t *testing.T) {
	var log bytes.Buffer
	logger := scai.WithLogger(slog.New(slog.NewTextHandler(&log, nil)))
	key := answering(t, scaikey.New, 200, `{"id":"usr_1","display_name":["private"]}`, logger)
	for range 3 {
		expect.Call(key.With(scai.WithTimeout(time.Minute)).GetUser(t.Context(), "usr_1")).OK(t)
	}
	expect.Equal(t, strings.Count(log.String(), "\n"), 1)
	expect.Contains(t, log.String(), "service=scaikey operation=GetUser field=display_name expected=string got=array")
	expect.Equal(t, strings.Contains(log.String(), "private"), false)
}

func TestDoKeepsEveryNumberAndNamesItsPath(t *testing.T) {
	eachService(t, func(t *testing.T, s service) {
		var out map[string]any
		c := s.at(t, "https://h.example", inMemory(reply(200, `{"small":1.5,"big":9007199254740993}`)))
		expect.OK(t, c.do(t.Context(), http.MethodGet, "/things", nil, &out))
		expect.Equal(t, out, map[string]any{"small": 1.5, "big": json.Number("9007199254740993")})

		c = s.at(t, "https://h.example", inMemory(reply(404, "")))
		err := c.do(t.Context(), http.MethodGet, "/things?q=private", nil, nil)
		expect.Says(t, err, "GET /things: 404")
	})
}

func TestEmbeddingsAreInTheOrderOfTheirInputs(t *testing.T) {
	embed := func(first, second string) (*scaigrid.Embeddings, error) {
		body := `{"data":{"data":[{"index":` + first + `,"embedding":[1]},{"index":` + second + `,"embedding":[2]}]}}`
		request := scaigrid.EmbedRequest{Model: "m", Input: []string{"a", "b"}}
		return answering(t, scaigrid.New, 200, body).Embed(t.Context(), request)
	}
	swapped := expect.Call(embed("1", "0")).OK(t)
	expect.Equal(t, swapped.Data, []scaigrid.Embedding{{Embedding: []float64{2}}, {Index: 1, Embedding: []float64{1}}})
	expect.Call(embed("0", "0")).Refused(t, 200, scai.CodeUnexpectedReply)
}
