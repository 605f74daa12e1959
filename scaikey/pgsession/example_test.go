package pgsession_test

import (
	"context"
	"crypto/rand"
	"database/sql"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/scaikey"
	"github.com/scai-go/scai/scaikey/pgsession"
)

// This example needs a PostgreSQL server, so it is compiled but not run.
func Example() {
	var (
		ctx    context.Context // The request's context.
		oauth  *scaikey.OAuth  // From scaikey.NewOAuth.
		tokens scai.Tokens     // From oauth.FinishLogin.
	)

	// At start-up. Import a driver too, such as github.com/jackc/pgx/v5/stdlib.
	db, err := sql.Open("pgx", os.Getenv("DATABASE_URL"))
	if err != nil {
		log.Fatal(err)
	}
	key := scai.NewSecret(os.Getenv("SESSION_KEY"))
	sessions, err := pgsession.New(db, pgsession.Config{Keys: []scai.Secret{key}})
	if err != nil {
		log.Fatal(err)
	}
	if err := sessions.CreateTable(ctx); err != nil {
		log.Fatal(err)
	}

	// After a sign-in. Send the id to the browser in a cookie.
	id := rand.Text()
	if err := sessions.Session(id).Save(ctx, tokens); err != nil {
		log.Fatal(err)
	}

	// On each later request, in any replica. Pass the credential to a client or to Chain.VerifyCredential.
	credential := oauth.SessionCredential(sessions.Session(id))
	if _, err := credential.Token(ctx); err != nil {
		log.Fatal(err)
	}

	// Once a day.
	fmt.Println(sessions.DeleteIdle(ctx, 30*24*time.Hour))
}
