package fakeflow_test

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"go.yaml.in/yaml/v4"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/spec"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaiflow"
)

// triage has node_1 to node_3, joined by edge_1 and edge_2.
func triage() scaiflow.Graph {
	return scaiflow.NewGraph("Ticket Triage!", "scailabs/poolnoodle-omni",
		scaiflow.Node{Type: scaiflow.NodeTypeEntryWebhook},
		scaiflow.Node{Type: scaiflow.NodeTypeLLMFlexible, Config: scaiflow.NodeConfig{Goal: "true"}},
		scaiflow.Node{Type: scaiflow.NodeTypeLogicLoop},
	)
}

func loopBack(kind scaiflow.EdgeType) func(*scaiflow.Graph) {
	return func(g *scaiflow.Graph) {
		g.Nodes[2].Outputs = g.Nodes[1].Outputs
		source := scaiflow.Endpoint{Node: "node_3", Port: "out"}
		g.Edges = append(g.Edges, scaiflow.Edge{ID: "back", Type: kind, Source: source, Target: g.Edges[0].Target})
	}
}

func TestStructuralRules(t *testing.T) {
	type graph = *scaiflow.Graph
	bob := mock.Start(t, mock.InMemory()).Flow("usr_bob") // Some of these graphs break the spec.
	for _, c := range []struct {
		message string // Of the one error, if there is one.
		valid   bool
		change  func(graph)
	}{
		{"", true, loopBack(scaiflow.EdgeTypeData)},
		{"", true, func(g graph) { g.Nodes[2].Config = scaiflow.NodeConfig{Style: "while", MaxIterations: 3} }},
		{"", true, func(g graph) { g.Nodes[1].Position = decode[scaiflow.Position](t, `{"x": 1e400, "y": 0.0}`) }},
		{"", true, func(g graph) {
			g.Nodes[2].Config = decode[scaiflow.NodeConfig](t, `{"style": "while", "max_iterations": 5.0}`)
		}},
		{"flow has no entry-point node", false, func(g graph) { g.Nodes, g.Edges = nil, nil }},
		{"cycle detected: node_2 -> node_3 -> node_2", false, loopBack(scaiflow.EdgeTypeSequential)},
		{"edge 'edge_1': source node 'node_1' has no output port 'in'", false, func(g graph) {
			g.Edges[0].Source.Port = "in"
		}},
		{"edge 'edge_2': target node 'node_3' has no input port 'x'", false, func(g graph) { g.Edges[1].Target.Port = "x" }},
		{"edge 'edge_2': target node 'x' does not exist", false, func(g graph) { g.Edges[1].Target.Node = "x" }},
		{"duplicate node id 'node_3'", false, func(g graph) { g.Nodes = append(g.Nodes, g.Nodes[2]) }},
		{"duplicate edge id 'edge_1'", false, func(g graph) { g.Edges[1].ID = "edge_1" }},
		{"name is required", false, func(g graph) { g.Name = "" }},
		{"'1' is not a semantic version", false, func(g graph) { g.Version = "1" }},
		{"nodes[1].position.y is required", false, func(g graph) {
			g.Nodes[1].Position = decode[scaiflow.Position](t, `{"x": 1}`)
		}},
		{"nodes[1].position.x has the wrong type", false, func(g graph) {
			g.Nodes[1].Position = decode[scaiflow.Position](t, `{"x": "1", "y": 1}`)
		}},
		{"nodes[0].type: 'entry_chat' is not one of", false, func(g graph) { g.Nodes[0].Type = "entry_chat" }},
		{"edge 'edge_1': a conditional edge needs a condition", false, func(g graph) {
			g.Edges[0].Type = scaiflow.EdgeTypeConditional
		}},
		{"node 'node_1': cron must have five fields", false, func(g graph) {
			g.Nodes[0].Type = scaiflow.NodeTypeEntrySchedule
		}},
		{"node 'node_3': a review needs a queue", false, func(g graph) { g.Nodes[2].Type = scaiflow.NodeTypeHITLReview }},
		{"at least one model is required", false, func(g graph) { g.Config.CoreIdentity.Models = nil }},
		{"role 'Main' is taken, or does not match", false, func(g graph) { g.Config.CoreIdentity.Models[0].Role = "Main" }},
		{"temperature must be between 0 and 2", false, func(g graph) {
			g.Config.CoreIdentity.Models[0].Temperature = new(2.5)
		}},
		{"max_retries must be between 0 and 100", false, func(g graph) { g.Config = withQueue("x", 101).Config }},
		{"llm_role validation failed: node 'node_2': llm_role='fast' is not declared", true, func(g graph) {
			g.Nodes[1].Config.LLMRole = "fast"
		}},
		{"llm_role validation failed: node 'node_2': llm_role='old' is not declared", true, func(g graph) {
			g.Nodes[1].Config.Model = "old"
		}},
		{"while loop missing max_iterations", true, func(g graph) { g.Nodes[2].Config.Style = "while" }},
	} {
		t.Run(c.message, func(t *testing.T) {
			g := triage()
			c.change(&g)
			validation := expect.Call(bob.ValidateFlow(t.Context(), scaiflow.ValidateFlowRequest{Content: g})).OK(t)
			expect.Equal(t, validation.Valid, c.valid)
			got := expect.Call(bob.CompileFlow(t.Context(), scaiflow.CompileFlowRequest{Content: g})).OK(t)
			compiles := c.message == ""
			isAsWanted := got.Body != "" && len(got.Errors) == 0
			if !compiles {
				isAsWanted = got.Body == "" && len(got.Errors) == 1 && strings.HasPrefix(string(got.Errors[0]), c.message)
			}
			if !isAsWanted {
				t.Errorf("got errors %q and %d bytes", got.Errors, len(got.Body))
			}
		})
	}
}

