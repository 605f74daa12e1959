package authchain

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/renew"
	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/internal/settings"
	"github.com/scai-go/scai/scaivault"
)

// The vault cannot write two secrets at once, so the address that counts is kept in
// the key's own secret. The address's secret serves keys that were stored without
// one, and other readers of these paths.
const (
	keyField       = "key"
	keyURLField    = "scaigrid_base_url" // In the key's secret.
	urlField       = "url"               // In the address's secret.
	maxRaces       = 5                   // How often to start again because another writer got in between.
	mirrorPatience = time.Minute
)

func keyPath(tenantID string) string { return "tenants/" + tenantID + "/scaigrid_api_key" }

func urlPath(tenantID string) string { return "tenants/" + tenantID + "/scaigrid_base_url" }

// GridKey is what a tenant has stored for ScaiGrid.
type GridKey struct {
	// Key is the API key.
	Key scai.Secret
	// BaseURL is the tenant's own ScaiGrid address, or "". It is a tenant's input.
	BaseURL string
}

// LogValue keeps the key out of slog output.
func (k GridKey) LogValue() slog.Value { return slog.GroupValue(slog.String("base_url", k.BaseURL)) }

// keySecret is what a key's secret holds.
type keySecret struct {
	GridKey
	hasURL bool
}

// GridKey reads a tenant's key from the vault, past the cache. If there is none,
// the error matches [ErrNoTenantKey].
func (s *Service) GridKey(ctx context.Context, tenantID string) (GridKey, error) {
	if !isTenantID(tenantID) {
		return GridKey{}, fmt.Errorf("authchain: %w", badTenantID(tenantID))
	}
	stored, err := s.readKey(ctx, tenantID)
	if err != nil {
		return GridKey{}, err
	}
	for range maxRaces {
		if stored.hasURL {
			return stored.GridKey, nil
		}
		address, found, err := s.readURL(ctx, tenantID)
		if err != nil {
			return GridKey{}, err
		}
		if !found {
			return stored.GridKey, nil
		}
		// The address may belong to a key that was stored since the first read.
		again, err := s.readKey(ctx, tenantID)
		if err != nil {
			return GridKey{}, err
		}
		if again == stored {
			return GridKey{Key: stored.Key, BaseURL: address}, nil
		}
		stored = again
	}
	return GridKey{}, fmt.Errorf("authchain: %s keeps changing; try again", keyPath(tenantID))
}

// StoreGridKey writes a tenant's key to the vault, and makes this chain use it at
// once. An empty baseURL resets the tenant's address. It does not ask ScaiGrid
// whether the key works, and an address that is not allowed fails only when used.
//
// A key and its address are stored in one write, so no chain pairs a key with another
// key's address, whatever fails or runs at the same time. After an error the new key
// may be in use.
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
	err := s.write(ctx, keyPath(tenantID), fields, scaivault.SecretTypeAPIKey)
	s.chain.Forget(tenantID)
	if err == nil {
		// The key is in use now, so its address follows even if the caller has gone.
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), mirrorPatience)
		defer cancel()
		return s.mirrorURL(ctx, tenantID, baseURL)
	}
	// The write may have landed all the same.
	if stored, readErr := s.readKey(ctx, tenantID); readErr == nil && stored.hasURL {
		return errors.Join(err, s.mirrorURL(ctx, tenantID, stored.BaseURL))
	}
	return err
}

// mirrorURL copies the key's address to the address's own secret. Each writer reads the
// key again afterwards, so the last one leaves the two alike.
func (s *Service) mirrorURL(ctx context.Context, tenantID, address string) error {
	for range maxRaces {
		mirrored, _, err := s.readURL(ctx, tenantID)
		if err == nil && mirrored == address {
			return nil
		}
		err = s.write(ctx, urlPath(tenantID), map[string]string{urlField: address}, scaivault.SecretTypeKV)
		if err != nil {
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

func (s *Service) readKey(ctx context.Context, tenantID string) (keySecret, error) {
	path := keyPath(tenantID)
	fields, found, err := s.read(ctx, path)
	if err != nil {
		return keySecret{}, err
	}
	if !found {
		return keySecret{}, ErrNoTenantKey
	}
	var stored keySecret
	if raw, ok := fields[keyURLField]; ok {
		if json.Unmarshal(raw, &stored.BaseURL) != nil {
			return keySecret{}, fmt.Errorf("authchain: %q at %s is not a string; store it again", keyURLField, path)
		}
		stored.BaseURL = strings.TrimSpace(stored.BaseURL)
		stored.hasURL = true
		delete(fields, keyURLField)
	}
	key, ok := fields.text(keyField)
	if !ok {
		return keySecret{}, unreadable(path, keyField)
	}
	if key == "" {
		return keySecret{}, fmt.Errorf("authchain: the key at %s is empty; store it again", path)
	}
	stored.Key = scai.NewSecret(key)
	return stored, nil
}

func (s *Service) readURL(ctx context.Context, tenantID string) (address string, found bool, err error) {
	fields, found, err := s.read(ctx, urlPath(tenantID))
	if err != nil || !found {
		return "", false, err
	}
	address, ok := fields.text(urlField)
	if !ok {
		return "", false, unreadable(urlPath(tenantID), urlField)
	}
	return address, true, nil
}

func (s *Service) read(ctx context.Context, path string) (fields secretFields, found bool, err error) {
	secret, err := s.vault.GetSecret(ctx, path, nil)
	if isSecretNotFound(err) {
		return nil, false, nil
	}
	if err != nil {
		return nil, false, fmt.Errorf("authchain: reading %s: %w", path, err)
	}
	if err := secret.Data.Decode(&fields); err != nil {
		return nil, false, fmt.Errorf("authchain: reading %s: %w", path, err)
	}
	return fields, true, nil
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

func isSecretNotFound(err error) bool {
	refusal, ok := errors.AsType[*scai.Error](err)
	return ok && refusal.Service == "scaivault" && refusal.Code == scaivault.CodeSecretNotFound
}

func unreadable(path, field string) error {
	return fmt.Errorf("authchain: the secret at %s has neither a string %q nor a lone string field; store it again",
		path, field)
}

// secretFields is the data of a secret.
type secretFields map[string]json.RawMessage

// text returns the named string or else the only string, since what the vendor's
// ScaiFlow calls its fields is not published. Null, or nothing but nulls, is "".
func (f secretFields) text(name string) (string, bool) {
	if raw, ok := f[name]; ok {
		f = secretFields{name: raw}
	}
	var texts []string
	onlyNulls := true
	for _, raw := range f {
		if string(raw) == "null" {
			continue
		}
		onlyNulls = false
		var text string
		if json.Unmarshal(raw, &text) == nil {
			texts = append(texts, text)
		}
	}
	if len(texts) != 1 {
		return "", onlyNulls
	}
	return settings.TrimCredential(texts[0]), true
}
