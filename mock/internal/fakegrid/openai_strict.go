package fakegrid

import (
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

// nameShape is that of a function's name, and of a schema's.
var nameShape = regexp.MustCompile(`^[\w-]{1,64}$`)

// strictChat is the keys of a chat that OpenAI checks more closely than the fake does by default.
// BindJSON rejects a request that lacks one whose tag has no omitzero.
type strictChat struct {
	Messages []struct {
		Role       scaigrid.ChatRole `json:"role"`
		Content    json.RawMessage   `json:"content,omitzero"`
		ToolCallID string            `json:"tool_call_id,omitzero"`
		ToolCalls  []struct {
			ID       string `json:"id"`
			Type     string `json:"type"`
			Function struct {
				Name      string `json:"name"`
				Arguments string `json:"arguments"`
			} `json:"function"`
		} `json:"tool_calls,omitzero"`
	} `json:"messages"`
	Tools []struct {
		Type     string `json:"type"`
		Function struct {
			Name       string          `json:"name"`
			Parameters json.RawMessage `json:"parameters,omitzero"`
		} `json:"function"`
	} `json:"tools,omitzero"`
	ResponseFormat struct {
		Type       string `json:"type"`
		JSONSchema *struct {
			Name   string          `json:"name"`
			Schema json.RawMessage `json:"schema"`
		} `json:"json_schema,omitzero"`
	} `json:"response_format,omitzero"`
	StreamOptions     json.RawMessage `json:"stream_options,omitzero"`
	ParallelToolCalls *bool           `json:"parallel_tool_calls,omitzero"`
	FrequencyPenalty  float64         `json:"frequency_penalty,omitzero"`
	PresencePenalty   float64         `json:"presence_penalty,omitzero"`
}

// maxStops is the number of stop sequences that OpenAI accepts.
const maxStops = 4

// partTypes are the types of a content part. Each part has its payload under its type's name.
var partTypes = []string{"text", "image_url", "input_audio", "file", "refusal"}

// checkAsOpenAI rejects what OpenAI's own API rejects, since the dialect is said to follow it.
func checkAsOpenAI(c *call, q question) error {
	var in strictChat
	if err := c.BindJSON(&in); err != nil {
		return err
	}
	switch {
	case omitNull(q.ToolChoice) != nil && len(in.Tools) == 0:
		return fake.Invalid("tool_choice", "needs tools")
	case in.ParallelToolCalls != nil && len(in.Tools) == 0:
		return fake.Invalid("parallel_tool_calls", "needs tools")
	case in.Tools != nil && len(in.Tools) == 0:
		return fake.Invalid("tools", "must not be empty")
	case len(q.Stop) > maxStops:
		return fake.Invalid("stop", "must have at most %d entries", maxStops)
	case math.Abs(in.FrequencyPenalty) > 2:
		return fake.Invalid("frequency_penalty", "must be between -2 and 2")
	case math.Abs(in.PresencePenalty) > 2:
		return fake.Invalid("presence_penalty", "must be between -2 and 2")
	case omitNull(in.StreamOptions) != nil && !q.streamed:
		return fake.Invalid("stream_options", "needs stream to be true")
	}
	return fake.FirstError(in.checkTools(), in.checkContent(), in.checkToolResults(), in.checkFormat(q))
}

func checkIdentifier(field, name string) error {
	if !nameShape.MatchString(name) {
		return fake.Invalid(field, "must be 1 to 64 letters, digits, _ and -")
	}
	return nil
}

func (in strictChat) checkTools() error {
	for i, tool := range in.Tools {
		field := fmt.Sprint("tools.", i)
		err := fake.FirstError(
			fake.OneOf(field+".type", tool.Type, "function"),
			checkIdentifier(field+".function.name", tool.Function.Name),
			fake.Objects(field+".function.parameters", omitNull(tool.Function.Parameters)),
		)
		if err != nil {
			return err
		}
	}
	return nil
}

func (in strictChat) checkContent() error {
	for i, message := range in.Messages {
		callsTools := message.Role == scaigrid.ChatRoleAssistant && len(message.ToolCalls) > 0
		var parts []json.RawMessage
		hasNoParts := json.Unmarshal(message.Content, &parts) == nil && len(parts) == 0
		if !callsTools && (message.Content == nil || hasNoParts) {
			return fake.Invalid(fmt.Sprintf("messages.%d.content", i), "is required")
		}
		for j, part := range parts {
			if err := checkPart(fmt.Sprintf("messages.%d.content.%d", i, j), part); err != nil {
				return err
			}
		}
	}
	return nil
}

func checkPart(field string, part json.RawMessage) error {
	var keys map[string]json.RawMessage
	var partType string
	if json.Unmarshal(part, &keys) != nil || json.Unmarshal(keys["type"], &partType) != nil {
		return fake.Invalid(field+".type", "is required")
	}
	if err := fake.OneOf(field+".type", partType, partTypes...); err != nil {
		return err
	}
	if omitNull(keys[partType]) == nil {
		return fake.Invalid(field+"."+partType, "is required")
	}
	return nil
}

// checkToolResults wants each tool call answered by the messages that follow it, and no other results.
func (in strictChat) checkToolResults() error {
	var unanswered []string
	for i, message := range in.Messages {
		if message.Role == scaigrid.ChatRoleTool {
			at := slices.Index(unanswered, message.ToolCallID)
			if at < 0 {
				field := fmt.Sprintf("messages.%d.tool_call_id", i)
				return fake.Invalid(field, "must be the id of an unanswered tool call of the last assistant message")
			}
			unanswered = slices.Delete(unanswered, at, at+1)
			continue
		}
		if len(unanswered) > 0 {
			break
		}
		for _, toolCall := range message.ToolCalls {
			unanswered = append(unanswered, toolCall.ID)
		}
	}
	if len(unanswered) > 0 {
		return fake.Invalid("messages", "has no tool message right after the tool call %.64q", unanswered[0])
	}
	return nil
}

func (in strictChat) checkFormat(q question) error {
	format := in.ResponseFormat
	mentionsJSON := func(m scaigrid.ChatMessage) bool { return strings.Contains(strings.ToLower(m.Content), "json") }
	isOpenAIs := strings.HasPrefix(q.Model, "openai/")
	switch {
	case format.Type == "json_object" && isOpenAIs && !slices.ContainsFunc(q.Messages, mentionsJSON):
		return fake.Invalid("messages", "must have the word JSON, for the response_format json_object")
	case format.Type != "json_schema":
		return nil
	case format.JSONSchema == nil:
		return fake.Invalid("response_format.json_schema", "is required")
	}
	return fake.FirstError(
		checkIdentifier("response_format.json_schema.name", format.JSONSchema.Name),
		fake.Objects("response_format.json_schema.schema", format.JSONSchema.Schema),
	)
}
