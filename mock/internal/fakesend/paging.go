package fakesend

import (
	"cmp"
	"math"

	"github.com/scai-go/scai/mock/internal/fake"
)

func page[V any](c *call, items []V, number, size, defaultSize int) (*fake.Page[V], error) {
	if err := checkPaging(c, "page", number, math.MaxInt32); err != nil {
		return nil, err
	}
	if err := checkPaging(c, "page_size", size, 100); err != nil {
		return nil, err
	}
	return fake.ByNumber(items, cmp.Or(number, 1), cmp.Or(size, defaultSize)), nil
}

// checkPaging tells a parameter that was left out from one that is 0.
func checkPaging(c *call, name string, value, most int) error {
	if !c.Request.URL.Query().Has(name) {
		return nil
	}
	return fake.Between(name, value, 1, most)
}
