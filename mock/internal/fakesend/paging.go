package fakesend

import (
	"cmp"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

// page returns one page of a list. The route has checked the numbers against the spec's limits.
func page[V any](items []V, number, size, defaultSize int) *fake.Page[V] {
	return fake.ByNumber(items, cmp.Or(number, 1), cmp.Or(size, defaultSize))
}

func suppressionPage[T any](items []T, q scaisend.ListBouncesParams) *fake.Page[T] {
	return fake.ByOffset(items, q.Offset, cmp.Or(q.Limit, 50))
}
