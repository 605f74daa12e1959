package rest

import (
	"bytes"
	"context"
	"encoding/json"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/decode"
)

// List sends a call whose reply is a whole list.
func List[T any](ctx context.Context, c *Client, call Call) ([]T, error) {
	r, err := c.prepare(&call)
	if err != nil {
		return nil, err
	}
	page := &pageReply[T]{listAt: call.ListAt}
	err = c.run(ctx, r, func(ctx context.Context, x *exchange) error {
		if err := page.read(ctx, x); err != nil {
			return err
		}
		return page.checkWhole(ctx, x)
	})
	if err != nil {
		return nil, err
	}
	return page.Items, nil
}

// Page sends a call whose reply is one page of a list.
func Page[T any](ctx context.Context, c *Client, call Call) (*scai.Page[T], error) {
	r, err := c.prepare(&call)
	if err != nil {
		return nil, err
	}
	page := &pageReply[T]{listAt: call.ListAt, paging: call.Paging}
	if err := c.run(ctx, r, page.read); err != nil {
		return nil, err
	}
	return new(page.Page), nil // A copy, so that the reply's bytes can be collected.
}

// pageReply is a page, what the spec says of it, and what an iterator needs to go on.
type pageReply[T any] struct {
	scai.Page[T]
	listAt string
	paging string

	exchange *exchange
	rawItems []byte
	// isUnpaged is set for a list in another wrapper that says nothing of pages.
	isUnpaged bool
}

func (p *pageReply[T]) read(ctx context.Context, x *exchange) error {
	p.exchange = x
	envelope, fits := p.readPlainly(x.reply)
	if fits && isErrorEnvelope(envelope) {
		return x.refuse(x.reply)
	}
	isElsewhere := false
	if !fits {
		var err error
		isElsewhere, err = p.readTolerantly(ctx, x)
		if err != nil {
			return err
		}
		envelope = x.reply
	}

	fields := readPagingFields(envelope)
	if drift, ok := fields.unreadable(); ok {
		if err := x.drifted(ctx, drift); err != nil {
			return err
		}
	}
	p.NextCursor = text(fields.nextCursor())
	p.Total, _ = scalar[int](fields.Total)
	p.HasMore = fields.hasMore(p.paging, x.query, len(p.Items))
	p.isUnpaged = isElsewhere && isNull(fields.HasMore) && isNull(fields.Total)
	return nil
}

// readPlainly decodes items that are where and what the spec says, in one pass over them.
// It returns the reply without its items, which is quick to search for paging fields.
func (p *pageReply[T]) readPlainly(reply []byte) (envelope []byte, fits bool) {
	p.Items = nil
	if p.listAt == "" {
		p.rawItems = reply
		return nil, json.Unmarshal(reply, &p.Items) == nil && p.itemsAreSound()
	}

	decoder := json.NewDecoder(bytes.NewReader(reply))
	for key := range strings.SplitSeq(p.listAt, ".") {
		if !seekKey(decoder, key) {
			return nil, false
		}
	}
	afterKey := decoder.InputOffset()
	if decoder.Decode(&p.Items) != nil {
		return nil, false
	}
	afterItems := decoder.InputOffset()

	p.rawItems = reply[afterKey:afterItems]
	envelope = slices.Concat(reply[:afterKey], []byte(":null"), reply[afterItems:])
	return envelope, json.Valid(envelope) && p.itemsAreSound()
}

func (p *pageReply[T]) itemsAreSound() bool {
	return p.Items != nil && decode.Sound(p.rawItems, &p.Items, p.exchange.decodeMode())
}

// seekKey enters the object that comes next, and stops before the value of one key.
func seekKey(decoder *json.Decoder, key string) bool {
	if token, _ := decoder.Token(); token != json.Delim('{') {
		return false
	}
	for decoder.More() {
		token, err := decoder.Token()
		if err != nil {
			return false
		}
		if token == key {
			return true
		}
		var skipped json.RawMessage
		if decoder.Decode(&skipped) != nil {
			return false
		}
	}
	return false
}

