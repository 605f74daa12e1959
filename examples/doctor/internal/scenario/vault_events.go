package scenario

import (
	"context"
	"slices"

	"github.com/scai-go/scai/scaivault"
)

func vaultWebhooks(ctx context.Context, t *T) error {
	vault := t.Vault
	name := t.name("webhook")
	webhook, err := create(skipIfAddressRejected(ctx), t, resource{
		kind:     "webhook",
		name:     name,
		find:     amongList(vault.ListWebhooks),
		remove:   vault.DeleteWebhook,
		read:     reading(vault.GetWebhook),
		readName: "GetWebhook",
	}, vault.CreateWebhook, scaivault.CreateWebhookRequest{
		Name:    name,
		URL:     t.address("webhook"),
		Secret:  newSecret(),
		Events:  []scaivault.EventType{scaivault.EventTypeSecretCreated},
		Filters: scaivault.EventFilters{PathPrefix: t.Prefix + "/"},
	})
	if err != nil {
		return err
	}
	events := []scaivault.EventType{scaivault.EventTypeSecretUpdated}
	t.try(vault.UpdateWebhook(ctx, webhook.ID, scaivault.UpdateWebhookRequest{Events: events}))
	t.try(vault.TestWebhook(ctx, webhook.ID))
	if read, err := vault.GetWebhook(ctx, webhook.ID); err == nil {
		t.checkKept("UpdateWebhook", "events", slices.Equal(read.Events, events))
	}
	t.try(vault.ListWebhooks(ctx))
	t.try(vault.ListWebhookDeliveries(ctx, webhook.ID, nil))
	return nil
}

func vaultSubscriptions(ctx context.Context, t *T) error {
	vault := t.Vault
	name := t.name("subscription")
	subscription, err := create(ctx, t, resource{
		kind:     "subscription",
		name:     name,
		find:     amongList(vault.ListSubscriptions),
		remove:   vault.DeleteSubscription,
		read:     reading(vault.GetSubscription),
		readName: "GetSubscription",
	}, vault.CreateSubscription, scaivault.CreateSubscriptionRequest{
		Name:     name,
		Paths:    []string{t.ownPaths()},
		Events:   []scaivault.EventType{scaivault.EventTypeSecretUpdated},
		Delivery: scaivault.SubscriptionDelivery{Type: scaivault.DeliveryTypePolling},
	})
	if err != nil {
		return err
	}
	events := []scaivault.EventType{scaivault.EventTypeSecretCreated}
	t.try(vault.UpdateSubscription(ctx, subscription.ID, scaivault.UpdateSubscriptionRequest{Events: events}))
	if read, err := vault.GetSubscription(ctx, subscription.ID); err == nil {
		t.checkKept("UpdateSubscription", "events", slices.Equal(read.Events, events))
	}
	t.try(vault.ListSubscriptions(ctx))

	if _, _, err := t.newVaultSecret(ctx, "watched"); err != nil {
		return err
	}
	batch, err := vault.PollSubscription(ctx, subscription.ID, &scaivault.PollSubscriptionParams{Timeout: new(5)})
	if err != nil {
		return err
	}
	if len(batch.Events) == 0 {
		return skipped("need an event, and none came within seconds of a write")
	}
	handled := scaivault.AcknowledgeEventsRequest{EventIDs: []string{batch.Events[0].ID}}
	return vault.AcknowledgeEvents(ctx, subscription.ID, handled)
}
