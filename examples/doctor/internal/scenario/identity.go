package scenario

import (
	"context"
	"encoding/json"
	"iter"
	"slices"
	"strings"
)

// identity holds the fields by which any service names an object, and its tenant.
type identity struct {
	ID       json.RawMessage `json:"id"` // A few are numbers.
	TenantID string          `json:"tenant_id"`

	Name   string `json:"name"`
	Title  string `json:"title"`
	Email  string `json:"email"`
	URL    string `json:"url"`
	Domain string `json:"domain"`
	Group  string `json:"scaikey_group"`
	File   string `json:"original_filename"`

	// A budget, a share and a binding have no name. They are known by whom they apply to.
	Scope     string `json:"scope_id"`
	Principal string `json:"principal_id"`
	Identity  string `json:"identity_id"`
}

func identify(value any) identity {
	var found identity
	data, _ := json.Marshal(value)   // It was decoded from JSON.
	_ = json.Unmarshal(data, &found) // A field of another type stays empty, and matches no name.
	return found
}

func (i identity) id() string { return strings.Trim(string(i.ID), `"`) }

func (i identity) carries(mark string) bool {
	names := []string{i.Name, i.Title, i.Email, i.URL, i.Domain, i.Group, i.File, i.Scope, i.Principal, i.Identity}
	return mark != "" && slices.Contains(names, mark)
}

// reader fetches an object by its id.
type reader func(ctx context.Context, id string) (identity, error)

// reading makes a reader of a client's method.
func reading[V any](get func(context.Context, string) (V, error)) reader {
	return func(ctx context.Context, id string) (identity, error) {
		value, err := get(ctx, id)
		return identify(value), err
	}
}

// finder returns the object that carries a mark, or the zero identity.
type finder func(ctx context.Context, mark string) (identity, error)

// among searches all the pages of a list.
func among[P, V any](all func(context.Context, *P) iter.Seq2[V, error]) finder {
	return func(ctx context.Context, mark string) (identity, error) {
		for item, err := range all(ctx, nil) {
			if err != nil {
				return identity{}, err
			}
			if found := identify(item); found.carries(mark) {
				return found, nil
			}
		}
		return identity{}, nil
	}
}

// amongList searches a list that has no pages.
func amongList[V any](list func(context.Context) ([]V, error)) finder {
	return func(ctx context.Context, mark string) (identity, error) {
		items, err := list(ctx)
		for _, item := range items {
			if found := identify(item); found.carries(mark) {
				return found, nil
			}
		}
		return identity{}, err
	}
}

// under binds a method to the object that its route lies under.
func under[B, V any](
	parentID string, call func(context.Context, string, B) (V, error),
) func(context.Context, B) (V, error) {
	return func(ctx context.Context, body B) (V, error) { return call(ctx, parentID, body) }
}

// amongParts searches the list of an object's parts.
func amongParts[V any](parentID string, list func(context.Context, string) ([]V, error)) finder {
	return amongList(func(ctx context.Context) ([]V, error) { return list(ctx, parentID) })
}
