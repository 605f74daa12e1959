package fakeflow

import (
	"encoding/json"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/scai-go/scai/internal/wire"
	"github.com/scai-go/scai/scaiflow"
)

// enums has the closed sets of the flow schema.
var enums = map[reflect.Type][]string{
	reflect.TypeFor[scaiflow.NodeType](): strings.Fields(`
		entry_api entry_webhook entry_schedule llm_rigid llm_guarded llm_flexible
		logic_decision logic_loop logic_parallel tool_plugin tool_http data_variable_set
		checkpoint hitl_decision hitl_review queue_publish queue_consume queue_escalation
		compute_provision compute_exec compute_file_upload compute_file_download compute_destroy subflow_call`),
	reflect.TypeFor[scaiflow.EdgeType](): strings.Fields("sequential conditional data"),
	reflect.TypeFor[scaiflow.Modality](): strings.Fields(`
		text structured_output vision tts stt embedding image_generation`),
	reflect.TypeFor[scaiflow.Lifecycle]():    strings.Fields("ephemeral session persistent appliance"),
	reflect.TypeFor[scaiflow.ConsumerMode](): strings.Fields("fifo priority deadline broadcast"),
	reflect.TypeFor[scaiflow.QueuePurpose](): strings.Fields(`
		intake processing review escalation completed dead-letter custom`),
}

var roleName = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)

func (f *findings) checkSchema(g *scaiflow.Graph) {
	f.checkShape(reflect.ValueOf(g), place{})
	if g.Version != "" {
		f.require(semver.MatchString(g.Version), place{path: "version"}, "'%s' is not a semantic version", g.Version)
	}
	for i, node := range g.Nodes {
		at := place{path: fmt.Sprintf("nodes[%d].config", i), nodeID: node.ID}
		switch node.Type {
		case scaiflow.NodeTypeHITLReview:
			f.require(node.Config.Queue != "", at, "node '%s': a review needs a queue", node.ID)
		case scaiflow.NodeTypeEntrySchedule:
			f.require(len(strings.Fields(node.Config.Cron)) == 5, at, "node '%s': cron must have five fields", node.ID)
		}
	}
	for i, edge := range g.Edges {
		if edge.Type == scaiflow.EdgeTypeConditional {
			at := place{path: fmt.Sprintf("edges[%d]", i), edgeID: edge.ID}
			f.require(edge.Condition != "", at, "edge '%s': a conditional edge needs a condition", edge.ID)
		}
	}
	if models := g.Config.CoreIdentity.Models; models != nil {
		f.checkModels(models)
	}
	if queues := g.Config.ScaiQueue; queues != nil {
		f.checkQueues(queues)
	}
}

func (f *findings) checkModels(models []scaiflow.ModelRole) {
	const path = "config.core_identity.models"
	f.require(len(models) > 0, place{path: path}, "at least one model is required")
	taken := map[string]bool{}
	for i, m := range models {
		at := place{path: fmt.Sprintf("%s[%d]", path, i)}
		if m.Role != "" {
			isUsable := roleName.MatchString(m.Role) && !taken[m.Role]
			f.require(isUsable, at, "role '%s' is taken, or does not match %s", m.Role, roleName)
			taken[m.Role] = true
		}
		if m.Temperature != nil {
			f.require(*m.Temperature >= 0 && *m.Temperature <= 2, at, "temperature must be between 0 and 2")
		}
	}
}

func (f *findings) checkQueues(config *scaiflow.QueueConfig) {
	const path = "config.scaiqueue"
	f.require(config.Scope != "" || len(config.Queues) == 0, place{path: path}, "queues need a scope")
	for i, queue := range config.Queues {
		if queue.MaxRetries != nil {
			at := place{path: fmt.Sprintf("%s.queues[%d]", path, i)}
			f.require(*queue.MaxRetries >= 0 && *queue.MaxRetries <= 100, at, "max_retries must be between 0 and 100")
		}
	}
}

// checkShape holds a decoded value to its type: required keys, JSON types and enums.
func (f *findings) checkShape(v reflect.Value, at place) {
	valid, isEnum := enums[v.Type()]
	switch {
	case isEnum:
		const why = "%s: '%s' is not one of %s"
		f.require(slices.Contains(valid, v.String()), at, why, at.path, v, strings.Join(valid, ", "))
	case v.Kind() == reflect.Pointer:
		f.checkShape(v.Elem(), at)
	case v.Kind() == reflect.Slice && v.Type().Elem().Kind() != reflect.Uint8:
		for i := range v.Len() {
			f.checkShape(v.Index(i), place{fmt.Sprintf("%s[%d]", at.path, i), at.nodeID, at.edgeID})
		}
	case v.Kind() == reflect.Struct:
		f.checkKeys(v, at)
	}
}

func (f *findings) checkKeys(v reflect.Value, at place) {
	switch part := v.Interface().(type) {
	case scaiflow.NodeConfig:
		return // The vendor does not say what types its keys have.
	case scaiflow.Node:
		at.nodeID = part.ID
	case scaiflow.Edge:
		at.edgeID = part.ID
	}
	extra := v.FieldByName("Extra").Interface().(map[string]json.RawMessage)
	for _, key := range wire.Fields(v.Type()) {
		field := v.Field(key.Index)
		here := place{strings.TrimPrefix(at.path+"."+key.Name, "."), at.nodeID, at.edgeID}
		raw, kept := extra[key.Name]
		switch {
		case kept && raw != nil && !fits(raw, field.Type()):
			f.add(scaiflow.SeverityError, here, "%s has the wrong type", here.path)
		case kept && (raw == nil || string(raw) == "null"), field.Kind() == reflect.String && field.IsZero():
			f.require(!key.Required, here, "%s is required", here.path)
		case !field.IsZero():
			f.checkShape(field, here)
		}
	}
}

// fits lets any number stand for a number, though Go cannot hold them all.
func fits(raw json.RawMessage, t reflect.Type) bool {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	isNumber := strings.ContainsAny(string(raw[:1]), "-0123456789")
	if isNumber && (t.Kind() == reflect.Int || t.Kind() == reflect.Float64) {
		return true
	}
	return json.Unmarshal(raw, reflect.New(t).Interface()) == nil
}
