package rest

import (
	"context"
	"net/http"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/decode"
)

// Decode reads JSON as if it were the reply to a read. It is for a caller that has split a reply
// into parts, so that one part that is unreadable does not spoil the others.
func (c *Client) Decode(ctx context.Context, operation string, body []byte, target any) error {
	r := &request{
		operation:  scai.Operation{Service: c.service.Name, Name: operation},
		method:     http.MethodGet,
		repeatable: true,
	}
	x := &exchange{request: r, client: c, status: http.StatusOK, reply: body}
	value, _ := decode.Parse(body) // What is not JSON is absent, which fails.
	return decode.Into(value, target, decode.Rules{Judge: x.judge(ctx)})
}
