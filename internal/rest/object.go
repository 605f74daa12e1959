package rest

import (
	"bytes"
	"context"
	"encoding/json"
	"reflect"
	"slices"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/decode"
	"github.com/scai-go/scai/internal/wire"
)

// One sends a call whose reply is an object.
func One[T any](ctx context.Context, c *Client, call Call) (*T, error) {
	r, err := c.prepare(&call)
	if err != nil {
		return nil, err
	}
	reply := &objectReply[T]{wrapped: call.Envelope != "", mayBeEmpty: call.MayBeEmpty, known: call.Known}
	if err := c.run(ctx, r, reply.read); err != nil {
		return nil, err
	}
	return &reply.Data, nil
}

// objectReply is the envelope that an object is decoded in, and what the spec says of it.
type objectReply[T any] struct {
	Data T `json:"data"`

	wrapped    bool
	mayBeEmpty bool
	known      map[string]string
}

func (o *objectReply[T]) read(ctx context.Context, x *exchange) error {
	if failure := o.findFailure(x); failure != nil {
		return x.refuse(failure)
	}
	if o.readPlainly(x.reply, o.decodeMode(x)) {
		return nil
	}
	var zero T
	o.Data = zero
	if err := x.checkJSON(); err != nil {
		return err
	}

	body, isWrapped := unwrap(x.reply, reflect.TypeFor[T](), o.wrapped)
	fields := object(body)
	isBare := decode.Likeness(fields, reflect.TypeFor[T]()) == 0
	if isRefusal(object(x.reply), isBare) {
		return x.refuse(x.reply)
	}

	if isWrapped != o.wrapped && !isBare {
		if err := x.drifted(ctx, wrapperDrift(isWrapped)); err != nil {
			return err
		}
	}
	if o.mayBeEmpty && (isBare || o.lacksKnownField(fields)) {
		return o.readReceipt(ctx, x, body)
	}
	return decode.Into(body, &o.Data, decode.Whole, x.judge(ctx))
}

// findFailure returns the part of a 2xx reply that says the call failed, whatever data is beside it, or nil.
func (o *objectReply[T]) findFailure(x *exchange) []byte {
	if !bytes.Contains(x.reply, []byte(`"error"`)) {
		return nil
	}
	if o.wrapped && isErrorEnvelope(x.reply) {
		return x.reply
	}
	if find := x.client.service.FindFailure; find != nil {
		return find(x.reply)
	}
	return nil
}

func (o *objectReply[T]) decodeMode(x *exchange) decode.Mode {
	if o.mayBeEmpty {
		return decode.Whole // A missing field may be one that the arguments give.
	}
	return x.decodeMode()
}

// readPlainly decodes a reply that is what the spec says, and reports whether it was.
func (o *objectReply[T]) readPlainly(reply []byte, mode decode.Mode) bool {
	var target any = o
	if !o.wrapped {
		// The keys of an envelope, such as its status, could pass for the object's own.
		if bytes.Contains(reply, []byte(`"data"`)) && !hasDataField(reflect.TypeFor[T]()) {
			return false
		}
		target = &o.Data
	}
	return json.Unmarshal(reply, target) == nil && decode.Sound(reply, &o.Data, mode)
}

func (o *objectReply[T]) lacksKnownField(fields map[string]json.RawMessage) bool {
	for name := range o.known {
		if isNull(fields[name]) {
			return true
		}
	}
	return false
}

// readReceipt gives what is known of a write whose reply says little or nothing.
func (o *objectReply[T]) readReceipt(ctx context.Context, x *exchange, body []byte) error {
	expected := "the fields of " + reflect.TypeFor[T]().String()
	if err := x.drifted(ctx, scai.Drift{Expected: expected, Got: decode.TypeOf(body)}); err != nil {
		return err
	}

	fields := object(body)
	if fields == nil {
		fields = map[string]json.RawMessage{}
	}
	if status := strings.ToLower(text(fields["status"])); status == "ok" || status == "success" {
		delete(fields, "status") // This is the envelope's, not the object's.
	}
	for name, value := range o.known {
		if isNull(fields[name]) {
			fields[name], _ = json.Marshal(value) // A string always encodes.
		}
	}
	receipt, err := wire.Marshal(fields)
	if err != nil {
		return x.wrap(err)
	}
	return decode.Into(receipt, &o.Data, decode.Receipt, x.judge(ctx))
}

