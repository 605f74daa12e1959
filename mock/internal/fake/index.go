package fake

// Index finds the rows of a table that share a key, such as a tenant's id, with no scan.
// It holds the table's own rows. Its zero value is empty.
type Index[K comparable, T any] struct {
	tables map[K]*Table[T]
}

// Add files a row under a key. A row that is there already keeps its place.
func (x *Index[K, T]) Add(key K, id string, row *T) {
	if x.tables == nil {
		x.tables = map[K]*Table[T]{}
	}
	if x.tables[key] == nil {
		x.tables[key] = &Table[T]{}
	}
	if x.tables[key].Get(id) == nil {
		x.tables[key].push(id, row)
	}
}

// Remove takes a row from under a key, if it is there.
func (x *Index[K, T]) Remove(key K, id string) {
	rows := x.Of(key)
	rows.Delete(id)
	if rows.Len() == 0 {
		delete(x.tables, key)
	}
}

// Of returns the rows under a key, for reading.
func (x *Index[K, T]) Of(key K) *Table[T] {
	if rows := x.tables[key]; rows != nil {
		return rows
	}
	return &Table[T]{}
}
