package fake

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"mime"
	"mime/multipart"
	"net/http"
	"net/url"
	"reflect"
	"strconv"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/wire"
)

const maxBody = 32 << 20

// Input is a request with its body already read.
type Input struct {
	Request *http.Request
	Body    []byte
	// Strict is that of Config.
	Strict bool
}

func (in *Input) readBody() *scai.Error {
	if in.Request.Body == http.NoBody {
		return nil
	}
	var err error
	in.Body, err = io.ReadAll(io.LimitReader(in.Request.Body, maxBody+1))
	if err != nil {
		return Errorf(http.StatusBadRequest, "", "The body was cut short")
	}
	if len(in.Body) > maxBody {
		return Errorf(http.StatusRequestEntityTooLarge, "", "The body is larger than %d MiB", maxBody>>20)
	}
	return nil
}

// Range is the minimum and the maximum that the spec gives for an integer in the query.
type Range struct {
	Name string
	// A Max of 0 stands for no maximum.
	Min, Max int
}

func (r Range) check(query url.Values) error {
	if !query.Has(r.Name) {
		return nil
	}
	value, _ := strconv.Atoi(query.Get(r.Name)) // It has been decoded once already.
	return Between(r.Name, value, r.Min, cmp.Or(r.Max, math.MaxInt32))
}

// BindQuery decodes the query into a generated Params type. A list's items may come with commas
// between them, or under a repeated key. Any other repeated key has its last value, as in FastAPI.
func (in *Input) BindQuery(target any, ranges ...Range) error {
	query := in.Request.URL.Query()
	for name, values := range query {
		field := fieldNamed(target, name)
		switch {
		case len(values) == 1 || !field.IsValid():
		case field.Kind() == reflect.Slice:
			query.Set(name, strings.Join(values, ","))
		case in.Strict:
			return Invalid(name, "takes one value, but is given %d times", len(values))
		default:
			query.Set(name, values[len(values)-1])
		}
	}
	if err := problems(wire.ParseQuery(query, target)); err != nil {
		return err
	}
	for _, r := range ranges {
		if err := r.check(query); err != nil {
			return err
		}
	}
	return nil
}

// BindJSON decodes the body, whatever its Content-Type, and checks that the
// required keys are there. A body that is not JSON is a problem with no field.
func (in *Input) BindJSON(target any) error {
	body := bytes.TrimSpace(in.Body)
	if len(body) == 0 {
		body = []byte("{}")
	}
	err := json.Unmarshal(body, target)
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && mismatch.Field != "" {
		return Invalid(mismatch.Field, "must not be this %s", mismatch.Value)
	}
	if err != nil || string(body) == "null" {
		return Invalid("", "the body is not the JSON that this route takes")
	}
	return problems(missing(reflect.TypeOf(target), body, ""))
}

var unmarshaler = reflect.TypeFor[json.Unmarshaler]()

// missing lists the required keys of t that raw lacks, at any depth.
func missing(t reflect.Type, raw json.RawMessage, path string) (found []scai.Problem) {
	for t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	switch {
	case reflect.PointerTo(t).Implements(unmarshaler): // It judges for itself.
	case t.Kind() == reflect.Slice:
		var items []json.RawMessage
		_ = json.Unmarshal(raw, &items) // It has decoded once already.
		for i, item := range items {
			found = append(found, missing(t.Elem(), item, fmt.Sprintf("%s%d.", path, i))...)
		}
	case t.Kind() == reflect.Struct:
		var keys map[string]json.RawMessage
		_ = json.Unmarshal(raw, &keys) // As above.
		for _, f := range wire.Fields(t) {
			field := t.Field(f.Index).Type
			value, present := keys[f.Name]
			switch {
			case present && string(value) != "null":
				found = append(found, missing(field, value, path+f.Name+".")...)
			case f.Required && (!present || field.Kind() != reflect.Pointer):
				found = append(found, scai.Problem{Field: path + f.Name, Message: "is required"})
			}
		}
	}
	return found
}

// BindMultipart decodes a multipart/form-data body. A list's items may come in one part
// with commas between them, or in a part each, whose name may end in [].
func (in *Input) BindMultipart(target any) error {
	malformed := Invalid("", "the body is not multipart/form-data")
	_, params, _ := mime.ParseMediaType(in.Request.Header.Get("Content-Type"))
	form := multipart.NewReader(bytes.NewReader(in.Body), params["boundary"])
	values := url.Values{}
	for {
		part, err := form.NextPart()
		if err == io.EOF { //nolint:errorlint // A wrapped EOF is a form that was cut short.
			return problems(wire.ParseQuery(values, target))
		}
		if err != nil {
			return malformed
		}
		content, err := io.ReadAll(part)
		if err != nil {
			return malformed
		}
		name := strings.TrimSuffix(part.FormName(), "[]")
		field := fieldNamed(target, name)
		file := scai.File{Name: part.FileName(), ContentType: part.Header.Get("Content-Type"), Content: content}
		switch {
		case !field.IsValid():
		case file.Name != "" && field.Type() == reflect.TypeOf(file):
			field.Set(reflect.ValueOf(file))
		case file.Name != "":
		case field.Kind() == reflect.Slice && values.Has(name):
			values.Set(name, values.Get(name)+","+string(content))
		default:
			values.Set(name, string(content))
		}
	}
}

// fieldNamed returns the field of the struct that target points to, or the zero Value.
func fieldNamed(target any, name string) reflect.Value {
	v := reflect.ValueOf(target).Elem()
	for _, f := range wire.Fields(v.Type()) {
		if f.Name == name {
			return v.Field(f.Index)
		}
	}
	return reflect.Value{}
}
