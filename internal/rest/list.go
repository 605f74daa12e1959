package rest

import (
	"context"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/decode"
)

// List sends a call whose reply is a whole list. A part of it is an error, unless the
// caller asked for a part and got it.
func List[T any](ctx context.Context, c *Client, call Call) ([]T, error) {
	var items []T
	err := c.call(ctx, &call, func(ctx context.Context, x *exchange) error {
		page, err := x.readPage(ctx, &call, &items)
		if err != nil || !page.HasMore(page.Start()) || page.FillsRequest() {
			return err
		}
		return x.drifted(ctx, scai.Drift{Field: call.ListAt, Expected: decode.ExpectedWholeList, Got: "array", Fatal: true})
	})
	if err != nil {
		return nil, err
	}
	return items, nil
}

// Page sends a call whose reply is one page of a list.
func Page[T any](ctx context.Context, c *Client, call Call) (*scai.Page[T], error) {
	result := new(scai.Page[T])
	err := c.call(ctx, &call, func(ctx context.Context, x *exchange) error {
		page, err := x.readPage(ctx, &call, &result.Items)
		if err != nil {
			return err
		}
		result.NextCursor = page.Cursor
		result.Total = page.Total
		result.HasMore = page.HasMore(page.Start())
		return nil
	})
	if err != nil {
		return nil, err
	}
	return result, nil
}

func (x *exchange) readPage(ctx context.Context, call *Call, items any) (*decode.Page, error) {
	reply, err := x.parse()
	if err != nil {
		return nil, err
	}
	request := decode.Request{Paging: call.Paging, Query: x.query}
	for _, arg := range call.Args {
		request.Arguments = append(request.Arguments, arg.Value)
	}
	page, err := decode.List(reply, items, call.ListAt, request, x.judge(ctx))
	return page, x.explain(err)
}
