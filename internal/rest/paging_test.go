package rest_test

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
)

func cursorPage(items, cursor string) http.HandlerFunc {
	return reply(200, `{"data":{"items":[`+items+`],"next_cursor":"`+cursor+`","has_more":true}}`)
}

func TestIteratorsAreLazyAndCanBeRepeated(t *testing.T) {
	server := serve(t,
		cursorPage(`{"id":"a"},{"id":"b"}`, "c1"),
		cursorPage("", "c2"),
		reply(200, `{"data":{"items":[{"id":"c"}],"has_more":false}}`),
	)
	params := &scaigrid.ListUsersParams{Limit: 2}
	users := clientOf(t, scaigrid.New, server).AllUsers(t.Context(), params)
	expect.Equal(t, server.count(), 0)
	for user, err := range users {
		expect.OK(t, err)
		expect.Equal(t, server.count(), map[string]int{"a": 1, "b": 1, "c": 3}[user.ID])
	}
	for _, err := range users {
		expect.OK(t, err)
		break
	}
	expect.Equal(t, server.seen(target), []string{
		"/v1/users?limit=2",
		"/v1/users?cursor=c1&limit=2",
		"/v1/users?cursor=c2&limit=2",
		"/v1/users?limit=2",
	})
	expect.Equal(t, *params, scaigrid.ListUsersParams{Limit: 2})
}

func TestIteratorsEndWhenTheServerDoesNot(t *testing.T) {
	a, b := `{"id":"a"}`, `{"id":"b"}`
	everOnward := func(w http.ResponseWriter, r *http.Request) { cursorPage("", r.URL.Query().Get("cursor")+"x")(w, r) }
	for want, script := range map[string][]http.HandlerFunc{
		"a cursor came twice": {cursorPage(a, "1"), cursorPage(b, "2"), cursorPage("", "1")},
		"a page came twice":   {cursorPage(a, "1"), cursorPage(a, "2")},
		"gives no cursor":     {cursorPage(a, "")},
		"pages are empty":     {everOnward},
		"expected array":      {cursorPage(a, "1"), reply(200, `{"data":{"people":{}}}`)},
	} {
		grid := clientOf(t, scaigrid.New, serve(t, script...))
		refusal := expect.All(grid.AllUsers(t.Context(), nil)).Refused(t, 200, scai.CodeUnexpectedReply)
		expect.Contains(t, refusal.Message, want)
	}
	deaf := answering(t, scaikey.New, 200, `{"items":[`+a+`],"total":5}`)
	expect.Says(t, expect.All(deaf.AllUsers(t.Context(), nil)).Err(), "circle")
}

func TestPagesByNumberFollowTheSizeThatTheServerChose(t *testing.T) {
	server := serve(t,
		reply(200, `{"items":[{"id":"a"},{"id":"b"}],"total":3,"per_page":2}`),
		reply(200, `{"items":[{"id":"c"}],"total":3,"per_page":2}`),
	)
	key := clientOf(t, scaikey.New, server)
	expect.Equal(t, len(expect.All(key.AllUsers(t.Context(), &scaikey.ListUsersParams{PerPage: 500})).OK(t)), 3)
	expect.Equal(t, server.count(), 2)
}

func TestAListIsNeverCutShortQuietly(t *testing.T) {
	last := reply(200, `{"data":{"items":[{"id":"z"}],"cursor":"c","next_cursor":null}}`)
	for first, want := range map[string]int{
		`{"data":{"items":[{"id":"a"}],"pagination":{"has_more":true,"next_cursor":"c"}}}`: 2,
		`{"data":[{"id":"a"}],"meta":{"pagination":{"next_cursor":"c"}}}`:                  2,
		`{"data":{"items":[{"id":"a"}],"hasMore":true,"nextCursor":"c"}}`:                  2,
		`{"data":{"items":[],"next_cursor":"c"}}`:                                          1,
	} {
		grid := clientOf(t, scaigrid.New, serve(t, reply(200, first), last))
		expect.Equal(t, len(expect.All(grid.AllUsers(t.Context(), nil)).OK(t)), want)
	}
	dry := answering(t, scaigrid.New, 200, `{"data":{"events":[],"next_cursor":"c"}}`)
	expect.Equal(t, expect.All(dry.AllCoreEvents(t.Context(), nil)).OK(t), nil)

	promised := answering(t, scaigrid.New, 200, `{"data":[{"id":"a"}],"pagination":{"has_next":true}}`)
	expect.Says(t, expect.All(promised.AllUsers(t.Context(), nil)).Err(), "no cursor")

	part := serve(t, reply(200, `{"data":[{"id":"a"}],"total":2,"next":"c"}`))
	expect.Says(t, expect.All(clientOf(t, scaigrid.New, part).AllUsers(t.Context(), nil)).Err(), "no cursor")
	expect.Says(t, failure(clientOf(t, scaiflow.New, part).ListUsers(t.Context())), "only part")
}