// readTolerantly finds the items wherever they are, and reads what can be read of them.
func (p *pageReply[T]) readTolerantly(ctx context.Context, x *exchange) (isElsewhere bool, err error) {
	p.Items = nil
	if err := x.checkJSON(); err != nil {
		return false, err
	}

	values := listPlaces(x.reply)
	path, found := findList(values, append([]string{p.listAt}, x.client.service.ListKeys...))
	if !found {
		path, found = onlyList(values, reflect.TypeFor[T](), x.operation.Route)
	}
	if isRefusal(object(x.reply), !found) {
		return false, x.refuse(x.reply)
	}

	drift := scai.Drift{Field: p.listAt, Expected: "array", Got: decode.TypeOf(values[p.listAt])}
	if !found {
		// A null in place of the list is an empty one, if the reply also says that there is nothing.
		total, hasTotal := scalar[int](readPagingFields(x.reply).Total)
		isEmpty := drift.Got == "null" && hasTotal && total == 0
		drift.Fatal = !isEmpty
		return false, x.drifted(ctx, drift)
	}
	if path != p.listAt {
		if err := x.drifted(ctx, drift); err != nil {
			return false, err
		}
	}
	p.rawItems = values[path]
	return path != p.listAt, decode.Into(p.rawItems, &p.Items, decode.Whole, x.judge(ctx))
}

// listPlaces returns the values that could be a reply's list, by dotted path: the reply
// itself, its keys, and those under "data".
func listPlaces(reply []byte) map[string]json.RawMessage {
	values := map[string]json.RawMessage{"": reply}
	top := object(reply)
	for key, value := range top {
		if key != "" {
			values[key] = value
		}
	}
	for key, value := range object(top["data"]) {
		values["data."+key] = value
	}
	return values
}

func findList(values map[string]json.RawMessage, knownPaths []string) (path string, found bool) {
	for _, path := range append(knownPaths, "") {
		if decode.TypeOf(values[path]) == "array" {
			return path, true
		}
	}
	return "", false
}

// envelopeKeys are about a reply, and so do not hold its items.
var envelopeKeys = []string{"", "data", "meta", "pagination", "links", "errors", "warnings", "detail"}

// onlyList finds the one list that could hold items of type t. It takes an empty one
// only if nothing else could, and passes over one only if the route does not name it.
func onlyList(values map[string]json.RawMessage, t reflect.Type, route string) (path string, found bool) {
	wanted := "object"
	if t.Kind() == reflect.String {
		wanted = "string"
	}

	var filled, empty []string
	containers := 0
	for _, path := range slices.Sorted(maps.Keys(values)) {
		key := strings.TrimPrefix(path, "data.")
		kind := decode.TypeOf(values[path])
		if slices.Contains(envelopeKeys, key) || kind != "array" && kind != "object" {
			continue
		}
		containers++
		items := array(values[path])
		switch {
		case kind == "object":
		case len(items) == 0:
			empty = append(empty, path)
		case decode.TypeOf(items[0]) == wanted:
			filled = append(filled, path)
		}
	}

	namedByRoute := func(path string) bool { return strings.Contains(route, "/"+strings.TrimPrefix(path, "data.")) }
	switch {
	case len(filled) == 1 && !slices.ContainsFunc(empty, namedByRoute):
		return filled[0], true
	case len(empty) == 1 && containers == 1:
		return empty[0], true
	}
	return "", false
}

// checkWhole refuses a part of a list from a route that is not known to have pages,
// unless the caller asked for a part.
func (p *pageReply[T]) checkWhole(ctx context.Context, x *exchange) error {
	limit := pageSize(x.query)
	if !p.HasMore || limit > 0 && len(p.Items) >= limit {
		return nil
	}
	return x.drifted(ctx, scai.Drift{
		Field:    p.listAt,
		Expected: "the whole array and not only part of it",
		Got:      "array",
		Fatal:    limit == 0,
	})
}
