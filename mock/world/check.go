package world

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	maxSecretPath   = 512
	maxSyncInterval = 100_000_000 // Minutes.
)

var (
	idShape      = regexp.MustCompile(`^[a-z0-9_-]+$`)
	emailShape   = regexp.MustCompile(`^[^@\s]+@[^@\s]+$`)
	sendKeyStart = regexp.MustCompile(`^sg_(live|test)_`)
	keyShape     = regexp.MustCompile(`^[\w-]*$`)
	domainShape  = regexp.MustCompile(`^([a-z0-9-]+\.)+[a-z0-9-]+$`)
	tokenShape   = regexp.MustCompile(`^[\w.~+/=-]+$`)
	pathShape    = regexp.MustCompile(`^[a-z0-9_-]+(/[a-z0-9_-]+)*$`)

	gridRoles = []string{
		"tenant_viewer", "tenant_user", "tenant_admin", "partner_viewer", "partner_admin", "super_admin",
	}
	sendRoles = []string{"admin", "developer", "viewer"}

	sendScopes = []string{
		"mail.send", "mail.schedule", "mail.cancel", "templates.read", "templates.write", "templates.delete",
		"suppressions.read", "suppressions.write", "stats.read", "stats.export", "webhooks.read", "webhooks.write",
		"domains.read", "domains.write", "admin.api_keys", "admin.users", "admin.settings",
	}
)

// checker collects the mistakes of a filled world. Each names one cause.
type checker struct {
	mistakes mistakes
	kinds    map[string]string // What each id names.
	tenantOf map[string]string
	taken    map[string]bool

	list, name string // The entry being checked.
	index      int
}

func (c *checker) enter(list string, index int, name string) {
	c.list, c.index, c.name = list, index, name
}

// require notes a mistake in a key of the entry unless ok, which it returns.
func (c *checker) require(ok bool, key, format string, args ...any) bool {
	if ok {
		return true
	}
	if c.list != "" {
		key = fmt.Sprintf("%s[%d].%s", c.list, c.index, key)
	}
	if c.name != "" {
		format += " (in %s)"
		args = append(args, c.name)
	}
	c.mistakes.add(key, format, args...)
	return false
}

// declare reports whether an id is sound. If it is not, the defaults that are made of it need no check.
func (c *checker) declare(list string, index int, kind, id, tenant string) bool {
	c.enter(list, index, "")
	sound := c.require(idShape.MatchString(id), "id", "%q is not an id; use a-z, 0-9, _ and -", id) &&
		c.require(c.kinds[id] == "", "id", "%q is already the id of a %s", id, c.kinds[id])
	c.kinds[id] = kind
	c.tenantOf[id] = tenant
	return sound
}

func (c *checker) refer(key, kind, id string) bool {
	return c.require(id != "" && c.kinds[id] == kind, key, "there is no %s %q", kind, id)
}

// first reports whether this is the first time that a combination is seen.
func (c *checker) first(parts ...string) bool {
	key := strings.Join(parts, "\x00")
	seen := c.taken[key]
	c.taken[key] = true
	return !seen
}

func (c *checker) among(key string, values, valid []string) {
	for _, value := range values {
		c.require(slices.Contains(valid, value), key, "%q is not one of %q", value, valid)
	}
}

func (w *World) check() mistakes {
	c := &checker{kinds: map[string]string{}, tenantOf: map[string]string{}, taken: map[string]bool{}}
	c.require(w.Version == 1, "version", "this release reads version 1, not %d", w.Version)
	for i, p := range w.Partners {
		if c.declare("partners", i, "partner", p.ID, "") {
			c.checkSlug("partner", p.Slug)
		}
	}
	for i, t := range w.Tenants {
		c.checkTenant(i, t)
	}
	for i, u := range w.Users {
		c.checkUser(i, u)
	}
	c.checkGroups(w.Groups)
	c.checkGridKeys(w)
	c.checkSend(w)
	for i, s := range w.Secrets {
		c.checkSecret(i, s)
	}
	c.enter("", 0, "")
	c.refer("operator", "tenant", w.Operator)
	c.checkFlow(w.Flow)
	return c.mistakes
}

