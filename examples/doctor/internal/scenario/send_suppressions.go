package scenario

import (
	"context"

	"github.com/scai-go/scai/scaisend"
)

func readSuppressions(ctx context.Context, t *T) {
	send := t.Send
	if bounce, ok := firstOfPage(send.ListBounces(ctx, nil)); ok {
		t.try(send.GetBounces(ctx, bounce.Email))
	}
	if complaint, ok := firstOfPage(send.ListSpamReports(ctx, nil)); ok {
		t.try(send.GetSpamReports(ctx, complaint.Email))
	}
	t.try(send.ListUnsubscribes(ctx, nil))
	t.try(send.ListUnsubscribeGroups(ctx))
}

func sendBounces(ctx context.Context, t *T) error {
	email := t.email("bounced")
	bounce := resource{
		kind:   "bounce",
		name:   email,
		id:     email,
		read:   reading(t.Send.GetBounces),
		remove: t.Send.DeleteBounces,
	}
	if _, err := create(ctx, t, bounce, t.Send.CreateBounce, scaisend.CreateBounceRequest{Email: email}); err != nil {
		return err
	}
	t.try(t.Send.GetBounces(ctx, email))
	return errorOf(t.Send.ListBounces(ctx, nil))
}

func sendUnsubscribes(ctx context.Context, t *T) error {
	send := t.Send
	email := t.email("unsubscribed")
	err := send.CreateUnsubscribes(ctx, scaisend.CreateUnsubscribesRequest{RecipientEmails: []string{email}})
	t.track(resource{kind: "unsubscribed address", name: email}, err)
	return errorOf(send.ListUnsubscribes(ctx, nil))
}

func sendUnsubscribeGroups(ctx context.Context, t *T) error {
	send := t.Send
	name := t.name("list")
	group := resource{kind: "unsubscribe group", name: name, find: amongList(send.ListUnsubscribeGroups)}
	t.try(create(ctx, t, group, send.CreateUnsubscribeGroup, scaisend.CreateUnsubscribeGroupRequest{Name: name}))
	return errorOf(send.ListUnsubscribeGroups(ctx))
}
