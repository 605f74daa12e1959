// Package sessiontest is a conformance test for your own implementation of [scai.SessionLocker]. A faulty
// store can seem to work, and then sign users out when two requests refresh at the same time.
package sessiontest

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"time"

	"github.com/scai-go/scai"
)

// ruleTimeout bounds each rule, so that a store which hangs fails.
const ruleTimeout = 20 * time.Second

// rule checks a session that is new. It gets two stores of that session, and one of another.
type rule func(ctx context.Context, first, second, unrelated scai.SessionLocker) error

// Check returns an error for the first rule of [scai.SessionLocker] that a store breaks. A store without a
// lock fails too, because it cannot be shared. Check takes about a second, and leaves a few sessions with
// random ids in the store.
//
// The function open must return the store of the session with the given id, as your service would for a
// request. Stores with the same id must share their tokens and their lock. To simulate replicas, let open
// alternate between two small connection pools.
func Check(ctx context.Context, open func(id string) scai.SessionStore) error {
	for _, check := range []rule{keepsTokens, keepsSessionsApart, excludesOthers, worksWhileOthersWait} {
		id := rand.Text()
		first, err1 := asLocker(open(id))
		second, err2 := asLocker(open(id))
		unrelated, err3 := asLocker(open(rand.Text()))
		for _, err := range []error{err1, err2, err3} {
			if err != nil {
				return fmt.Errorf("sessiontest: %w", err)
			}
		}
		err := within(ctx, ruleTimeout, func(ctx context.Context) error { return check(ctx, first, second, unrelated) })
		if err != nil {
			return fmt.Errorf("sessiontest: %w", err)
		}
	}
	return nil
}

func asLocker(store scai.SessionStore) (scai.SessionLocker, error) {
	const want = "Lock(context.Context) (func(), error)"
	if locker, ok := store.(scai.SessionLocker); ok {
		return locker, nil
	}
	if store == nil {
		return nil, errors.New("the store is nil")
	}
	if method := reflect.ValueOf(store).MethodByName("Lock"); method.IsValid() {
		return nil, fmt.Errorf("the Lock of %T is a %s, so sessions never call it; it must be %s", store, method.Type(), want)
	}
	return nil, fmt.Errorf("%T has no method %s; if that has a pointer receiver, return a pointer", store, want)
}

var errHangs = errors.New("the store does not return when its context ends")

// within runs a step with a timeout, and gives up on one that ignores it.
func within(ctx context.Context, timeout time.Duration, step func(context.Context) error) error {
	const grace = 5 * time.Second
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	result := make(chan error, 1)
	go func() { result <- step(ctx) }()
	select {
	case err := <-result:
		return err
	case <-time.After(timeout + grace):
		return errHangs
	}
}

// newTokens returns tokens as long as real ones, which a narrow column would cut.
func newTokens() scai.Tokens {
	long := func() scai.Secret { return scai.NewSecret(strings.Repeat(rand.Text(), 100)) }
	return scai.Tokens{
		AccessToken:  long(),
		RefreshToken: long(),
		IDToken:      long(),
		Expiry:       time.Now().Add(time.Hour).Truncate(time.Second).In(time.FixedZone("", 5*60*60)),
	}
}

func keepsTokens(ctx context.Context, first, second, _ scai.SessionLocker) error {
	if err := holds(ctx, first, scai.Tokens{}); err != nil {
		return fmt.Errorf("a new session must be signed out: %w", err)
	}
	steps := []struct {
		rule   string
		tokens scai.Tokens
	}{
		{"Load must return what Save was given", newTokens()},
		{"Save must replace all the tokens", scai.Tokens{AccessToken: newTokens().AccessToken}},
		{"zero Tokens must sign the user out", scai.Tokens{}},
		{"a user must be able to sign in again", newTokens()},
	}
	for _, step := range steps {
		if err := first.Save(ctx, step.tokens); err != nil {
			return fmt.Errorf("%s: Save: %w", step.rule, err)
		}
		if err := holds(ctx, second, step.tokens); err != nil {
			return fmt.Errorf("%s: %w", step.rule, err)
		}
	}
	return nil
}

func keepsSessionsApart(ctx context.Context, first, _, unrelated scai.SessionLocker) error {
	if err := first.Save(ctx, newTokens()); err != nil {
		return fmt.Errorf("saving: %w", err)
	}
	if err := holds(ctx, unrelated, scai.Tokens{}); err != nil {
		return fmt.Errorf("a session must not see the tokens of another: %w", err)
	}
	return nil
}

// holds compares the stored tokens with want.
func holds(ctx context.Context, store scai.SessionStore, want scai.Tokens) error {
	got, err := store.Load(ctx)
	switch {
	case err != nil:
		return fmt.Errorf("loading: %w", err)
	case got.AccessToken != want.AccessToken:
		return errors.New("the AccessToken differs")
	case got.RefreshToken != want.RefreshToken:
		return errors.New("the RefreshToken differs")
	case got.IDToken != want.IDToken:
		return errors.New("the IDToken differs")
	case !got.Expiry.Equal(want.Expiry):
		return fmt.Errorf("the Expiry is %s, and should be %s", got.Expiry, want.Expiry)
	}
	return nil
}
