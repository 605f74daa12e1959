package peers_test

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
	"github.com/scai-go/scai/scaisend"
	"github.com/scai-go/scai/scaivault"
)

// crowd is the default world with more users, in teams of ten. Each has a ScaiGrid key and a secret.
// The teams are tenants of their own, or else they are all in tnt_acme, and its users in grp_devs.
func crowd(users int, tenantEach bool) world.World {
	w := world.Default()
	w.Flow.SuperAdminGroups = []string{"grp_0"}
	for team := range users / 10 {
		group := world.Group{ID: fmt.Sprint("grp_", team), Tenant: "tnt_acme"}
		if tenantEach {
			group.Tenant = fmt.Sprint("tnt_", team)
			w.Tenants = append(w.Tenants, world.Tenant{ID: group.Tenant})
		}
		for member := range 10 {
			id := fmt.Sprint("usr_", team*10+member)
			group.Members = append(group.Members, id)
			w.Users = append(w.Users, world.User{ID: id, Tenant: group.Tenant})
			w.GridKeys = append(w.GridKeys, world.GridKey{Owner: id})
			w.Secrets = append(w.Secrets, world.Secret{Tenant: group.Tenant, Path: id, Data: map[string]string{"a": "b"}})
		}
		if !tenantEach {
			w.Groups[0].Members = append(w.Groups[0].Members, group.Members...)
		}
		w.Groups = append(w.Groups, group)
	}
	return w
}

// crowded is a platform with a crowd, and the clients of its admins.
type crowded struct {
	*mock.Platform
	key   *scaikey.Client
	grid  *scaigrid.Client
	flow  *scaiflow.Client
	vault *scaivault.Client
	send  *scaisend.Client
	added int
}

func startCrowded(b *testing.B, w world.World) *crowded {
	p := mock.Start(b, mock.InMemory(), mock.WithWorld(w))
	return &crowded{
		Platform: p,
		key:      p.Key("usr_root"),
		grid:     p.Grid("usr_alice"),
		flow:     p.Flow("usr_alice"),
		vault:    p.Vault("usr_alice"),
		send:     p.Send("usr_bob"),
	}
}

// BenchmarkSize compares 20,000 users with 2,000. What a write adds to the directory it also
// removes, so that the sizes hold.
func BenchmarkSize(b *testing.B) {
	for _, shape := range []string{"one-tenant", "many-tenants"} {
		b.Run(shape, func(b *testing.B) {
			small := startCrowded(b, crowd(2_000, shape == "many-tenants"))
			large := startCrowded(b, crowd(20_000, shape == "many-tenants"))
			for _, work := range []struct {
				name string
				run  func(*crowded, context.Context) error
			}{
				{"key-user", (*crowded).joinAndLeave},
				{"key-group", (*crowded).createGroup},
				{"key-tenant", (*crowded).createTenant},
				{"key-partner", (*crowded).updatePartner},
				{"add-world", (*crowded).addUser},
				{"grid-key", (*crowded).createKey},
				{"flow-role", (*crowded).grantRole},
				{"vault-secret", (*crowded).putSecret},
				{"send-mail", (*crowded).sendMail},
				{"sweep", (*crowded).sweep},
			} {
				b.Run(work.name, func(b *testing.B) {
					inTurns(b,
						side{"2000", func() error { return work.run(small, b.Context()) }},
						side{"20000", func() error { return work.run(large, b.Context()) }},
					)
				})
			}
		})
	}
}

func (c *crowded) joinAndLeave(ctx context.Context) error {
	user, err := c.key.CreateUser(ctx, scaikey.CreateUserRequest{TenantID: "tnt_acme", Email: "new@acme.example"})
	if err != nil {
		return err
	}
	_, err = c.key.AddGroupMember(ctx, "grp_devs", scaikey.AddGroupMemberRequest{MemberID: user.ID})
	if err != nil {
		return err
	}
	return c.key.DeleteUser(ctx, user.ID)
}

func (c *crowded) createGroup(ctx context.Context) error {
	group, err := c.key.CreateGroup(ctx, scaikey.CreateGroupRequest{TenantID: "tnt_acme", Name: "new"})
	if err != nil {
		return err
	}
	return c.key.DeleteGroup(ctx, group.ID)
}

func (c *crowded) createTenant(ctx context.Context) error {
	tenant, err := c.key.CreateTenant(ctx, scaikey.CreateTenantRequest{PartnerID: "prt_acme", Name: "New", Slug: "new"})
	if err != nil {
		return err
	}
	return c.key.DeleteTenant(ctx, tenant.ID)
}

func (c *crowded) updatePartner(ctx context.Context) error {
	return expect.Call(c.key.UpdatePartner(ctx, "prt_acme", scaikey.UpdatePartnerRequest{Name: new("Acme")})).Err()
}

func (c *crowded) addUser(ctx context.Context) error {
	c.added++
	user := world.User{ID: fmt.Sprint("usr_added_", c.added), Tenant: "tnt_acme"}
	if _, err := c.AddWorld(world.World{Users: []world.User{user}}); err != nil {
		return err
	}
	return c.key.DeleteUser(ctx, user.ID)
}

func (c *crowded) createKey(ctx context.Context) error {
	return expect.Call(c.grid.CreateAPIKey(ctx, scaigrid.CreateAPIKeyRequest{Name: "new"})).Err()
}

func (c *crowded) grantRole(ctx context.Context) error {
	return c.flow.SetUserRole(ctx, "usr_bob", scaiflow.SetUserRoleRequest{Role: scaiflow.RoleTenantAdmin})
}

func (c *crowded) putSecret(ctx context.Context) error {
	data, err := scaivault.NewData(map[string]string{"a": "b"})
	if err != nil {
		return err
	}
	return expect.Call(c.vault.PutSecret(ctx, "new", scaivault.PutSecretRequest{Data: data})).Err()
}

func (c *crowded) sendMail(ctx context.Context) error {
	return expect.Call(c.send.SendMail(ctx, scaisend.SendMailRequest{
		From:             scaisend.Address{Email: "hello@acme.example"},
		Personalizations: []scaisend.Personalization{{To: []scaisend.Address{{Email: "erin@example.com"}}}},
		Subject:          "Hello",
		Content:          []scaisend.Content{{Type: "text/plain", Value: "Hello"}},
	})).Err()
}

// sweep makes ScaiFlow read all of ScaiKey.
func (c *crowded) sweep(context.Context) error {
	c.Advance(61 * time.Minute)
	return nil
}
