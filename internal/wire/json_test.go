package wire_test

import (
	"encoding/json"
	"reflect"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/wire"
)

type sample struct {
	Name   string            `json:"name"`
	Scopes []string          `json:"scopes"`
	Count  int               `json:"count,omitzero"`
	Flag   *bool             `json:"flag,omitzero"`
	Tags   []string          `json:"tags,omitzero"`
	Labels map[string]string `json:"labels,omitzero"`
	Raw    json.RawMessage   `json:"raw,omitzero"`
	Until  scai.Time         `json:"until,omitzero"`
	Inner  []sample          `json:"inner,omitzero"`
}

func TestMarshal(t *testing.T) {
	zoned := scai.Time{Time: time.Time{}.In(time.FixedZone("", 3600))}
	tests := map[string]struct {
		value sample
		more  string
	}{
		"a required list is never null": {sample{}, ""},
		"false through a pointer":       {sample{Flag: new(false)}, `,"flag":false`},
		"an empty list clears":          {sample{Tags: []string{}}, `,"tags":[]`},
		"empty raw JSON is unset":       {sample{Raw: json.RawMessage{}}, ""},
		"a zero time in a zone":         {sample{Until: zoned}, ""},
		"HTML is not escaped":           {sample{Tags: []string{"<a>"}}, `,"tags":["<a>"]`},
		"in a nested object":            {sample{Inner: []sample{{}}}, `,"inner":[{"name":"","scopes":[]}]`},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			got := expect.Call(wire.Marshal(&test.value)).OK(t)
			expect.Equal(t, string(got), `{"name":"","scopes":[]`+test.more+`}`)
			expect.Equal(t, test.value.Scopes, nil) // The caller's value is not changed.
		})
	}
}

func TestAnOpenObjectEncodesAsItCame(t *testing.T) {
	for name, text := range map[string]string{
		"an unknown key":         `{"name":"a","other":{"n":1.50},"scopes":[]}`,
		"an absent required key": `{"name":"a"}`,
		"null and zero":          `{"count":0,"flag":null,"name":"a"}`,
		"another spelling":       `{"count":5.0,"name":"a"}`,
		"too large a number":     `{"count":1e30,"name":"a"}`,
		"a key in another case":  `{"Name":"b","name":"a"}`,
	} {
		t.Run(name, func(t *testing.T) {
			var value sample
			var extra map[string]json.RawMessage
			expect.OK(t, wire.UnmarshalLenient([]byte(text), &value, &extra))
			expect.Equal(t, value.Name, "a")
			expect.Equal(t, string(expect.Call(wire.MarshalOpen(value, extra)).OK(t)), text)

			value.Count = 7
			expect.Contains(t, string(expect.Call(wire.MarshalOpen(value, extra)).OK(t)), `"count":7`)
		})
	}
}

func TestUnmarshalFieldsNamesTheFieldThatDoesNotFit(t *testing.T) {
	var value sample
	expect.Says(t, wire.UnmarshalFields([]byte(`{"count":5.5}`), &value), "count")
	expect.OK(t, wire.UnmarshalFields([]byte(`{"COUNT":5}`), &value))
	expect.Equal(t, value.Count, 0)
}

func TestUnmarshalExactChangesNoNumber(t *testing.T) {
	var got map[string]any
	expect.OK(t, wire.UnmarshalExact([]byte(`{"small":1.5,"list":[2,9007199254740993]}`), &got))
	expect.Equal(t, got, map[string]any{"small": 1.5, "list": []any{2.0, json.Number("9007199254740993")}})
	expect.Says(t, wire.UnmarshalExact([]byte(`{} {}`), &got), "after top-level value")
}

func TestRespell(t *testing.T) {
	type role string
	tests := map[string]struct {
		raw    string
		target any
		want   string // Empty if the value has no such spelling.
	}{
		"a number as a string":    {`42`, "", `"42"`},
		"a string as an integer":  {`"7"`, 0, `7`},
		"a whole fraction":        {`7.0`, new(0), `7`},
		"a fraction":              {`7.5`, 0, ""},
		"beyond an integer":       {`1e30`, 0, ""},
		"a string as a float":     {`"1.5"`, 0.0, `1.5`},
		"one as true":             {`1`, false, `true`},
		"two as a boolean":        {`2`, false, ""},
		"a boolean as a string":   {`true`, "", ""},
		"a number as an enum":     {`1`, role(""), ""},
		"Unix seconds":            {`1700000000.5`, scai.Time{}, `"2023-11-14T22:13:20.5Z"`},
		"Unix milliseconds":       {`1700000000000`, scai.Time{}, ""},
		"a date without its dash": {`20260102`, scai.Time{}, ""},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			got, ok := wire.Respell([]byte(test.raw), reflect.TypeOf(test.target))
			expect.Equal(t, ok, test.want != "")
			if ok {
				expect.Equal(t, string(got), test.want)
			}
		})
	}
}
