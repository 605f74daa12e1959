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
// first input. For branches, add to the graph's Nodes and Edges afterwards.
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
		completeNode(&graph.Nodes[i], i)
		if i > 0 {
			edge := connect(&graph.Nodes[i-1], &graph.Nodes[i], fmt.Sprint("edge_", i))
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

// completeNode fills in what the caller left out of the node at an index.
func completeNode(node *Node, index int) {
	const spacing = 240 // On the canvas.
	node.ID = cmp.Or(node.ID, fmt.Sprint("node_", index+1))
	node.Label = cmp.Or(node.Label, string(node.Type))
	if node.Position.X == 0 && node.Position.Y == 0 {
		node.Position.X = float64(spacing * index)
	}
	// The ports are copied, and never nil, since the canvas writes both lists.
	node.Inputs = append([]Port{}, node.Inputs...)
	node.Outputs = append([]Port{}, node.Outputs...)
}

// connect returns an edge from one node's first output to another's first input.
func connect(source, target *Node, id string) Edge {
	output := firstPort(&source.Outputs, cmp.Or(entryPorts[source.Type], "out"))
	input := firstPort(&target.Inputs, "in")
	return Edge{
		ID:     id,
		Type:   EdgeTypeSequential,
		Source: Endpoint{Node: source.ID, Port: output},
		Target: Endpoint{Node: target.ID, Port: input},
	}
}

// firstPort returns the id of the first port, which it adds if there is none.
func firstPort(ports *[]Port, id string) string {
	if len(*ports) == 0 {
		*ports = []Port{{ID: id, Label: strings.TrimPrefix(id, "out_"), Type: "object"}}
	}
	return (*ports)[0].ID
}
