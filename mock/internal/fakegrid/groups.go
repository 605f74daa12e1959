package fakegrid

import (
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

func (s *Server) group(id string) scaigrid.Group {
	known := s.directory.Groups[id]
	return scaigrid.Group{ID: id, TenantID: known.TenantID, Name: known.Name, Description: known.Description}
}

func (s *Server) listGroups(c *call, q scaigrid.ListGroupsParams) (*fake.Page[scaigrid.Group], error) {
	return page(&s.groups, q.Cursor, q.Limit, func(id *string) (scaigrid.Group, bool) {
		group := s.group(*id)
		return group, group.TenantID == c.Caller.tenantID
	})
}

// getGroup lists the users of nested groups too, since mappings reach them.
func (s *Server) getGroup(c *call, id string) (*scaigrid.Group, error) {
	group := s.group(id)
	if s.groups.Get(id) == nil || !s.administers(c, group.TenantID) {
		return nil, notFound("Group")
	}
	group.Members = []scaigrid.GroupMember{}
	queue := []string{id}
	seen := map[string]bool{}
	for len(queue) > 0 {
		memberID := queue[0]
		queue = queue[1:]
		if seen[memberID] {
			continue
		}
		seen[memberID] = true
		queue = append(queue, s.directory.Members[memberID]...)
		if u := s.users.Get(memberID); u != nil && !u.deleted {
			known := s.directory.Users[memberID]
			member := scaigrid.GroupMember{ID: memberID, Email: known.Email, DisplayName: known.DisplayName}
			group.Members = append(group.Members, member)
		}
	}
	return &group, nil
}
