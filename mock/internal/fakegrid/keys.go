package fakegrid

import (
	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

const keyPrefix = "sgk_"

type apiKey struct {
	scaigrid.APIKey
	hash  fake.Hash
	owner *user
}

func (s *Server) storeKey(secret string, owner *user, key scaigrid.APIKey) *apiKey {
	key.ID = fake.ID("apikey_")
	key.Prefix = keyPrefix
	key.Scopes = []string{}
	stored := s.keys.Put(key.ID, apiKey{APIKey: key, hash: fake.HashOf(secret), owner: owner})
	s.keysByHash[stored.hash] = stored
	if owner.keys == nil {
		owner.keys = map[*apiKey]bool{}
	}
	owner.keys[stored] = true
	return stored
}

func (s *Server) usable(key *apiKey) bool {
	return s.keysByHash[key.hash] != nil && !fake.Expired(key.ExpiresAt, scai.Time{Time: s.env.Clock.Now()})
}

func (s *Server) revoke(key *apiKey) {
	s.keys.Delete(key.ID)
	delete(s.keysByHash, key.hash)
	delete(key.owner.keys, key)
}

func (s *Server) listAPIKeys(c *call, q scaigrid.ListAPIKeysParams) (*fake.Page[scaigrid.APIKey], error) {
	return page(&s.keys, q.Cursor, q.Limit, func(key *apiKey) (scaigrid.APIKey, bool) {
		return key.APIKey, key.owner == c.Caller.user
	})
}

func (s *Server) createAPIKey(c *call, in scaigrid.CreateAPIKeyRequest) (*scaigrid.CreatedAPIKey, error) {
	if err := fake.NotBlank("name", in.Name); err != nil {
		return nil, err
	}
	if fake.Expired(in.ExpiresAt, c.Now) {
		return nil, fake.Invalid("expires_at", "must be in the future")
	}
	ownerID := c.Caller.id
	fake.Patch(&ownerID, in.AssignedUserID)
	owner, err := s.readableUser(c, ownerID)
	if err != nil {
		return nil, err
	}
	// The caller sees the key, and could act as its owner with it.
	if err := c.Caller.mayGrant(s.rightsOf(owner)); err != nil {
		return nil, err
	}
	if owner.tenantID != c.Caller.tenantID {
		return nil, denied("A key can be made only for a user of the caller's own tenant")
	}
	secret := keyPrefix + fake.Random(40)
	key := s.storeKey(secret, owner, scaigrid.APIKey{Name: in.Name, ExpiresAt: in.ExpiresAt, CreatedAt: c.Now})
	c.Caller.created = key.ID
	return &scaigrid.CreatedAPIKey{
		ID:        key.ID,
		Name:      key.Name,
		Key:       scai.NewSecret(secret),
		Prefix:    key.Prefix,
		Scopes:    key.Scopes,
		ExpiresAt: key.ExpiresAt,
		CreatedAt: key.CreatedAt,
	}, nil
}

func (s *Server) revokeAPIKey(c *call, id string) error {
	key := s.keys.Get(id)
	if key == nil {
		return notFound("API key")
	}
	inReach := key.owner == c.Caller.user || c.Caller.has(manageUsers) && s.administers(c, key.owner.tenantID)
	if !inReach {
		return notFound("API key")
	}
	if err := c.Caller.mayChange(s.rightsOf(key.owner)); err != nil {
		return err
	}
	s.revoke(key)
	return nil
}
