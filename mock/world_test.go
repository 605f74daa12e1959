package mock_test

import (
	"fmt"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaikey"
)

func piece(t *testing.T, file string) world.World {
	t.Helper()
	return expect.Call(world.ParsePiece([]byte(file))).OK(t)
}

const shop = `
tenants: [{id: tnt_shop}]
users: [{id: usr_erin, tenant: tnt_shop, admin: tenant_admin}]
groups: [{id: grp_staff, tenant: tnt_shop, members: [usr_erin]}]
grid_keys: [{owner: usr_erin, stored: true}]
send_keys: [{tenant: tnt_shop}]
send_domains: [{tenant: tnt_shop, domain: shop.example}]
secrets: [{tenant: tnt_shop, path: db, data: {user: till}}]
`

func TestAnAddedTenantIsInAllFiveUntilAReset(t *testing.T) {
	p, ctx := mock.Start(t, mock.InMemory()), t.Context()
	added := expect.Call(p.AddWorld(piece(t, shop))).OK(t)
	p.Advance(61 * time.Minute) // ScaiFlow's sweep must keep it.
	for service, path := range whoami {
		expect.Equal(t, send(t, p, http.MethodGet, p.URL(service)+path, p.Token("usr_erin"), "").status, 200)
	}
	expect.Equal(t, expect.Call(p.Send("usr_erin").GetMe(ctx)).OK(t).Roles, []string{"admin"})
	expect.Equal(t, len(expect.Call(p.Flow("usr_erin").ListTenantUsers(ctx)).OK(t)), 1)
	expect.Call(p.Vault("usr_erin").GetSecret(ctx, "db", nil)).OK(t)
	expect.Equal(t, len(expect.Call(p.Grid("usr_erin").GetGroup(ctx, "grp_staff")).OK(t).Members), 1)
	me := expect.Call(p.Chain().Grid().GetMe(authchain.WithTenant(ctx, "tnt_shop"))).OK(t)
	expect.Equal(t, me.Email, "erin@shop.example")
	domains := send(t, p, http.MethodGet, p.URL(mock.Send)+"/api/admin/domains", added.SendKeys[0].Key, "")
	expect.Contains(t, domains.body, "shop.example")

	expect.OK(t, p.Reset())
	expect.Says(t, expect.Call(p.Mint(mock.TokenSpec{UserID: "usr_erin"})).Err(), "no user")
}

func TestAPieceJoinsWhatAnAPIMade(t *testing.T) {
	p, ctx := mock.Start(t, mock.InMemory()), t.Context()
	release := p.HoldWebhooks()
	request := scaikey.CreateTenantRequest{PartnerID: "prt_acme", Name: "Shop", Slug: "shop"}
	tenant := expect.Call(p.Key("usr_root").CreateTenant(ctx, request)).OK(t)
	admin := world.World{Users: []world.User{{ID: "usr_erin", Tenant: tenant.ID, Admin: world.TenantAdmin}}}
	expect.Says(t, expect.Call(p.AddWorld(admin)).Err(), "has not heard of "+tenant.ID)

	release()
	expect.Call(p.AddWorld(admin)).OK(t)
	me := expect.Call(p.Send("usr_erin").GetMe(ctx)).OK(t)
	expect.Equal(t, append(me.Roles, me.Email), []string{"admin", "erin@shop.example"})
}

func TestAPieceWithAMistakeAddsNothing(t *testing.T) {
	p := mock.Start(t, mock.InMemory())
	expect.OK(t, p.Key("usr_alice").DeleteUser(t.Context(), "usr_carol"))
	expect.Call(p.AddWorld(piece(t, "secrets: [{path: there, data: {a: b}}]"))).OK(t)
	gridKey, sendKey := p.World().GridKeys[0].Key, p.World().SendKeys[0].Key
	for mistake, want := range map[string]string{
		"partners: [{id: p, slug: acme}]":                             "taken by another partner",
		"tenants: [{id: tnt_acme}]":                                   "already the id of a tenant",
		"tenants: [{id: t, slug: globex}]":                            "taken by another tenant",
		"tenants: [{id: t, partner: prt_nope}]":                       "no partner",
		"users: [{id: usr_carol, tenant: tnt_acme}]":                  "already the id of a deleted",
		"users: [{id: u, tenant: tnt_acme, email: BOB@acme.example}]": "taken in this tenant",
		"groups: [{id: g, tenant: tnt_acme, name: devs}]":             "taken in this tenant",
		"groups: [{id: g, tenant: tnt_acme, members: [usr_dave]}]":    "no user or group",
		"grid_keys: [{owner: usr_bob, stored: true}]":                 "already has a stored key",
		"grid_keys: [{owner: usr_bob, key: " + gridKey + "}]":         "on the platform already",
		"send_keys: [{tenant: tnt_shop, key: " + sendKey + "}]":       "on the platform already",
		"send_domains: [{tenant: tnt_acme, domain: acme.example}]":    "on the platform already",
		"secrets: [{path: there, data: {a: b}}]":                      "already there",
		"flow: {deploy_auth: api_key}":                                "flow: it is a setting",
		"key: {client_id: shop}":                                      "key: it is a setting",
	} {
		w, more := piece(t, shop), piece(t, mistake)
		w.Partners = more.Partners
		w.Tenants = append(w.Tenants, more.Tenants...)
		w.Users = append(w.Users, more.Users...)
		w.Groups = append(w.Groups, more.Groups...)
		w.GridKeys = append(w.GridKeys, more.GridKeys...)
		w.SendKeys = append(w.SendKeys, more.SendKeys...)
		w.SendDomains = append(w.SendDomains, more.SendDomains...)
		w.Secrets = append(w.Secrets, more.Secrets...)
		w.Flow = more.Flow
		w.Key = more.Key
		_, err := p.AddWorld(w)
		expect.Says(t, err, want)
		expect.Equal(t, strings.Count(err.Error(), "world: "), 1)
	}
	expect.Call(p.AddWorld(piece(t, shop))).OK(t) // No part of it is there yet.
}

func TestOfPiecesThatClashOnlyOneIsAdded(t *testing.T) {
	p := mock.Start(t, mock.InMemory())
	var added atomic.Int64
	var running sync.WaitGroup
	for i := range 8 {
		erin := world.User{ID: fmt.Sprint("usr_", i), Tenant: "tnt_acme", Email: "erin@acme.example"}
		running.Go(func() {
			if _, err := p.AddWorld(world.World{Users: []world.User{erin}}); err == nil {
				added.Add(1)
			}
		})
		running.Go(func() { p.Advance(61 * time.Minute) })
	}
	running.Wait()
	expect.Equal(t, added.Load(), 1)
	users := expect.Call(p.Flow("usr_alice").ListTenantUsers(t.Context())).OK(t)
	expect.Equal(t, len(users), 5)
	expect.Equal(t, users[4].DeletedAt.IsZero(), true)
}

func TestAReleaseAfterAResetDeliversNothing(t *testing.T) {
	p := mock.Start(t, mock.InMemory())
	release := p.HoldWebhooks()
	expect.OK(t, p.Key("usr_alice").DeleteUser(t.Context(), "usr_bob"))
	expect.OK(t, p.Reset())
	release()
	expect.Call(p.Grid("usr_bob").GetMe(t.Context())).OK(t)
}
