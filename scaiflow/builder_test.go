package scaiflow_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaiflow"
)

const model = "scailabs/poolnoodle-omni"

var entry = scaiflow.Node{ID: "entry", Type: scaiflow.NodeTypeEntryAPI}

func step(id string) scaiflow.Node {
	return scaiflow.Node{ID: id, Type: scaiflow.NodeTypeLLMRigid, Config: scaiflow.NodeConfig{Template: "Hello."}}
}

func TestABranchingGraphIsValidAndAlwaysTheSame(t *testing.T) {
	b := scaiflow.NewBuilder("Branches", model)
	start := b.Add(scaiflow.Node{Type: scaiflow.NodeTypeEntryAPI})
	decision := b.Add(scaiflow.Node{ID: "node_3", Type: scaiflow.NodeTypeLogicDecision})
	yes, no := b.Add(step("")), b.Add(step(""))
	b.Connect(start, decision)
	b.ConnectIf(decision, yes, "score > 0.5")
	b.AddEdge(scaiflow.Edge{
		ID:        "edge_2",
		Condition: "score <= 0.5",
		Source:    scaiflow.Endpoint{Node: decision, Port: "out_low"},
		Target:    scaiflow.Endpoint{Node: no},
	})
	graph := expect.Call(b.Graph()).OK(t)

	var edges []string
	for _, e := range graph.Edges {
		edges = append(edges, fmt.Sprintf("%s %s %s.%s>%s.%s %s",
			e.ID, e.Type, e.Source.Node, e.Source.Port, e.Target.Node, e.Target.Port, e.Condition))
	}
	expect.Equal(t, edges, []string{
		"edge_1 sequential node_1.out_request>node_3.in ",
		"edge_3 conditional node_3.out>node_4.in score > 0.5",
		"edge_2 conditional node_3.out_low>node_5.in score <= 0.5",
	})
	client := mock.Start(t, mock.Strict()).Flow("usr_bob")
	validation := expect.Call(client.ValidateFlow(t.Context(), scaiflow.ValidateFlowRequest{Content: graph})).OK(t)
	expect.Equal(t, fmt.Sprint(validation.Valid, validation.Diagnostics), "true []")
	expect.Equal(t, expect.Call(b.Graph()).OK(t), graph)
}

func TestAStraightLineIsThatOfNewGraph(t *testing.T) {
	b := scaiflow.NewBuilder("Line", model)
	b.Connect(b.Add(entry), b.Add(step("")))
	want := scaiflow.NewGraph("Line", model, entry, step(""))
	expect.Equal(t, string(must(json.Marshal(must(b.Graph())))), string(must(json.Marshal(want))))
}

func TestLayout(t *testing.T) {
	tests := map[string]struct {
		edges  []string // Pairs of one-letter ids.
		placed scaiflow.Position
		want   string // The column and row of a to e.
	}{
		"branches that join":        {edges: []string{"ab", "ac", "bd", "cd", "de"}, want: "a0,0 b1,0 c1,1 d2,0 e3,0 "},
		"an edge that skips a node": {edges: []string{"ab", "bc", "ac", "cd", "de"}, want: "a0,0 b1,1 c2,0 d3,0 e4,0 "},
		"branches do not cross":     {edges: []string{"ab", "ac", "cd", "be"}, want: "a0,0 b1,0 c1,1 d2,1 e2,0 "},
		"nodes added last to first": {edges: []string{"ed", "dc", "cb", "ba"}, want: "a4,0 b3,0 c2,0 d1,0 e0,0 "},
		"a cycle and lone nodes":    {edges: []string{"ab", "bc", "cb"}, want: "a0,0 b1,0 c0,1 d0,2 e0,3 "},
		"a node that is placed": {
			edges:  []string{"ab", "ae", "bc", "cd"},
			placed: scaiflow.Position{X: 240, Y: 80},
			want:   "a0,0 b1,2 c2,2 d3,2 e1,0.5 ",
		},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			b := scaiflow.NewBuilder("Layout", model)
			for _, id := range "abcd" {
				b.Add(step(string(id)))
			}
			b.Add(scaiflow.Node{ID: "e", Position: test.placed})
			for _, edge := range test.edges {
				b.Connect(edge[:1], edge[1:])
			}
			var got string
			for _, node := range expect.Call(b.Graph()).OK(t).Nodes {
				got += fmt.Sprintf("%s%v,%v ", node.ID, node.Position.X/240, node.Position.Y/160)
			}
			expect.Equal(t, got, test.want)
		})
	}
}

func TestABuilderNamesItsMistakes(t *testing.T) {
	tests := map[string]func(b *scaiflow.Builder){
		`two nodes have the id "a"`:                func(b *scaiflow.Builder) { b.Add(step("a")) },
		`from "x" to "a": its source is not the`:   func(b *scaiflow.Builder) { b.Connect("x", "a") },
		`from "a" to "x": its target is not the`:   func(b *scaiflow.Builder) { b.Connect("a", "x") },
		`its target is an entry`:                   func(b *scaiflow.Builder) { b.Connect("a", "entry") },
		`from "entry" to "a": its condition is em`: func(b *scaiflow.Builder) { b.ConnectIf("entry", "a", "") },
	}
	for want, mistake := range tests {
		b := scaiflow.NewBuilder("Mistaken", model)
		b.Add(entry)
		b.Add(step("a"))
		mistake(b)
		expect.Says(t, expect.Call(b.Graph()).Err(), want)
	}
}

func TestDiagnosticsPrintAsText(t *testing.T) {
	diagnostics := []scaiflow.Diagnostic{
		{Severity: scaiflow.SeverityError, Message: "no entry"},
		{Severity: scaiflow.SeverityWarning, Message: "unused", NodeID: new("a")},
		{Severity: scaiflow.SeverityError, Message: "no port", EdgeID: new("edge_1"), Path: "edges[0]"},
	}
	expect.Equal(t, fmt.Sprintf("%v", diagnostics),
		"[error: no entry warning at node a: unused error at edge edge_1, edges[0]: no port]")
}
