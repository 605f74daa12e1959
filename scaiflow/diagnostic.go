package scaiflow

import (
	"fmt"
	"strings"
)

// String returns the diagnostic with its location, as in "error at edge edge_2: the port is missing".
func (d Diagnostic) String() string {
	var places []string
	if d.NodeID != nil && *d.NodeID != "" {
		places = append(places, "node "+*d.NodeID)
	}
	if d.EdgeID != nil && *d.EdgeID != "" {
		places = append(places, "edge "+*d.EdgeID)
	}
	if d.Path != "" {
		places = append(places, d.Path)
	}
	if len(places) == 0 {
		return fmt.Sprintf("%s: %s", d.Severity, d.Message)
	}
	return fmt.Sprintf("%s at %s: %s", d.Severity, strings.Join(places, ", "), d.Message)
}

// InvalidGraphError is the error of [Client.Apply] for a graph that does not validate or compile.
type InvalidGraphError struct {
	// Name is the graph's name.
	Name string
	// Diagnostics holds the errors and any warnings.
	Diagnostics []Diagnostic
}

// Error lists the diagnostics, one on each line.
func (e *InvalidGraphError) Error() string {
	lines := []string{fmt.Sprintf("scaiflow: the graph %q is not valid", e.Name)}
	for _, diagnostic := range e.Diagnostics {
		lines = append(lines, diagnostic.String())
	}
	return strings.Join(lines, "\n\t")
}
