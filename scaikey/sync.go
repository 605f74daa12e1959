package scaikey

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/scai-go/scai"
)

// SyncMethod is the way in which [Client.ReadDirectory] finds users.
type SyncMethod string

const (
	// SyncMethodEffectiveUsers finds everyone with access to the application. It needs
	// the scope admin:read or admin:write.
	SyncMethodEffectiveUsers SyncMethod = "effective_users"
	// SyncMethodMemberWalk lists the members of every group, so it misses users who are in no group. It
	// needs only the scope groups:read.
	SyncMethodMemberWalk SyncMethod = "member_walk"
)

const syncPageSize = 100

// ReadDirectory copies a tenant's users, groups and memberships. It lists the users who have access to an
// application. The application id "me" means the credential's own application. If that request is
// forbidden, it lists the members of each group instead. It returns the complete directory or an error,
// never a partial one.
//
// Pass the tenant's id, not its slug. When groups are listed, a tenant that the credential cannot see may
// appear to be empty.
//
// The result contains nothing from another tenant, even if the server lists it. A group is omitted if
// neither its tenant_id nor its members show which tenant it belongs to.
func (c *Client) ReadDirectory(ctx context.Context, tenantID, applicationID string) (*Directory, error) {
	r := &directoryReader{client: c, directory: &Directory{TenantID: tenantID}, foreign: map[string]bool{}}
	r.directory.allocate()
	if err := r.readUsers(ctx, applicationID); err != nil {
		return nil, err
	}
	if err := r.readGroups(ctx); err != nil {
		return nil, err
	}
	return r.directory, nil
}

// membersByGroup maps a group's id to its members by id.
type membersByGroup map[string]map[string]GroupMember

// directoryReader holds the state of one call to ReadDirectory.
type directoryReader struct {
	client    *Client
	directory *Directory
	foreign   map[string]bool // The ids of users who were listed with another tenant.
}

// readUsers reads the effective users, whose route names the tenant, or else chooses the walk.
func (r *directoryReader) readUsers(ctx context.Context, applicationID string) error {
	d := r.directory
	d.Method = SyncMethodEffectiveUsers
	calls := 0
	list := func(page int) (*scai.Page[User], error) {
		calls++
		params := &ListEffectiveUsersParams{Page: page, PerPage: syncPageSize}
		return r.client.ListEffectiveUsers(ctx, d.TenantID, applicationID, params)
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
			r.foreign[id] = true
			continue
		}
		user.TenantID = d.TenantID
		d.Users[id] = user
	}
	return nil
}

func (r *directoryReader) readGroups(ctx context.Context) error {
	d := r.directory
	list := func(page int) (*scai.Page[Group], error) {
		return r.client.ListGroups(ctx, &ListGroupsParams{TenantID: d.TenantID, Page: page, PerPage: syncPageSize})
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
	members := membersByGroup{}
	for _, id := range slices.Sorted(maps.Keys(groups)) {
		if namesTenants && groups[id].TenantID != d.TenantID {
			continue
		}
		members[id], err = r.readMembers(ctx, id)
		if err != nil {
			return err
		}
	}
	if !namesTenants && len(groups) > 0 {
		members = r.groupsWithOwnMembers(members)
		if len(members) == 0 && d.Method == SyncMethodMemberWalk {
			return errors.New("scaikey ReadDirectory: neither groups nor members have a tenant_id, " +
				"so their tenant cannot be told; add it with scai.WithMiddleware, or use the scope admin:read")
		}
	}
	r.addGroups(groups, members)
	return nil
}

func (r *directoryReader) readMembers(ctx context.Context, groupID string) (map[string]GroupMember, error) {
	list := func(page int) (*scai.Page[GroupMember], error) {
		return r.client.ListGroupMembers(ctx, groupID, &ListGroupMembersParams{Page: page, PerPage: syncPageSize})
	}
	return readAll(list, func(m GroupMember) string { return m.MemberID })
}

// groupsWithOwnMembers keeps the groups that hold one of the tenant's users, directly or
// nested. A group's members are of its own tenant, so such a group is the tenant's.
func (r *directoryReader) groupsWithOwnMembers(all membersByGroup) membersByGroup {
	parents := map[string][]string{}
	pending := slices.Collect(maps.Keys(r.directory.Users))
	for groupID, members := range all {
		for id, member := range members {
			parents[id] = append(parents[id], groupID)
			if member.TenantID == r.directory.TenantID {
				pending = append(pending, id)
			}
		}
	}
	own := membersByGroup{}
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
func (r *directoryReader) addGroups(listed map[string]Group, own membersByGroup) {
	d := r.directory
	for groupID, members := range own {
		group := listed[groupID]
		group.TenantID = d.TenantID
		d.Groups[groupID] = group
		for id, member := range members {
			_, isListedGroup := listed[id]
			isGroup := isListedGroup || member.MemberType == MemberTypeGroup
			if d.isForeign(member.TenantID) || r.foreign[id] || isGroup && own[id] == nil {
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

// readAll reads a list into a map by id. It is stricter than the iterators. Pages are numbered, so if a row
// is deleted during the read, later rows shift and one is skipped. A mirror would treat that as a deletion.
// A list of several pages is therefore read twice, and must have the same ids both times.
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
