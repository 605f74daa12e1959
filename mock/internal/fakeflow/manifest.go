package fakeflow

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/scai-go/scai/internal/wire"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaiflow"
)

// manifest is a compiled flow, as far as the vendor publishes its outline.
type manifest struct {
	Name           string                `json:"name"`
	Mode           string                `json:"mode"`
	RuntimeVersion string                `json:"runtime_version"`
	Identity       identity              `json:"identity,omitzero"`
	Model          string                `json:"model,omitzero"`
	Plugins        []json.RawMessage     `json:"plugins"`
	Capabilities   []json.RawMessage     `json:"capabilities"`
	ScaiQueue      *scaiflow.QueueConfig `json:"scaiqueue,omitzero"`
	Flows          []manifestFlow        `json:"flows"`
	Meta           manifestMeta          `json:"scaiflow_meta"`
}

type identity struct {
	Provider string `json:"provider"`
	Persona  string `json:"persona,omitzero"`
}

type manifestFlow struct {
	Name    string `json:"name"`
	Trigger struct {
		Type string `json:"type"`
	} `json:"trigger"`
	Steps []fake.Object `json:"steps"`
}

type manifestMeta struct {
	SourceID                string               `json:"source_id"`
	SourceVersion           string               `json:"source_version"`
	ScaiCoreTarget          string               `json:"scaicore_target"`
	Models                  []scaiflow.ModelRole `json:"models"`
	PublishAsModel          bool                 `json:"publish_as_model"`
	ModelVisibilityGroupIDs []string             `json:"model_visibility_group_ids"`
}

// keywords are the published ones. Any other step goes by its node's type.
var keywords = map[scaiflow.NodeType]string{
	scaiflow.NodeTypeLLMGuarded:   "llm_turn",
	scaiflow.NodeTypeLLMFlexible:  "llm_turn",
	scaiflow.NodeTypeToolPlugin:   "plugin_call",
	scaiflow.NodeTypeCheckpoint:   "checkpoint",
	scaiflow.NodeTypeHITLDecision: "checkpoint",
	scaiflow.NodeTypeHITLReview:   "checkpoint",
}

// compile takes a graph that has no compileErrors.
func compile(g *scaiflow.Graph) *manifest {
	config := g.Config
	runtime := cmp.Or(g.ScaiCoreTarget, "0.2")
	m := &manifest{
		Name:           cmp.Or(fake.Slug(g.Name), "flow"),
		Mode:           "stateless",
		RuntimeVersion: runtime,
		Plugins:        config.Plugins,
		Capabilities:   config.Capabilities,
		ScaiQueue:      config.ScaiQueue,
		Flows:          []manifestFlow{mainFlow(g)},
		Meta: manifestMeta{
			SourceID:                g.ID,
			SourceVersion:           g.Version,
			ScaiCoreTarget:          runtime,
			Models:                  config.CoreIdentity.Models,
			PublishAsModel:          config.PublishAsModel,
			ModelVisibilityGroupIDs: config.ModelVisibilityGroupIDs,
		},
	}
	if len(config.CoreIdentity.Models) > 0 {
		primary := config.CoreIdentity.Models[0]
		m.Identity = identity{Provider: primary.Ref, Persona: primary.SystemContext}
		m.Model = primary.Ref + "/" + primary.Model
	}
	return m
}

// mainFlow has the first entry as its trigger, and a step for each other node, in the order of the edges.
func mainFlow(g *scaiflow.Graph) manifestFlow {
	main := manifestFlow{Name: "main"}
	entry := g.Nodes[slices.IndexFunc(g.Nodes, isEntry)]
	main.Trigger.Type = triggers[entry.Type]
	nodes := map[string]scaiflow.Node{}
	for _, node := range g.Nodes {
		nodes[node.ID] = node
	}
	order, _ := walk(g)
	for _, id := range order {
		node := nodes[id]
		if isEntry(node) {
			continue
		}
		keyword := cmp.Or(keywords[node.Type], string(node.Type))
		meta := fake.Object{"node_id": id, "node_kind": node.Type, "node_label": node.Label, "node_config": node.Config}
		main.Steps = append(main.Steps, fake.Object{keyword: fake.Object{}, "meta": meta})
	}
	return main
}

func (m *manifest) json() ([]byte, error) {
	return wire.Marshal(struct {
		Core *manifest `json:"core"`
	}{m})
}

func (m *manifest) yaml() (string, error) {
	source, err := m.json()
	if err != nil {
		return "", err
	}
	decoder := json.NewDecoder(bytes.NewReader(source))
	decoder.UseNumber()
	var out strings.Builder
	encoder := yaml.NewEncoder(&out)
	encoder.SetIndent(2)
	if err := encoder.Encode(yamlNode(decoder)); err != nil {
		return "", err
	}
	err = encoder.Close()
	return out.String(), err
}

// yamlNode converts the next value of well-formed JSON, and keeps the order of its
// keys and the digits of its numbers.
func yamlNode(decoder *json.Decoder) *yaml.Node {
	token, _ := decoder.Token()
	switch token := token.(type) {
	case json.Delim:
		node := &yaml.Node{Kind: yaml.SequenceNode}
		if token == '{' {
			node.Kind = yaml.MappingNode
		}
		for decoder.More() {
			node.Content = append(node.Content, yamlNode(decoder))
		}
		_, _ = decoder.Token() // The closing bracket.
		return node
	case string:
		return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: token}
	case nil:
		return &yaml.Node{Kind: yaml.ScalarNode, Value: "null"}
	default:
		return &yaml.Node{Kind: yaml.ScalarNode, Value: fmt.Sprint(token)}
	}
}
