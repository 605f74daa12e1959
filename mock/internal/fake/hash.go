package fake

import "crypto/sha256"

// Hash is how a fake keeps a key, a code or a token.
type Hash [sha256.Size]byte

// HashOf returns a secret's hash.
func HashOf(secret string) Hash {
	var onStack [1536]byte // Room for a JWT, which would otherwise be copied to the heap on every call.
	return sha256.Sum256(append(onStack[:0], secret...))
}
