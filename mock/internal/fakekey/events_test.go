package fakekey_test

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaikey"
)

// subscribe registers handle for the events that a user may see.
func subscribe(
	t *testing.T, p *mock.Platform, userID string, handle func(context.Context, *scaikey.Event) error,
) *scaikey.Webhook {
	t.Helper()
	secret := scai.NewSecret("the receiver's secret")
	verifier := expect.Call(scaikey.NewWebhookVerifier(scaikey.WebhookConfig{
		Secrets: []scai.Secret{secret},
		Now:     p.Now,
	})).OK(t)
	in := scaikey.CreateWebhookRequest{URL: p.Serve(verifier.Handler(handle)), Secret: secret}
	return expect.Call(p.Key(userID).CreateWebhook(t.Context(), in)).OK(t)
}

func TestEventsKeepACopyEqualToAFreshRead(t *testing.T) {
	p, ctx := contract.Start(t), t.Context()
	alice := p.Key("usr_alice")
	copied := expect.Call(alice.ReadDirectory(ctx, "tnt_acme", "me")).OK(t)
	var types []string
	hook := subscribe(t, p, "usr_alice", func(_ context.Context, event *scaikey.Event) error {
		types = append(types, event.Type)
		copied.Apply(event)
		return nil
	})

	erin := expect.Call(alice.CreateUser(ctx, scaikey.CreateUserRequest{
		Email:     "erin@acme.example",
		FirstName: "Érin",
	})).OK(t)
	group := expect.Call(alice.CreateGroup(ctx, scaikey.CreateGroupRequest{Name: "ops", Description: "<ops>"})).OK(t)
	expect.Call(alice.AddGroupMember(ctx, group.ID, scaikey.AddGroupMemberRequest{MemberID: erin.ID})).OK(t)
	expect.Call(alice.UpdateUser(ctx, erin.ID, scaikey.UpdateUserRequest{FirstName: new("")})).OK(t)
	expect.Call(alice.UpdateUser(ctx, "usr_carol", scaikey.UpdateUserRequest{
		Status: new(scaikey.StatusSuspended),
	})).OK(t)
	expect.OK(t, alice.DeleteUser(ctx, "usr_bob"))
	expect.Call(p.Key("usr_dave").CreateGroup(ctx, scaikey.CreateGroupRequest{Name: "not acme's"})).OK(t)
	expect.Equal(t, copied, expect.Call(alice.ReadDirectory(ctx, "tnt_acme", "me")).OK(t))

	expect.Equal(t, expect.All(alice.AllWebhooks(ctx, nil)).OK(t),
		[]scaikey.Webhook{*expect.Call(alice.GetWebhook(ctx, hook.ID)).OK(t)})
	expect.Refused(t, p.Key("usr_dave").DeleteWebhook(ctx, hook.ID), 404, "")
	expect.OK(t, alice.DeleteWebhook(ctx, hook.ID))
	expect.OK(t, alice.DeleteGroup(ctx, group.ID))
	expect.Equal(t, types, []string{
		"user.created", "group.created", "group.member_added", "user.updated", "user.suspended", "user.deleted",
	})
}

func TestFailedDeliveriesAreRetriedOnTheClock(t *testing.T) {
	p := contract.Start(t)
	var seen []string
	subscribe(t, p, "usr_root", func(_ context.Context, event *scaikey.Event) error {
		seen = append(seen, event.ID)
		if len(seen) < 3 {
			return errors.New("not yet")
		}
		return nil
	})
	expect.OK(t, p.Key("usr_alice").DeleteUser(t.Context(), "usr_bob"))
	expect.Equal(t, len(seen), 1)
	p.Advance(24 * time.Hour)
	expect.Equal(t, seen, []string{seen[0], seen[0], seen[0]})
}

func TestAReceiverMayCallBack(t *testing.T) {
	p := contract.Start(t)
	alice := p.Key("usr_alice")
	subscribe(t, p, "usr_alice", func(ctx context.Context, event *scaikey.Event) (err error) {
		if event.Type == "user.created" {
			_, err = alice.AddGroupMember(ctx, "grp_devs", scaikey.AddGroupMemberRequest{MemberID: event.ResourceID})
		}
		return err
	})
	members := func() int { return len(expect.All(alice.AllGroupMembers(t.Context(), "grp_devs", nil)).OK(t)) }
	release := p.HoldWebhooks()
	expect.Call(alice.CreateUser(t.Context(), scaikey.CreateUserRequest{Email: "erin@acme.example"})).OK(t)
	expect.Equal(t, members(), 1)
	release()
	expect.Equal(t, members(), 2)
}

func TestEachCallReturnsAfterItsOwnEvent(t *testing.T) {
	p := contract.Start(t)
	var arrived sync.Map
	subscribe(t, p, "usr_alice", func(_ context.Context, event *scaikey.Event) error {
		arrived.Store(event.ResourceID, true)
		return nil
	})
	alice := p.Key("usr_alice")
	var callers sync.WaitGroup
	for n := range 40 {
		callers.Go(func() {
			group, err := alice.CreateGroup(t.Context(), scaikey.CreateGroupRequest{Name: fmt.Sprint(n)})
			if err != nil {
				t.Error(err)
			} else if _, ok := arrived.Load(group.ID); !ok {
				t.Error("a call returned before its event arrived")
			}
		})
	}
	callers.Wait()
}
