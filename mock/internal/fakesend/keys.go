package fakesend

import (
	"cmp"
	"crypto/rand"
	"encoding/hex"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

const prefixLength = 16

type apiKey struct {
	scaisend.APIKey
	tenant *tenant
	hash   fake.Hash
}

func (who *caller) hasTestKey() bool {
	return who.key != nil && who.key.Environment == scaisend.EnvironmentTest
}

func (s *Server) addKey(t *tenant, secret string, in scaisend.CreateAPIKeyRequest) *apiKey {
	key := apiKey{
		tenant: t,
		hash:   fake.HashOf(secret),
		APIKey: scaisend.APIKey{
			ID:          fake.ID("key_"),
			Name:        in.Name,
			Prefix:      secret[:min(prefixLength, len(secret)-1)],
			Environment: scaisend.EnvironmentLive,
			Scopes:      in.Scopes,
			CreatedAt:   s.now(),
			ExpiresAt:   in.ExpiresAt,
		},
	}
	if strings.HasPrefix(secret, "sg_test_") {
		key.Environment = scaisend.EnvironmentTest
	}
	stored := t.keys.Put(key.ID, key)
	s.keys[key.hash] = stored
	return stored
}

func (s *Server) createAPIKey(c *call, in scaisend.CreateAPIKeyRequest) (*scaisend.CreatedAPIKey, error) {
	environment := cmp.Or(in.Environment, scaisend.EnvironmentLive)
	err := fake.FirstError(
		checkName("name", in.Name),
		fake.OneOf("environment", environment, scaisend.EnvironmentLive, scaisend.EnvironmentTest),
		checkPermissions("scopes", in.Scopes),
		c.Caller.need(in.Scopes...),
	)
	switch {
	case err != nil:
		return nil, err
	case fake.Expired(in.ExpiresAt, c.Now):
		return nil, fake.Invalid("expires_at", "must be in the future")
	case c.Caller.hasTestKey() && environment == scaisend.EnvironmentLive:
		return nil, forbidden("A test key cannot create a live key")
	}
	secret := "sg_" + string(environment) + "_" + randomHex()
	key := s.addKey(c.Caller.tenant, secret, in)
	return &scaisend.CreatedAPIKey{
		ID:          key.ID,
		Name:        key.Name,
		Key:         scai.NewSecret(secret),
		Prefix:      key.Prefix,
		Environment: key.Environment,
		Scopes:      key.Scopes,
		CreatedAt:   key.CreatedAt,
		ExpiresAt:   key.ExpiresAt,
	}, nil
}

// randomHex returns 32 hex digits.
func randomHex() string {
	random := make([]byte, 16)
	rand.Read(random)
	return hex.EncodeToString(random)
}

func (s *Server) listAPIKeys(c *call, q scaisend.ListAPIKeysParams) ([]scaisend.APIKey, error) {
	return fake.Select(&c.Caller.tenant.keys, func(key *apiKey) (scaisend.APIKey, bool) {
		return key.APIKey, q.IncludeRevoked || key.RevokedAt.IsZero()
	}), nil
}

func (s *Server) getAPIKey(c *call, id string) (*scaisend.APIKey, error) {
	key, err := find(&c.Caller.tenant.keys, "API key", id)
	if err != nil {
		return nil, err
	}
	return &key.APIKey, nil
}

func (s *Server) revokeAPIKey(c *call, id string) error {
	key, err := s.getAPIKey(c, id)
	if err != nil {
		return err
	}
	if key.RevokedAt.IsZero() {
		key.RevokedAt = s.now()
	}
	return nil
}

// KnowsKey reports whether an id is that of an API key.
func (s *Server) KnowsKey(id string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, t := range s.tenants {
		if t.keys.Get(id) != nil {
			return true
		}
	}
	return false
}
