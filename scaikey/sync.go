package scaikey

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/scai-go/scai"
)

// SyncMethod is a way to find a directory's users.
type SyncMethod string

const (
	// SyncMethodEffectiveUsers finds everyone with access to the application. It needs
	// the scope admin:read or admin:write.
	SyncMethodEffectiveUsers SyncMethod = "effective_users"
	// SyncMethodMemberWalk finds the members of every group, and so misses users who
	// are in none. It needs only groups:read.
	SyncMethodMemberWalk SyncMethod = "member_walk"
)

const syncPageSize = 100

// ReadDirectory copies a tenant's users, groups and memberships. It asks for the
// effective users of an application, where "me" is the credential's own, and
// walks the groups instead if that is forbidden. It returns the whole directory
// or an error, never a part. Give the tenant's id and not its slug: to a walk, a
// tenant that the credential cannot see may look empty.
//
// Whatever the server lists, the directory has nothing of another tenant, and no
// group whose tenant cannot be told from its tenant_id or from its members.
func (c *Client) ReadDirectory(ctx context.Context, tenantID, applicationID string) (*Directory, error) {
	s := &sweep{client: c, directory: &Directory{TenantID: tenantID}, foreign: map[string]bool{}}
	s.directory.allocate()
	if err := s.readUsers(ctx, applicationID); err != nil {
		return nil, err
	}
	if err := s.readGroups(ctx); err != nil {
		return nil, err
	}
	return s.directory, nil
}

// sweep is one reading of a directory.
type sweep struct {
	client    *Client
	directory *Directory
	foreign   map[string]bool // The ids of users who were listed with another tenant.
}

// readUsers reads the effective users, whose route names the tenant, or else chooses the walk.
func (s *sweep) readUsers(ctx context.Context, applicationID string) error {
	d := s.directory
	d.Method = SyncMethodEffectiveUsers
	calls := 0
	list := func(page int) (*scai.Page[User], error) {
		calls++
		params := &ListEffectiveUsersParams{Page: page, PerPage: syncPageSize}
		return s.client.ListEffectiveUsers(ctx, d.TenantID, applicationID, params)
	}
	users, err := readAll(list, func(u User) string { return u.ID })
	if calls == 1 && errors.Is(err, scai.ErrForbidden) {
		d.Method = SyncMethodMemberWalk
		return nil
	}
	if err != nil {
		return err
	}
	for id, user := range users {
		if d.isForeign(user.TenantID) {
			s.foreign[id] = true
			continue
		}
		user.TenantID = d.TenantID
		d.Users[id] = user
	}
	return nil
}

func (s *sweep) readGroups(ctx context.Context) error {
	d := s.directory
	list := func(page int) (*scai.Page[Group], error) {
		return s.client.ListGroups(ctx, &ListGroupsParams{TenantID: d.TenantID, Page: page, PerPage: syncPageSize})
	}
	groups, err := readAll(list, func(g Group) string { return g.ID })
	if err != nil {
		return err
	}
	// The tenant is only a filter of that list, and a server may ignore a filter.
	namesTenants := false
	for _, group := range groups {
		namesTenants = namesTenants || group.TenantID != ""
	}
	members := map[string]map[string]GroupMember{}
	for _, id := range slices.Sorted(maps.Keys(groups)) {
		if namesTenants && groups[id].TenantID != d.TenantID {
			continue
		}
		members[id], err = s.readMembers(ctx, id)
		if err != nil {
			return err
		}
	}
	if !namesTenants && len(groups) > 0 {
		members = s.groupsWithOwnMembers(members)
		if len(members) == 0 && d.Method == SyncMethodMemberWalk {
			return errors.New("scaikey ReadDirectory: neither groups nor members have a tenant_id, " +
				"so their tenant cannot be told; add it with scai.WithMiddleware, or use the scope admin:read")
		}
	}
	s.addGroups(groups, members)
	return nil
}

