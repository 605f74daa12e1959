package scaiflow

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// Builder makes a graph with branches. It fills in the ids, labels, ports and positions
// that are left empty, and the same calls always give the same graph.
type Builder struct {
	name, model string
	nodes       []Node
	edges       []Edge
}

// NewBuilder starts an empty graph. Model is the slug of the ScaiGrid model that its LLM nodes use.
func NewBuilder(name, model string) *Builder { return &Builder{name: name, model: model} }

// Add adds a node and returns its id. A node needs only its Type and Config. Set its ID if
// a template or a condition refers to it, since a default id depends on the order of the calls.
func (b *Builder) Add(node Node) string {
	for n := len(b.nodes) + 1; node.ID == ""; n++ {
		id := fmt.Sprint("node_", n)
		if !slices.ContainsFunc(b.nodes, func(other Node) bool { return other.ID == id }) {
			node.ID = id
		}
	}
	b.nodes = append(b.nodes, node)
	return node.ID
}

// Connect adds an edge between two nodes, given by their ids, so that the second runs after the first.
func (b *Builder) Connect(from, to string) {
	b.AddEdge(Edge{Source: Endpoint{Node: from}, Target: Endpoint{Node: to}})
}

// ConnectIf is like [Builder.Connect], but the run follows the edge only if the condition
// holds. A condition is an expression such as "confidence > 0.7".
func (b *Builder) ConnectIf(from, to, condition string) {
	b.AddEdge(Edge{
		Type:      EdgeTypeConditional,
		Condition: condition,
		Source:    Endpoint{Node: from},
		Target:    Endpoint{Node: to},
	})
}

// AddEdge adds an edge that Connect cannot describe, such as a data edge or one at a named port.
// The edge needs only its two nodes. An empty port means the node's first, and a port that the
// node lacks is added to it.
func (b *Builder) AddEdge(edge Edge) { b.edges = append(b.edges, edge) }

// Graph returns the graph, laid out from left to right with one row for each branch. It fails
// for a duplicate node id, or for an edge that names an unknown node, leads into an entry or
// lacks its condition. [Client.ValidateFlow] checks the rest.
func (b *Builder) Graph() (Graph, error) {
	graph := NewGraph(b.name, b.model)
	graph.Nodes = append([]Node{}, b.nodes...)
	graph.Edges = append([]Edge{}, b.edges...)

	nodes := map[string]*Node{}
	for i := range graph.Nodes {
		node := &graph.Nodes[i]
		if nodes[node.ID] != nil {
			return Graph{}, fmt.Errorf("scaiflow: two nodes have the id %q", node.ID)
		}
		completeNode(node)
		nodes[node.ID] = node
	}
	for i := range graph.Edges {
		edge := &graph.Edges[i]
		if err := completeEdge(edge, nodes[edge.Source.Node], nodes[edge.Target.Node]); err != nil {
			return Graph{}, fmt.Errorf("scaiflow: the edge from %q to %q: %w", edge.Source.Node, edge.Target.Node, err)
		}
	}
	numberEdges(graph.Edges)
	layOut(graph.Nodes, graph.Edges)
	return graph, nil
}

// completeEdge fills in an edge's type and ports. Source or target is nil if the graph lacks it.
func completeEdge(edge *Edge, source, target *Node) error {
	switch {
	case source == nil:
		return errors.New("its source is not the id of a node")
	case target == nil:
		return errors.New("its target is not the id of a node")
	case entryPorts[target.Type] != "":
		return errors.New("its target is an entry, which has no input")
	case edge.Type == EdgeTypeConditional && edge.Condition == "":
		return errors.New("its condition is empty")
	}
	if edge.Condition != "" {
		edge.Type = cmp.Or(edge.Type, EdgeTypeConditional)
	}
	edge.Type = cmp.Or(edge.Type, EdgeTypeSequential)
	wirePorts(edge, source, target)
	return nil
}

// numberEdges gives an unused id to each edge that has none.
func numberEdges(edges []Edge) {
	taken := map[string]bool{}
	for _, edge := range edges {
		taken[edge.ID] = true
	}
	for i := range edges {
		for n := i + 1; edges[i].ID == ""; n++ {
			if id := fmt.Sprint("edge_", n); !taken[id] {
				edges[i].ID = id
				taken[id] = true
			}
		}
	}
}
