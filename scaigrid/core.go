package scaigrid

import (
	"cmp"
	"encoding/json"

	"github.com/scai-go/scai"
)

// UnmarshalJSON takes the id from "id" or "core_id", since the vendor does not
// say which of the two it sends. Metadata may be any JSON, so it never fails.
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
	_ = json.Unmarshal(both.Metadata, &c.Metadata) // Only an object has anything to fill it with.
	return nil
}

// Environment is a Core's variables, as the text of a JSON object. The vendor does
// not show how an entry is marked secret, so all of it prints and logs as "[redacted]".
type Environment struct{ scai.Secret }

// MarshalJSON encodes the real object, or null for the zero Environment.
func (e Environment) MarshalJSON() ([]byte, error) { return []byte(cmp.Or(e.Reveal(), "null")), nil }

// UnmarshalJSON keeps the text as it is, and ignores null.
func (e *Environment) UnmarshalJSON(data []byte) error {
	if string(data) != "null" {
		e.Secret = scai.NewSecret(string(data))
	}
	return nil
}
