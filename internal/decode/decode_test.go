package decode_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/decode"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/wire"
)

type state string

type account struct {
	ID       string            `json:"id" scai:"essential,alias=account_id"`
	Name     string            `json:"name,omitzero"`
	Note     string            `json:"note,omitzero" scai:"display"`
	Status   state             `json:"status,omitzero"`
	Seats    int               `json:"seats"`
	Limit    int               `json:"limit,omitzero"`
	Share    float64           `json:"share,omitzero"`
	Active   bool              `json:"active,omitzero"`
	Expires  scai.Time         `json:"expires,omitzero"`
	Tags     []string          `json:"tags,omitzero"`
	Labels   map[string]string `json:"labels,omitzero"`
	Roles    []string          `json:"roles,omitzero" scai:"access"`
	GroupIDs []string          `json:"group_ids,omitzero" scai:"access"`
	Rule     *rule             `json:"rule,omitzero" scai:"access"`
	Owner    *owner            `json:"owner,omitzero"`
	Raw      json.RawMessage   `json:"raw,omitzero"`
}

type owner struct {
	ID  string `json:"id" scai:"essential"`
	Age int    `json:"age,omitzero"`
}

// rule keeps the keys that it does not model.
type rule struct {
	MFA   bool                       `json:"mfa,omitzero"`
	Extra map[string]json.RawMessage `json:"-"`
}

func (r *rule) UnmarshalJSON(data []byte) error { return wire.UnmarshalOpen(data, r, &r.Extra) }

func (r rule) MarshalJSON() ([]byte, error) { return wire.MarshalOpen(r, r.Extra) }

// byTheRules is a judge that overrides nothing.
func byTheRules(drift scai.Drift) error {
	if drift.Fatal {
		return errors.New(drift.String())
	}
	return nil
}

func parse(t *testing.T, text string) decode.Value {
	t.Helper()
	value, ok := decode.Parse([]byte(text))
	if !ok {
		t.Fatalf("%s is not JSON", text)
	}
	return value
}

// fails stands in a table for a decoding that must fail.
const fails = "an error"

// outcome returns the JSON of a decoded value, or fails.
func outcome(t *testing.T, value any, err error) string {
	t.Helper()
	if err != nil {
		return fails
	}
	return string(expect.Call(wire.Marshal(value)).OK(t))
}

func TestAField(t *testing.T) {
	const dropped = ""
	// Each case is one member of an account, and what a read and a write make of it.
	tests := map[string]struct{ member, read, write string }{
		"a number for a string":         {`"name":42`, `"name":"42"`, `"name":"42"`},
		"another case":                  {`"NAME":"a"`, `"name":"a"`, `"name":"a"`},
		"an escape":                     {`"na\u006de":"\"a\\"`, `"name":"\"a\\"`, `"name":"\"a\\"`},
		"a string for a number":         {`"limit":"7"`, `"limit":7`, `"limit":7`},
		"a whole number with a point":   {`"limit":7.0`, `"limit":7`, `"limit":7`},
		"a fraction for a whole number": {`"limit":7.5`, fails, dropped},
		"a number that is too large":    {`"limit":1e30`, fails, dropped},
		"a float that is too large":     {`"share":1e999`, fails, dropped},
		"null for an optional number":   {`"limit":null`, dropped, dropped},
		"null for a required number":    {`"seats":null`, fails, dropped},
		"1 for true":                    {`"active":1`, `"active":true`, `"active":true`},
		"a word for a boolean":          {`"active":"always"`, fails, dropped},
		"Unix seconds": {
			`"expires":1800000000`, `"expires":"2027-01-15T08:00:00Z"`, `"expires":"2027-01-15T08:00:00Z"`,
		},
		"Unix milliseconds":     {`"expires":1800000000000`, fails, dropped},
		"a duration for a time": {`"expires":3600`, fails, dropped},
		"a number for an enum":  {`"status":1`, fails, dropped},
		"one string for a list": {`"tags":"a"`, `"tags":["a"]`, `"tags":["a"]`},
		"one certificate for a list": {
			`"tags":"-----BEGIN A\nb"`, `"tags":["-----BEGIN A\nb"]`, `"tags":["-----BEGIN A\nb"]`,
		},
		"two certificates in a string":  {`"tags":"-----BEGIN A\n-----BEGIN B"`, fails, dropped},
		"a joined list":                 {`"tags":"a,b"`, fails, dropped},
		"an empty string for a list":    {`"tags":""`, fails, dropped},
		"a number for a list":           {`"tags":7`, fails, dropped},
		"a null item":                   {`"tags":["a",null]`, fails, dropped},
		"an unreadable entry":           {`"labels":{"a":{},"b":"c"}`, fails, dropped},
		"an array for a map":            {`"labels":[]`, fails, dropped},
		"an unreadable display field":   {`"note":{}`, dropped, dropped},
		"a number for a role":           {`"roles":[1]`, fails, fails},
		"a number for a group's id":     {`"group_ids":[1]`, `"group_ids":["1"]`, `"group_ids":["1"]`},
		"an unreadable field of a rule": {`"rule":{"mfa":"always"}`, fails, fails},
		"a respelled field of a rule": {
			`"rule":{"mfa":1,"ip":"a"}`, `"rule":{"ip":"a","mfa":true}`, `"rule":{"ip":"a","mfa":true}`,
		},
		"a rule with only unknown keys":   {`"rule":{"ip":"a"}`, `"rule":{"ip":"a"}`, `"rule":{"ip":"a"}`},
		"an unreadable inner field":       {`"owner":{"id":"b","age":"old"}`, fails, `"owner":{"id":"b"}`},
		"an inner object with no id":      {`"owner":{"age":1}`, fails, dropped},
		"an inner object of another kind": {`"owner":{"login":"b"}`, fails, dropped},
		"null for raw JSON":               {`"raw":null`, `"raw":null`, `"raw":null`},
		"an empty id":                     {`"id":""`, fails, fails},
		"a null id":                       {`"id":null`, fails, fails},
		"an alias beside a null":          {`"id":null,"account_id":"a"`, dropped, dropped},
		"an unknown field":                {`"unforeseen":[{}]`, dropped, dropped},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			reply := parse(t, `{"id":"a","seats":0,`+test.member+`}`)
			for isWrite, want := range map[bool]string{false: test.read, true: test.write} {
				if want != fails {
					var meaning account
					if want != dropped {
						want = "," + want
					}
					expect.OK(t, json.Unmarshal([]byte(`{"id":"a"`+want+`}`), &meaning))
					want = outcome(t, meaning, nil)
				}
				var got account
				err := decode.Into(reply, &got, decode.Rules{Judge: byTheRules, Write: isWrite})
				expect.Equal(t, outcome(t, got, err), want)
			}
		})
	}
}

