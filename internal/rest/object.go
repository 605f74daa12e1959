package rest

import (
	"context"
	"errors"

	"github.com/scai-go/scai/internal/decode"
)

// One sends a call whose reply is an object.
func One[T any](ctx context.Context, c *Client, call Call) (*T, error) {
	result := new(T)
	shape := decode.Shape{Wrapped: call.Envelope != "", MayBeEmpty: call.MayBeEmpty, Known: call.Known}
	isWrite := !IsRead(call.Method) && !call.Read
	err := c.call(ctx, &call, func(ctx context.Context, x *exchange) error {
		isWatched := c.settings.Logger != nil || len(c.settings.DriftHandlers) > 0
		return x.readObject(result, shape, decode.Rules{Judge: x.judge(ctx), Write: isWrite, Unwatched: !isWatched})
	})
	if err != nil {
		return nil, err
	}
	return result, nil
}

func (x *exchange) readObject(result any, shape decode.Shape, rules decode.Rules) error {
	reply, err := x.parse()
	if err != nil {
		return err
	}
	service := x.client.service
	if service.FindFailure != nil {
		if report := service.FindFailure(reply); report != "" {
			return x.errorFromJSON(report)
		}
	}
	if err := decode.One(reply, result, shape, rules); err != nil {
		return x.explain(err)
	}
	if service.CheckResult != nil {
		return service.CheckResult(result, rules.Judge)
	}
	return nil
}

// parse keeps a proxy's sign-in page from passing for a completed write.
func (x *exchange) parse() (decode.Value, error) {
	reply, ok := decode.Parse(x.reply)
	if !ok {
		return "", x.unexpected("it is not JSON")
	}
	return reply, nil
}

// explain turns a failure that a 2xx reply reported into the service's error.
func (x *exchange) explain(err error) error {
	failure, ok := errors.AsType[*decode.Failure](err)
	if !ok {
		return err
	}
	e := x.errorFromJSON(failure.Report)
	if failure.Doubtful && e.Fix == "" {
		e.Fix = "if the call did succeed, " + driftFix
	}
	return e
}

// checkSuccess fails if a body is JSON that reports a failure.
func (x *exchange) checkSuccess(ctx context.Context, body []byte) error {
	reply, _ := decode.Parse(body)
	return x.explain(decode.CheckSuccess(reply, x.judge(ctx)))
}

// None sends a call whose reply has nothing to say.
func None(ctx context.Context, c *Client, call Call) error {
	return c.call(ctx, &call, readAcknowledgement)
}

func readAcknowledgement(ctx context.Context, x *exchange) error {
	reply, err := x.parse()
	if err != nil {
		return err
	}
	return x.explain(decode.CheckSuccess(reply, x.judge(ctx)))
}

// Text sends a call whose reply is plain text.
func Text(ctx context.Context, c *Client, call Call) (string, error) {
	r, err := c.prepare(&call)
	if err != nil {
		return "", err
	}
	r.accept = "text/plain"

	var reply string
	err = c.run(ctx, r, func(ctx context.Context, x *exchange) error {
		reply = string(x.reply)
		if err := x.checkNotWebPage(); err != nil {
			return err
		}
		return x.checkSuccess(ctx, x.reply)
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
