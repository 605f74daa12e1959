package observe_test

import (
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/doctor/internal/observe"
	"github.com/scai-go/scai/examples/doctor/internal/report"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaikey"
)

// service answers every request alike, and counts them.
type service struct {
	client   *scaikey.Client
	log      *observe.Log
	requests int
}

func serve(t *testing.T, status int, body string) *service {
	s := &service{log: observe.NewLog()}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		s.requests++
		w.Header().Set("Content-Type", "application/json")
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}))
	t.Cleanup(server.Close)
	options := append(s.log.Options("main"),
		scai.WithCredential(scai.StaticToken("token")), scai.WithRetry(scai.Retry{MaxAttempts: 1}))
	s.client = expect.Call(scaikey.New(server.URL, options...)).OK(t)
	return s
}

func key(name string) observe.Key { return observe.Key{Service: "scaikey", Name: name} }

func TestAWriteIsSentOnlyIfItIsDeclaredAndAddressesOwnObjects(t *testing.T) {
	assign := func(ctx context.Context, c *scaikey.Client, groupID string) {
		_, _ = c.AssignGroupApplication(ctx, "tnt_theirs", groupID, scaikey.AssignGroupApplicationRequest{ApplicationID: "a"})
	}
	do := func(ctx context.Context, c *scaikey.Client, path string) {
		_ = c.Do(ctx, http.MethodDelete, path, nil, nil)
	}
	tests := map[string]struct {
		call     func(context.Context, *scaikey.Client)
		requests int
	}{
		"own":               {func(ctx context.Context, c *scaikey.Client) { _ = c.DeleteUser(ctx, "own") }, 1},
		"foreign":           {func(ctx context.Context, c *scaikey.Client) { _ = c.DeleteUser(ctx, "usr_bob") }, 0},
		"not declared":      {func(ctx context.Context, c *scaikey.Client) { _ = c.DeleteGroup(ctx, "own") }, 0},
		"a foreign tenant":  {func(ctx context.Context, c *scaikey.Client) { _ = c.DeleteTenant(ctx, "tnt_theirs") }, 0},
		"a foreign parent":  {func(ctx context.Context, c *scaikey.Client) { _ = c.RemoveGroupMember(ctx, "g", "own") }, 0},
		"a foreign child":   {func(ctx context.Context, c *scaikey.Client) { _ = c.RemoveGroupMember(ctx, "own", "u") }, 0},
		"own in a tenant":   {func(ctx context.Context, c *scaikey.Client) { assign(ctx, c, "own") }, 1},
		"foreign in tenant": {func(ctx context.Context, c *scaikey.Client) { assign(ctx, c, "grp_devs") }, 0},
		"own by Do":         {func(ctx context.Context, c *scaikey.Client) { do(ctx, c, "/things/own") }, 1},
		"foreign by Do":     {func(ctx context.Context, c *scaikey.Client) { do(ctx, c, "/things/theirs") }, 0},
		"any read":          {func(ctx context.Context, c *scaikey.Client) { _, _ = c.GetUser(ctx, "usr_bob") }, 1},
	}
	declared := []observe.Key{
		key("DeleteUser"), key("DeleteTenant"), key("RemoveGroupMember"), key("AssignGroupApplication"), key("Do"),
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			s := serve(t, http.StatusNoContent, "")
			ctx := observe.Confine(observe.Permit(t.Context(), declared), func(id string) bool { return id == "own" })
			test.call(ctx, s.client)
			expect.Equal(t, s.requests, test.requests)
		})
	}
}

func TestWithoutConfineNothingIsOwned(t *testing.T) {
	s := serve(t, http.StatusNoContent, "")
	err := s.client.DeleteUser(observe.Permit(t.Context(), []observe.Key{key("DeleteUser")}), "own")
	expect.Says(t, err, "not proven to be the doctor's")
	expect.Equal(t, observe.MayHaveHappened(err), false)
}

func TestWhatAReplyShowsOfItsOperation(t *testing.T) {
	tests := map[string]struct {
		status int
		body   string
		proven bool
		reason string
		kind   report.Kind
	}{
		"an item":        {status: 200, body: `{"items":[{"id":"usr_1"}],"total":1}`, proven: true},
		"an empty list":  {status: 200, body: `{"items":[],"total":0}`, reason: observe.ReasonEmpty},
		"a bad token":    {status: 401, body: `{}`, reason: "need a credential that the service accepts"},
		"a rate limit":   {status: 429, body: `{}`, reason: "met a rate limit or a spent budget"},
		"no such route":  {status: 404, body: `{"detail":"Not Found"}`, kind: report.KindRoute},
		"a bad request":  {status: 422, body: `{}`, kind: report.KindRequestField},
		"a server error": {status: 500, body: `{}`, kind: report.KindRefusal},
		"a web page":     {status: 200, body: `<html></html>`, kind: report.KindReply},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			s := serve(t, test.status, test.body)
			_, _ = s.client.ListUsers(t.Context(), nil)
			record := s.log.Record(key("ListUsers"))
			var kind report.Kind
			for _, difference := range record.Differences {
				kind += difference.Kind
			}
			expect.Equal(t, record.Proven, test.proven)
			expect.Equal(t, record.Reason, test.reason)
			expect.Equal(t, kind, test.kind)
		})
	}
}

func TestAnIgnoredOrSkippedFailureIsNoDifference(t *testing.T) {
	s := serve(t, http.StatusConflict, `{}`)
	_, _ = s.client.GetUser(observe.Ignore(t.Context()), "usr_1")
	expect.Equal(t, s.log.Record(key("GetUser")), observe.Record{})
	_, _ = s.client.GetUser(observe.SkipOnStatus(t.Context(), "need luck", http.StatusConflict), "usr_1")
	expect.Equal(t, s.log.Record(key("GetUser")), observe.Record{Reason: "need luck"})
}

func TestWhichFailedWritesMayHaveHappened(t *testing.T) {
	for status, want := range map[int]bool{403: false, 422: false, 500: true, 501: false, 504: true} {
		s := serve(t, status, `{}`)
		ctx := observe.Permit(t.Context(), []observe.Key{key("CreateGroup")})
		_, err := s.client.CreateGroup(ctx, scaikey.CreateGroupRequest{Name: "new"})
		if got := observe.MayHaveHappened(err); got != want {
			t.Errorf("after a %d it is %t", status, got)
		}
	}
}

func TestOnlyCleanUpIsSentAfterAnInterruption(t *testing.T) {
	s := serve(t, http.StatusOK, `{"id":"usr_1"}`)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	expect.Says(t, expect.Call(s.client.GetUser(ctx, "usr_1")).Err(), observe.ReasonInterrupted)
	expect.Call(s.client.GetUser(observe.CleanUp(ctx), "usr_1")).OK(t)
	expect.Equal(t, s.requests, 1)
}
