package scaikey

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/MicahParks/jwkset"
	"github.com/golang-jwt/jwt/v5"

	"github.com/scai-go/scai/internal/wire"
)

// keyID is a kid, which some servers write as a number.
type keyID string

func (id *keyID) UnmarshalJSON(data []byte) error {
	if json.Unmarshal(data, (*string)(id)) != nil {
		*id = keyID(data)
	}
	return nil
}

// signingKeys is a key set that is ready for use.
type signingKeys struct {
	keys []signingKey
	// dropped says why each of the other entries cannot be used.
	dropped []string
}

type signingKey struct {
	id     string
	public any
}

// jwk holds the members that define a public key. Optional ones, such as alg and x5c, are omitted, because
// jwkset rejects the whole key if one of them is invalid.
type jwk struct {
	ID    keyID  `json:"kid"`
	Use   any    `json:"use"`
	Type  string `json:"kty"`
	N     string `json:"n"`
	E     string `json:"e"`
	Curve string `json:"crv"`
	X     string `json:"x"`
	Y     string `json:"y"`
}

// readSigningKeys skips keys of an unknown kind, and fails only if no key can be used.
func readSigningKeys(set *KeySet) (signingKeys, error) {
	var usable signingKeys
	for i, raw := range set.Keys {
		key, err := readSigningKey(raw)
		if err != nil {
			why := fmt.Sprintf("key %d (kid %.60q) was dropped: %.200v", i, key.id, err)
			usable.dropped = append(usable.dropped, why)
			continue
		}
		usable.keys = append(usable.keys, key)
	}
	if len(usable.keys) == 0 {
		return signingKeys{}, errors.New("the key set has no usable key" + usable.whyDropped())
	}
	return usable, nil
}

// readSigningKey returns the key's id even with an error.
func readSigningKey(raw json.RawMessage) (signingKey, error) {
	var members jwk
	err := wire.UnmarshalFields(raw, &members)
	key := signingKey{id: string(members.ID)}
	switch {
	case err != nil:
		return key, errors.New("it is not a JWK")
	case members.Use == "enc":
		return key, errors.New("it is for encryption")
	case members.Type != "RSA" && members.Type != "EC":
		return key, fmt.Errorf("its kty is %.20q, not RSA or EC", members.Type)
	}
	bare := jwkset.JWKMarshal{
		KTY: jwkset.KTY(members.Type),
		N:   members.N,
		E:   members.E,
		CRV: jwkset.CRV(members.Curve),
		X:   members.X,
		Y:   members.Y,
	}
	parsed, err := jwkset.NewJWKFromMarshal(bare, jwkset.JWKMarshalOptions{}, jwkset.JWKValidateOptions{SkipAll: true})
	if err != nil {
		return key, err
	}
	key.public = parsed.Key()
	return key, nil
}

// check reports why no key verifies the token, or nil if one does.
func (s signingKeys) check(t *signedToken) error {
	tried := false
	for _, key := range s.keys {
		if key.id != t.keyID && key.id != "" && t.keyID != "" {
			continue
		}
		tried = true
		if t.method.Verify(t.signed, t.signature, key.public) == nil {
			return nil
		}
	}
	const fix = "if ScaiKey signed it, set VerifierConfig.KeySetURL to where its keys are"
	if tried {
		return fmt.Errorf("%w%s; %s", jwt.ErrTokenSignatureInvalid, s.whyDropped(), fix)
	}
	return fmt.Errorf("its key %.60q is not in ScaiKey's key set%s; %s", t.keyID, s.whyDropped(), fix)
}

func (s signingKeys) whyDropped() string {
	const most = 5
	return strings.Join(slices.Concat([]string{""}, s.dropped[:min(len(s.dropped), most)]), "; ")
}
