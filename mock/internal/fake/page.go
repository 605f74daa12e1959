package fake

import (
	"encoding/base64"
	"strconv"
)

// Page is a handler's reply to a paged list.
type Page[T any] struct {
	Items []T
	Paging
}

// Paging is where a page stands in its list. A dialect writes out what its
// service shows.
type Paging struct {
	HasMore    bool
	NextCursor string
	// Total, Number and Offset are not set for a cursor.
	Total, Number, Offset int
	Size                  int
}

type paged interface{ split() (any, *Paging) }

func (p *Page[T]) split() (any, *Paging) { return p.Items, &p.Paging }

// ByCursor returns the rows after a cursor. Rows that come or go between pages
// never make another be skipped or repeated. Limit must be positive.
func ByCursor[T, V any](t *Table[T], cursor string, limit int, view func(*T) (V, bool)) (*Page[V], error) {
	serial := 0
	if cursor != "" {
		text, _ := base64.RawURLEncoding.DecodeString(cursor)
		serial, _ = strconv.Atoi(string(text)) // Anything but a number gives 0.
		if serial < 1 || serial > t.last {
			return nil, Invalid("cursor", "is not one that this list gave")
		}
	}
	page := &Page[V]{Paging: Paging{Size: limit}}
	for r, more := t.next(serial); more; r, more = t.next(r.serial) {
		item, ok := view(r.value)
		if !ok {
			continue
		}
		if len(page.Items) == limit {
			page.HasMore = true
			page.NextCursor = base64.RawURLEncoding.EncodeToString([]byte(strconv.Itoa(serial)))
			break
		}
		page.Items = append(page.Items, item)
		serial = r.serial
	}
	return page, nil
}

// ByOffset cuts a page out of a whole list. Neither number may be negative.
func ByOffset[V any](items []V, offset, limit int) *Page[V] {
	rest := items[min(offset, len(items)):]
	return &Page[V]{
		Items:  rest[:min(limit, len(rest))],
		Paging: Paging{HasMore: len(rest) > limit, Total: len(items), Offset: offset, Size: limit},
	}
}

// ByNumber cuts a page, counted from 1, out of a whole list.
func ByNumber[V any](items []V, number, size int) *Page[V] {
	page := ByOffset(items, min(number-1, len(items))*size, size)
	page.Number = number
	return page
}

// ByNumberInTable is ByNumber for all of a table's rows. It looks only at those of the page.
func ByNumberInTable[T, V any](t *Table[T], number, size int, view func(*T) V) *Page[V] {
	offset := min(number-1, t.Len()) * size
	page := &Page[V]{Paging: Paging{
		HasMore: offset+size < t.Len(),
		Total:   t.Len(),
		Number:  number,
		Offset:  offset,
		Size:    size,
	}}
	for _, row := range t.Slice(offset, size) {
		page.Items = append(page.Items, view(row))
	}
	return page
}
