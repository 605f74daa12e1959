package scaivault

import (
	"encoding/json"

	"github.com/scai-go/scai/internal/wire"
)

// MarshalJSON always writes is_active, because a policy without it need not be inactive.
func (p Policy) MarshalJSON() ([]byte, error) {
	type fields Policy
	return wire.MarshalOpen(fields(p), map[string]json.RawMessage{"is_active": json.RawMessage("false")})
}
