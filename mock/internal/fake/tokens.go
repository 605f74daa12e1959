package fake

import (
	"crypto/rand"
	"crypto/rsa"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/MicahParks/jwkset"
	"github.com/golang-jwt/jwt/v5"
	lru "github.com/hashicorp/golang-lru/v2"

	"github.com/scai-go/scai/internal/token"
)

// keyOverlap is how long a key stays in the key set after a rotation.
const keyOverlap = 24 * time.Hour

// The two ways in which a token fails.
var (
	ErrTokenExpired = errors.New("the token has expired")
	ErrTokenInvalid = errors.New("the token is not an access token of this platform")
)

// processKeys holds a key for each number of rotations. They are shared because
// making one takes far longer than starting a platform. Key ids differ, so no
// platform takes another's tokens.
var processKeys sync.Map

func newSigningKey(rotations int) signingKey {
	generate := func() *rsa.PrivateKey { return must(rsa.GenerateKey(rand.Reader, 2048)) }
	private, _ := processKeys.LoadOrStore(rotations, sync.OnceValue(generate))
	return signingKey{id: ID("key_"), private: private.(func() *rsa.PrivateKey)}
}

// must is for calls that fail only if this package is wrong.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Tokens signs and checks a platform's JWTs.
type Tokens struct {
	clock    *Clock
	verified *lru.Cache[string, verified] // Spares an RSA check on every call.

	mu   sync.Mutex
	keys []signingKey // The last one signs.
}

type signingKey struct {
	id      string
	private func() *rsa.PrivateKey
	retires time.Time
}

type verified struct {
	claims *token.Claims
	keyID  string
}

// NewTokens returns a signer with one key.
func NewTokens(clock *Clock) *Tokens {
	return &Tokens{clock: clock, verified: must(lru.New[string, verified](1024)), keys: []signingKey{newSigningKey(0)}}
}

// Sign returns a JWT that is valid from now, and like no other.
func (t *Tokens) Sign(claims token.Claims, lifetime time.Duration) string {
	now := t.clock.Now()
	claims.ID = Random(16)
	claims.IssuedAt = jwt.NewNumericDate(now)
	claims.ExpiresAt = jwt.NewNumericDate(now.Add(lifetime))
	// ScaiKey writes one audience as a string; golang-jwt would write a list.
	payload := struct {
		token.Claims
		Audience string `json:"aud"`
	}{claims, strings.Join(claims.Audience, " ")}
	keys := t.current()
	key := keys[len(keys)-1]
	unsigned := jwt.NewWithClaims(jwt.SigningMethodRS256, payload)
	unsigned.Header["kid"] = key.id
	return must(unsigned.SignedString(key.private()))
}

// Verify returns the claims of an access token, which must not be changed. It
// leaves the audience to the caller.
func (t *Tokens) Verify(raw string) (*token.Claims, error) {
	keys := t.current()
	v, known := t.verified.Get(raw)
	if !known {
		var err error
		v, err = checkSignature(raw, keys)
		if err != nil {
			return nil, err
		}
		t.verified.Add(raw, v)
	}
	switch {
	case !t.clock.Now().Before(v.claims.ExpiresAt.Time):
		return nil, ErrTokenExpired
	case findKey(keys, v.keyID) == nil:
		return nil, ErrTokenInvalid
	}
	return v.claims, nil
}

// checkSignature leaves the expiry to its caller, whose clock is the platform's.
func checkSignature(raw string, keys []signingKey) (verified, error) {
	v := verified{claims: new(token.Claims)}
	publicKey := func(parsed *jwt.Token) (any, error) {
		v.keyID, _ = parsed.Header["kid"].(string)
		key := findKey(keys, v.keyID)
		if key == nil {
			return nil, ErrTokenInvalid
		}
		return key.private().Public(), nil
	}
	_, err := jwt.ParseWithClaims(raw, v.claims, publicKey,
		jwt.WithValidMethods([]string{"RS256"}), jwt.WithStrictDecoding(), jwt.WithoutClaimsValidation())
	if err != nil || !v.claims.IsAccess() {
		return verified{}, ErrTokenInvalid
	}
	return v, nil
}

func findKey(keys []signingKey, id string) *signingKey {
	for i := range keys {
		if keys[i].id == id {
			return &keys[i]
		}
	}
	return nil
}

// Rotate signs with a new key from now on.
func (t *Tokens) Rotate() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.keys = append(slices.Clone(t.keys), newSigningKey(len(t.keys)))
	t.keys[len(t.keys)-2].retires = t.clock.Now().Add(keyOverlap)
}

// KeySet returns the public keys as JWKs.
func (t *Tokens) KeySet() []json.RawMessage {
	var set []json.RawMessage
	for _, key := range t.current() {
		metadata := jwkset.JWKMetadataOptions{KID: key.id, ALG: jwkset.AlgRS256, USE: jwkset.UseSig}
		jwk := must(jwkset.NewJWKFromKey(key.private().Public(), jwkset.JWKOptions{Metadata: metadata}))
		set = append(set, must(json.Marshal(jwk.Marshal())))
	}
	return set
}

func (t *Tokens) current() []signingKey {
	t.mu.Lock()
	defer t.mu.Unlock()
	keys := t.keys
	for len(keys) > 1 && t.clock.Now().After(keys[0].retires) {
		keys = keys[1:]
	}
	return keys
}
