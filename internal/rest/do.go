package rest

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/wire"
)

const doName = "Do"

// Do sends JSON to a path that the caller wrote, and decodes the whole reply.
func (c *Client) Do(ctx context.Context, method, target string, in, out any) error {
	method = strings.ToUpper(method)
	r := &request{
		operation:  scai.Operation{Service: c.service.Name, Name: doName},
		method:     method,
		accept:     jsonType,
		timeout:    c.settings.Timeout,
		sensitive:  in,
		open:       c.settings.Auth == nil,
		repeatable: IsRead(method),
	}
	var err error
	r.path, r.query, err = splitTarget(target)
	if err != nil {
		return r.wrap(err)
	}

	if !wire.IsNil(in) {
		r.contentType = jsonType
		r.body, err = json.Marshal(in)
		if err != nil {
			return r.wrap(err)
		}
	}
	return c.run(ctx, r, func(ctx context.Context, x *exchange) error { return x.readInto(ctx, out) })
}

// readInto decodes the reply into the caller's own type, about which nothing is guessed.
func (x *exchange) readInto(ctx context.Context, out any) error {
	if out == nil && x.repeatable {
		return x.checkSuccess(ctx, x.reply)
	}
	if out == nil || len(x.reply) == 0 && x.status != http.StatusOK {
		return readAcknowledgement(ctx, x)
	}
	if len(x.reply) == 0 {
		return x.unexpected("it is empty")
	}
	if _, err := x.parse(); err != nil {
		return err
	}

	err := wire.UnmarshalExact(x.reply, out)
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		kind, _, _ := strings.Cut(mismatch.Value, " ") // For a number, its value follows.
		return x.unexpected(fmt.Sprintf("a JSON %s at %q does not fit a %s", kind, mismatch.Field, mismatch.Type))
	}
	if err != nil {
		return x.unexpected(err.Error())
	}
	return nil
}
