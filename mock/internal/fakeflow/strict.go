package fakeflow

import (
	"encoding/json"
	"regexp"

	"github.com/scai-go/scai/scaiflow"
)

var subflowTarget = regexp.MustCompile(`^core://[^/\s]+/[^/\s]+$`)

// checkNodeStrictly checks the settings whose form the vendor shows, without saying that the compiler checks it.
func (f *findings) checkNodeStrictly(node scaiflow.Node) {
	if schema := node.Config.OutputSchema; len(schema) > 0 {
		var types map[string]string
		const why = "node '%s': output_schema is not JSON Schema; it maps each field to a type such as \"string\""
		f.require(json.Unmarshal(schema, &types) == nil, place{}, why, node.ID)
	}
	if node.Type == scaiflow.NodeTypeSubflowCall {
		const why = "node '%s': target must have the form core://{tenant_slug}/{slug}"
		f.require(subflowTarget.MatchString(node.Config.Target), place{}, why, node.ID)
	}
}
