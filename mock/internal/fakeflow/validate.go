package fakeflow

import (
	"fmt"
	"slices"
	"strings"

	"github.com/scai-go/scai/scaiflow"
)

// triggers has the entries, each with its name in a manifest.
var triggers = map[scaiflow.NodeType]string{
	scaiflow.NodeTypeEntryAPI:      "api",
	scaiflow.NodeTypeEntryWebhook:  "webhook",
	scaiflow.NodeTypeEntrySchedule: "schedule",
}

func isEntry(node scaiflow.Node) bool { return triggers[node.Type] != "" }

// findings collects the diagnostics of one graph.
type findings []scaiflow.Diagnostic

// place is where in a graph a finding belongs.
type place struct{ path, nodeID, edgeID string }

func (f *findings) add(severity scaiflow.Severity, at place, format string, args ...any) {
	*f = append(*f, scaiflow.Diagnostic{
		Severity: severity,
		Message:  fmt.Sprintf(format, args...),
		Path:     at.path,
		NodeID:   orNull(at.nodeID),
		EdgeID:   orNull(at.edgeID),
	})
}

func (f *findings) require(ok bool, at place, format string, args ...any) {
	if !ok {
		f.add(scaiflow.SeverityError, at, format, args...)
	}
}

func (f *findings) errors() (messages []string) {
	for _, d := range *f {
		if d.Severity == scaiflow.SeverityError {
			messages = append(messages, d.Message)
		}
	}
	return messages
}

func (s *Server) validateFlow(_ *call, in scaiflow.ValidateFlowRequest) (*scaiflow.Validation, error) {
	f := validate(&in.Content)
	return &scaiflow.Validation{Valid: len(f.errors()) == 0, Diagnostics: *f}, nil
}

func validate(g *scaiflow.Graph) *findings {
	f := new(findings)
	f.checkSchema(g)
	if len(*f) > 0 {
		return f // The rest would only repeat it in other words.
	}
	f.require(slices.ContainsFunc(g.Nodes, isEntry), place{}, "flow has no entry-point node")
	f.checkWiring(g)
	f.warnOfUnusedOutputs(g)
	_, cycle := walk(g)
	f.require(cycle == nil, place{}, "cycle detected: %s", strings.Join(cycle, " -> "))
	return f
}

// port is an input or an output of a node.
type port struct{ nodeID, id string }

func (f *findings) checkWiring(g *scaiflow.Graph) {
	nodes := map[string]bool{}
	inputs := map[port]bool{}
	outputs := map[port]bool{}
	for i, node := range g.Nodes {
		at := place{path: fmt.Sprintf("nodes[%d]", i), nodeID: node.ID}
		f.require(!nodes[node.ID], at, "duplicate node id '%s'", node.ID)
		nodes[node.ID] = true
		for _, p := range node.Inputs {
			inputs[port{node.ID, p.ID}] = true
		}
		for _, p := range node.Outputs {
			outputs[port{node.ID, p.ID}] = true
		}
	}
	edges := map[string]bool{}
	for i, edge := range g.Edges {
		at := place{path: fmt.Sprintf("edges[%d]", i), edgeID: edge.ID}
		checkEnd := func(side string, end scaiflow.Endpoint, kind string, ports map[port]bool) {
			subject := fmt.Sprintf("edge '%s': %s node '%s'", edge.ID, side, end.Node)
			if !nodes[end.Node] {
				f.add(scaiflow.SeverityError, at, "%s does not exist", subject)
				return
			}
			f.require(ports[port{end.Node, end.Port}], at, "%s has no %s port '%s'", subject, kind, end.Port)
		}
		f.require(!edges[edge.ID], at, "duplicate edge id '%s'", edge.ID)
		edges[edge.ID] = true
		checkEnd("source", edge.Source, "output", outputs)
		checkEnd("target", edge.Target, "input", inputs)
	}
}

func (f *findings) warnOfUnusedOutputs(g *scaiflow.Graph) {
	used := map[port]bool{}
	for _, edge := range g.Edges {
		used[port{edge.Source.Node, edge.Source.Port}] = true
	}
	for _, node := range g.Nodes {
		for _, p := range node.Outputs {
			if !used[port{node.ID, p.ID}] {
				f.add(scaiflow.SeverityWarning, place{nodeID: node.ID}, "node '%s' has an unused output port '%s'", node.ID, p.ID)
			}
		}
	}
}

// walk follows the control flow, which leaves out data edges. It returns the ids of
// the nodes with each before those that it leads to, or else a cycle.
func walk(g *scaiflow.Graph) (order, cycle []string) {
	before := map[string][]string{}
	for _, edge := range g.Edges {
		if edge.Type != scaiflow.EdgeTypeData {
			before[edge.Target.Node] = append(before[edge.Target.Node], edge.Source.Node)
		}
	}
	var path []string
	done := map[string]bool{} // False while a node is on the path.
	var visit func(id string)
	visit = func(id string) {
		finished, met := done[id]
		switch {
		case finished || cycle != nil:
		case met:
			cycle = append(slices.Clone(path[slices.Index(path, id):]), id)
			slices.Reverse(cycle) // The walk goes against the edges.
		default:
			done[id] = false
			path = append(path, id)
			for _, other := range before[id] {
				visit(other)
			}
			done[id] = true
			path = path[:len(path)-1]
			order = append(order, id)
		}
	}
	for _, node := range g.Nodes {
		visit(node.ID)
	}
	return order, cycle
}
