package scaigrid

import (
	"cmp"
	"encoding/json"

	"github.com/scai-go/scai"
)

// UnmarshalJSON reads the id from "id" or "core_id", because the vendor does not say which it sends.
// Metadata that is not a JSON object is ignored.
func (c *Core) UnmarshalJSON(data []byte) error {
	type fields Core
	both := struct {
		*fields
		CoreID   string          `json:"core_id"`
		Metadata json.RawMessage `json:"metadata"`
	}{fields: (*fields)(c)}
	if err := json.Unmarshal(data, &both); err != nil {
		return err
	}
	c.ID = cmp.Or(c.ID, both.CoreID)
	_ = json.Unmarshal(both.Metadata, &c.Metadata) // Anything but an object leaves it empty.
	return nil
}

// Environment holds a Core's environment variables as an encoded JSON object. The vendor does not publish
// how an entry is marked as secret, so the whole value prints and logs as "[redacted]".
type Environment struct{ scai.Secret }

// MarshalJSON encodes the real object, or null for the zero Environment.
func (e Environment) MarshalJSON() ([]byte, error) { return []byte(cmp.Or(e.Reveal(), "null")), nil }

// UnmarshalJSON stores the JSON unchanged. It ignores null.
func (e *Environment) UnmarshalJSON(data []byte) error {
	if string(data) != "null" {
		e.Secret = scai.NewSecret(string(data))
	}
	return nil
}
