package control

import (
	"encoding/json"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
	"github.com/scai-go/scai/scaisend"
	"github.com/scai-go/scai/scaivault"
)

// tester calls a control API, and sees the effects through the platform's clients.
type tester struct {
	*testing.T
	*mock.Platform
	handler   http.Handler
	succeeded map[string]bool // By pattern.
}

func newTester(t *testing.T, succeeded map[string]bool) *tester {
	api := expect.Call(Start("http://localhost", log.New(io.Discard, "", 0), mock.InMemory())).OK(t)
	t.Cleanup(api.Close)
	return &tester{T: t, Platform: api.platform, handler: api.Handler(Hosts{}), succeeded: succeeded}
}

// send returns the status and the body, which must fit the OpenAPI file.
func (c *tester) send(route, body string) (int, string) {
	c.Helper()
	method, target, _ := strings.Cut(route, " ")
	req := httptest.NewRequest(method, "http://localhost"+target, strings.NewReader(body))
	reply := httptest.NewRecorder()
	c.handler.ServeHTTP(reply, req)

	responses := operations(c.T)[req.Pattern].Responses
	response := responses.Default()
	if reply.Code == http.StatusOK {
		response = responses.Status(http.StatusOK)
		c.succeeded[req.Pattern] = true
	}
	var decoded any
	expect.OK(c, json.Unmarshal(reply.Body.Bytes(), &decoded))
	expect.OK(c, jsonSchema(response.Value.Content).VisitJSON(decoded))
	return reply.Code, strings.TrimSpace(reply.Body.String())
}

// call returns the body of a success.
func (c *tester) call(route, body string, args ...any) string {
	c.Helper()
	status, reply := c.send(route, fmt.Sprintf(body, args...))
	if status != http.StatusOK {
		c.Fatalf("%s: %d %s", route, status, reply)
	}
	return reply
}

func (c *tester) field(reply, key string) string {
	var fields map[string]string
	expect.OK(c, json.Unmarshal([]byte(reply), &fields))
	return fields[key]
}

func TestEveryRouteHasItsEffect(t *testing.T) {
	succeeded := map[string]bool{}
	for _, scenario := range []func(*tester){
		addingAndResetting, signingIn, holdingWebhooks, breakingCalls, stubbing, scripting, readingMail,
		verifyingADomain, revoking,
	} {
		scenario(newTester(t, succeeded))
	}
	for _, route := range new(API).routes() {
		if !succeeded[route.pattern] {
			t.Errorf("no scenario made %s succeed", route.pattern)
		}
	}
}

func addingAndResetting(c *tester) {
	expect.Equal(c, c.call("GET /health", ""), `{"status":"ok"}`)
	expect.Equal(c, c.field(c.call("GET /env", ""), "SCAIGRID_BASE_URL"), c.URL(mock.Grid))
	expect.Contains(c, c.call("GET /world", ""), c.World().GridKeys[0].Key)

	added := c.call("POST /world", "users: [{id: usr_erin, tenant: tnt_globex}]\nsend_keys: [{tenant: tnt_globex}]")
	expect.Contains(c, added, `"email":"erin@globex.example"`, `"key":"sg_live_`)
	expect.Call(c.Key("usr_dave").GetUser(c.Context(), "usr_erin")).OK(c)

	before := c.Now()
	c.call("POST /clock", `{"advance":"48h"}`)
	after := expect.Call(time.Parse(time.RFC3339, c.field(c.call("GET /clock", ""), "now"))).OK(c)
	expect.Equal(c, after.Sub(before).Truncate(time.Hour), 48*time.Hour)

	c.call("POST /reset", "")
	expect.Call(c.Key("usr_dave").GetUser(c.Context(), "usr_erin")).Refused(c, 404, "")
}

func signingIn(c *tester) {
	key := c.Key("usr_bob")
	oauth := expect.Call(scaikey.NewOAuth(key, c.App())).OK(c)
	login := oauth.BeginLogin("")
	code := c.field(c.call("POST /sign-in", `{"authorize_url":%q,"user_id":"usr_bob"}`, login.URL), "code")
	back := map[string][]string{"code": {code}, "state": {login.State}}
	expect.Call(oauth.FinishLogin(c.Context(), login, back)).OK(c)

	c.call("POST /signing-key/rotate", "")
	expect.Equal(c, len(expect.Call(key.GetPlatformKeySet(c.Context())).OK(c).Keys), 2)

	token := c.field(c.call("POST /tokens", `{"user_id":"usr_bob","audience":"shop"}`), "access_token")
	verifier := expect.Call(scaikey.NewVerifier(key, scaikey.VerifierConfig{Audience: "shop"})).OK(c)
	expect.Call(verifier.Verify(c.Context(), token)).OK(c)
}

