package wire_test

import (
	"net/url"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/wire"
)

func TestAQueryHoldsWhatIsSetAndParsesBack(t *testing.T) {
	type params struct {
		Limit int       `json:"limit,omitzero"`
		Flag  *bool     `json:"flag,omitzero"`
		Tags  []string  `json:"tags,omitzero"`
		Since scai.Time `json:"since,omitzero"`
	}
	noon := scai.Time{Time: time.Date(2026, 1, 2, 13, 0, 0, 0, time.FixedZone("", 3600))}
	tests := map[string]struct {
		value params
		want  string
	}{
		"nothing":                 {params{}, ""},
		"a number":                {params{Limit: 5}, "limit=5"},
		"false through a pointer": {params{Flag: new(false)}, "flag=false"},
		"a list":                  {params{Tags: []string{"a", "b"}}, "tags=a%2Cb"},
		"a time, in UTC":          {params{Since: noon}, "since=2026-01-02T12%3A00%3A00Z"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			query := wire.Query(&test.value)
			expect.Equal(t, query.Encode(), test.want)
			var parsed params
			expect.Equal(t, wire.ParseQuery(query, &parsed), nil)
			expect.Equal(t, wire.Query(&parsed), query)
		})
	}
}

func TestParseQueryReportsEachProblem(t *testing.T) {
	problems := wire.ParseQuery(url.Values{"scopes": {"a"}, "count": {"1.5"}, "flag": {"maybe"}}, new(sample))
	expect.Equal(t, problems, []scai.Problem{
		{Field: "name", Message: "is required"},
		{Field: "count", Message: "must be an integer"},
		{Field: "flag", Message: "must be true or false"},
	})
}
