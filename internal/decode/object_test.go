package decode_test

import (
	"encoding/json"
	"errors"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/decode"
	"github.com/scai-go/scai/internal/dev/expect"
)

type user struct {
	ID     string `json:"id" scai:"essential"`
	Name   string `json:"name,omitzero"`
	Status state  `json:"status,omitzero"`
}

func TestAnObject(t *testing.T) {
	read := decode.Shape{Known: []decode.Known{{Name: "id", Value: "a"}}}
	wrapped := decode.Shape{Wrapped: true}
	update := decode.Shape{MayBeEmpty: true, Known: read.Known}
	tests := map[string]struct {
		shape       decode.Shape
		reply, want string
	}{
		"a wrapper that was not expected":   {read, `{"status":"ok","data":{"id":"b"}}`, `{"id":"b"}`},
		"no wrapper, though expected":       {wrapped, `{"id":"b"}`, `{"id":"b"}`},
		"an envelope with an id of its own": {read, `{"id":"req_1","data":{"id":"b","name":"n"}}`, `{"id":"b","name":"n"}`},
		"a tie, where a wrapper is":         {wrapped, `{"id":"req_1","data":{"id":"b"}}`, `{"id":"b"}`},
		"a tie, where none is":              {read, `{"id":"b","data":{"id":"c"}}`, `{"id":"b"}`},
		"data that is not the object":       {wrapped, `{"id":"b","data":{"color":"red"}}`, `{"id":"b"}`},
		"two wrappers":                      {wrapped, `{"data":{"data":{"id":"b"}}}`, fails},
		"an id that the caller gave":        {read, `{"name":"n"}`, `{"id":"a","name":"n"}`},
		"an id that nobody gave":            {wrapped, `{"data":{"name":"n"}}`, fails},
		"only a status":                     {read, `{"status":"ok"}`, fails},
		"a wrapper that we do not know":     {read, `{"name":"reply","user":{"id":"b","name":"n"}}`, fails},
		"a resource in error": {
			read, `{"id":"b","status":"error","error":"why"}`, `{"id":"b","status":"error"}`,
		},
		"an error beside a good status":  {read, `{"id":"b","status":"active","error":"why"}`, fails},
		"an update that ends in error":   {update, `{"id":"b","status":"error","error":"why"}`, fails},
		"no reply":                       {update, ``, `{"id":"a"}`},
		"an empty array":                 {update, `[]`, `{"id":"a"}`},
		"an array of something":          {update, `[{"id":"b"}]`, fails},
		"an acknowledgement":             {update, `{"status":"stored","meta":{"a":1},"user_id":"a"}`, `{"id":"a"}`},
		"an acknowledgement with the id": {update, `{"id":"a","status":"Updated"}`, `{"id":"a"}`},
		"the resource's own status":      {update, `{"id":"a","status":"active"}`, `{"id":"a","status":"active"}`},
		"a count of none":                {update, `{"updated":0}`, fails},
		"a no":                           {update, `{"updated":false}`, fails},
		"a number that may be an id":     {update, `{"new_id":7}`, fails},
		"a result under another name":    {update, `{"result":{"login":"b"}}`, fails},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			var got user
			rules := decode.Rules{Judge: byTheRules, Write: test.shape.MayBeEmpty}
			err := decode.One(parse(t, test.reply), &got, test.shape, rules)
			expect.Equal(t, outcome(t, got, err), test.want)
		})
	}
}

type secret struct {
	Path    string          `json:"path"`
	Version int             `json:"version"`
	Data    json.RawMessage `json:"data" scai:"essential"`
}

func TestASecretIsToldFromItsWrapper(t *testing.T) {
	const own = `{"password":"p"}`
	const whole = `{"path":"a","version":1,"data":` + own + `}`
	tests := map[string]struct{ reply, wantData string }{
		"bare":                            {whole, own},
		"wrapped":                         {`{"data":` + whole + `}`, own},
		"wrapped, with a status":          {`{"status":"ok","request_id":"r","data":` + whole + `}`, own},
		"only its data":                   {`{"data":` + own + `}`, own},
		"data that looks like a secret":   {`{"path":"b","version":2,"data":` + whole + `}`, whole},
		"data that looks like a failure":  {`{"path":"a","data":{"error":"e"}}`, `{"error":"e"}`},
		"a failure in place of the data":  {`{"data":{"error":"e"}}`, fails},
		"data in data, and nothing else":  {`{"data":{"data":` + own + `}}`, fails},
		"wrapped, with its data renamed":  {`{"data":{"path":"a","value":` + own + `}}`, fails},
		"a wrapper that has a version":    {`{"version":2,"data":` + whole + `}`, fails},
		"data that has a path of its own": {`{"version":2,"data":{"path":"a","version":1}}`, `{"path":"a","version":1}`},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			var got secret
			err := decode.One(parse(t, test.reply), &got, decode.Shape{}, decode.Rules{Judge: byTheRules})
			expect.Equal(t, outcome(t, got.Data, err), test.wantData)
		})
	}
}

func TestWhatReportsAFailure(t *testing.T) {
	const (
		success  = "success"
		certain  = "certain"
		doubtful = "doubtful" // A handler can accept it.
	)
	for reply, want := range map[string]string{
		`{"error":null,"errors":[]}`:               success,
		`{"error":false,"error_code":0}`:           success,
		`{"status":"revoked","code":200}`:          success,
		`{"success":true,"detail":"Deleted"}`:      success,
		`{"ok":true,"detail":"Deleted"}`:           success,
		`{"status":"ok","detail":"Deleted"}`:       success,
		`{"success":null,"result":404,"code":600}`: success,
		`true`:                               success,
		`false`:                              certain,
		`{"data":false}`:                     certain,
		`{"error":true}`:                     certain,
		`{"success":0}`:                      certain,
		`{"success":"no"}`:                   certain,
		`{"status":"FAILED"}`:                certain,
		`{"status":false}`:                   certain,
		`{"code":400}`:                       certain,
		`{"result":"error"}`:                 certain,
		`{"object":"error"}`:                 certain,
		`{"data":{"ok":false}}`:              certain,
		`{"detail":"Deleted"}`:               doubtful,
		`{"ok":true,"detail":{"error":"e"}}`: doubtful,
		`{"id":"a","status":"rejected"}`:     doubtful,
	} {
		t.Run(reply, func(t *testing.T) {
			got := success
			if failure, ok := errors.AsType[*decode.Failure](decode.CheckSuccess(parse(t, reply), byTheRules)); ok {
				got = map[bool]string{false: certain, true: doubtful}[failure.Doubtful]
			}
			expect.Equal(t, got, want)
			accepted := decode.CheckSuccess(parse(t, reply), func(scai.Drift) error { return nil })
			expect.Equal(t, accepted != nil, want == certain)
		})
	}
}
