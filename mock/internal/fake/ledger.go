package fake

import (
	"cmp"
	"strconv"
)

const maxRows = 10_000

// Ledger is a table that calls add to without end, so it keeps only the latest rows.
// Its zero value is empty.
type Ledger[T any] struct {
	Table[T]
	// Limit is how many rows it keeps. Zero means 10,000.
	Limit int
	// OnDrop, if set, sees each row that is dropped to make room.
	OnDrop func(*T)
}

// Add appends a row that needs no id.
func (l *Ledger[T]) Add(row T) { l.Put(strconv.Itoa(l.last+1), row) }

// Put is [Table.Put], and drops the oldest row if there are too many.
func (l *Ledger[T]) Put(id string, row T) *T {
	stored := l.Table.Put(id, row)
	if l.Len() > cmp.Or(l.Limit, maxRows) {
		oldest := l.rows[0]
		l.Delete(oldest.id)
		if l.OnDrop != nil {
			l.OnDrop(oldest.value)
		}
	}
	return stored
}