func holdingWebhooks(c *tester) {
	ctx := c.Context()
	c.call("POST /webhooks/hold", "")
	c.call("POST /webhooks/hold", "")
	send := c.Send("usr_bob")
	expect.OK(c, c.Key("usr_alice").DeleteUser(ctx, "usr_bob"))
	expect.Call(send.GetMe(ctx)).OK(c)
	c.call("POST /send/sync", "")
	expect.Says(c, expect.Call(send.GetMe(ctx)).Err(), "usr_bob")

	expect.Call(c.Grid("usr_alice").GetUser(ctx, "usr_bob")).OK(c)
	c.call("POST /webhooks/release", "")
	expect.Call(c.Grid("usr_alice").GetUser(ctx, "usr_bob")).Refused(c, 404, "USER_NOT_FOUND")
}

func breakingCalls(c *tester) {
	bob, ctx := c.Grid("usr_bob"), c.Context()
	const fault = `"service":"scaigrid","operation":"GetMe","times":3,"status":429,"retry_after":"3s",` +
		`"skip":1,"caller":"usr_bob","tenant_id":"tnt_acme"`
	id := c.field(c.call("POST /faults", "{"+fault+"}"), "id")
	expect.Equal(c, c.call("GET /faults", ""), `{"faults":[{"id":"`+id+`",`+fault+`}]}`)
	expect.Call(bob.GetMe(ctx)).OK(c)
	expect.Call(bob.GetMe(ctx)).Refused(c, 429, "RATE_LIMITED")

	c.call("POST /faults", `{"service":"scaigrid","status":500}`)
	c.call("DELETE /faults?id="+id, "")
	expect.Call(bob.GetMe(ctx)).Refused(c, 500, "INTERNAL_ERROR")
	c.call("DELETE /faults", "")
	expect.Call(bob.CreateAPIKey(ctx, scaigrid.CreateAPIKeyRequest{Name: "ci"})).OK(c)

	expect.Contains(c, c.call("GET /calls?operation=GetMe", ""), `"status":429,"faulted":true`)
	expect.Contains(c, c.call("GET /requests?service=scaigrid&operation=CreateAPIKey", ""),
		`"caller":"usr_bob"`, `"method":"POST","path":"/v1/api-keys"`, `"body":"{\"name\":\"ci\"}"`)
}

func stubbing(c *tester) {
	bob, ctx := c.Grid("usr_bob"), c.Context()
	get := func(path string) (string, error) {
		var reply json.RawMessage
		err := bob.Do(ctx, http.MethodGet, path, nil, &reply)
		return string(reply), err
	}
	const room = `"service":"scaigrid","route":"GET /v1/rooms/{id}","status":200,"body":{"name":"Lobby"}`
	id := c.field(c.call("POST /stubs", "{"+room+"}"), "id")
	expect.Equal(c, c.call("GET /stubs", ""), `{"stubs":[{"id":"`+id+`",`+room+`}]}`)
	expect.Equal(c, expect.Call(get("/v1/rooms/7")).OK(c), `{"name":"Lobby"}`)
	expect.Contains(c, c.call("GET /calls", ""), `"path":"/v1/rooms/7"`, `"stubbed":true`)

	c.call("POST /stubs", `{"service":"scaigrid","route":"GET /v1/me","status":502,"text":"<h1>Bad gateway</h1>"}`)
	c.call("DELETE /stubs?id="+id, "")
	expect.Call(get("/v1/rooms/7")).Refused(c, 501, "NOT_IMPLEMENTED")
	expect.Contains(c, c.call("GET /calls", ""), `"error_code":"NOT_IMPLEMENTED"`, "POST /stubs")
	expect.Says(c, expect.Call(bob.GetMe(ctx)).Err(), "502")
	c.call("DELETE /stubs", "")
	expect.Call(bob.GetMe(ctx)).OK(c)
}

