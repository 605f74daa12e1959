package control

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"reflect"
	"strings"
	"time"

	"github.com/scai-go/scai/internal/wire"
	"github.com/scai-go/scai/mock/world"
)

const (
	maxBody      = 1 << 20
	maxWorldBody = 64 << 20
)

// route is a hook as HTTP reaches it.
type route struct {
	pattern string
	// input and output are for the test that holds the routes to their OpenAPI file.
	input, output reflect.Type
	serve         func(*http.Request) (any, error)
}

// none is the input of a route that takes nothing, and the output of one that says nothing.
type none struct{}

// on makes a route. Its input comes from the body of a POST, and otherwise from the query.
// A field whose tag has no omitzero is required.
func on[In, Out any](pattern string, hook func(context.Context, In) (Out, error)) route {
	serve := func(r *http.Request) (reply any, err error) {
		defer recoverUsageError(&err)
		var in In
		if err := decode(r, &in); err != nil {
			return nil, err
		}
		return hook(r.Context(), in)
	}
	return route{pattern: pattern, input: reflect.TypeFor[In](), output: reflect.TypeFor[Out](), serve: serve}
}

func decode(r *http.Request, into any) error {
	switch into := into.(type) {
	case *none:
		return nil
	case *world.World:
		body, err := readBody(r, maxWorldBody)
		if err != nil {
			return err
		}
		*into, err = world.ParsePiece(body)
		return err
	}
	if r.Method == http.MethodPost {
		return decodeJSON(r, into)
	}
	query := r.URL.Query()
	for name, values := range query {
		if len(values) > 1 && name != "operation" {
			return fmt.Errorf("the query has %s more than once", name)
		}
		query.Set(name, strings.Join(values, ","))
	}
	if problems := wire.ParseQuery(query, into); len(problems) > 0 {
		return fmt.Errorf("the query's %s %s", problems[0].Field, problems[0].Message)
	}
	return nil
}

func readBody(r *http.Request, limit int) ([]byte, error) {
	body, err := io.ReadAll(io.LimitReader(r.Body, int64(limit)+1))
	if len(body) > limit {
		return nil, fmt.Errorf("the body is larger than %d MiB", limit>>20)
	}
	return body, err
}

// decodeJSON reads JSON whatever the Content-Type, as curl -d sends it.
func decodeJSON(r *http.Request, into any) error {
	body, err := readBody(r, maxBody)
	if err != nil {
		return err
	}
	body = bytes.TrimPrefix(body, []byte("\ufeff"))
	if !json.Valid(body) {
		return errors.New("the body is not JSON")
	}
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(into); err != nil {
		return explain(err)
	}
	v := reflect.ValueOf(into).Elem()
	for _, field := range wire.Fields(v.Type()) {
		if field.Required && v.Field(field.Index).IsZero() {
			return fmt.Errorf("%s is required", field.Name)
		}
	}
	return nil
}

// explain rewrites a decoder's error for a reader who knows no Go.
func explain(err error) error {
	mismatch, isMismatch := errors.AsType[*json.UnmarshalTypeError](err)
	switch {
	case !isMismatch:
		return errors.New(strings.TrimPrefix(err.Error(), "json: "))
	case mismatch.Field == "":
		return errors.New("the body is not a JSON object")
	case reflect.TypeFor[*duration]() == mismatch.Type || reflect.TypeFor[duration]() == mismatch.Type:
		return fmt.Errorf("%s must be a text such as %q", mismatch.Field, "90s")
	}
	return fmt.Errorf("%s must not be a JSON %s", mismatch.Field, mismatch.Value)
}

func encode(reply any) ([]byte, error) {
	if w, isWorld := reply.(world.World); isWorld {
		return json.Marshal(w) // In a world, null and an empty list mean different things.
	}
	return wire.Marshal(reply)
}

// duration is written as "1h30m".
type duration time.Duration

func (d duration) MarshalText() ([]byte, error) { return []byte(time.Duration(d).String()), nil }

func (d *duration) UnmarshalText(text []byte) error {
	parsed, err := time.ParseDuration(string(text))
	if err != nil {
		return fmt.Errorf("%q is not a duration such as %q or %q", text, "90s", "36h")
	}
	*d = duration(parsed)
	return nil
}
