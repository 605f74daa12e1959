// Package live is what package world needs to know about a running platform, to check a piece
// of world against it. It stands apart because the fakes import world.
package live

// Platform is a view of a running platform whose fakes are all locked.
type Platform struct {
	// Operator is the operator's tenant, and Partner the default of a new tenant.
	Operator, Partner string
	// Lookup finds what has an id. It returns the zero Entry if nothing ever had it.
	Lookup func(id string) Entry
	// Has reports whether a name is taken.
	Has func(Name) bool
}

// Kind is what an id or a name belongs to. Its text appears in messages.
type Kind string

// The kinds. A Name of the kind Partner or Tenant is a slug, and one of the kind User is an
// email address in lower case.
const (
	Partner Kind = "partner"
	Tenant  Kind = "tenant"
	User    Kind = "user"
	Group   Kind = "group"
	Deleted Kind = "deleted partner, tenant, user or group"
	Key     Kind = "key"
	Domain  Kind = "domain"
	Secret  Kind = "secret"
)

// Entry is a partner, a tenant, a user or a group.
type Entry struct {
	Kind Kind
	// TenantID is that of a user or a group.
	TenantID string
	// Slug is that of a tenant.
	Slug string
}

// Name is something that only one object can have.
type Name struct {
	Kind Kind
	// TenantID is where the name of a user, a group, a domain or a secret is unique.
	TenantID string
	Text     string
}
