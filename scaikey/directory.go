package scaikey

import (
	"cmp"
	"encoding/json"
	"slices"

	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/internal/wire"
)

// Directory is a local copy of users, groups and memberships. [Client.ReadDirectory] creates one, and
// [Directory.Apply] keeps it up to date. It is not safe for concurrent use.
type Directory struct {
	// TenantID is the tenant that the directory belongs to. If it is empty, Apply accepts events of any
	// tenant.
	TenantID string
	// Method is how the users were found.
	Method SyncMethod
	// Users holds the users by id.
	Users map[string]User
	// Groups holds the groups by id.
	Groups map[string]Group
	// Members maps a group's id to the ids of its direct members, which are users and groups.
	Members map[string][]string
}

// GroupsOf returns the sorted ids of the groups that contain a user or group, directly or through nested
// groups.
func (d *Directory) GroupsOf(memberID string) []string {
	found := []string{memberID}
	for i := 0; i < len(found); i++ {
		for group, members := range d.Members {
			if slices.Contains(members, found[i]) && !slices.Contains(found, group) {
				found = append(found, group)
			}
		}
	}
	slices.Sort(found[1:])
	return found[1:]
}

// Apply makes the change that an event describes, and reports whether it did. It ignores events of other
// tenants, and events that are not about users, groups or memberships. If the directory has a TenantID, an
// event without a tenant can change only a user or group that is already in the directory.
//
// Applying an event twice is harmless. Events can be lost or arrive out of order, so read the whole
// directory again periodically.
func (d *Directory) Apply(event *Event) bool {
	ids := readIDs(event.Data)
	named := []string{event.TenantID, ids.TenantID, ids.Tenant.ID}
	if event.ResourceID == "" || slices.ContainsFunc(named, d.isForeign) {
		return false
	}
	d.allocate()
	tenantID := cmp.Or(named...)
	switch event.Type {
	case "user.created", "user.updated", "user.suspended", "user.activated":
		return d.putUser(event, tenantID)
	case "group.created", "group.updated":
		return d.putGroup(event, tenantID)
	case "user.deleted", "group.deleted":
		d.remove(event.ResourceID)
		return true
	case "group.member_added", "group.member_removed":
		groupID := cmp.Or(ids.GroupID, event.ResourceID)
		memberID := cmp.Or(ids.MemberID, ids.UserID)
		added := event.Type == "group.member_added"
		_, known := d.Groups[groupID]
		known = known || len(d.Members[groupID]) > 0
		if memberID == "" || added && !d.admits(tenantID, known) {
			return false
		}
		d.setMember(groupID, memberID, added)
		return true
	}
	return false
}

// isForeign reports whether tenantID is set and differs from the directory's tenant.
func (d *Directory) isForeign(tenantID string) bool {
	return d.TenantID != "" && tenantID != "" && tenantID != d.TenantID
}

// admits reports whether an event that is not foreign is known to belong to the directory's tenant.
func (d *Directory) admits(tenantID string, resourceIsKnown bool) bool {
	return d.TenantID == "" || tenantID != "" || resourceIsKnown
}

func (d *Directory) putUser(event *Event, tenantID string) bool {
	old, known := d.Users[event.ResourceID]
	user, err := patched(old, event.ResourceID, event.Data)
	if err != nil || !d.admits(tenantID, known) {
		return false
	}
	user.TenantID = cmp.Or(tenantID, old.TenantID, d.TenantID)
	switch {
	case event.Type == "user.suspended":
		user.Status = StatusSuspended
	case event.Type == "user.activated", user.Status == "":
		user.Status = StatusActive
	}
	d.Users[user.ID] = user
	return true
}

func (d *Directory) putGroup(event *Event, tenantID string) bool {
	old, known := d.Groups[event.ResourceID]
	group, err := patched(old, event.ResourceID, event.Data)
	if err != nil || !d.admits(tenantID, known) {
		return false
	}
	group.TenantID = cmp.Or(tenantID, old.TenantID, d.TenantID)
	d.Groups[group.ID] = group
	return true
}

// remove deletes a user or a group, with its memberships.
func (d *Directory) remove(id string) {
	delete(d.Users, id)
	delete(d.Groups, id)
	delete(d.Members, id)
	for groupID, members := range d.Members {
		if slices.Contains(members, id) {
			d.setMember(groupID, id, false)
		}
	}
}

func (d *Directory) allocate() {
	if d.Users == nil {
		d.Users = map[string]User{}
	}
	if d.Groups == nil {
		d.Groups = map[string]Group{}
	}
	if d.Members == nil {
		d.Members = map[string][]string{}
	}
}

// setMember replaces the group's list, so that a shallow copy keeps the old one.
func (d *Directory) setMember(group, member string, in bool) {
	members := slices.DeleteFunc(slices.Clone(d.Members[group]), func(id string) bool { return id == member })
	if in {
		members = append(members, member)
		slices.Sort(members)
	}
	if len(members) == 0 {
		delete(d.Members, group)
		return
	}
	d.Members[group] = members
}

// patched returns a deep copy of old with the fields that data holds replaced. Data is read by the
// rules of a reply, so that a suspension is not lost over a field that cannot be read.
func patched[T any](old T, id string, data json.RawMessage) (T, error) {
	var next T
	before, err := json.Marshal(old)
	if err != nil {
		return next, err
	}
	var fields map[string]json.RawMessage
	if err := json.Unmarshal(before, &fields); err != nil {
		return next, err
	}
	var changes map[string]json.RawMessage
	if len(data) > 0 {
		if err := json.Unmarshal(data, &changes); err != nil {
			return next, err
		}
	}
	for name, value := range changes {
		if string(value) != "null" || name == "custom_attributes" { // Null leaves any other field as it is.
			fields[name] = value
		}
	}
	fields["id"], _ = json.Marshal(id) // A string always encodes.
	after, err := wire.Marshal(fields)
	if err != nil {
		return next, err
	}
	err = rest.DecodeEventData(after, &next)
	return next, err
}
