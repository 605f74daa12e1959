package scai_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"log/slog"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/jarcoal/httpmock"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/dev/wiretest"
	"github.com/scai-go/scai/internal/spec"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
)

// marker is too short for the log to hide it merely because it has seen it elsewhere.
const marker = "MARK"

func wireLog() (scai.Option, *strings.Builder) {
	logged := new(strings.Builder)
	return scai.WithWireLog(slog.New(slog.NewJSONHandler(logged, nil))), logged
}

// marked returns a value with every field of a schema, and the marker in each secret.
func marked(schema *openapi3.Schema, depth int) any {
	schema = spec.WithoutNull(schema)
	switch {
	case spec.IsSecretDocument(schema):
		return map[string]any{"path": marker, "nested": []any{map[string]any{"name": marker}}}
	case schema.Format == "password":
		return marker
	case depth > 8:
		return nil
	case schema.Items != nil:
		return []any{marked(schema.Items.Value, depth+1)}
	case len(schema.Properties) == 0 && schema.AdditionalProperties.Schema == nil:
		return "x"
	}
	object := map[string]any{}
	for name, property := range schema.Properties {
		object[name] = marked(property.Value, depth+1)
	}
	if values := schema.AdditionalProperties.Schema; values != nil {
		object["x"] = marked(values.Value, depth+1)
	}
	return object
}

// sendMarked sends an operation's request, and gets its reply, with marked secrets. It counts them.
func sendMarked(t *testing.T, op spec.Operation, option scai.Option) (markers int) {
	var request, reply any
	if schema := op.BodySchema(); schema != nil {
		request = marked(schema, 0)
	}
	for status, response := range op.Responses.Map() {
		if media := response.Value.Content["application/json"]; status[0] == '2' && media != nil {
			reply = marked(media.Schema.Value, 0)
		}
	}
	target, query := op.Path, url.Values{}
	for _, p := range op.Parameters {
		value, _ := marked(p.Value.Schema.Value, 0).(string)
		target = strings.ReplaceAll(target, "{"+p.Value.Name+"}", value)
		if p.Value.In == "query" {
			query.Set(p.Value.Name, value)
		}
	}
	target += "?" + query.Encode()

	answer := wiretest.AnsweredBy(func(req *http.Request) (*http.Response, error) {
		if req.Body != nil {
			expect.Call(io.Copy(io.Discard, req.Body)).OK(t)
		}
		return httpmock.NewJsonResponse(http.StatusOK, reply)
	})
	credential := scai.WithCredential(scai.StaticToken(marker))
	client := expect.Call(scaigrid.New("https://h.example", answer, option, credential)).OK(t)
	_ = client.Do(t.Context(), op.Method, target, request, nil) // Only the log matters.
	return bytes.Count(expect.Call(json.Marshal([]any{request, reply, target})).OK(t), []byte(marker))
}

func TestTheWireLogHidesEverySecretOfTheSpecs(t *testing.T) {
	for _, service := range []string{mock.Flow, mock.Key, mock.Vault, mock.Grid, mock.Send} {
		markers := 0
		for _, op := range expect.Call(spec.Load(service)).OK(t).Operations {
			option, logged := wireLog()
			markers += sendMarked(t, op, option)
			if !strings.Contains(logged.String(), `"status":200`) || strings.Contains(logged.String(), marker) {
				t.Errorf("%s %s: %s", service, op.OperationID, logged)
			}
		}
		if markers == 0 {
			t.Errorf("%s: no secret was marked", service)
		}
	}
}