func scripting(c *tester) {
	ctx := c.Context()
	c.call("POST /models/answers", `{"model":"acme/oracle","answers":[{"text":"Yes"},{"status":503,"code":"DOWN"}]}`)
	question := scaigrid.ChatRequest{Model: "acme/oracle", Messages: []scaigrid.ChatMessage{{Role: "user", Content: "?"}}}
	expect.Equal(c, expect.Call(c.Grid("usr_bob").Chat(ctx, question)).OK(c).Choices[0].Message.Content, "Yes")
	expect.Call(c.Grid("usr_bob").Chat(ctx, question)).Refused(c, 503, "DOWN")

	flows := c.Flow("usr_bob")
	graph := scaiflow.NewGraph("nightly", "openai/gpt-4o",
		scaiflow.Node{Type: scaiflow.NodeTypeEntrySchedule, Config: scaiflow.NodeConfig{Cron: "0 3 * * *"}},
		scaiflow.Node{Type: scaiflow.NodeTypeLLMFlexible, Config: scaiflow.NodeConfig{Goal: "Report."}},
	)
	flow := expect.Call(flows.CreateFlow(ctx, scaiflow.CreateFlowRequest{Name: "nightly", Content: graph})).OK(c)
	deployed := expect.Call(flows.DeployFlow(ctx, flow.ID, scaiflow.DeployFlowRequest{})).OK(c)
	c.call("POST /cores/answers", `{"core":%q,"answers":[{"output":{"rows":7}}]}`, deployed.CoreID)
	expect.Contains(c, c.call("POST /schedules/fire", `{"flow_id":%q}`, flow.ID), `"output":{"rows":7}`)
	expect.Contains(c, c.call("GET /schedules/runs?flow_id="+flow.ID, ""), `"status":"completed"`)

	c.call("POST /lookups", `{"tenant_id":"tnt_acme","bunkers":[{"bunker_id":"bnk_1"}]}`)
	expect.Equal(c, expect.Call(flows.ListBunkers(ctx)).OK(c)[0].BunkerID, "bnk_1")
}

func readingMail(c *tester) {
	expect.Equal(c, c.call("GET /outbox?tenant_id=tnt_acme", ""), `{"outbox":[]}`)
	expect.Call(c.Send("usr_bob").SendMail(c.Context(), scaisend.SendMailRequest{
		From:             scaisend.Address{Email: "hello@acme.example"},
		Personalizations: []scaisend.Personalization{{To: []scaisend.Address{{Email: "erin@example.com"}}}},
		Subject:          "Your code",
		Content:          []scaisend.Content{{Type: "text/html", Value: `<a href="https://shop.example">1234</a>`}},
	})).OK(c)
	expect.Contains(c, c.call("GET /outbox?tenant_id=tnt_acme", ""), `"subject":"Your code"`, "https://shop.example")
	id := c.Outbox("tnt_acme")[0].MessageID
	expect.Equal(c, c.call("GET /outbox?tenant_id=tnt_acme&offset=1", ""), `{"outbox":[]}`)
	expect.Contains(c, c.call("GET /outbox/received?email=erin@example.com&message_id="+id, ""), c.URL(mock.Send))

	c.call("POST /outbox/bounce", `{"message_id":%q,"email":"erin@example.com"}`, id)
	c.call("POST /outbox/report-spam", `{"message_id":%q,"email":"erin@example.com"}`, id)
	admin := c.Send("usr_alice")
	expect.Equal(c, len(expect.All(admin.AllBounces(c.Context(), nil)).OK(c)), 1)
	expect.Equal(c, len(expect.All(admin.AllSpamReports(c.Context(), nil)).OK(c)), 1)
}

func verifyingADomain(c *tester) {
	admin, ctx := c.Send("usr_alice"), c.Context()
	domain := expect.Call(admin.CreateDomain(ctx, scaisend.CreateDomainRequest{Domain: "shop.example"})).OK(c)
	c.call("POST /domains/publish-dns", `{"domain_id":%q}`, domain.ID)
	expect.Equal(c, expect.Call(admin.VerifyDomain(ctx, domain.ID)).OK(c).Verified, true)
}

