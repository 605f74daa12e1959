package world

import (
	"cmp"
	"crypto/rand"
	"slices"
	"strings"

	"github.com/scai-go/scai/mock/internal/live"
)

const (
	defaultOperator = "tnt_platform"
	defaultPartner  = "prt_acme"
)

// Complete returns a copy of the world with all defaults filled in and all missing keys generated. The
// error lists the invalid fields.
func (w World) Complete() (World, error) {
	w = w.clone()
	w.fill()
	if found := w.check(); found.count > 0 {
		return World{}, found.report(noPosition)
	}
	return w, nil
}

func (w World) clone() World {
	w.Partners = slices.Clone(w.Partners)
	w.Tenants = slices.Clone(w.Tenants)
	w.Users = slices.Clone(w.Users)
	w.Groups = slices.Clone(w.Groups)
	w.GridKeys = slices.Clone(w.GridKeys)
	w.SendKeys = slices.Clone(w.SendKeys)
	w.SendDomains = slices.Clone(w.SendDomains)
	w.Secrets = slices.Clone(w.Secrets)
	return w
}

func (w *World) hasTenant(id string) bool {
	return slices.ContainsFunc(w.Tenants, func(t Tenant) bool { return t.ID == id })
}

func (w *World) fill() {
	if w.Operator == "" && !w.hasTenant(defaultOperator) {
		w.Tenants = append(w.Tenants, Tenant{ID: defaultOperator})
	}
	w.Version = cmp.Or(w.Version, 1)
	w.Operator = cmp.Or(w.Operator, defaultOperator)
	if len(w.Partners) == 0 {
		w.Partners = []Partner{{ID: defaultPartner}}
	}
	w.fillLists(w.emptyPlatform())
	w.fillSettings()
}

// fillLists fills in what a piece of world may have too.
func (w *World) fillLists(on live.Platform) {
	w.fillDirectory(on)
	w.fillKeys()
	for i := range w.Secrets {
		w.Secrets[i].Tenant = cmp.Or(w.Secrets[i].Tenant, on.Operator)
	}
}

func (w *World) fillDirectory(on live.Platform) {
	partner := on.Partner
	if len(w.Partners) > 0 {
		partner = w.Partners[0].ID
	}
	for i := range w.Partners {
		p := &w.Partners[i]
		p.Name = cmp.Or(p.Name, title(p.ID))
		p.Slug = cmp.Or(p.Slug, slug(p.ID))
	}
	slugs := map[string]string{}
	for i := range w.Tenants {
		t := &w.Tenants[i]
		t.Partner = cmp.Or(t.Partner, partner)
		t.Name = cmp.Or(t.Name, title(t.ID))
		t.Slug = cmp.Or(t.Slug, slug(t.ID))
		slugs[t.ID] = t.Slug
	}
	for i := range w.Users {
		u := &w.Users[i]
		u.fill(cmp.Or(slugs[u.Tenant], on.Lookup(u.Tenant).Slug))
	}
	for i := range w.Groups {
		w.Groups[i].Name = cmp.Or(w.Groups[i].Name, slug(w.Groups[i].ID))
	}
}

func (w *World) fillKeys() {
	for i := range w.GridKeys {
		w.GridKeys[i].Key = cmp.Or(w.GridKeys[i].Key, "sgk_"+random())
	}
	for i := range w.SendKeys {
		w.SendKeys[i].Key = cmp.Or(w.SendKeys[i].Key, "sg_live_"+random())
	}
}

func (u *User) fill(tenantSlug string) {
	u.Email = cmp.Or(u.Email, slug(u.ID)+"@"+tenantSlug+".example")
	u.Name = cmp.Or(u.Name, title(u.ID))
	if u.FlowRole == nil {
		u.FlowRole = new(u.Admin)
		if u.Admin == PartnerAdmin { // ScaiFlow knows no partners.
			u.FlowRole = new(TenantAdmin)
		}
	}
	if u.Admin == "" {
		return
	}
	if u.Permissions == nil {
		u.Permissions = viewAndManage()
	}
	if u.GridRoles == nil {
		u.GridRoles = []string{string(u.Admin)}
	}
	if u.SendRoles == nil {
		u.SendRoles = map[string][]string{u.Tenant: {"admin"}}
	}
}

// slug makes "acme-bot" of "usr_acme_bot".
func slug(id string) string {
	_, rest, _ := strings.Cut(id, "_")
	return strings.ReplaceAll(cmp.Or(rest, id), "_", "-")
}

func title(id string) string {
	name := strings.ReplaceAll(slug(id), "-", " ")
	first := min(1, len(name))
	return strings.ToUpper(name[:first]) + name[first:]
}

func random() string { return strings.ToLower(rand.Text() + rand.Text())[:40] }
