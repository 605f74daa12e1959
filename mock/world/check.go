package world

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/scai-go/scai/mock/internal/live"
)

const maxSecretPath = 512

var (
	idShape      = regexp.MustCompile(`^[a-z0-9_-]+$`)
	emailShape   = regexp.MustCompile(`^[^@\s]+@[^@\s]+$`)
	sendKeyStart = regexp.MustCompile(`^sg_(live|test)_`)
	keyShape     = regexp.MustCompile(`^[\w-]*$`)
	domainShape  = regexp.MustCompile(`^([a-z0-9-]+\.)+[a-z0-9-]+$`)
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

// checker collects the problems of a filled world. Each names one cause.
type checker struct {
	problems problems
	on       live.Platform // What the world joins.
	declared map[string]live.Entry
	taken    map[live.Name]bool

	list, name string // The entry being checked.
	index      int
}

func newChecker(on live.Platform) *checker {
	return &checker{on: on, declared: map[string]live.Entry{}, taken: map[live.Name]bool{}}
}

func (c *checker) lookup(id string) live.Entry {
	if entry, found := c.declared[id]; found {
		return entry
	}
	return c.on.Lookup(id)
}

func (c *checker) enter(list string, index int, name string) {
	c.list = list
	c.index = index
	c.name = name
}

// require notes a problem in a key of the entry unless ok, which it returns.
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
	c.problems.add(key, format, args...)
	return false
}

// declare reports whether an id is valid. If it is not, the defaults that are made of it need no check.
func (c *checker) declare(list string, index int, kind live.Kind, id, tenant string) bool {
	c.enter(list, index, "")
	holder := c.lookup(id).Kind
	valid := c.require(idShape.MatchString(id), "id", "%q is not an id; use a-z, 0-9, _ and -", id) &&
		c.require(holder == "", "id", "%q is already the id of a %s", id, holder)
	c.declared[id] = live.Entry{Kind: kind, TenantID: tenant}
	return valid
}

func (c *checker) refer(key string, kind live.Kind, id string) bool {
	return c.require(id != "" && c.lookup(id).Kind == kind, key, "there is no %s %q", kind, id)
}

// claim takes a name, and reports whether it was free.
func (c *checker) claim(kind live.Kind, tenant, text string) bool {
	name := live.Name{Kind: kind, TenantID: tenant, Text: text}
	taken := c.taken[name] || c.on.Has(name)
	c.taken[name] = true
	return !taken
}

// checkOnce rejects a second key or domain with the same text, which the message calls subject.
func (c *checker) checkOnce(name live.Name, key, subject string) {
	if c.require(!c.on.Has(name), key, "%s is on the platform already", subject) {
		c.require(c.claim(name.Kind, "", name.Text), key, "%s is listed twice", subject)
	}
}

func (c *checker) requireOneOf(key string, values, valid []string) {
	for _, value := range values {
		c.require(slices.Contains(valid, value), key, "%q is not one of %q", value, valid)
	}
}

func (w *World) check() problems {
	c := newChecker(w.emptyPlatform())
	c.checkLists(w)
	c.checkSettings(w)
	return c.problems
}

