package authchain

import (
	"github.com/scai-go/scai"
	"github.com/scai-go/scai/scaikey"
	"github.com/scai-go/scai/scaivault"
)

// Service makes calls with your service's own credential, and ignores any user in the context. Get it from
// [Chain.AsService].
type Service struct {
	chain *Chain
	key   *scaikey.Client
	vault *scaivault.Client
	reads *readQueue
	own   scai.Credential // The application's.
}

// Key returns the ScaiKey client of the service's application.
func (s *Service) Key() *scaikey.Client { return s.key }

// Vault returns the ScaiVault client that the chain reads keys with.
func (s *Service) Vault() *scaivault.Client { return s.vault }
