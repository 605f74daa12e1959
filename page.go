package scai

import (
	"log/slog"
	"strconv"
)

// Page is one page of a list. To iterate over all pages, use the client's All method for that list.
type Page[T any] struct {
	// Items are the entries on this page.
	Items []T
	// HasMore reports whether another page may follow.
	HasMore bool
	// NextCursor is the cursor of the next page, for lists that use cursors.
	NextCursor string
	// Total is the number of entries on all pages. It is 0 if the service did not report it.
	Total int
}

// LogValue logs each item separately, so that the item can redact its secrets.
func (p Page[T]) LogValue() slog.Value {
	attrs := []slog.Attr{slog.Bool("has_more", p.HasMore), slog.Int("total", p.Total)}
	for i, item := range p.Items {
		attrs = append(attrs, slog.Any(strconv.Itoa(i), item))
	}
	return slog.GroupValue(attrs...)
}