func TestEachDriftIsJudgedOnceAndHoldsNoValue(t *testing.T) {
	var drifts []string
	accept := func(d scai.Drift) error {
		drifts = append(drifts, fmt.Sprint(d.Field, ": ", d.Expected, ", ", d.Got, ", ", d.Fatal))
		return nil
	}
	const item = `{"account_id":"a","limit":"7","labels":{"private":{}},"owner":{"id":"b","age":[]}}`
	var got []account
	expect.OK(t, decode.Into(parse(t, `[`+item+`,`+item+`]`), &got, decode.Rules{Judge: accept}))
	expect.Equal(t, drifts, []string{
		"[].id: string, nothing, false",
		"[].seats: integer, nothing, false",
		"[].limit: integer, string, false",
		"[].labels.*: string, object, true",
		"[].owner.age: integer, array, true",
	})
	want := account{ID: "a", Limit: 7, Owner: &owner{ID: "b"}}
	expect.Equal(t, got, []account{want, want})
}

func TestAFragmentNeedsOnlyItsEssentialFields(t *testing.T) {
	rejectAll := func(drift scai.Drift) error { return errors.New(drift.String()) }
	rules := decode.Rules{Judge: rejectAll, Fragment: true}
	expect.OK(t, decode.Into(parse(t, `{"id":"a"}`), new(account), rules))
	expect.Says(t, decode.Into(parse(t, `{"seats":1}`), new(account), rules), "id")
}

// FuzzAValueIsSplitAsEncodingJSONSplitsIt checks the scanner, which trusts that its text is valid.
func FuzzAValueIsSplitAsEncodingJSONSplitsIt(f *testing.F) {
	for _, seed := range []string{
		`{}`, `[ ]`, `7`, `"a"`, ` { "a" : [ 1 , {"b":"]}\"\\"} ] ,"":null,"a":-1.5e3}`,
		"[\"\xff\",\n\ttrue,[[]],\"\\ud83d\"]",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		value, ok := decode.Parse(data)
		if !ok || value == "" {
			return
		}
		var members map[string]json.RawMessage
		var items []json.RawMessage
		var text string
		switch value.Type() {
		case "object":
			expect.OK(t, json.Unmarshal([]byte(value), &members))
			expect.Equal(t, value.IsEmpty(), len(members) == 0)
			for key, want := range members {
				expect.Equal(t, string(value.Object().Get(key)), string(want))
			}
		case "array":
			expect.OK(t, json.Unmarshal([]byte(value), &items))
			got := []json.RawMessage{}
			for item := range value.Items() {
				got = append(got, json.RawMessage(item))
			}
			expect.Equal(t, got, items)
		case "string":
			expect.OK(t, json.Unmarshal([]byte(value), &text))
			expect.Equal(t, value.Text(), text)
		}
	})
}