func revoking(c *tester) {
	vault, ctx := c.Vault("usr_alice"), c.Context()
	root := scaivault.CreateCARequest{Name: "root", CommonName: "Acme Root", CAType: "root", KeyType: "ec"}
	ca := expect.Call(vault.CreateCA(ctx, root)).OK(c)
	role := scaivault.CreatePKIRoleRequest{
		Name:            "web",
		CAID:            ca.ID,
		AllowedDomains:  []string{"acme.example"},
		AllowSubdomains: true,
	}
	expect.Call(vault.CreatePKIRole(ctx, role)).OK(c)
	order := scaivault.IssueCertificateRequest{CommonName: "www.acme.example"}
	issued := expect.Call(vault.IssueCertificate(ctx, "web", order)).OK(c)
	c.call("POST /certificates/revoke", `{"tenant_id":"tnt_acme","serial_number":%q}`, issued.SerialNumber)
	expect.Equal(c, len(expect.All(vault.AllCertificates(ctx, nil)).OK(c)), 0)
}

func TestAMistakeIsA400ThatNamesIt(t *testing.T) {
	c := newTester(t, map[string]bool{})
	for _, test := range []struct{ route, body, want string }{
		{"POST /tokens", `{"user_id":"nobody"}`, "there is no user"},
		{"POST /tokens", `{"user":"usr_bob"}`, "unknown field"},
		{"POST /tokens", `{"user_id":7}`, "user_id must not be a JSON number"},
		{"POST /tokens", `[]`, "not a JSON object"},
		{"POST /tokens", `user_id=usr_bob`, "not JSON"},
		{"POST /tokens", strings.Repeat(" ", maxBody+1), "larger than 1 MiB"},
		{"POST /clock", `{}`, "advance is required"},
		{"POST /clock", `{"advance":"2d"}`, "not a duration"},
		{"POST /clock", `{"advance":60}`, "advance must be a text"},
		{"POST /clock", `{"advance":"-1h"}`, "only forward"},
		{"POST /faults", `{"service":"scaigrid","operation":"Nope","status":500}`, "no operation"},
		{"POST /faults", `{"service":"scaigrid","caller":"usr_bbo","status":500}`, "no caller"},
		{"POST /stubs", `{"service":"scaigrid","route":"/v1/rooms"}`, "not a method and a path"},
		{"POST /stubs", `{"service":"scaigrid","route":"GET /a","body":{},"text":"a"}`, "either body or text"},
		{"GET /calls?service=scaigrid&service=scaikey", "", "service more than once"},
		{"GET /requests?service=grid", "", "no service"},
		{"GET /outbox", "", "tenant_id is required"},
		{"GET /outbox?tenant_id=tnt_nope", "", "knows no tenant"},
		{"POST /outbox/bounce", `{"message_id":"m","email":"e"}`, "no message"},
		{"POST /models/answers", `{"model":"m"}`, "answers is required"},
		{"POST /models/answers", `{"model":"m","answers":[{"txt":"Hi"}]}`, "unknown field"},
		{"POST /sign-in", `{"authorize_url":"http://app.test/","user_id":"usr_bob"}`, "never dials out"},
		{"POST /world", "{\n// Erin\n}", "line 2: JSON has no comments"},
		{"POST /world", `{"user":[]}`, "line 1: user: unknown key"},
		{"POST /world", `{"users":[{"id":"usr_bob","tenant":"tnt_acme"}]}`, "already the id of a user"},
	} {
		status, reply := c.send(test.route, test.body)
		expect.Equal(t, status, http.StatusBadRequest)
		expect.Contains(t, reply, test.want)
	}
}

func TestWhichHostsAreAdmitted(t *testing.T) {
	for hosts, want := range map[Hosts][]string{
		{}:                                 {"localhost", "[::1]"},
		{Public: "scaimock"}:               {"localhost", "[::1]", "ScaiMock"},
		{Public: "scaimock", Remote: true}: {"localhost", "[::1]", "ScaiMock", "192.0.2.7"},
		{Remote: true}:                     {"localhost", "[::1]", "ScaiMock", "192.0.2.7", "other.example"},
	} {
		var admitted []string
		for _, host := range []string{"localhost", "[::1]", "ScaiMock", "192.0.2.7", "other.example"} {
			req := httptest.NewRequest(http.MethodGet, "http://"+host+":8415/health", nil)
			if hosts.admit(req) == nil {
				admitted = append(admitted, host)
			}
			req.Header.Set("Origin", "http://localhost:5173")
			expect.Says(t, hosts.admit(req), "other origins")
		}
		expect.Equal(t, admitted, want)
	}
}