func TestTheWireLogOfASignInAndAChainHasNoCredential(t *testing.T) {
	p := mock.Start(t, mock.InMemory())
	option, logged := wireLog()
	config := p.ChainConfig()
	config.Options = p.Options(option)
	chain := expect.Call(authchain.New(config)).OK(t)
	oauth := expect.Call(scaikey.NewOAuth(chain.AsService().Key(), p.App())).OK(t)
	login := oauth.BeginLogin("")
	callback := expect.Call(p.SignIn(t.Context(), login.URL, "usr_bob")).OK(t)
	tokens := expect.Call(oauth.FinishLogin(t.Context(), login, callback)).OK(t)
	p.Advance(2 * time.Hour)
	expect.Call(chain.Grid().GetMe(authchain.WithUserCredential(t.Context(), oauth.UserCredential(tokens, nil)))).OK(t)
	expect.Call(chain.Grid().GetMe(authchain.WithTenant(t.Context(), "tnt_acme"))).OK(t)

	expect.Contains(t, logged.String(), `"operation":"GetMe"`, `"method":"GET"`, "/v1/me", "usr_acme_bot",
		"grant_type=refresh_token", "secret_not_found", `"Authorization":"[redacted]"`)
	for _, unwanted := range []string{
		callback.Get("code"), login.Verifier.Reveal(), tokens.AccessToken.Reveal(), tokens.RefreshToken.Reveal(),
		config.ClientSecret.Reveal(), config.VaultToken.Reveal(), p.World().GridKeys[0].Key, `"request_id":""`,
	} {
		if strings.Contains(logged.String(), unwanted) {
			t.Errorf("%s is in:\n%s", unwanted, logged)
		}
	}
}

func TestTheWireLogHidesSecretsInUnexpectedPlaces(t *testing.T) {
	const vault = "/v1/secrets/a"
	answer := httpmock.NewStringResponder
	withHeader := func(name, value string) httpmock.Responder {
		return answer(200, "{}").HeaderSet(http.Header{name: {value}})
	}
	for name, tc := range map[string]struct {
		path  string
		reply httpmock.Responder
		shows string
	}{
		"an echo in JSON":     {"/a", answer(400, `{"detail":"bad MARKED\"pw"}`), "bad [redacted]"},
		"an echo in a page":   {"/a", answer(502, `<p>MARKED-token, MARKED%22pw</p>`), "[redacted], [redacted]"},
		"an echo in an error": {"/a", httpmock.NewErrorResponder(errors.New("no MARKED-token")), "no [redacted]"},
		"FastAPI's input":     {"/a", answer(422, `{"detail":[{"msg":"short","input":"MARKED"}]}`), "short"},
		"a cookie":            {"/a", withHeader("Set-Cookie", "s=MARKED"), "Set-Cookie"},
		"a redirect":          {"/a", withHeader("Location", "/cb?state=s&code=MARKED"), "state=s"},
		"a URL's password":    {"/a", answer(200, `{"url":"https://u:MARKED@h.example"}`), "h.example"},
		"a key in a sentence": {"/a", answer(200, `{"note":"use sgk_MARKED0123456789abcdef"}`), "use [redacted]"},
		"a private key":       {"/a", answer(200, `{"pem":"-----BEGIN EC PRIVATE KEY-----\nMARKED"}`), "pem"},
		"a cut body":          {"/a", answer(200, `{"id":"x","token":"MARKED`), "…"},
		"a long body":         {"/a", answer(200, `["`+strings.Repeat("x", 5000)+`MARKED"]`), "x…"},
		"plain text":          {"/a", answer(200, "MARKED"), "[not JSON]"},
		"another wrapper":     {vault, answer(200, `{"version":3,"value":{"pin":"MARKED"}}`), `version\":3`},
	} {
		t.Run(name, func(t *testing.T) {
			option, logged := wireLog()
			reading := wiretest.AnsweredBy(func(req *http.Request) (*http.Response, error) {
				expect.Call(io.Copy(io.Discard, req.Body)).OK(t)
				return tc.reply(req)
			})
			credential := scai.WithCredential(scai.StaticToken("MARKED-token"))
			client := expect.Call(scaigrid.New("https://h.example", reading, option, credential)).OK(t)
			body := map[string]string{"a": strings.Repeat("y", 5000), "password": `MARKED"pw`}
			_ = client.Do(t.Context(), http.MethodPost, tc.path, body, nil) // Only the log matters.
			expect.Contains(t, logged.String(), tc.shows)
			expect.Equal(t, strings.Count(logged.String(), marker), 0)
			expect.Equal(t, strings.Count(logged.String(), "\n"), 1)

			_ = client.With(scai.WithWireLog(nil)).Do(t.Context(), http.MethodPost, tc.path, body, nil)
			expect.Equal(t, strings.Count(logged.String(), "\n"), 1)
		})
	}
}
