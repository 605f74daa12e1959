package fake

import (
	"cmp"
	"slices"
	"strings"
)

// Is applies a filter, which keeps everything if it is empty.
func Is[S ~string](filter, value S) bool { return filter == "" || filter == value }

// Found reports whether a search, in any case, is part of one of the strings.
func Found(search string, texts ...string) bool {
	search = strings.ToLower(search)
	return search == "" || slices.ContainsFunc(texts, func(text string) bool {
		return strings.Contains(strings.ToLower(text), search)
	})
}

// Set returns a sorted copy without repeats.
func Set[T cmp.Ordered](items []T) []T {
	sorted := append([]T(nil), items...)
	slices.Sort(sorted)
	return slices.Compact(sorted)
}
