package main

import (
	"context"
	"net/http"

	"github.com/scai-go/scai/scaivault"
)

// service is a program that uses a database. This file is the part to copy.
type service struct {
	login *scaivault.Watch[login]
	pool  *pool
}

func startService(ctx context.Context, vault *scaivault.Client, path string, db *pool) (*service, error) {
	watch, err := scaivault.WatchSecret(ctx, vault, path, scaivault.WatchConfig[login]{OnChange: db.reconnect})
	if err != nil {
		return nil, err
	}
	first, err := watch.Get()
	if err != nil {
		watch.Close()
		return nil, err
	}
	db.connect(first)
	return &service{login: watch, pool: db}, nil
}

// receiver handles the vault's events, so that the service sees a rotation before its next poll.
func (s *service) receiver(config scaivault.WebhookConfig) (http.Handler, error) {
	verifier, err := scaivault.NewWebhookVerifier(config)
	if err != nil {
		return nil, err
	}
	return verifier.Handler(s.login.HandleEvent), nil
}

// query stops using the pool once the login is withdrawn. Asking the watch costs no call.
func (s *service) query(ctx context.Context) error {
	if _, err := s.login.Get(); err != nil {
		return err
	}
	return s.pool.query(ctx)
}
