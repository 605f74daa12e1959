package decode_test

import (
	"net/url"
	"testing"

	"github.com/scai-go/scai/internal/decode"
	"github.com/scai-go/scai/internal/dev/expect"
)

func TestWhichMemberIsTheList(t *testing.T) {
	tests := map[string]struct{ reply, want string }{
		"where the spec says":           {`{"data":{"granted":["a"],"effective":["b"]}}`, `["a"]`},
		"bare":                          {`["a"]`, `["a"]`},
		"under another key":             {`{"rows":["a"],"errors":[],"next_cursor":null}`, `["a"]`},
		"empty, under another key":      {`{"rows":[]}`, `[]`},
		"beside a list of another kind": {`{"rows":["a"],"groups":[{}]}`, `["a"]`},
		"beside a list in the meta":     {`{"rows":["a"],"meta":{"sorted_by":["name"]}}`, `["a"]`},
		"beside an empty list":          {`{"data":{"direct":[],"effective":["b"]}}`, fails},
		"beside a null":                 {`{"data":{"granted":null,"effective":["b"]}}`, fails},
		"beside a filled list":          {`{"direct":["a"],"effective":["b"]}`, fails},
		"empty, beside an object":       {`{"rows":[],"by_id":{"a":true}}`, fails},
		"null":                          {`{"data":{"granted":null}}`, fails},
		"null, with a total of none":    {`{"data":{"granted":null,"total":0}}`, `[]`},
		"null, with a total of some":    {`{"data":{"granted":null,"total":1}}`, fails},
		"only a total of none":          {`{"total":0}`, fails},
		"beside a failure":              {`{"success":false,"data":{"granted":[]}}`, fails},
		"beside an unreadable total":    {`{"data":{"granted":[],"total":{}}}`, fails},
		"beside an unreadable cursor":   {`{"data":{"granted":[],"next_cursor":{}}}`, fails},
		"beside an unreadable flag":     {`{"data":{"granted":[],"has_more":"perhaps"}}`, fails},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			var got []string
			_, err := decode.List(parse(t, test.reply), &got, "data.granted", decode.Request{}, byTheRules)
			expect.Equal(t, outcome(t, got, err), test.want)
		})
	}
}

func TestWhetherAListGoesOn(t *testing.T) {
	// Each reply has two items, unless its members replace them.
	tests := map[string]struct {
		paging, query, members string
		more                   bool
	}{
		"nothing about pages":            {members: `"status":"ok","request_id":"r","tenant_id":"t"`},
		"a repeated argument":            {query: "since=x", members: `"group":"grp_1","since":"x"`},
		"an unknown member":              {members: `"marker":"m"`, more: true},
		"an unknown member that is null": {members: `"next_page_token":null,"links":{}`},
		"an unknown false":               {members: `"complete":false`, more: true},
		"an unknown member, and a total": {members: `"server":"a","total":2`},
		"an unknown member, and an end":  {members: `"server":"a","has_more":false`},
		"an unknown member, no cursor":   {members: `"server":"a","next_cursor":null`},
		"a token, despite the total":     {members: `"next_page_token":"n","total":2`, more: true},
		"no more, in unknown words":      {members: `"more":false,"next":0,"total":2`},
		"a total below the count":        {members: `"total":1`, more: true},
		"two totals":                     {members: `"total":2,"meta":{"total":9}`, more: true},
		"two flags":                      {members: `"has_more":false,"meta":{"has_more":true}`, more: true},
		"a null flag":                    {members: `"has_more":null`, more: true},
		"the count of the page":          {members: `"count":2`},
		"a full page":                    {members: `"limit":2`, more: true},
		"a short page":                   {members: `"limit":3,"offset":0`},
		"a page of unknown size":         {members: `"offset":0`, more: true},
		"the only page":                  {members: `"total_pages":1,"page":1`},
		"the first of two, from 0":       {members: `"total_pages":2,"page":0`, more: true},
		"a total that is the page's":     {members: `"total":2,"total_pages":2`, more: true},
		"the end, with a cursor to poll": {paging: "cursor", members: `"has_more":false,"cursor":"c"`},
		"the page's own cursor":          {paging: "cursor", members: `"cursor":"c","next_cursor":null`},
		"a feed that has run dry":        {paging: "cursor", query: "cursor=c", members: `"items":[],"cursor":"c"`},
		"a total, after a cursor":        {paging: "cursor", query: "cursor=c", members: `"total":9`},
		"the last page by number":        {paging: "page", query: "page=2", members: `"total":5,"per_page":3`},
		"a middle page by number":        {paging: "page", query: "page=2", members: `"total":5`, more: true},
		"the last of a number of pages": {
			paging: "page", query: "page=2", members: `"total_pages":2,"page":2,"has_more":false`,
		},
		"a page past the end":           {paging: "page", query: "page=9", members: `"items":[],"total":5,"pages":3`},
		"an empty first page, in doubt": {paging: "page", members: `"items":[],"pages":3`, more: true},
		"the last page by offset":       {paging: "offset", query: "offset=3", members: `"total":5`},
		"a page with no total":          {paging: "offset", members: `"status":"ok"`, more: true},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			query := expect.Call(url.ParseQuery(test.query)).OK(t)
			request := decode.Request{Paging: test.paging, Query: query, Arguments: []string{"grp_1"}}
			reply := parse(t, `{"items":["a","b"],`+test.members+`}`)
			page := expect.Call(decode.List(reply, new([]string), "items", request, byTheRules)).OK(t)
			expect.Equal(t, page.HasMore(page.Start()), test.more)
		})
	}
}
