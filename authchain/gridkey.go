package authchain

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/scaivault"
)

const (
	vaultService = "scaivault"
	// maxRaces is how often to start again because another writer got in between.
	maxRaces = 5
)

// GridKey is what a tenant has stored for ScaiGrid.
type GridKey struct {
	// Key is the API key.
	Key scai.Secret
	// BaseURL is the tenant's own ScaiGrid address, or "". The tenant chose it, so do not trust it.
	BaseURL string
}

// LogValue keeps the key out of slog output.
func (k GridKey) LogValue() slog.Value { return slog.GroupValue(slog.String("base_url", k.BaseURL)) }

// GridKey reads a tenant's key from the vault, bypassing the cache. If there is none,
// the error matches [ErrNoTenantKey].
func (s *Service) GridKey(ctx context.Context, tenantID string) (GridKey, error) {
	return s.gridKey(ctx, tenantID, false)
}

// gridKey reads a key and the address that goes with it. A recheck may be repeated each second.
func (s *Service) gridKey(ctx context.Context, tenantID string, recheck bool) (GridKey, error) {
	if !isTenantID(tenantID) {
		return GridKey{}, fmt.Errorf("authchain: %w", badTenantID(tenantID))
	}
	key, err := s.readKey(ctx, tenantID)
	if err != nil {
		return GridKey{}, err
	}
	for range maxRaces {
		stored, counts, err := s.urlFor(ctx, tenantID, key, recheck)
		switch {
		case err != nil:
			return GridKey{}, err
		case !counts:
			return key.GridKey, nil
		case stored.err != nil:
			return GridKey{}, stored.err
		}
		pair := GridKey{Key: key.Key, BaseURL: stored.address}
		// When reads are scarce, none is spent on an address that leads where a key without one goes.
		if !stored.isCopy && s.isDefaultURL(stored.address) && s.reads.isPacing() {
			return pair, nil
		}
		// The address may belong to a key that was stored since the first read.
		again, err := s.readKey(ctx, tenantID)
		if err != nil {
			return GridKey{}, err
		}
		if again == key {
			return pair, nil
		}
		key = again
	}
	return GridKey{}, fmt.Errorf("authchain: %s keeps changing; try again", keyPath(tenantID))
}

func (s *Service) isDefaultURL(address string) bool {
	return address == "" || strings.TrimRight(address, "/") == strings.TrimRight(s.chain.config.GridURL, "/")
}

// urlFor reads the address's secret, and decides whether it counts for the key.
func (s *Service) urlFor(
	ctx context.Context, tenantID string, key keySecret, recheck bool,
) (_ urlSecret, counts bool, _ error) {
	path := urlPath(tenantID)
	read := s.reads.read
	if recheck && key.hasURL && key.BaseURL == "" {
		read = s.reads.readLikelyMissing
	}
	secret, err := readOrNil(ctx, read, path)
	if key.hasURL && errors.Is(err, scai.ErrForbidden) { // A policy may cover only the key's path.
		return urlSecret{}, false, nil
	}
	stored := parseURL(path, secret)
	switch {
	case err != nil || !key.hasURL:
		return stored, stored.found, err
	case !stored.found, stored.isCopy, stored.err == nil && stored.address == key.BaseURL:
		return stored, false, nil
	case key.replaces != "":
		return stored, stored.stamp() != key.replaces, nil
	}
	counts, err = s.urlIsNewer(ctx, tenantID)
	return stored, counts, err
}

// urlIsNewer orders the two secrets by time, for a key whose writer did not record what it replaced.
// Without the times, the address beside the key stands.
func (s *Service) urlIsNewer(ctx context.Context, tenantID string) (bool, error) {
	address, err := readOrNil(ctx, s.reads.readAlone, urlPath(tenantID))
	if err != nil || address == nil {
		return false, err
	}
	key, err := readOrNil(ctx, s.reads.readAlone, keyPath(tenantID))
	if err != nil || key == nil {
		return false, err
	}
	return !key.UpdatedAt.IsZero() && key.UpdatedAt.Before(address.UpdatedAt.Time), nil
}

func (s *Service) readKey(ctx context.Context, tenantID string) (keySecret, error) {
	secret, err := readOrNil(ctx, s.reads.read, keyPath(tenantID))
	if err != nil {
		return keySecret{}, err
	}
	return parseKey(keyPath(tenantID), secret)
}

func (s *Service) readURL(ctx context.Context, tenantID string) (urlSecret, error) {
	secret, err := readOrNil(ctx, s.reads.read, urlPath(tenantID))
	return parseURL(urlPath(tenantID), secret), err
}

// readOrNil returns nil for a secret that the vault says is missing.
func readOrNil(
	ctx context.Context, read func(context.Context, string) (*scaivault.Secret, error), path string,
) (*scaivault.Secret, error) {
	secret, err := read(ctx, path)
	if err != nil && !isSecretNotFound(err) {
		return nil, fmt.Errorf("authchain: reading %s: %w", path, err)
	}
	return secret, nil
}

func isSecretNotFound(err error) bool {
	e, ok := errors.AsType[*scai.Error](err)
	return ok && e.Service == vaultService && e.Code == scaivault.CodeSecretNotFound
}
