package mirror

import (
	"maps"
	"slices"
)

// Nesting is who is directly in which group, kept both ways so that no question scans the directory.
// Its zero value is empty.
type Nesting struct {
	// Members has the sorted ids of each group's users and groups. Only Nesting's methods change it.
	Members map[string][]string

	parents map[string][]string // The sorted ids of the groups that each member is directly in.
}

// Join puts a member into a group, and reports whether it was not in it before.
func (n *Nesting) Join(groupID, memberID string) bool {
	if n.Members == nil {
		n.Members = map[string][]string{}
		n.parents = map[string][]string{}
	}
	insert(n.parents, memberID, groupID)
	return insert(n.Members, groupID, memberID)
}

// JoinAll puts several members into a group.
func (n *Nesting) JoinAll(groupID string, memberIDs []string) {
	for _, id := range slices.Sorted(slices.Values(memberIDs)) { // In this order, each goes at the end.
		n.Join(groupID, id)
	}
}

// Leave takes a member out of a group, and reports whether it was in it.
func (n *Nesting) Leave(groupID, memberID string) bool {
	remove(n.parents, memberID, groupID)
	return remove(n.Members, groupID, memberID)
}

// Forget ends all the memberships of a user or a group.
func (n *Nesting) Forget(id string) {
	for _, groupID := range n.parents[id] {
		remove(n.Members, groupID, id)
	}
	for _, memberID := range n.Members[id] {
		remove(n.parents, memberID, id)
	}
	delete(n.parents, id)
	delete(n.Members, id)
}

// GroupsOf returns the sorted ids of the groups that a user or a group is in, nested ones included.
func (n *Nesting) GroupsOf(memberID string) []string {
	if len(n.parents[memberID]) == 0 {
		return []string{}
	}
	found := map[string]bool{}
	pending := []string{memberID}
	for i := 0; i < len(pending); i++ {
		for _, groupID := range n.parents[pending[i]] {
			if !found[groupID] && groupID != memberID {
				found[groupID] = true
				pending = append(pending, groupID)
			}
		}
	}
	return slices.Sorted(maps.Keys(found))
}

// insert adds an id to a sorted list, unless it is there.
func insert(lists map[string][]string, key, id string) bool {
	at, present := slices.BinarySearch(lists[key], id)
	if !present {
		lists[key] = slices.Insert(lists[key], at, id)
	}
	return !present
}

// remove takes an id out of a sorted list, and drops a list that it leaves empty.
func remove(lists map[string][]string, key, id string) bool {
	at, present := slices.BinarySearch(lists[key], id)
	if !present {
		return false
	}
	lists[key] = slices.Delete(lists[key], at, at+1)
	if len(lists[key]) == 0 {
		delete(lists, key)
	}
	return true
}
