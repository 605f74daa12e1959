// Package world describes the tenants, users, keys and secrets that a fake platform starts with.
// Extend [Default], write a [World] from scratch, or [Parse] a file.
package world

import "encoding/json"

// World holds the identities, roles, keys and secrets of the five fakes. The JSON tags are the keys of
// a world file.
//
// If a key or a secret setting is omitted, package mock generates a random one. The scaimock program
// generates the same one on every start.
type World struct {
	// Version is the version of the file format. It must be 1, or 0, which means the same.
	Version int `json:"version"`
	// Operator is the tenant that runs the platform. Its vault holds the other tenants' ScaiGrid keys. The
	// default is tnt_platform, which is added if it is missing.
	Operator string `json:"operator"`
	// Partners own tenants. The default, prt_acme, is added if it is needed.
	Partners []Partner `json:"partners"`
	// Tenants own everything else.
	Tenants []Tenant `json:"tenants"`
	// Users are people and bots.
	Users []User `json:"users"`
	// Groups hold users and other groups.
	Groups []Group `json:"groups"`
	// GridKeys are ScaiGrid API keys.
	GridKeys []GridKey `json:"grid_keys"`
	// SendKeys are ScaiSend API keys.
	SendKeys []SendKey `json:"send_keys"`
	// SendDomains are verified ScaiSend sender domains.
	SendDomains []SendDomain `json:"send_domains"`
	// Secrets are in ScaiVault.
	Secrets []Secret `json:"secrets"`
	// Flow holds the settings of the ScaiFlow server.
	Flow Flow `json:"flow"`
	// Key holds the settings of the ScaiKey server.
	Key Key `json:"key"`
	// Vault holds the settings of the ScaiVault server.
	Vault Vault `json:"vault"`
	// Send holds the settings of the ScaiSend server.
	Send Send `json:"send"`
}

// Partner owns tenants.
type Partner struct {
	// ID is required, and is made of a-z, 0-9, _ and -, as all ids are.
	ID string `json:"id"`
	// Name and Slug default to the id without its prefix.
	Name string `json:"name"`
	Slug string `json:"slug"`
}

// Tenant is one customer.
type Tenant struct {
	// ID is required.
	ID string `json:"id"`
	// Partner defaults to the first partner in the world.
	Partner string `json:"partner"`
	// Name and Slug default to the id without its prefix.
	Name string `json:"name"`
	Slug string `json:"slug"`
	// Suspended tenants get no tokens.
	Suspended bool `json:"suspended"`
	// GridRateLimit is the number of calls per minute that ScaiGrid allows each key or user of the tenant.
	// Zero means no limit.
	GridRateLimit int `json:"grid_rate_limit"`
}

// Role is an administrator role.
type Role string

// The administrators' roles.
const (
	TenantAdmin  Role = "tenant_admin"
	PartnerAdmin Role = "partner_admin"
	SuperAdmin   Role = "super_admin"
)

// User is a person or a bot in one tenant.
type User struct {
	// ID and Tenant are required.
	ID     string `json:"id"`
	Tenant string `json:"tenant"`
	// Email defaults to the form bob@acme.example.
	Email string `json:"email"`
	// Name defaults to the id without its prefix.
	Name string `json:"name"`
	// Suspended users get no tokens.
	Suspended bool `json:"suspended"`
	// Admin makes the user an administrator in every service. It sets the default for each of the
	// following fields that is nil.
	Admin Role `json:"admin"`
	// Permissions go into the user's tokens. ScaiFlow reads scaicore:view and
	// scaicore:manage.
	Permissions []string `json:"permissions"`
	// FlowRole is the role that ScaiFlow keeps: TenantAdmin, SuperAdmin, or a
	// pointer to "" for none.
	FlowRole *Role `json:"flow_role"`
	// GridRoles are built-in ScaiGrid roles, such as tenant_user.
	GridRoles []string `json:"grid_roles"`
	// GridPermissions are module permissions granted directly in ScaiGrid.
	GridPermissions []string `json:"grid_permissions"`
	// SendRoles lists ScaiSend roles (admin, developer, viewer) by tenant id,
	// since ScaiSend lets a user hold roles in several tenants.
	SendRoles map[string][]string `json:"send_roles"`
}

// Group is a ScaiKey group.
type Group struct {
	// ID and Tenant are required.
	ID     string `json:"id"`
	Tenant string `json:"tenant"`
	// Name defaults to the id without its prefix.
	Name string `json:"name"`
	// Members are ids of users and groups of the same tenant.
	Members []string `json:"members"`
	// Permissions go into the tokens of its members, nested ones included.
	Permissions []string `json:"permissions"`
}

// GridKey is a ScaiGrid API key.
type GridKey struct {
	// Owner is the user whose permissions the key has. It is required.
	Owner string `json:"owner"`
	// Key is sgk_ and at least 32 more characters. The default is random.
	Key string `json:"key"`
	// Stored puts the key in the operator's vault as the key of the owner's tenant.
	Stored bool `json:"stored"`
}

// SendKey is a ScaiSend API key.
type SendKey struct {
	// Tenant is required.
	Tenant string `json:"tenant"`
	// Key starts with sg_live_ or sg_test_. The default is a random live key.
	Key string `json:"key"`
	// Scopes default to all.
	Scopes []string `json:"scopes"`
}

// SendDomain is a verified sender domain.
type SendDomain struct {
	// Tenant and Domain are required.
	Tenant string `json:"tenant"`
	Domain string `json:"domain"`
	// Shared lets every tenant send from it.
	Shared bool `json:"shared"`
}

// Secret is a value in ScaiVault.
type Secret struct {
	// Tenant is the tenant whose vault holds the secret. The default is the operator.
	Tenant string `json:"tenant"`
	// Path, such as apps/billing/db, is required.
	Path string `json:"path"`
	// Data holds strings. A value such as 5432 or 007 in a file is kept exactly as written. Set either
	// Data or JSON.
	Data map[string]string `json:"data"`
	// JSON is an object whose numbers, booleans, lists and nested objects keep their types.
	JSON json.RawMessage `json:"json,omitzero"`
}
