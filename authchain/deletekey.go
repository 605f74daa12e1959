package authchain

import (
	"context"
	"fmt"

	"github.com/scai-go/scai/scaivault"
)

// DeleteGridKey permanently removes a tenant's key and address from the vault, and makes
// this chain stop using them at once. It succeeds if nothing is stored, and a new key can be
// stored afterwards. The vault credential needs the scope secrets:delete.
//
// The key stays valid at ScaiGrid until you revoke it there. Other replicas keep their cached
// copy until they get the vault's event, ScaiGrid rejects the key, or Config.CacheTTL passes.
func (s *Service) DeleteGridKey(ctx context.Context, tenantID string) error {
	if !isTenantID(tenantID) {
		return fmt.Errorf("authchain: %w", badTenantID(tenantID))
	}
	defer s.chain.Forget(tenantID) // Also after an error, since the deletion may have happened.

	// The key goes first, so that no reader finds it without its address.
	for _, path := range []string{keyPath(tenantID), urlPath(tenantID)} {
		// A soft deletion would reserve the path, and so block the next key.
		err := s.vault.DeleteSecret(ctx, path, &scaivault.DeleteSecretParams{Permanent: true})
		if err != nil && !isSecretNotFound(err) {
			return fmt.Errorf("authchain: deleting %s: %w", path, err)
		}
	}
	return nil
}