func (s *sweep) readMembers(ctx context.Context, groupID string) (map[string]GroupMember, error) {
	list := func(page int) (*scai.Page[GroupMember], error) {
		return s.client.ListGroupMembers(ctx, groupID, &ListGroupMembersParams{Page: page, PerPage: syncPageSize})
	}
	return readAll(list, func(m GroupMember) string { return m.MemberID })
}

// groupsWithOwnMembers keeps the groups that hold one of the tenant's users, directly or
// nested. A group's members are of its own tenant, so such a group is the tenant's.
func (s *sweep) groupsWithOwnMembers(all map[string]map[string]GroupMember) map[string]map[string]GroupMember {
	parents := map[string][]string{}
	pending := slices.Collect(maps.Keys(s.directory.Users))
	for groupID, members := range all {
		for id, member := range members {
			parents[id] = append(parents[id], groupID)
			if member.TenantID == s.directory.TenantID {
				pending = append(pending, id)
			}
		}
	}
	own := map[string]map[string]GroupMember{}
	for i := 0; i < len(pending); i++ {
		for _, groupID := range parents[pending[i]] {
			if own[groupID] == nil {
				own[groupID] = all[groupID]
				pending = append(pending, groupID)
			}
		}
	}
	return own
}

// addGroups adds the tenant's own groups, which are some of those that were listed.
func (s *sweep) addGroups(listed map[string]Group, own map[string]map[string]GroupMember) {
	d := s.directory
	for groupID, members := range own {
		group := listed[groupID]
		group.TenantID = d.TenantID
		d.Groups[groupID] = group
		for id, member := range members {
			_, isListedGroup := listed[id]
			isGroup := isListedGroup || member.MemberType == MemberTypeGroup
			if d.isForeign(member.TenantID) || s.foreign[id] || isGroup && own[id] == nil {
				continue
			}
			d.Members[groupID] = append(d.Members[groupID], id)
			if !isGroup && d.Method == SyncMethodMemberWalk {
				d.Users[id] = User{
					ID:          id,
					TenantID:    d.TenantID,
					Email:       member.Email,
					DisplayName: member.DisplayName,
					Status:      member.Status,
				}
			}
		}
		slices.Sort(d.Members[groupID])
	}
}

// readAll reads a list into a map by id. It is stricter than the iterators: pages
// go by number, so a row that leaves meanwhile makes the rest shift and one be
// skipped, which a mirror would take for a deletion.
// So a list of several pages is read twice, and must be the same both times.
func readAll[T any](list func(page int) (*scai.Page[T], error), id func(T) string) (map[string]T, error) {
	first, pages, err := readOnce(list, id)
	if err != nil || pages == 1 {
		return first, err
	}
	second, _, err := readOnce(list, id)
	if err != nil {
		return nil, err
	}
	sameIDs := maps.EqualFunc(first, second, func(T, T) bool { return true })
	if !sameIDs {
		return nil, errors.New("scaikey ReadDirectory: a list changed while it was read; read it again")
	}
	return second, nil
}

// readOnce also returns the number of pages.
func readOnce[T any](list func(page int) (*scai.Page[T], error), id func(T) string) (map[string]T, int, error) {
	all := map[string]T{}
	total := 0
	for number := 1; ; number++ {
		page, err := list(number)
		if err != nil {
			return nil, 0, err
		}
		if number == 1 {
			total = page.Total
		}
		before := len(all)
		for _, item := range page.Items {
			if id(item) == "" {
				return nil, 0, errors.New("scaikey ReadDirectory: a list has an entry without an id")
			}
			all[id(item)] = item
		}
		stalled := page.HasMore && len(all) == before
		endedEarly := !page.HasMore && len(all) < total
		goesByCursor := page.HasMore && page.NextCursor != "" && total == 0 // Nothing would show a gap.
		if page.Total != total || stalled || endedEarly || goesByCursor {
			return nil, 0, fmt.Errorf("scaikey ReadDirectory: a list changed or stalled at page %d; read it again",
				number)
		}
		if !page.HasMore {
			return all, number, nil
		}
	}
}
