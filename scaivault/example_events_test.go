package scaivault_test

import (
	"context"
	"fmt"
	"log/slog"

	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaivault"
)

func ExampleClient_EventsWith() {
	onFakes(func(ctx context.Context, _ *mock.Platform, vault *scaivault.Client) error {
		subscription, err := vault.CreateSubscription(ctx, scaivault.CreateSubscriptionRequest{
			Name:     "billing",
			Paths:    []string{"apps/billing/**"},
			Events:   []scaivault.EventType{scaivault.EventTypeSecretCreated},
			Delivery: scaivault.SubscriptionDelivery{Type: scaivault.DeliveryTypePolling},
		})
		if err != nil {
			return err
		}
		if err := storeLogin(ctx, vault); err != nil {
			return err
		}

		config := scaivault.EventsConfig{
			OnError: func(err error) { slog.Warn("the subscription continues after an error", "error", err) },
		}
		for event, err := range vault.EventsWith(ctx, subscription.ID, config) {
			if err != nil {
				return err
			}
			fmt.Println(event.Type, event.Path)
			break // A service would stay in the loop.
		}
		return nil
	})
	// Output: secret.created apps/billing/db
}