func (c *checker) checkSlug(kind, slug string) {
	if c.require(idShape.MatchString(slug), "slug", "%q is not made of a-z, 0-9, _ and -", slug) {
		c.require(c.first(kind, slug), "slug", "%q is taken by another %s", slug, kind)
	}
}

func (c *checker) checkTenant(index int, t Tenant) {
	sound := c.declare("tenants", index, "tenant", t.ID, "")
	c.enter("tenants", index, t.ID)
	c.refer("partner", "partner", t.Partner)
	if sound {
		c.checkSlug("tenant", t.Slug)
	}
	c.require(t.GridRateLimit >= 0, "grid_rate_limit", "it is negative")
}

func (c *checker) checkUser(index int, u User) {
	sound := c.declare("users", index, "user", u.ID, u.Tenant)
	c.enter("users", index, u.ID)
	hasTenant := c.refer("tenant", "tenant", u.Tenant)
	if sound && c.require(emailShape.MatchString(u.Email), "email", "%q is not an email address", u.Email) {
		isNew := c.first("email", u.Tenant, strings.ToLower(u.Email))
		c.require(isNew, "email", "%q is taken in this tenant", u.Email)
	}
	c.among("admin", []string{string(u.Admin)}, []string{"", "tenant_admin", "partner_admin", "super_admin"})
	c.among("flow_role", []string{string(*u.FlowRole)}, []string{"", "tenant_admin", "super_admin"})
	c.among("grid_roles", u.GridRoles, gridRoles)
	for _, tenant := range slices.Sorted(maps.Keys(u.SendRoles)) {
		if hasTenant || tenant != u.Tenant {
			c.refer("send_roles", "tenant", tenant)
		}
		c.among("send_roles", u.SendRoles[tenant], sendRoles)
	}
}

func (c *checker) checkGroups(groups []Group) {
	for i, g := range groups {
		if c.declare("groups", i, "group", g.ID, g.Tenant) {
			c.enter("groups", i, g.ID)
			c.require(c.first("group", g.Tenant, g.Name), "name", "%q is taken in this tenant", g.Name)
		}
	}
	circular := circles(groups)
	for i, g := range groups {
		c.enter("groups", i, g.ID)
		if !c.refer("tenant", "tenant", g.Tenant) {
			continue
		}
		listed := make(map[string]bool, len(g.Members))
		for j, id := range g.Members {
			key := fmt.Sprintf("members[%d]", j)
			c.require(id != "" && c.tenantOf[id] == g.Tenant, key, "there is no user or group %q in %s", id, g.Tenant)
			c.require(!listed[id], key, "%q is listed twice", id)
			c.require(!circular[membership{g.ID, id}], key, "%q makes the group a member of itself", id)
			listed[id] = true
		}
	}
}

type membership struct{ group, member string }

// circles returns, in one walk, the memberships by which groups come to be inside themselves.
func circles(groups []Group) map[membership]bool {
	members := make(map[string][]string, len(groups))
	for _, g := range groups {
		members[g.ID] = g.Members
	}
	found := map[membership]bool{}
	visited := map[string]bool{}
	leadsTo := map[string]string{} // For each group on the way, the member that the walk went into.
	var walk func(group string)
	walk = func(group string) {
		if next, onTheWay := leadsTo[group]; onTheWay {
			found[membership{group, next}] = true
			return
		}
		if len(members[group]) == 0 || visited[group] {
			return
		}
		visited[group] = true
		for _, member := range members[group] {
			leadsTo[group] = member
			walk(member)
		}
		delete(leadsTo, group)
	}
	for _, g := range groups {
		walk(g.ID)
	}
	return found
}

