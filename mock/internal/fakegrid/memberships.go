package fakegrid

import (
	"cmp"
	"encoding/json"
	"slices"

	"github.com/scai-go/scai/mock/internal/mirror"
	"github.com/scai-go/scai/scaikey"
)

// memberships has each member's direct groups, since the directory has only each group's members.
type memberships struct {
	directory *mirror.Mirror
	parents   map[string][]string
}

func newMemberships(directory *mirror.Mirror) memberships {
	m := memberships{directory: directory, parents: map[string][]string{}}
	for groupID, members := range directory.Members {
		for _, memberID := range members {
			m.parents[memberID] = append(m.parents[memberID], groupID)
		}
	}
	return m
}

// follow takes an event that the directory has applied.
func (m memberships) follow(event *scaikey.Event) {
	switch event.Type {
	case "user.deleted", "group.deleted":
		delete(m.parents, event.ResourceID)
	case "group.member_added", "group.member_removed":
		var data struct {
			GroupID  string `json:"group_id"`
			MemberID string `json:"member_id"`
		}
		_ = json.Unmarshal(event.Data, &data) // The directory has read it.
		groupID := cmp.Or(data.GroupID, event.ResourceID)
		groups := slices.DeleteFunc(m.parents[data.MemberID], func(id string) bool { return id == groupID })
		if event.Type == "group.member_added" {
			groups = append(groups, groupID)
		}
		m.parents[data.MemberID] = groups
	}
}

// groupsOf returns the groups that a user is in, also through other groups.
func (m memberships) groupsOf(userID string) []string {
	found := []string{userID}
	for i := 0; i < len(found); i++ {
		for _, groupID := range m.parents[found[i]] {
			if _, exists := m.directory.Groups[groupID]; exists && !slices.Contains(found, groupID) {
				found = append(found, groupID)
			}
		}
	}
	return found[1:]
}
