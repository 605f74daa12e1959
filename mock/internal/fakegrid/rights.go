package fakegrid

import (
	"maps"
	"slices"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

const (
	manageUsers = "users:manage"
	viewTenant  = "accounting:view_tenant"
	viewPartner = "accounting:view_partner"
)

var corePermissions = strings.Fields(`
	models:list models:use models:manage routing:view routing:manage accounting:view_own accounting:view_tenant
	accounting:view_partner accounting:manage_budgets users:manage api_keys:manage webhooks:manage modules:use
	modules:manage admin:access`)

// modulePermissions are ScaiCore's, and those of other modules that the vendor names.
var modulePermissions = strings.Fields(`
	scaicore:view scaicore:manage scaicore:checkpoint_resolve scaicore:delegate scaicore:debug scaicore:admin
	scaibot:bots:create scailink:remote.use scaimatrix:ingest scaimind:view scaiqueue:view scaiqueue:manage`)

// rank is how far an administrator reaches. Every rank above none also holds
// every module permission.
type rank int

const (
	tenantRank rank = iota + 1
	partnerRank
	platformRank
)

// rights is what a role gives, or what a user holds from every source.
type rights struct {
	rank        rank
	permissions []string
}

var builtIn = map[scaigrid.Role]rights{
	scaigrid.RoleTenantViewer: {permissions: strings.Fields(`
		models:list accounting:view_own scaicore:view scaiqueue:view scaimind:view`)},
	scaigrid.RoleTenantUser: {permissions: strings.Fields(`
		models:list models:use accounting:view_own api_keys:manage modules:use`)},
	scaigrid.RoleTenantAdmin: {rank: tenantRank, permissions: strings.Fields(`
		models:list models:use routing:view accounting:view_own accounting:view_tenant accounting:manage_budgets
		users:manage api_keys:manage webhooks:manage modules:use modules:manage admin:access`)},
	scaigrid.RolePartnerViewer: {permissions: strings.Fields(`
		models:list accounting:view_own accounting:view_tenant accounting:view_partner`)},
	scaigrid.RolePartnerAdmin: {rank: partnerRank, permissions: strings.Fields(`
		models:list accounting:view_own accounting:view_tenant accounting:view_partner accounting:manage_budgets
		users:manage admin:access`)},
	scaigrid.RoleSuperAdmin: {rank: platformRank, permissions: corePermissions},
}

// serviceRights are those of a client-credentials token, which has no roles.
var serviceRights = rights{permissions: strings.Fields("models:list models:use accounting:view_own modules:use")}

func checkRole(field string, role scaigrid.Role) error {
	return fake.OneOf(field, role, slices.Sorted(maps.Keys(builtIn))...)
}

func (r rights) has(permission string) bool {
	return slices.Contains(r.permissions, permission) ||
		r.rank > 0 && !slices.Contains(corePermissions, permission) ||
		strings.HasPrefix(permission, "scaicore:") && slices.Contains(r.permissions, "scaicore:admin")
}

// all spells out the permissions that others imply.
func (r rights) all() []string {
	if r.rank == 0 && !slices.Contains(r.permissions, "scaicore:admin") {
		return fake.Set(r.permissions) // Nothing else implies a permission.
	}
	implied := slices.DeleteFunc(slices.Clone(modulePermissions), func(p string) bool { return !r.has(p) })
	return fake.Set(append(implied, r.permissions...))
}

// mayGrant rejects a grant of more than r holds. A partner admin lacks some of a
// tenant admin's permissions, yet appoints tenant admins, and so may grant them.
func (r rights) mayGrant(granted rights) error {
	if granted.rank > r.rank {
		return denied("The role reaches above the caller's own")
	}
	for _, p := range granted.permissions {
		if !r.has(p) && (r.rank < partnerRank || !builtIn[scaigrid.RoleTenantAdmin].has(p)) {
			return denied("The caller does not hold %s, and so cannot grant it", p)
		}
	}
	return nil
}

// mayChange keeps a caller from demoting or deleting those above them.
func (r rights) mayChange(other rights) error {
	if other.rank > r.rank {
		return denied("It belongs to an administrator above the caller")
	}
	return nil
}

// rolesOf returns a user's own built-in roles, and those from mappings.
func (s *Server) rolesOf(u *user) []scaigrid.Role {
	roles := slices.Clone(u.roles)
	for _, m := range s.mappingsOf(u) {
		roles = append(roles, m.ScaiGridRole)
	}
	return roles
}

// rightsOf works a user's rights out afresh, so that every change shows at once.
func (s *Server) rightsOf(u *user) rights {
	r := rights{permissions: slices.Clone(u.modules)}
	for _, role := range s.rolesOf(u) {
		r.rank = max(r.rank, builtIn[role].rank)
		r.permissions = append(r.permissions, builtIn[role].permissions...)
	}
	for _, id := range u.customRoles {
		r.permissions = append(r.permissions, permissionsOf(s.roles.Get(id))...)
	}
	return r
}

// added returns what is in next but not in old.
func added[T comparable](old, next []T) []T {
	return slices.DeleteFunc(slices.Clone(next), func(item T) bool { return slices.Contains(old, item) })
}
