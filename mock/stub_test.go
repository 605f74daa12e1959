package mock_test

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaigrid"
)

func TestAnUnmodelledRouteIsA501AndAnyOtherA404(t *testing.T) {
	p := mock.Start(t, mock.InMemory())
	token := p.Token("usr_alice")
	for _, test := range []struct{ service, method, path, dialect string }{
		{mock.Key, "DELETE", "/api/v1/admin/sessions/ses_1", `{"detail":"`},
		{mock.Key, "GET", "/api/v1/admin/webhooks/events", `{"detail":"`}, // It is not a webhook's id.
		{mock.Grid, "GET", "/v1/rooms", `"code":"NOT_IMPLEMENTED"`},
		{mock.Grid, "PUT", "/v1/models/mod_1", `"code":"NOT_IMPLEMENTED"`},
		{mock.Grid, "POST", "/oai/v1/batches", `"type":"server_error"`},
		{mock.Vault, "GET", "/v1/audit/secrets/apps/db", `"code":"not_implemented"`},
		{mock.Vault, "GET", "/v1/t/tnt_acme/audit/summary", `"code":"not_implemented"`},
		{mock.Send, "GET", "/v3/scopes", `{"detail":"`},
	} {
		t.Run(test.service+test.path, func(t *testing.T) {
			got := send(t, p, test.method, p.URL(test.service)+test.path, token, "")
			expect.Equal(t, got.status, 501)
			expect.Contains(t, got.body, test.dialect, "Platform.Stub", "POST /stubs")
		})
	}
	for service := range whoami {
		expect.Equal(t, send(t, p, "GET", p.URL(service)+"/v1/nothing", token, "").status, 404)
	}
}

func TestAStubIsBehindEachFakesAuthentication(t *testing.T) {
	p := mock.Start(t, mock.InMemory())
	for service := range whoami {
		t.Run(service, func(t *testing.T) {
			p.StubFunc(service, "POST /v3/things/{id}", func(w http.ResponseWriter, r *http.Request, call mock.Call) {
				body, _ := io.ReadAll(r.Body)
				w.WriteHeader(http.StatusCreated)
				fmt.Fprint(w, call.Caller, " ", call.TenantID, " ", r.PathValue("id"), " ", string(body))
			})
			url := p.URL(service) + "/v3/things/a%2Fb"
			expect.Equal(t, send(t, p, "POST", url, "", "").status, 401)
			got := send(t, p, "POST", url, p.Token("usr_bob"), "sent")
			expect.Equal(t, got.status, 201)
			expect.Equal(t, got.body, "usr_bob tnt_acme a/b sent")

			requests := p.Requests(service, "POST /v3/things/{id}")
			expect.Equal(t, len(requests), 2)
			expect.Equal(t, string(requests[1].Body), "sent")
			expect.Equal(t, requests[1].Status, 201)
		})
	}
}

func TestAStubOfAModelledRouteKeepsItsPermissionAndItsState(t *testing.T) {
	p := mock.Start(t, mock.InMemory())
	ctx := t.Context()
	remove := p.Stub(mock.Stub{Service: mock.Grid, Route: "DELETE /v1/users/{id}", Status: 204})
	expect.Is(t, p.Grid("usr_carol").DeleteUser(ctx, "usr_bob"), scai.ErrForbidden)
	expect.OK(t, p.Grid("usr_alice").DeleteUser(ctx, "usr_bob"))
	expect.Call(p.Grid("usr_alice").GetUser(ctx, "usr_bob")).OK(t)
	expect.Equal(t, len(p.Calls(mock.Grid, "DeleteUser")), 2)

	remove()
	expect.OK(t, p.Grid("usr_alice").DeleteUser(ctx, "usr_bob"))
	expect.Is(t, expect.Call(p.Grid("usr_alice").GetUser(ctx, "usr_bob")).Err(), scai.ErrNotFound)
}