// checkKey checks what follows a key's prefix. No message quotes a key.
func (c *checker) checkKey(key, rest string, shortest int) {
	switch {
	case !keyShape.MatchString(rest):
		c.require(false, "key", "it is not made of letters, digits, _ and -")
	case len(rest) < shortest:
		c.require(false, "key", "it needs at least %d characters after its prefix", shortest)
	default:
		c.require(c.first("key", key), "key", "it is listed twice")
	}
}

func (c *checker) checkGridKeys(w *World) {
	for i, k := range w.GridKeys {
		c.enter("grid_keys", i, "")
		c.refer("owner", "user", k.Owner)
		rest, prefixed := strings.CutPrefix(k.Key, "sgk_")
		if c.require(prefixed, "key", "it does not start with sgk_") {
			c.checkKey(k.Key, rest, 32)
		}
		if k.Stored {
			tenant := c.tenantOf[k.Owner]
			isNew := c.first("secret", w.Operator, "tenants/"+tenant+"/scaigrid_api_key")
			c.require(isNew, "stored", "%s already has a stored key", tenant)
		}
	}
}

func (c *checker) checkSend(w *World) {
	for i, k := range w.SendKeys {
		c.enter("send_keys", i, "")
		c.refer("tenant", "tenant", k.Tenant)
		prefix := sendKeyStart.FindString(k.Key)
		if c.require(prefix != "", "key", "it does not start with sg_live_ or sg_test_") {
			c.checkKey(k.Key, k.Key[len(prefix):], 1)
		}
		c.among("scopes", k.Scopes, sendScopes)
	}
	for i, d := range w.SendDomains {
		c.enter("send_domains", i, "")
		c.refer("tenant", "tenant", d.Tenant)
		c.require(domainShape.MatchString(d.Domain), "domain", "%q is not a domain in lower case", d.Domain)
		c.require(c.first("domain", d.Domain), "domain", "%q is listed twice", d.Domain)
	}
}

func (c *checker) checkSecret(index int, s Secret) {
	c.enter("secrets", index, "")
	c.refer("tenant", "tenant", s.Tenant)
	c.require(pathShape.MatchString(s.Path), "path", "%q is not made of a-z, 0-9, _ and - between slashes", s.Path)
	c.require(strings.Count(s.Path, "/") < 10, "path", "it has more than 10 segments")
	c.require(len(s.Path) <= maxSecretPath, "path", "it is longer than %d characters", maxSecretPath)
	c.require(c.first("secret", s.Tenant, s.Path), "path", "%q is already there", s.Path)
	if s.JSON != nil {
		c.require(len(s.Data) == 0, "json", "the secret has data too; give only one of the two")
		c.require(utf8.Valid(s.JSON), "json", "it is not UTF-8")
		isObject := json.Valid(s.JSON) && bytes.HasPrefix(bytes.TrimSpace(s.JSON), []byte("{"))
		c.require(isObject, "json", "it is not a JSON object")
		return
	}
	c.require(len(s.Data) > 0, "data", "it is empty")
	for _, key := range slices.Sorted(maps.Keys(s.Data)) {
		c.require(utf8.ValidString(key), "data", "the key %q is not UTF-8", key)
		c.require(utf8.ValidString(s.Data[key]), "data", "the value of %q is not UTF-8", key)
	}
}

func (c *checker) checkFlow(f Flow) {
	c.refer("flow.dev_tenant", "tenant", f.DevTenant)
	pin := strings.ToLower(strings.TrimSpace(f.DeployAuth))
	c.among("flow.deploy_auth", []string{pin}, []string{"", "user_jwt", "api_key"})
	isToken := tokenShape.MatchString(f.DevToken)
	c.require(isToken, "flow.dev_token", "it is not made of letters, digits and . _ ~ + / = -")
	c.require(f.SyncIntervalMinutes > 0, "flow.sync_interval_minutes", "it is negative")
	c.require(f.SyncIntervalMinutes < maxSyncInterval, "flow.sync_interval_minutes", "it is too long")
}
