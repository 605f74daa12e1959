package rest

import (
	"context"
	"hash/maphash"
	"iter"
	"net/url"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/decode"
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
	seen.repeats(r.query.Get("cursor"))

	var start, emptyPages int
	for number := 1; ; number++ {
		var items []T
		var page *decode.Page
		var last *exchange
		err := c.run(ctx, r, func(ctx context.Context, x *exchange) (err error) {
			last = x
			page, err = x.readPage(ctx, call, &items)
			return err
		})
		if err != nil {
			return err
		}
		if number == 1 {
			start = page.Start()
		}

		if len(items) > 0 && seen.repeats(string(page.Items)) {
			if number == 2 && page.IsUnpaged() {
				return nil // The route has no pages, so the first reply was the whole list.
			}
			return last.stuck(ctx, "paging goes in a circle: a page came twice")
		}
		for _, item := range items {
			if !yield(item, nil) {
				return nil
			}
		}
		if !page.HasMore(start) {
			return nil
		}

		emptyPages++
		if len(items) > 0 {
			emptyPages = 0
		}
		next := page.Next()
		switch {
		case emptyPages >= maxEmptyPages || emptyPages > 0 && call.Paging != "cursor":
			return last.stuck(ctx, "paging makes no progress: it promises more, but pages are empty")
		case next == "":
			return last.stuck(ctx, "paging makes no progress: there may be more, but it gives no cursor that we can follow")
		case seen.repeats(next):
			return last.stuck(ctx, "paging goes in a circle: a cursor came twice")
		}
		r.query.Set(call.Paging, next)
		if start >= 0 {
			start += len(items)
		}
	}
}

// stuck ends a walk that cannot go on. A handler may accept the items so far as the whole list.
func (x *exchange) stuck(ctx context.Context, why string) error {
	drift := scai.Drift{Expected: "a page that leads to the end of the list", Got: "object", Fatal: true}
	if x.drifted(ctx, drift) == nil {
		return nil
	}
	e := x.unexpected(why)
	e.Fix = driftFix
	return e
}

// history remembers the cursors and pages of a walk by hashes, eight bytes each.
type history struct {
	seed   maphash.Seed
	hashes map[uint64]bool
}

// repeats records value, and reports whether it came before.
func (h history) repeats(value string) bool {
	hash := maphash.String(h.seed, value)
	seen := h.hashes[hash]
	h.hashes[hash] = true
	return seen
}