func TestWhichStubAnswers(t *testing.T) {
	for name, test := range map[string]struct {
		service    string
		routes     []string
		path, want string
	}{
		"the newest":         {mock.Grid, []string{"GET /v1/rooms/{a}", "GET /v1/rooms/{b}"}, "/v1/rooms/7", "{b}"},
		"the most specific":  {mock.Grid, []string{"GET /v1/rooms/7", "GET /v1/rooms/{id}"}, "/v1/rooms/7", "rooms/7"},
		"the rest of a path": {mock.Grid, []string{"GET /files/{path...}"}, "/files/a/b", "{path...}"},
		"a secret's path":    {mock.Vault, []string{"GET /v1/secrets/{path}"}, "/v1/secrets/a/b", "{path}"},
		"a tenant's prefix":  {mock.Vault, []string{"GET /v1/audit/summary"}, "/v1/t/tnt_acme/audit/summary", "GET"},
		"a closer route":     {mock.Send, []string{"GET /v3/images/{id}"}, "/v3/images/folders", `{"folders"`},
		"another method":     {mock.Grid, []string{"POST /v1/rooms"}, "/v1/rooms", "NOT_IMPLEMENTED"},
	} {
		t.Run(name, func(t *testing.T) {
			p := mock.Start(t, mock.InMemory())
			for _, route := range test.routes {
				p.Stub(mock.Stub{Service: test.service, Route: route, Body: route})
			}
			expect.Contains(t, send(t, p, "GET", p.URL(test.service)+test.path, p.Token("usr_alice"), "").body, test.want)
		})
	}
}

func TestAStubOfAnOpenRouteNeedsNoCredential(t *testing.T) {
	p := mock.Start(t, mock.InMemory())
	p.Stub(mock.Stub{Service: mock.Vault, Route: "POST /v1/auth/exchange", Body: "{}"})
	expect.Equal(t, send(t, p, "POST", p.URL(mock.Vault)+"/v1/auth/exchange", "", "").status, 200)
}

func TestAStubObeysFaultsAndEndsWithAReset(t *testing.T) {
	overEachNetwork(t, func(t *testing.T, p *mock.Platform, grid *scaigrid.Client) {
		get := func(path string) error { return grid.Do(t.Context(), http.MethodGet, path, nil, nil) }
		p.Stub(mock.Stub{Service: mock.Grid, Route: "GET /v1/rooms/{id}", Body: `{"name":"Lobby"}`})
		fault := mock.Fault{Service: mock.Grid, Operation: "GET /v1/rooms/{room}", Caller: "usr_bob", Times: 1}
		for _, effect := range []func(*mock.Fault){
			func(f *mock.Fault) { f.Status = 503 },
			func(f *mock.Fault) { f.DropBefore = true },
			func(f *mock.Fault) { f.DropAfter = true },
			func(f *mock.Fault) { f.CutStream = true },
		} {
			broken := fault
			effect(&broken)
			p.Inject(broken)
			expect.Says(t, get("/v1/rooms/7"), "scaigrid")
			expect.OK(t, get("/v1/rooms/7"))
		}

		p.Inject(mock.Fault{Service: mock.Grid, Status: 503, Times: 1})
		expect.Refused(t, get("/v1/nothing"), 503, "SERVICE_UNAVAILABLE")
		expect.OK(t, p.Reset())
		expect.Refused(t, get("/v1/rooms/7"), 501, "NOT_IMPLEMENTED")
	})
}

func TestAStubStreams(t *testing.T) {
	overEachNetwork(t, func(t *testing.T, p *mock.Platform, grid *scaigrid.Client) {
		received := make(chan bool, 2)
		p.StubFunc(mock.Grid, "POST /v1/inference/chat", func(w http.ResponseWriter, _ *http.Request, _ mock.Call) {
			w.Header().Set("Content-Type", "text/event-stream")
			for _, word := range []string{"One", "Two"} {
				fmt.Fprintf(w, "data: {\"choices\":[{\"delta\":{\"content\":%q}}]}\n\n", word)
				w.(http.Flusher).Flush()
				<-received
			}
			fmt.Fprint(w, "data: [DONE]\n\n")
		})
		var text strings.Builder
		for chunk, err := range grid.StreamChat(t.Context(), hello) {
			expect.OK(t, err)
			text.WriteString(chunk.Choices[0].Delta.Content)
			received <- true
		}
		expect.Equal(t, text.String(), "OneTwo")
	})
}

func TestABadStubFailsTheTest(t *testing.T) {
	for want, stub := range map[string]mock.Stub{
		"no service":              {Route: "GET /a"},
		"not a method and a path": {Service: mock.Grid, Route: "GET /a?b=c"},
		"not a parameter":         {Service: mock.Grid, Route: "GET /a/{id"},
		"must be at the end":      {Service: mock.Grid, Route: "GET /{path...}/a"},
		"between 200 and 599":     {Service: mock.Grid, Route: "GET /a", Status: 99},
		"has no body":             {Service: mock.Grid, Route: "GET /a", Status: 204, Body: "{}"},
	} {
		expect.Contains(t, complaint(t, func(t mock.TB) { mock.Start(t, mock.InMemory()).Stub(stub) }), want)
	}
}
