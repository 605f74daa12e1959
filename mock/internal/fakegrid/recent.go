package fakegrid

const maxRecent = 10_000

// recent holds short-lived rows by id, and forgets the oldest if there are too many.
type recent[T any] struct {
	byID  map[string]*T
	order []string
}

func (r *recent[T]) add(id string, row T) {
	if r.byID == nil {
		r.byID = map[string]*T{}
	}
	r.byID[id] = &row
	r.order = append(r.order, id)
	if len(r.order) > maxRecent {
		delete(r.byID, r.order[0])
		r.order = r.order[1:]
	}
}

func (r *recent[T]) get(id string) *T { return r.byID[id] }
