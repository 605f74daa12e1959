package fakekey

import (
	"encoding/json"

	"github.com/scai-go/scai/mock/internal/fake"
)

// checkNotPatched rejects, on a strict platform, a field that the vendor says a PATCH cannot change.
// By default the field is ignored, as any unknown field is.
func checkNotPatched(c *call, field string) error {
	if !c.Strict {
		return nil
	}
	var fields map[string]json.RawMessage
	_ = json.Unmarshal(c.Body, &fields) // The route has decoded it once already.
	if fields[field] != nil {
		return fake.Invalid(field, "cannot be changed by this route")
	}
	return nil
}