// unwrap finds an object of type t in a reply: under "data", or bare. It goes by
// where more of t's fields are, and on a tie by what the spec expects.
func unwrap(reply []byte, t reflect.Type, expectWrapped bool) (body []byte, isWrapped bool) {
	outer := object(reply)
	data := outer["data"]
	inner := object(data)
	outerFields := decode.Likeness(outer, t)
	innerFields := decode.Likeness(inner, t)
	switch {
	case inner == nil:
		isWrapped = expectWrapped && data != nil && outerFields == 0
	case hasDataField(t):
		// A secret's data may have any keys, those of a secret included.
		isWrapped = expectWrapped || outerFields == 1 && inner["data"] != nil && innerFields > 1
	case innerFields == outerFields:
		isWrapped = expectWrapped || innerFields > 0 && outer["id"] == nil
	default:
		isWrapped = innerFields > outerFields
	}
	if isWrapped {
		return data, true
	}
	return reply, false
}

func hasDataField(t reflect.Type) bool {
	return slices.ContainsFunc(wire.Fields(t), func(f wire.Field) bool { return f.Name == "data" })
}

func wrapperDrift(isWrapped bool) scai.Drift {
	if isWrapped {
		return scai.Drift{Field: "data", Expected: "nothing", Got: "object"}
	}
	return scai.Drift{Field: "data", Expected: "object", Got: "nothing"}
}

// None sends a call whose reply has nothing to say.
func None(ctx context.Context, c *Client, call Call) error {
	r, err := c.prepare(&call)
	if err != nil {
		return err
	}
	return c.run(ctx, r, readAcknowledgement)
}

func readAcknowledgement(_ context.Context, x *exchange) error {
	if err := x.checkJSON(); err != nil {
		return err
	}
	if keys := object(x.reply); isRefusal(keys, keys["id"] == nil) {
		return x.refuse(x.reply)
	}
	return nil
}

// checkJSON keeps a proxy's sign-in page from passing for a done write.
func (x *exchange) checkJSON() error {
	if len(bytes.TrimSpace(x.reply)) > 0 && !json.Valid(x.reply) {
		return x.unexpected("it is not JSON")
	}
	return nil
}

// isErrorEnvelope reports whether a 2xx reply says that the call failed, whatever data it has beside that.
func isErrorEnvelope(reply []byte) bool {
	return bytes.Contains(reply, []byte(`"error"`)) && isRefusal(object(reply), false)
}

// isRefusal reports whether a 2xx reply says that the call failed. Unless the reply is
// bare, its keys may be those of a resource, which can be in error itself.
func isRefusal(keys map[string]json.RawMessage, isBare bool) bool {
	hasError := object(keys["error"]) != nil || text(keys["error"]) != ""
	isErrorStatus := text(keys["status"]) == "error"
	if !isBare {
		return isErrorStatus && object(keys["error"]) != nil && keys["id"] == nil
	}
	return isErrorStatus || hasError || string(keys["ok"]) == "false" || string(keys["success"]) == "false"
}

// Text sends a call whose reply is plain text.
func Text(ctx context.Context, c *Client, call Call) (string, error) {
	r, err := c.prepare(&call)
	if err != nil {
		return "", err
	}
	r.accept = "text/plain"

	var reply string
	err = c.run(ctx, r, func(_ context.Context, x *exchange) error {
		reply = string(x.reply)
		return x.checkNotWebPage()
	})
	if err != nil {
		return "", err
	}
	return reply, nil
}

func (x *exchange) checkNotWebPage() error {
	if mediaType(x.replyHeader) == "text/html" {
		return x.unexpected("it is a web page")
	}
	return nil
}
