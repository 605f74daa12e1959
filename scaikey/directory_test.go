package scaikey_test

import (
	"encoding/json"
	"maps"
	"slices"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaikey"
)

func listOf(items string) string { return `200 {"items":[` + items + `],"has_more":false}` }

func TestASweepTakesOnlyTheTenantsOwn(t *testing.T) {
	const forbidden = `403 {"detail":"no"}`
	for name, tc := range map[string]struct {
		replies []string
		users   []string
		members map[string][]string
	}{
		"a walk that is shown other groups": {
			replies: []string{
				forbidden,
				listOf(`{"id":"g","tenant_id":"tnt_a"},{"id":"other","tenant_id":"tnt_b"},{"id":"nobodys"}`),
				listOf(`{"user_id":"u","membership_type":"DIRECT"},{"member_id":"x","tenant_id":"tnt_b"},
					{"member_id":"other"},{"member_id":"unlisted","member_type":"group"}`),
			},
			users:   []string{"u"},
			members: map[string][]string{"g": {"u"}},
		},
		"effective users of another tenant": {
			replies: []string{
				listOf(`{"id":"u"},{"id":"x","tenant_id":"tnt_b"}`),
				listOf(`{"id":"g","tenant_id":"tnt_a"}`),
				listOf(`{"member_id":"u"},{"member_id":"x"}`),
			},
			users:   []string{"u"},
			members: map[string][]string{"g": {"u"}},
		},
		"groups that only their members place": {
			replies: []string{
				listOf(`{"id":"u"}`),
				listOf(`{"id":"g"},{"id":"h"},{"id":"other"}`),
				listOf(`{"member_id":"u"}`),
				listOf(`{"member_id":"g"}`),
				listOf(`{"member_id":"x"}`),
			},
			users:   []string{"u"},
			members: map[string][]string{"g": {"u"}, "h": {"g"}},
		},
	} {
		t.Run(name, func(t *testing.T) {
			key, _ := script(t, tc.replies...)
			d := expect.Call(key.ReadDirectory(t.Context(), "tnt_a", "me")).OK(t)
			expect.Equal(t, slices.Sorted(maps.Keys(d.Users)), tc.users)
			expect.Equal(t, slices.Sorted(maps.Keys(d.Groups)), slices.Sorted(maps.Keys(tc.members)))
			expect.Equal(t, d.Members, tc.members)
		})
	}

	key, _ := script(t, forbidden, listOf(`{"id":"g"}`), listOf(`{"member_id":"u"}`))
	expect.Says(t, expect.Call(key.ReadDirectory(t.Context(), "tnt_a", "me")).Err(), "cannot be told")
}

func TestAnEventEntersOnlyItsOwnTenantsDirectory(t *testing.T) {
	for _, tc := range []struct {
		kind, id, tenant, data string
		applied                bool
	}{
		{"user.created", "new", "tnt_a", `{}`, true},
		{"user.created", "new", "", `{"tenant":{"id":"tnt_a"}}`, true},
		{"user.updated", "u", "", `{"email":"u@a.example"}`, true},
		{"group.member_added", "g", "", `{"user_id":"u"}`, true},
		{"user.created", "new", "", `{}`, false},
		{"user.suspended", "new", "", `{}`, false},
		{"user.created", "new", "tnt_b", `{}`, false},
		{"user.created", "new", "tnt_a", `{"tenant_id":"tnt_b"}`, false},
		{"user.updated", "u", "", `{"tenant":{"id":"tnt_b"}}`, false},
		{"group.created", "new", "", `{}`, false},
		{"group.member_added", "new", "", `{"user_id":"u"}`, false},
		{"group.member_added", "g", "", `{"group_id":"new","user_id":"u"}`, false},
	} {
		d := scaikey.Directory{
			TenantID: "tnt_a",
			Users:    map[string]scaikey.User{"u": {ID: "u"}},
			Groups:   map[string]scaikey.Group{"g": {ID: "g"}},
		}
		applied := d.Apply(&scaikey.Event{
			Type:       tc.kind,
			ResourceID: tc.id,
			TenantID:   tc.tenant,
			Data:       json.RawMessage(tc.data),
		})
		grew := len(d.Users)+len(d.Groups)+len(d.Members) > 2
		if applied != tc.applied || grew && !applied {
			t.Errorf("%+v: applied %t, giving %+v", tc, applied, d)
		}
	}
}

func TestAnEventIsAppliedThoughAFieldCannotBeRead(t *testing.T) {
	d := scaikey.Directory{
		TenantID: "tnt_a",
		Users:    map[string]scaikey.User{"7": {ID: "7", Email: "u@a.example", Status: scaikey.StatusActive}},
	}
	update := func(data string) bool {
		return d.Apply(&scaikey.Event{Type: "user.updated", ResourceID: "7", Data: json.RawMessage(data)})
	}
	expect.Equal(t, update(`{"status":{"code":2}}`), false)
	expect.Equal(t, update(`{"id":7,"status":"SUSPENDED","email":null,"display_name":{"en":"U"}}`), true)
	want := scaikey.User{ID: "7", TenantID: "tnt_a", Email: "u@a.example", Status: scaikey.StatusSuspended}
	expect.Equal(t, d.Users["7"], want)
}
