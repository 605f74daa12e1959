package authchain

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/renew"
	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/scaivault"
)

const copyTimeout = time.Minute

// StoreGridKey writes a tenant's key to the vault, and makes this chain use it immediately. An empty
// baseURL resets the tenant's address. StoreGridKey does not test the key against ScaiGrid, and an address
// that is not allowed causes an error only when it is used.
//
// The key and its address are stored in one write, so failures and concurrent calls cannot pair a key with
// another key's address. After an error, the new key may still have been stored.
func (s *Service) StoreGridKey(ctx context.Context, tenantID string, key scai.Secret, baseURL string) error {
	if !isTenantID(tenantID) {
		return fmt.Errorf("authchain: %w", badTenantID(tenantID))
	}
	key = renew.Trim(key)
	if key.IsZero() {
		return errors.New("authchain: the key to store is empty")
	}
	baseURL = strings.TrimSpace(baseURL)
	if baseURL != "" {
		if _, err := rest.ParseBase(baseURL); err != nil {
			return fmt.Errorf("authchain: %w", err)
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}

	fields := map[string]string{keyField: key.Reveal(), keyURLField: baseURL}
	if old, err := s.readURL(ctx, tenantID); err == nil { // A credential may write without reading.
		fields[replacesField] = old.stamp()
	}
	err := s.write(ctx, keyPath(tenantID), fields, scaivault.SecretTypeAPIKey)
	s.chain.Forget(tenantID)
	if err == nil {
		// The key is in use now, so its address follows even if the caller has gone.
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), copyTimeout)
		defer cancel()
		return s.copyURL(ctx, tenantID, baseURL)
	}
	// The write may have landed all the same.
	stored, readErr := s.readKey(ctx, tenantID)
	if readErr == nil && stored == (keySecret{GridKey{key, baseURL}, true, fields[replacesField]}) {
		return errors.Join(err, s.copyURL(ctx, tenantID, baseURL))
	}
	return err
}

// copyURL copies the key's address to the address's own secret. Each writer reads the
// key again afterwards, so the last one leaves the two alike.
func (s *Service) copyURL(ctx context.Context, tenantID, address string) error {
	for range maxRaces {
		current, err := s.readURL(ctx, tenantID)
		if err == nil && current.err == nil && current.address == address {
			return nil
		}
		fields := map[string]string{urlField: address, copyField: address}
		if err := s.write(ctx, urlPath(tenantID), fields, scaivault.SecretTypeKV); err != nil {
			return fmt.Errorf("%w; the key is stored, but other readers may pair it with the old address", err)
		}
		stored, err := s.readKey(ctx, tenantID)
		if err != nil || !stored.hasURL || stored.BaseURL == address {
			return nil //nolint:nilerr // Both writes succeeded, and a credential may write without reading.
		}
		address = stored.BaseURL
	}
	return fmt.Errorf("authchain: %s keeps changing; store the key again", keyPath(tenantID))
}

func (s *Service) write(ctx context.Context, path string, fields map[string]string, kind scaivault.SecretType) error {
	data, err := scaivault.NewData(fields)
	if err != nil {
		return fmt.Errorf("authchain: writing %s: %w", path, err)
	}
	_, err = s.vault.PutSecret(ctx, path, scaivault.PutSecretRequest{Data: data, SecretType: kind})
	if err != nil {
		return fmt.Errorf("authchain: writing %s: %w", path, err)
	}
	return nil
}
