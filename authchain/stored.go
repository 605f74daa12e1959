package authchain

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/settings"
	"github.com/scai-go/scai/scaivault"
)

// The vault cannot write two secrets at once. So StoreGridKey puts the address in the key's own
// secret, and then copies it to the address's secret for other readers. Two more fields tell an
// address that another writer stored later, which counts, from a copy or an older address.
const (
	keyField      = "key"
	keyURLField   = "scaigrid_base_url" // In the key's secret.
	replacesField = "replaces_url"      // In the key's secret: the stamp of the address's secret before the store.
	urlField      = "url"               // In the address's secret.
	copyField     = "copy_of"           // In the address's secret: the same as urlField in a copy.
)

func keyPath(tenantID string) string { return "tenants/" + tenantID + "/scaigrid_api_key" }

func urlPath(tenantID string) string { return "tenants/" + tenantID + "/scaigrid_base_url" }

// keySecret is what a key's secret holds.
type keySecret struct {
	GridKey
	hasURL   bool
	replaces string // Empty if the writer did not know.
}

// urlSecret is what an address's secret holds.
type urlSecret struct {
	found   bool
	address string
	isCopy  bool
	version int
	err     error // Why the address cannot be read. It matters only if the address counts.
}

// stamp identifies one write. The version alone would repeat after a deletion.
func (u urlSecret) stamp() string {
	if !u.found {
		return "none"
	}
	return fmt.Sprintf("%d %s", u.version, u.address)
}

// parseKey reads a key's secret, which is nil if there is none.
func parseKey(path string, secret *scaivault.Secret) (keySecret, error) {
	if secret == nil {
		return keySecret{}, ErrNoTenantKey
	}
	var fields secretFields
	if err := secret.Data.Decode(&fields); err != nil {
		return keySecret{}, fmt.Errorf("authchain: reading %s: %w", path, err)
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
	stored.replaces, _ = fields.take(replacesField)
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

// parseURL reads an address's secret, which is nil if there is none.
func parseURL(path string, secret *scaivault.Secret) urlSecret {
	if secret == nil {
		return urlSecret{}
	}
	stored := urlSecret{found: true, version: secret.Version}
	var fields secretFields
	if err := secret.Data.Decode(&fields); err != nil {
		stored.err = fmt.Errorf("authchain: reading %s: %w", path, err)
		return stored
	}
	copied, marked := fields.take(copyField)
	address, ok := fields.text(urlField)
	if !ok {
		stored.err = unreadable(path, urlField)
		return stored
	}
	stored.address = address
	stored.isCopy = marked && copied == address // A writer that edits only the address leaves the mark behind.
	return stored
}

func unreadable(path, field string) error {
	return fmt.Errorf("authchain: the secret at %s has neither a string %q nor a lone string field; store it again",
		path, field)
}

// secretFields is the data of a secret.
type secretFields map[string]json.RawMessage

// take removes a field, and returns it if it is a string.
func (f secretFields) take(name string) (text string, ok bool) {
	ok = json.Unmarshal(f[name], &text) == nil
	delete(f, name)
	return text, ok
}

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
