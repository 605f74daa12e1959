package scaikey

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync/atomic"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/scai-go/scai/internal/flight"
	"github.com/scai-go/scai/internal/rest"
)

const (
	keysRefreshAge = 5 * time.Minute // Older keys are fetched again in the background.
	keysWaitAge    = 2 * time.Hour   // Older keys are used only after a fetch has failed.
	keysInterval   = 5 * time.Second
	keysTimeout    = 10 * time.Second
)

var errNoKeysYet = errors.New("no keys have been fetched")

// keyCache holds ScaiKey's public keys. The caches of the key-set libraries
// start a goroutine that never ends, and cannot follow the client's clock.
type keyCache struct {
	now      func() time.Time
	get      func(context.Context) (*KeySet, error)
	cell     *flight.Cell[signingKeys]
	failedAt atomic.Pointer[time.Time] // Of the last fetch that failed.
}

func newKeyCache(client *Client, keySetURL string) (*keyCache, error) {
	get, err := keySetGetter(client, strings.TrimSpace(keySetURL))
	if err != nil {
		return nil, err
	}
	k := &keyCache{now: client.rest.Now, get: get}
	k.cell = flight.New(flight.Config[signingKeys]{
		Fetch:      k.fetch,
		Now:        k.now,
		Timeout:    keysTimeout,
		Interval:   keysInterval,
		Repeatable: true,
	})
	return k, nil
}

// keySetGetter returns the call that reads the key set at a URL, a path or the usual route.
func keySetGetter(client *Client, address string) (func(context.Context) (*KeySet, error), error) {
	if address == "" {
		return client.GetPlatformKeySet, nil // Tenants' tokens are signed with the platform's keys.
	}
	if strings.HasPrefix(address, "/") {
		address = client.rest.BaseURL() + address
	}
	withoutQuery, _, _ := strings.Cut(address, "?")
	if _, err := rest.ParseBase(withoutQuery); err != nil {
		return nil, err
	}
	target, err := url.Parse(address)
	if err != nil {
		return nil, errors.New("its query is malformed")
	}
	host := client.rest.At(&url.URL{Scheme: target.Scheme, Host: target.Host})
	return func(ctx context.Context) (*KeySet, error) {
		set := new(KeySet)
		return set, host.Do(ctx, http.MethodGet, target.RequestURI(), nil, set)
	}, nil
}

// open returns the payload of a token whose signature is valid.
func (k *keyCache) open(ctx context.Context, encoded string) ([]byte, error) {
	token, err := splitToken(encoded)
	if err != nil {
		return nil, unauthorized(err)
	}
	cached := k.cell.Load()
	checkErr := errNoKeysYet
	if cached != nil {
		checkErr = cached.Value.check(token)
	}
	if checkErr == nil && k.mayUse(ctx, cached) {
		return token.payload, nil
	}

	// The keys are too old, or ScaiKey may have a new one, even under the same id or none.
	wait, cancel := context.WithTimeout(ctx, keysTimeout)
	defer cancel()
	fresh, err := k.cell.Refetch(wait, cached)
	hasCachedKey := checkErr == nil || errors.Is(checkErr, jwt.ErrTokenSignatureInvalid)
	switch {
	case err == nil:
		checkErr = fresh.Value.check(token)
	case ctx.Err() != nil, !hasCachedKey:
		return nil, noKeys(ctx, err)
	}
	if checkErr != nil {
		return nil, unauthorized(checkErr)
	}
	return token.payload, nil
}

// mayUse reports whether cached keys can be used without waiting, and starts a fetch if one is due.
func (k *keyCache) mayUse(ctx context.Context, cached *flight.Entry[signingKeys]) bool {
	now := k.now()
	if !cached.OlderThan(keysRefreshAge, now) {
		return true
	}
	failedAt := k.failedAt.Load()
	inOutage := failedAt != nil && !flight.Passed(now, failedAt.Add(keysRefreshAge))
	if cached.OlderThan(keysWaitAge, now) && !inOutage {
		return false
	}
	k.cell.Prefetch(ctx, cached)
	return true
}

func (k *keyCache) fetch(ctx context.Context, _ signingKeys) (keys signingKeys, err error) {
	defer func() {
		if err != nil {
			k.failedAt.Store(new(k.now()))
		}
	}()
	set, err := k.get(ctx)
	if err != nil {
		return signingKeys{}, err
	}
	return readSigningKeys(set)
}

// noKeys does not wrap the cause: a 401 from the key set must not look like an invalid token.
func noKeys(ctx context.Context, cause error) error {
	err := fmt.Errorf("no keys to check the token with: %s; if they are elsewhere, set VerifierConfig.KeySetURL",
		cause.Error())
	return errors.Join(err, ctx.Err())
}
