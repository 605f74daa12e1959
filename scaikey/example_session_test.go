package scaikey_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaikey"
)

func ExampleOAuth_SessionCredential() {
	ctx := context.Background()
	p, err := mock.New(mock.InMemory())
	if err != nil {
		log.Fatal(err)
	}
	defer p.Close()
	oauth, err := scaikey.NewOAuth(p.Chain().AsService().Key(), p.App())
	if err != nil {
		panic(err)
	}

	login := oauth.BeginLogin("")
	callback, err := p.SignIn(ctx, login.URL, "usr_bob") // In a web app, the browser does this.
	if err != nil {
		panic(err)
	}
	tokens, err := oauth.FinishLogin(ctx, login, callback)
	if err != nil {
		panic(err)
	}
	store := scai.NewMemorySessionStore(tokens) // With several replicas, use package pgsession.

	p.Advance(2 * time.Hour) // The access token expires.
	grid := p.Chain().Grid().With(scai.WithCredential(oauth.SessionCredential(store)))
	me, err := grid.GetMe(ctx)
	if err != nil {
		panic(err)
	}
	saved, _ := store.Load(ctx)
	fmt.Println(me.ID, "refreshed:", saved.RefreshToken != tokens.RefreshToken)
	// Output: usr_bob refreshed: true
}
