package scaivault_test

import (
	"context"
	"fmt"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaivault"
)

func Example() {
	p, err := mock.New(mock.InMemory())
	if err != nil {
		panic(err)
	}
	defer p.Close()
	ctx := context.Background()
	vault := p.Vault("usr_alice")

	data, err := scaivault.NewData(map[string]string{"user": "billing", "password": "hunter2"})
	if err != nil {
		panic(err)
	}
	if _, err := vault.PutSecret(ctx, "apps/billing/db", scaivault.PutSecretRequest{Data: data}); err != nil {
		panic(err)
	}

	secret, err := vault.GetSecret(ctx, "apps/billing/db", nil)
	if err != nil {
		panic(err)
	}
	var db struct {
		User     string      `json:"user"`
		Password scai.Secret `json:"password"`
	}
	if err := secret.Data.Decode(&db); err != nil {
		panic(err)
	}
	fmt.Println(secret.Version, secret.Data, db, db.Password.Reveal())
	// Output: 1 [redacted] {billing [redacted]} hunter2
}
