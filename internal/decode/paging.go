package decode

import (
	"cmp"
	"net/url"
	"reflect"
	"regexp"
	"slices"
	"strconv"
)

// Request is what a call asked of a list.
type Request struct {
	Paging    string // The query parameter that picks a page: cursor, page or offset. It may be empty.
	Query     url.Values
	Arguments []string // Those in the call's path, which a reply may repeat.
}

func (r Request) number(name string) int {
	n, _ := strconv.Atoi(r.Query.Get(name)) // Absent reads as 0.
	return n
}

// pagingFields are the members of an envelope that we can follow.
type pagingFields struct {
	HasMore    *bool  `json:"has_more,omitzero" scai:"alias=hasMore,alias=has_next"`
	NextCursor string `json:"next_cursor,omitzero" scai:"alias=nextCursor"`
	Cursor     string `json:"cursor,omitzero"`
	Total      *int   `json:"total,omitzero"`
	Count      int    `json:"count,omitzero"` // Of the page or of the list.
	TotalPages int    `json:"total_pages,omitzero"`
	Page       *int   `json:"page,omitzero"`
	Offset     *int   `json:"offset,omitzero"`
	PerPage    int    `json:"per_page,omitzero"`
	PageSize   int    `json:"page_size,omitzero"`
	Limit      int    `json:"limit,omitzero"`
}

func isPagingKey(key string) bool { return hasField(reflect.TypeFor[pagingFields](), key) }

// pointsOnward matches the unknown keys that outweigh a total or a has_more which says that the
// list ends. Where the reply says nothing of its end, any unknown key is enough.
var pointsOnward = regexp.MustCompile(`(?i)next|more|token|truncated`)

// Page is what one reply says about its place in a list.
type Page struct {
	Items  Value
	Cursor string // Of the next page.
	Total  int

	request Request
	fields  pagingFields
	count   int
	moved   bool // The items were not where the spec says.

	hasCursorKey bool
	inDoubt      bool // A member that we cannot read could be about paging.
	goesOn       bool // Such a member says so, or two known ones disagree.
}

func (p *Page) readEnvelope(envelope Object, judge Judge) error {
	var known Object
	for _, member := range envelope {
		key, v := lastKey(member.Key), member.Value
		isEcho := v.Text() != "" && (slices.Contains(p.request.Arguments, v.Text()) || p.request.Query.Get(key) == v.Text())
		switch {
		case isPagingKey(key) && known.Get(key).IsNull():
			known = append(known, Member{Key: key, Value: v})
		case isPagingKey(key):
			p.goesOn = p.goesOn || !v.IsNull() && v != known.Get(key)
		case v.IsEmpty(), isEcho, slices.Contains(envelopeKeys, key), key == "tenant_id", firstItem(v).Type() == "string":
		default:
			p.inDoubt = true
			p.goesOn = p.goesOn || pointsOnward.MatchString(key) && v != "false" && v != "0"
		}
	}
	if err := Into(known.encode(), &p.fields, Rules{Judge: judge, Fragment: true}); err != nil {
		return err
	}

	p.inDoubt = p.inDoubt || known.Get("total") == "null" || known.Get("has_more") == "null"
	p.Total = *cmp.Or(p.fields.Total, new(0))
	p.Cursor = p.fields.NextCursor
	hasNextCursor := known.Get("next_cursor") != "" || known.Get("nextCursor") != ""
	if !hasNextCursor { // Beside one, cursor is the page's own.
		p.Cursor = p.fields.Cursor
	}
	p.hasCursorKey = hasNextCursor || known.Get("cursor") != ""
	return nil
}

// size returns the reply's page size. What was asked for is no guide: the service may have capped it.
func (p *Page) size() int { return cmp.Or(p.fields.PerPage, p.fields.PageSize, p.fields.Limit) }

func (p *Page) isNumbered() bool { return p.request.Paging == "page" || p.request.Paging == "offset" }

// Start returns how many items of the list come before this page, or -1 if that is not known.
func (p *Page) Start() int {
	size := cmp.Or(p.size(), p.count)
	earlierPages := max(p.request.number("page"), 1) - 1
	if p.request.Query.Get("cursor") != "" || size == 0 && earlierPages > 0 {
		return -1
	}
	return p.request.number("offset") + earlierPages*size
}

// HasMore reports whether the list may go on after this page, which begins at start. It is false
// only if the reply says that the list ends, or has nothing that could be about paging.
func (p *Page) HasMore(start int) bool {
	f := &p.fields
	end := start + p.count
	hasTotal := f.Total != nil && start >= 0
	switch {
	case p.goesOn, start >= 0 && end < max(p.Total, f.Count):
		return true
	case f.HasMore != nil:
		return *f.HasMore
	case p.Cursor != "": // A feed that has run dry hands the same cursor back, to poll with.
		return p.count > 0 || p.Cursor != p.request.Query.Get("cursor")
	case start == 0 && f.TotalPages > 1:
		return true
	case hasTotal && end == p.Total, start == 0 && f.TotalPages == 1 && !hasTotal:
		return false
	case p.isNumbered(): // Only an empty page shows the end.
		return p.count > 0 || start == 0 && p.inDoubt
	}
	isPage := p.size() > 0 || f.Page != nil || f.Offset != nil
	mayBeFull := isPage && p.count > 0 && p.count >= p.size()
	return !p.hasCursorKey && (p.inDoubt || hasTotal || mayBeFull)
}

// Next returns the value of the paging parameter that asks for the following page, or "" if
// the reply gives no way to ask for it.
func (p *Page) Next() string {
	switch {
	case !p.isNumbered():
		return p.Cursor
	case p.Cursor != "" && p.fields.Total == nil: // The route goes by cursors, and nothing would show a gap.
		return ""
	case p.request.Paging == "offset":
		return strconv.Itoa(p.request.number("offset") + p.count)
	case p.fields.Page != nil: // The service may count from 0.
		return strconv.Itoa(*p.fields.Page + 1)
	}
	return strconv.Itoa(max(p.request.number("page"), 1) + 1)
}

// FillsRequest reports whether the call asked for a number of items, and got as many.
func (p *Page) FillsRequest() bool {
	size := cmp.Or(p.request.number("limit"), p.request.number("per_page"), p.request.number("page_size"))
	return size > 0 && p.count >= size
}

// IsUnpaged reports whether the list came in another wrapper, which says nothing of pages.
func (p *Page) IsUnpaged() bool {
	return p.moved && p.fields == pagingFields{} && !p.inDoubt && !p.FillsRequest()
}
