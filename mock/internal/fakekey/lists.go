package fakekey

import (
	"cmp"
	"maps"
	"math"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/world"
)

const (
	defaultPageSize = 20
	maxPageSize     = 100
)

// listing is a request for one page of a table.
type listing[T any] struct {
	rows         *fake.Table[T]
	number, size int
	// whole says that the caller gets every row. The page then costs the same in a table of any
	// size, which keeps a sync linear.
	whole bool
}

// page lists the rows for which view reports true.
func page[T, V any](l listing[T], view func(*T) (V, bool)) (*fake.Page[V], error) {
	if !l.whole {
		return pageOf(fake.Select(l.rows, view), l.number, l.size)
	}
	number, size, err := checkPage(l.number, l.size)
	if err != nil {
		return nil, err
	}
	return fake.ByNumberInTable(l.rows, number, size, func(row *T) V {
		item, _ := view(row)
		return item
	}), nil
}

func pageOf[V any](items []V, number, size int) (*fake.Page[V], error) {
	number, size, err := checkPage(number, size)
	if err != nil {
		return nil, err
	}
	return fake.ByNumber(items, number, size), nil
}

// checkPage returns a page's number and size, with their defaults.
func checkPage(number, size int) (int, int, error) {
	if err := fake.Between("page", number, 0, math.MaxInt32); err != nil {
		return 0, 0, err
	}
	if err := fake.Between("per_page", size, 0, maxPageSize); err != nil {
		return 0, 0, err
	}
	return cmp.Or(number, 1), cmp.Or(size, defaultPageSize), nil
}

// candidates returns the rows that a list of a tenant's objects has to look at, and whether the
// caller reaches them all.
func candidates[T any](
	s *Server, c *call, all *fake.Table[T], byTenant *fake.Index[string, T], tenantID string,
) (rows *fake.Table[T], reachesAll bool) {
	if c.Caller.role == world.TenantAdmin {
		tenantID = cmp.Or(tenantID, c.Caller.tenantID)
	}
	if tenantID == "" {
		return all, c.Caller.role == world.SuperAdmin
	}
	return byTenant.Of(tenantID), s.reaches(c, tenantID, "")
}

func envelope(c *call, body fake.Object, paging *fake.Paging) {
	if paging == nil {
		return
	}
	fields := fake.Object{"total": paging.Total, "page": paging.Number, "per_page": paging.Size}
	if c.ListAt == "data" {
		body["pagination"] = fields
	} else {
		maps.Copy(body, fields)
	}
}
