package fake

import (
	"cmp"
	"iter"
	"slices"
)

// Table holds rows by id, in the order in which they were added. Its zero value
// is empty. A row may be deleted during a walk.
type Table[T any] struct {
	// NewestFirst reverses the order of walks and pages.
	NewestFirst bool

	rows []row[T] // The first is never a gap.
	byID map[string]row[T]
	last int
}

type row[T any] struct {
	id     string
	serial int // Never reused, so a cursor outlives its row.
	value  *T  // Nil once the row is deleted.
}

// Put adds a row, or replaces one and keeps its place. It returns the stored row.
func (t *Table[T]) Put(id string, value T) *T {
	if old := t.Get(id); old != nil {
		*old = value
		return old
	}
	t.push(id, &value)
	return &value
}

func (t *Table[T]) push(id string, value *T) {
	if t.byID == nil {
		t.byID = map[string]row[T]{}
	}
	t.last++
	t.byID[id] = row[T]{id: id, serial: t.last, value: value}
	t.rows = append(t.rows, t.byID[id])
}

// Get returns a row, or nil.
func (t *Table[T]) Get(id string) *T { return t.byID[id].value }

// Len counts the rows.
func (t *Table[T]) Len() int { return len(t.byID) }

// Delete removes a row if it is there. It leaves a gap, and closes all gaps once they outnumber
// the rows, so that on average a delete costs the same in a table of any size.
func (t *Table[T]) Delete(id string) {
	i, found := t.search(t.byID[id].serial)
	if !found {
		return
	}
	t.rows[i].value = nil
	delete(t.byID, id)
	for len(t.rows) > 0 && t.rows[0].value == nil { // A queue's oldest row stays at hand.
		t.rows = t.rows[1:]
	}
	if len(t.rows) > 2*len(t.byID) {
		t.closeGaps()
	}
}

func (t *Table[T]) closeGaps() {
	if len(t.rows) > len(t.byID) {
		t.rows = slices.DeleteFunc(t.rows, func(r row[T]) bool { return r.value == nil })
	}
}

// Slice returns up to limit rows, from the one at an offset in the order of a walk.
func (t *Table[T]) Slice(offset, limit int) []*T {
	t.closeGaps()
	var values []*T
	for i := offset; i < len(t.rows) && len(values) < limit; i++ {
		at := i
		if t.NewestFirst {
			at = len(t.rows) - 1 - i
		}
		values = append(values, t.rows[at].value)
	}
	return values
}

// Find returns the first row that matches, or nil.
func (t *Table[T]) Find(match func(*T) bool) *T {
	for value := range t.All() {
		if match(value) {
			return value
		}
	}
	return nil
}

// All walks the rows.
func (t *Table[T]) All() iter.Seq[*T] {
	return func(yield func(*T) bool) {
		r, ok := t.next(0)
		for ok && yield(r.value) {
			r, ok = t.next(r.serial)
		}
	}
}

// next returns the row that follows a serial number, or the first for 0.
func (t *Table[T]) next(serial int) (row[T], bool) {
	i, found := t.search(serial)
	step := 1
	switch {
	case t.NewestFirst && serial == 0:
		i, step = len(t.rows)-1, -1
	case t.NewestFirst:
		i, step = i-1, -1
	case found:
		i++
	}
	for ; i >= 0 && i < len(t.rows); i += step {
		if t.rows[i].value != nil {
			return t.rows[i], true
		}
	}
	return row[T]{}, false
}

func (t *Table[T]) search(serial int) (int, bool) {
	return slices.BinarySearchFunc(t.rows, serial, func(r row[T], serial int) int {
		return cmp.Compare(r.serial, serial)
	})
}

// Select returns the view of each row that has one. A view both filters and
// converts, here and in the paging functions.
func Select[T, V any](t *Table[T], view func(*T) (V, bool)) []V {
	var items []V
	for value := range t.All() {
		if item, ok := view(value); ok {
			items = append(items, item)
		}
	}
	return items
}

// Patch sets a field if a partial update holds a value for it.
func Patch[T any](field, value *T) {
	if value != nil {
		*field = *value
	}
}

// PatchList is Patch for a list or raw JSON, which is nil when left alone.
func PatchList[S ~[]E, E any](field *S, value S) {
	if value != nil {
		*field = value
	}
}
