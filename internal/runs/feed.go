package runs

import (
	"cmp"
	"context"
	"errors"
	"slices"
)

// List returns a page of a Core's events, and the cursor of the next page or "".
type List func(ctx context.Context, cursor string, limit int) (events []Event, next string, err error)

const (
	// maxPage is the published limit of a page.
	maxPage = 500
	// maxTail is how many events may be read again by each poll.
	maxTail = 10
)

// feed reads the events of one run. The last page of the list need not have a cursor after it,
// so each poll reads that page again.
type feed struct {
	list        List
	executionID string

	// cursor leads to the last page, and tail is the number of events on it.
	cursor string
	tail   int
	// earlier holds the run's events from before the cursor.
	earlier []Event
	// order is 1 if the list starts with the oldest event, -1 if with the newest, and 0 until
	// that shows. The vendor does not publish it.
	order int
}

// poll returns all the events of the run so far, oldest first.
func (f *feed) poll(ctx context.Context) ([]Event, error) {
	limit := maxPage
	if f.tail > maxTail {
		limit = f.tail - 1 // A page that stops short of the end has a cursor near it.
	}
	visited := map[string]bool{}
	for {
		visited[f.cursor] = true
		page, next, err := f.list(ctx, f.cursor, limit)
		if err != nil {
			return nil, err
		}
		limit = maxPage
		if f.order == 0 {
			f.order = orderOf(page)
		}
		events := slices.Concat(f.earlier, f.ofRun(page))

		isLast := next == "" || len(page) == 0
		if f.order < 0 && (isLast || slices.ContainsFunc(events, isStart)) {
			// New events come first, so each poll reads from the top back to the run's start.
			f.cursor = ""
			f.earlier = nil
			f.tail = 0
			slices.Reverse(events)
			return events, nil
		}
		if isLast {
			f.cursor = cmp.Or(next, f.cursor)
			f.tail = len(page)
			return events, nil
		}
		if visited[next] {
			return nil, errors.New("the pages of the Core's events go in a circle")
		}
		f.cursor = next
		f.earlier = events
	}
}

func (f *feed) ofRun(page []Event) []Event {
	return slices.DeleteFunc(slices.Clone(page), func(event Event) bool { return event.ExecutionID != f.executionID })
}

func isStart(event Event) bool { return event.Type == InvocationStarted }

// orderOf goes by the times of a page's ends, or within one second by where a run's start is.
func orderOf(page []Event) int {
	if len(page) == 0 {
		return 0
	}
	if order := page[len(page)-1].Time.Compare(page[0].Time); order != 0 {
		return order
	}
	for i := 1; i < len(page); i++ {
		before, after := page[i-1], page[i]
		if before.ExecutionID == after.ExecutionID && isStart(before) {
			return 1
		}
		if before.ExecutionID == after.ExecutionID && isStart(after) {
			return -1
		}
	}
	return 0
}