func TestEveryNodeTypeOfTheSpecIsKnown(t *testing.T) {
	bob := start(t).Flow("usr_bob")
	op, _ := expect.Call(spec.Load(mock.Flow)).OK(t).Operation("ValidateFlow")
	content := op.RequestBody.Value.Content["application/json"].Schema.Value.Properties["content"].Value
	var nodes []scaiflow.Node
	for _, kind := range content.Properties["nodes"].Value.Items.Value.Properties["type"].Value.Enum {
		config := scaiflow.NodeConfig{Cron: "* * * * *", Queue: "q"}
		nodes = append(nodes, scaiflow.Node{Type: scaiflow.NodeType(kind.(string)), Config: config})
	}
	graph := scaiflow.NewGraph("All", "m", nodes...)
	got := expect.Call(bob.CompileFlow(t.Context(), scaiflow.CompileFlowRequest{Content: graph})).OK(t)
	expect.Equal(t, []int{len(nodes), len(got.Errors), strings.Count(got.Body, "node_kind:")}, []int{24, 0, 21})
}

func TestDiagnosticsSayWhere(t *testing.T) {
	g := triage()
	g.Edges[1].Source.Port = "other"
	validation := expect.Call(start(t).Flow("usr_carol").ValidateFlow(t.Context(), scaiflow.ValidateFlowRequest{
		Content: g,
	})).OK(t)
	expect.Equal(t, *validation, scaiflow.Validation{
		Diagnostics: []scaiflow.Diagnostic{
			{
				Severity: "error",
				Path:     "edges[1]",
				EdgeID:   new("edge_2"),
				Message:  "edge 'edge_2': source node 'node_2' has no output port 'other'",
			},
			{Severity: "warning", NodeID: new("node_2"), Message: "node 'node_2' has an unused output port 'out'"},
		},
	})
}

func TestTheManifest(t *testing.T) {
	carol, g := start(t).Flow("usr_carol"), triage()
	g.Nodes[2].Outputs = g.Nodes[1].Outputs // A warning stops nothing.
	g.Nodes[2].Config.Extra = map[string]json.RawMessage{"seed": json.RawMessage("12345678901234567890123")}
	g.Nodes[1], g.Nodes[2] = g.Nodes[2], g.Nodes[1] // Steps follow the edges.
	expect.Equal(t, expect.Call(carol.CompileFlow(t.Context(), scaiflow.CompileFlowRequest{Content: g})).OK(t).Body, `core:
  name: ticket-triage
  mode: stateless
  runtime_version: "0.2"
  identity:
    provider: scaigrid
  model: scaigrid/scailabs/poolnoodle-omni
  plugins: []
  capabilities: []
  flows:
    - name: main
      trigger:
        type: webhook
      steps:
        - llm_turn: {}
          meta:
            node_config:
              goal: "true"
            node_id: node_2
            node_kind: llm_flexible
            node_label: llm_flexible
        - logic_loop: {}
          meta:
            node_config:
              seed: 12345678901234567890123
            node_id: node_3
            node_kind: logic_loop
            node_label: logic_loop
  scaiflow_meta:
    source_id: flow_ticket_triage
    source_version: 1.0.0
    scaicore_target: "0.2"
    models:
      - model: scailabs/poolnoodle-omni
        ref: scaigrid
        role: primary
    publish_as_model: false
    model_visibility_group_ids: []
`)
	for format, want := range map[scaiflow.Format]int{
		"ir":   http.StatusNotImplemented,
		"scai": http.StatusNotImplemented,
		"xml":  http.StatusUnprocessableEntity,
	} {
		request := scaiflow.CompileFlowRequest{Content: g, Format: format}
		e := expect.Call(carol.CompileFlow(t.Context(), request)).Refused(t, want, "")
		expect.Says(t, &e, "yaml")
	}
}

func TestAnyTextSurvivesTheManifest(t *testing.T) {
	carol := start(t).Flow("usr_carol")
	for _, text := range []string{"null", "a: b # c", " two\n\tlines \n", "\x00\u2028🙂", "<<", "- 1"} {
		g := triage()
		g.ID = text
		var manifest struct {
			Core struct {
				Meta map[string]any `yaml:"scaiflow_meta"`
			}
		}
		body := expect.Call(carol.CompileFlow(t.Context(), scaiflow.CompileFlowRequest{Content: g})).OK(t).Body
		expect.OK(t, yaml.Unmarshal([]byte(body), &manifest))
		expect.Equal(t, manifest.Core.Meta["source_id"], any(text))
	}
}
