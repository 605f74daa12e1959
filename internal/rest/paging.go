package rest

import (
	"cmp"
	"encoding/json"
	"net/url"
	"strconv"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/decode"
)

// pagingFields are what a reply says about its pages. Each is nil if it is absent.
type pagingFields struct {
	HasMore    json.RawMessage `json:"has_more"`
	NextCursor json.RawMessage `json:"next_cursor"`
	Cursor     json.RawMessage `json:"cursor"`
	Total      json.RawMessage `json:"total"`
	PerPage    json.RawMessage `json:"per_page"`
	PageSize   json.RawMessage `json:"page_size"`

	// Other common spellings. A list that used one would otherwise be cut short.
	HasNext         json.RawMessage `json:"has_next"`
	CamelHasMore    json.RawMessage `json:"hasMore"`
	CamelNextCursor json.RawMessage `json:"nextCursor"`
}

// pagingPlace is an object in which a service may put its paging fields.
type pagingPlace struct {
	pagingFields
	Pagination pagingFields `json:"pagination"`
}

// readPagingFields gathers the fields from all the places where the services put them.
func readPagingFields(envelope []byte) pagingFields {
	var top struct {
		pagingPlace
		Data pagingPlace `json:"data"`
		Meta pagingPlace `json:"meta"`
	}
	_ = json.Unmarshal(envelope, &top) // A place that is not an object has no fields, and the rest are read.

	var fields pagingFields
	fields.fill(top.Pagination)
	fields.fill(top.pagingFields)
	fields.fill(top.Data.pagingFields)
	fields.fill(top.Meta.pagingFields)
	fields.fill(top.Data.Pagination)
	fields.fill(top.Meta.Pagination)
	return fields
}

// fill takes from other what is absent or null so far.
func (f *pagingFields) fill(other pagingFields) {
	fill := func(field *json.RawMessage, value json.RawMessage) {
		if isNull(*field) && value != nil {
			*field = value
		}
	}
	fill(&f.HasMore, other.HasMore)
	fill(&f.HasMore, other.HasNext)
	fill(&f.HasMore, other.CamelHasMore)
	fill(&f.NextCursor, other.NextCursor)
	fill(&f.NextCursor, other.CamelNextCursor)
	fill(&f.Cursor, other.Cursor)
	fill(&f.Total, other.Total)
	fill(&f.PerPage, other.PerPage)
	fill(&f.PageSize, other.PageSize)
}

// nextCursor prefers next_cursor. Beside one, even a null one, cursor is the page's own.
func (f *pagingFields) nextCursor() json.RawMessage {
	if f.NextCursor != nil {
		return f.NextCursor
	}
	return f.Cursor
}

// unreadable returns the drift of a field that cannot be read. It is fatal if nothing
// else says whether the list goes on, since a list must never be cut short quietly.
func (f *pagingFields) unreadable() (scai.Drift, bool) {
	said, hasSaid := scalar[bool](f.HasMore)
	_, hasTotal := scalar[int](f.Total)
	cursor := f.nextCursor()
	cursorType := decode.TypeOf(cursor)
	switch {
	case !isNull(cursor) && cursorType != "string" && cursorType != "number":
		return scai.Drift{Field: "next_cursor", Expected: "string", Got: cursorType, Fatal: said || !hasSaid}, true
	case !isNull(f.HasMore) && !hasSaid:
		fatal := cursor == nil && !hasTotal
		return scai.Drift{Field: "has_more", Expected: "boolean", Got: decode.TypeOf(f.HasMore), Fatal: fatal}, true
	case !isNull(f.Total) && !hasTotal:
		return scai.Drift{Field: "total", Expected: "integer", Got: decode.TypeOf(f.Total)}, true
	}
	return scai.Drift{}, false
}

// hasMore works out whether a page follows one of count items, which query asked for.
func (f *pagingFields) hasMore(paging string, query url.Values, count int) bool {
	if said, ok := scalar[bool](f.HasMore); ok {
		return said
	}
	total, hasTotal := scalar[int](f.Total)
	if paging == "cursor" {
		if f.nextCursor() == nil {
			return !query.Has("cursor") && count < total
		}
		// A feed that has run dry hands the same cursor back, to poll with.
		cursor := text(f.nextCursor())
		return cursor != "" && (count > 0 || cursor != query.Get("cursor"))
	}
	if !hasTotal {
		return paging != "" && count > 0
	}
	if paging != "page" {
		return intParam(query, "offset")+count < total
	}

	// The size that was asked for is no guide: the service may have capped it.
	perPage, _ := scalar[int](f.PerPage)
	pageSize, _ := scalar[int](f.PageSize)
	size := cmp.Or(perPage, pageSize, count)
	earlierPages := max(intParam(query, "page"), 1) - 1
	return size > 0 && earlierPages*size+count < total
}

// pageSize returns how many items a query asks for, or 0.
func pageSize(query url.Values) int {
	return cmp.Or(intParam(query, "limit"), intParam(query, "per_page"), intParam(query, "page_size"))
}

func intParam(query url.Values, name string) int {
	n, _ := strconv.Atoi(query.Get(name)) // Absent reads as 0.
	return n
}
