package scaiflow

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// The canvas's own names for the outputs of entries. Other nodes have "out".
var entryPorts = map[NodeType]string{
	NodeTypeEntryAPI:      "out_request",
	NodeTypeEntryWebhook:  "out_event",
	NodeTypeEntrySchedule: "out_tick",
}

// NewGraph returns a graph whose nodes run one after another, starting with an
// entry. Model is the slug of the ScaiGrid model that its LLM nodes use.
//
// A node needs only its Type and Config: an empty id, label, position or list of
// ports is filled in, and each node's first output is wired to the next one's
// first input. For branches, use a [Builder].
func NewGraph(name, model string, nodes ...Node) Graph {
	identity := CoreIdentity{
		Name:   name,
		Models: []ModelRole{{Role: "primary", Ref: "scaigrid", Model: model}},
	}
	graph := Graph{
		ID:             graphID(name),
		Name:           name,
		Version:        "1.0.0",
		ScaiCoreTarget: "0.2",
		Nodes:          slices.Clone(nodes),
		Config:         GraphConfig{CoreIdentity: identity},
	}
	for i := range graph.Nodes {
		node := &graph.Nodes[i]
		node.ID = cmp.Or(node.ID, fmt.Sprint("node_", i+1))
		completeNode(node)
		if !isPlaced(*node) {
			node.Position.X = float64(columnWidth * i)
		}
		if i > 0 {
			edge := Edge{ID: fmt.Sprint("edge_", i), Type: EdgeTypeSequential}
			wirePorts(&edge, &graph.Nodes[i-1], node)
			graph.Edges = append(graph.Edges, edge)
		}
	}
	return graph
}

// graphID turns "My flow" into "flow_my_flow".
func graphID(name string) string {
	isSeparator := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	words := strings.FieldsFunc(strings.ToLower(name), isSeparator)
	return "flow_" + strings.Join(words, "_")
}

// completeNode fills in a node's label and its lists of ports.
func completeNode(node *Node) {
	node.Label = cmp.Or(node.Label, string(node.Type))
	// The ports are copied, and never nil, since the canvas writes both lists.
	node.Inputs = append([]Port{}, node.Inputs...)
	node.Outputs = append([]Port{}, node.Outputs...)
}

// wirePorts attaches an edge to an output of source and an input of target.
func wirePorts(edge *Edge, source, target *Node) {
	edge.Source.Node = source.ID
	edge.Source.Port = ensurePort(&source.Outputs, edge.Source.Port, cmp.Or(entryPorts[source.Type], "out"))
	edge.Target.Node = target.ID
	edge.Target.Port = ensurePort(&target.Inputs, edge.Target.Port, "in")
}

// ensurePort returns the id of a port, which it adds if it is missing. An empty id
// means the first port, or defaultID if there is none.
func ensurePort(ports *[]Port, id, defaultID string) string {
	if id == "" && len(*ports) > 0 {
		return (*ports)[0].ID
	}
	id = cmp.Or(id, defaultID)
	if !slices.ContainsFunc(*ports, func(port Port) bool { return port.ID == id }) {
		*ports = append(*ports, Port{ID: id, Label: strings.TrimPrefix(id, "out_"), Type: "object"})
	}
	return id
}
