package scaikey

import (
	"cmp"
	"encoding/json"
	"slices"

	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/internal/wire"
)

// Directory is a copy of users, groups and memberships. [Client.ReadDirectory]
// makes one, and [Directory.Apply] keeps it current. It is not safe for
// concurrent use.
type Directory struct {
	// TenantID is whose directory it is. If it is empty, it takes any tenant's events.
	TenantID string
	// Method is how the users were found.
	Method SyncMethod
	// Users are by id.
	Users map[string]User
	// Groups are by id.
	Groups map[string]Group
	// Members gives the ids of the users and groups that are directly in a group.
	Members map[string][]string
}

// GroupsOf returns the ids of the groups that a user or group is in, directly or
// through nested groups, sorted.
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

// Apply makes the change that an event describes, and reports whether it could.
// It leaves out types that are not about users, groups or memberships, and other
// tenants' events. In a tenant's directory, an event that names no tenant can change
// only a user or group that is there already.
//
// Applying an event twice is harmless. Events can be lost or overtake each other,
// so read the directory afresh now and then.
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

// isForeign reports whether a tenant is named, and is not the directory's.
func (d *Directory) isForeign(tenantID string) bool {
	return d.TenantID != "" && tenantID != "" && tenantID != d.TenantID
}

// admits reports whether an event that is not foreign can be told to be the directory's.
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

// remove takes out a user or a group, with its memberships.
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