// checkLists checks what a piece of world may have too.
func (c *checker) checkLists(w *World) {
	c.require(w.Version == 1, "version", "this release reads version 1, not %d", w.Version)
	for i, p := range w.Partners {
		if c.declare("partners", i, live.Partner, p.ID, "") {
			c.checkSlug(live.Partner, p.Slug)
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
}

func (c *checker) checkSlug(kind live.Kind, slug string) {
	if c.require(idShape.MatchString(slug), "slug", "%q is not made of a-z, 0-9, _ and -", slug) {
		c.require(c.claim(kind, "", slug), "slug", "%q is taken by another %s", slug, kind)
	}
}

func (c *checker) checkTenant(index int, t Tenant) {
	valid := c.declare("tenants", index, live.Tenant, t.ID, "")
	c.enter("tenants", index, t.ID)
	c.refer("partner", live.Partner, t.Partner)
	if valid {
		c.checkSlug(live.Tenant, t.Slug)
	}
	c.require(t.GridRateLimit >= 0, "grid_rate_limit", "it is negative")
}

func (c *checker) checkUser(index int, u User) {
	valid := c.declare("users", index, live.User, u.ID, u.Tenant)
	c.enter("users", index, u.ID)
	hasTenant := c.refer("tenant", live.Tenant, u.Tenant)
	if valid && c.require(emailShape.MatchString(u.Email), "email", "%q is not an email address", u.Email) {
		isNew := c.claim(live.User, u.Tenant, strings.ToLower(u.Email))
		c.require(isNew, "email", "%q is taken in this tenant", u.Email)
	}
	c.requireOneOf("admin", []string{string(u.Admin)}, []string{"", "tenant_admin", "partner_admin", "super_admin"})
	c.requireOneOf("flow_role", []string{string(*u.FlowRole)}, []string{"", "tenant_admin", "super_admin"})
	c.requireOneOf("grid_roles", u.GridRoles, gridRoles)
	for _, tenant := range slices.Sorted(maps.Keys(u.SendRoles)) {
		if hasTenant || tenant != u.Tenant {
			c.refer("send_roles", live.Tenant, tenant)
		}
		c.requireOneOf("send_roles", u.SendRoles[tenant], sendRoles)
	}
}

func (c *checker) checkGroups(groups []Group) {
	for i, g := range groups {
		if c.declare("groups", i, live.Group, g.ID, g.Tenant) {
			c.enter("groups", i, g.ID)
			c.require(c.claim(live.Group, g.Tenant, g.Name), "name", "%q is taken in this tenant", g.Name)
		}
	}
	circular := cycles(groups)
	for i, g := range groups {
		c.enter("groups", i, g.ID)
		if !c.refer("tenant", live.Tenant, g.Tenant) {
			continue
		}
		listed := make(map[string]bool, len(g.Members))
		for j, id := range g.Members {
			key := fmt.Sprintf("members[%d]", j)
			inTenant := id != "" && c.lookup(id).TenantID == g.Tenant
			c.require(inTenant, key, "there is no user or group %q in %s", id, g.Tenant)
			c.require(!listed[id], key, "%q is listed twice", id)
			c.require(!circular[membership{g.ID, id}], key, "%q makes the group a member of itself", id)
			listed[id] = true
		}
	}
}

// checkKey checks what follows a key's prefix. No message quotes a key.
func (c *checker) checkKey(key, rest string, shortest int) {
	switch {
	case !keyShape.MatchString(rest):
		c.require(false, "key", "it is not made of letters, digits, _ and -")
	case len(rest) < shortest:
		c.require(false, "key", "it needs at least %d characters after its prefix", shortest)
	default:
		c.checkOnce(live.Name{Kind: live.Key, Text: key}, "key", "it")
	}
}

func (c *checker) checkGridKeys(w *World) {
	for i, k := range w.GridKeys {
		c.enter("grid_keys", i, "")
		c.refer("owner", live.User, k.Owner)
		rest, prefixed := strings.CutPrefix(k.Key, "sgk_")
		if c.require(prefixed, "key", "it does not start with sgk_") {
			c.checkKey(k.Key, rest, 32)
		}
		if k.Stored {
			tenant := c.lookup(k.Owner).TenantID
			isNew := c.claim(live.Secret, c.on.Operator, "tenants/"+tenant+"/scaigrid_api_key")
			c.require(isNew, "stored", "%s already has a stored key", tenant)
		}
	}
}

func (c *checker) checkSend(w *World) {
	for i, k := range w.SendKeys {
		c.enter("send_keys", i, "")
		c.refer("tenant", live.Tenant, k.Tenant)
		prefix := sendKeyStart.FindString(k.Key)
		if c.require(prefix != "", "key", "it does not start with sg_live_ or sg_test_") {
			c.checkKey(k.Key, k.Key[len(prefix):], 1)
		}
		c.requireOneOf("scopes", k.Scopes, sendScopes)
	}
	for i, d := range w.SendDomains {
		c.enter("send_domains", i, "")
		c.refer("tenant", live.Tenant, d.Tenant)
		c.require(domainShape.MatchString(d.Domain), "domain", "%q is not a domain in lower case", d.Domain)
		name := live.Name{Kind: live.Domain, TenantID: d.Tenant, Text: d.Domain}
		c.checkOnce(name, "domain", strconv.Quote(d.Domain))
	}
}

func (c *checker) checkSecret(index int, s Secret) {
	c.enter("secrets", index, "")
	c.refer("tenant", live.Tenant, s.Tenant)
	c.require(pathShape.MatchString(s.Path), "path", "%q is not made of a-z, 0-9, _ and - between slashes", s.Path)
	c.require(strings.Count(s.Path, "/") < 10, "path", "it has more than 10 segments")
	c.require(len(s.Path) <= maxSecretPath, "path", "it is longer than %d characters", maxSecretPath)
	c.require(c.claim(live.Secret, s.Tenant, s.Path), "path", "%q is already there", s.Path)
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
