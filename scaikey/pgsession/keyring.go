package pgsession

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/hkdf"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/settings"
)

// The tokens column is a stored format. It is NULL for a user who is signed out. Otherwise it holds
// the version byte, a 12-byte nonce, and the JSON of scai.Tokens under AES-256-GCM. The row's id is
// the additional data, so a value that is copied to another row does not open.
const (
	formatVersion = 1
	keyPurpose    = "scai pgsession 1" // The info of HKDF-SHA-256, which derives the AES key.
	keySize       = 32
)

var errNoKeyFits = errors.New("pgsession: none of Config.Keys decrypts the session; restore the key that wrote it")

// keyring holds one cipher for each key. The first encrypts.
type keyring []cipher.AEAD

func newKeyring(keys []scai.Secret) (keyring, error) {
	if len(keys) == 0 {
		return nil, errors.New("Config.Keys is empty")
	}
	var ring keyring
	for i, key := range keys {
		aead, err := newCipher(settings.TrimCredential(key.Reveal()))
		if err != nil {
			return nil, fmt.Errorf("Config.Keys[%d]: %w", i, err)
		}
		ring = append(ring, aead)
	}
	return ring, nil
}

func newCipher(key string) (cipher.AEAD, error) {
	if len(key) < keySize {
		return nil, fmt.Errorf("the key is shorter than %d bytes", keySize)
	}
	derived, err := hkdf.Key(sha256.New, []byte(key), nil, keyPurpose, keySize)
	if err != nil {
		return nil, err
	}
	block, err := aes.NewCipher(derived)
	if err != nil {
		return nil, err
	}
	return cipher.NewGCMWithRandomNonce(block)
}

func (k keyring) seal(id []byte, tokens scai.Tokens) ([]byte, error) {
	if tokens == (scai.Tokens{}) {
		return nil, nil
	}
	plain, err := json.Marshal(tokens)
	if err != nil {
		return nil, fmt.Errorf("pgsession: %w", err)
	}
	return k[0].Seal([]byte{formatVersion}, nil, plain, id), nil
}

func (k keyring) open(id, sealed []byte) (scai.Tokens, error) {
	if len(sealed) == 0 {
		return scai.Tokens{}, nil
	}
	if sealed[0] != formatVersion {
		return scai.Tokens{}, fmt.Errorf("pgsession: the session has format %d; upgrade the SDK", sealed[0])
	}
	for _, aead := range k {
		plain, err := aead.Open(nil, nil, sealed[1:], id)
		if err != nil {
			continue
		}
		var tokens scai.Tokens
		if err := json.Unmarshal(plain, &tokens); err != nil {
			return scai.Tokens{}, fmt.Errorf("pgsession: %w", err)
		}
		return tokens, nil
	}
	return scai.Tokens{}, errNoKeyFits
}
