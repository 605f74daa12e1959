package rest

import (
	"context"
	"hash/maphash"
	"iter"
	"net/url"
	"strconv"
)

// A filter can empty a page here and there; this many in a row is a fault.
const maxEmptyPages = 10

// All walks every page of a list, and fetches each only when it is needed. An
// error is the last thing that it yields.
func All[T any](ctx context.Context, c *Client, call Call) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		if err := walk(ctx, c, &call, yield); err != nil {
			var zero T
			yield(zero, err)
		}
	}
}

func walk[T any](ctx context.Context, c *Client, call *Call, yield func(T, error) bool) error {
	r, err := c.prepare(call)
	if err != nil {
		return err
	}
	if r.query == nil {
		r.query = url.Values{}
	}
	seen := history{seed: maphash.MakeSeed(), hashes: map[uint64]bool{}}
	seen.repeats([]byte(r.query.Get("cursor")))

	emptyPages := 0
	for number := 1; ; number++ {
		page := &pageReply[T]{listAt: call.ListAt, paging: call.Paging}
		if err := c.run(ctx, r, page.read); err != nil {
			return err
		}

		if len(page.Items) > 0 && seen.repeats(page.rawItems) {
			if page.isUnpaged && number == 2 && len(page.Items) != pageSize(r.query) {
				return nil // The route has no pages, so the first reply was the whole list.
			}
			return page.exchange.unexpected("paging goes in a circle: a page came twice")
		}
		for _, item := range page.Items {
			if !yield(item, nil) {
				return nil
			}
		}
		if !page.HasMore {
			return nil
		}

		emptyPages++
		if len(page.Items) > 0 {
			emptyPages = 0
		}
		if emptyPages >= maxEmptyPages || emptyPages > 0 && call.Paging != "cursor" {
			return page.exchange.unexpected("paging makes no progress: it promises more, but pages are empty")
		}
		next, err := page.next(r.query, seen)
		if err != nil {
			return err
		}
		r.query.Set(call.Paging, next)
	}
}

// next returns the value of the paging parameter that asks for the following page.
func (p *pageReply[T]) next(query url.Values, seen history) (string, error) {
	switch {
	case p.paging == "page":
		return strconv.Itoa(max(intParam(query, "page"), 1) + 1), nil
	case p.paging == "offset":
		return strconv.Itoa(intParam(query, "offset") + len(p.Items)), nil
	case p.NextCursor == "":
		return "", p.exchange.unexpected("paging makes no progress: it promises more, but gives no cursor")
	case seen.repeats([]byte(p.NextCursor)):
		return "", p.exchange.unexpected("paging goes in a circle: a cursor came twice")
	}
	return p.NextCursor, nil
}

// history remembers the cursors and pages of a walk by hashes, eight bytes each.
type history struct {
	seed   maphash.Seed
	hashes map[uint64]bool
}

// repeats records value, and reports whether it came before.
func (h history) repeats(value []byte) bool {
	hash := maphash.Bytes(h.seed, value)
	seen := h.hashes[hash]
	h.hashes[hash] = true
	return seen
}