func TestARouteWithNoCursorGivesThePartThatWasAskedFor(t *testing.T) {
	flow := answering(t, scaiflow.New, 200, `{"checkpoints":[{"id":"a"}],"has_more":true}`)
	part := expect.Call(flow.ListCheckpoints(t.Context(), &scaiflow.ListCheckpointsParams{Limit: 1})).OK(t)
	expect.Equal(t, len(part), 1)
	expect.Says(t, failure(flow.ListCheckpoints(t.Context(), nil)), "only part", "WithDriftHandler")
}

// numbered serves 25 users, 10 a page. The envelope is a format of the page's number.
func numbered(firstPage int, envelope string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		number, err := strconv.Atoi(r.URL.Query().Get("page"))
		if err != nil {
			number = firstPage
		}
		var items []string
		for i := (number - firstPage) * 10; i < min((number-firstPage+1)*10, 25); i++ {
			items = append(items, fmt.Sprintf(`{"id":"usr_%d"}`, i))
		}
		members := strings.ReplaceAll(envelope, "NUMBER", strconv.Itoa(number))
		fmt.Fprintf(w, `{"items":[%s]%s}`, strings.Join(items, ","), members)
	}
}

func TestAWalkByNumberGivesEveryItemOrAnError(t *testing.T) {
	tests := map[string]struct {
		server http.HandlerFunc
		fails  bool
	}{
		"a total":                        {server: numbered(1, `,"total":25`)},
		"nothing but the items":          {server: numbered(1, "")},
		"a number of pages":              {server: numbered(1, `,"total_pages":3`)},
		"an unknown member":              {server: numbered(1, `,"pages":3`)},
		"from 0, with the page's number": {server: numbered(0, `,"total":25,"page":NUMBER`)},
		"from 0, with a number of pages": {server: numbered(0, `,"total_pages":3,"page":NUMBER`)},
		"from 0, with only a total":      {server: numbered(0, `,"total":25`), fails: true},
		"from 0, with a page size":       {server: numbered(0, `,"total":25,"per_page":10`), fails: true},
		"a total that is never reached":  {server: numbered(1, `,"total":26`), fails: true},
		"no items, and a total":          {server: reply(200, `{"items":[],"total":25}`), fails: true},
		"a cursor that we cannot send":   {server: numbered(1, `,"next_cursor":"cNUMBER"`), fails: true},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			key := expect.Call(scaikey.New("https://h.example", quick(inMemory(test.server))...)).OK(t)
			users := expect.All(key.AllUsers(t.Context(), nil))
			if test.fails {
				expect.Contains(t, users.Refused(t, 200, scai.CodeUnexpectedReply).Fix, "WithDriftHandler")
				return
			}
			expect.Equal(t, len(users.OK(t)), 25)
		})
	}
}

func TestAWalkMayStartAtALaterPage(t *testing.T) {
	key := expect.Call(scaikey.New("https://h.example", quick(inMemory(numbered(1, `,"total":25`)))...)).OK(t)
	expect.Equal(t, len(expect.All(key.AllUsers(t.Context(), &scaikey.ListUsersParams{Page: 2})).OK(t)), 15)
}

func TestAHandlerCanAcceptAWalkThatCannotGoOn(t *testing.T) {
	grid := answering(t, scaigrid.New, 200, `{"data":[{"id":"a"}],"has_more":true}`, always(scai.VerdictAccept))
	expect.Equal(t, len(expect.All(grid.AllUsers(t.Context(), nil)).OK(t)), 1)
}

func TestAListThatIsShorterThanWasAskedForIsNotThePartThatWasAskedFor(t *testing.T) {
	flow := answering(t, scaiflow.New, 200, `{"data":[{"id":"a"}],"has_more":true}`)
	expect.Says(t, failure(flow.ListCheckpoints(t.Context(), &scaiflow.ListCheckpointsParams{Limit: 500})), "only part")
}

func TestAListMayRepeatTheArgumentOfItsCall(t *testing.T) {
	flow := answering(t, scaiflow.New, 200, `{"flow_id":"flow_1","items":[]}`)
	expect.Equal(t, len(expect.Call(flow.ListDeployments(t.Context(), "flow_1")).OK(t)), 0)
	expect.Call(flow.ListDeployments(t.Context(), "flow_2")).Refused(t, 200, scai.CodeUnexpectedReply)
}
