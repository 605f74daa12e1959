package scaigrid

import (
	"encoding/json"
	"maps"
	"reflect"
	"strings"

	"github.com/scai-go/scai/internal/wire"
)

// ChatMessage is one message of a conversation or, in a stream, a fragment of one. You can append a message
// from a reply to the conversation, and it is sent back unchanged.
type ChatMessage struct {
	// Content is the message's text. If the content arrived as parts, it is the concatenation of their
	// text.
	Content string   `json:"content" scai:"access"`
	Role    ChatRole `json:"role,omitzero"`
	// Assumed: not in the vendor's docs.
	ToolCallID string `json:"tool_call_id,omitzero"`
	// Assumed: not in the vendor's docs.
	ToolCalls []json.RawMessage `json:"tool_calls,omitzero" scai:"access"`

	// Parts is the content as a list, for example text and an image. The vendor does not publish the format
	// of a part. If Content is set and differs from the text of the parts, it is sent as the first part and
	// replaces the text parts.
	Parts []json.RawMessage `json:"-"`
	// Extra preserves what the fields cannot represent, so that decoding and encoding changes nothing. It
	// holds unknown keys, and known keys that were null, zero or absent.
	Extra map[string]json.RawMessage `json:"-"`
}

// wireMessage is a ChatMessage whose content has either form.
type wireMessage struct {
	Content    json.RawMessage   `json:"content,omitzero"`
	Role       ChatRole          `json:"role,omitzero"`
	ToolCallID string            `json:"tool_call_id,omitzero"`
	ToolCalls  []json.RawMessage `json:"tool_calls,omitzero"`
}

const contentKey = "content"

// MarshalJSON encodes the fields together with Parts and Extra.
func (m ChatMessage) MarshalJSON() ([]byte, error) {
	content, err := m.encodeContent()
	if err != nil {
		return nil, err
	}
	fields := wireMessage{Content: content, Role: m.Role, ToolCallID: m.ToolCallID, ToolCalls: m.ToolCalls}
	if len(m.Extra) == 0 {
		return wire.Marshal(fields)
	}
	extra := maps.Clone(m.Extra)
	delete(extra, contentKey)
	return wire.MarshalOpen(fields, extra)
}

// encodeContent returns nil for a message that came with no content.
func (m ChatMessage) encodeContent() (json.RawMessage, error) {
	if m.Parts == nil {
		if kept, found := m.Extra[contentKey]; found && m.Content == "" {
			return kept, nil
		}
		return wire.Marshal(m.Content)
	}
	if m.Content == "" || m.Content == textOf(m.Parts) {
		return wire.Marshal(m.Parts)
	}
	parts := []json.RawMessage{textPart(m.Content)}
	for _, part := range m.Parts {
		if _, isText := partText(part); !isText {
			parts = append(parts, part)
		}
	}
	return wire.Marshal(parts)
}

// UnmarshalJSON decodes a message into the fields, Parts and Extra.
func (m *ChatMessage) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	var fields wireMessage
	var extra map[string]json.RawMessage
	if err := wire.UnmarshalOpen(data, &fields, &extra); err != nil {
		return err
	}
	*m = ChatMessage{Role: fields.Role, ToolCallID: fields.ToolCallID, ToolCalls: fields.ToolCalls, Extra: extra}
	return m.readContent(fields.Content)
}

func (m *ChatMessage) readContent(content json.RawMessage) error {
	switch {
	case content == nil && m.ToolCalls == nil && m.Extra == nil: // A piece that adds nothing.
	case content == nil || string(content) == "null":
		m.setExtra(contentKey, content)
	case json.Unmarshal(content, &m.Content) == nil:
	case json.Unmarshal(content, &m.Parts) == nil:
		m.Content = textOf(m.Parts)
	default:
		return &json.UnmarshalTypeError{Value: "value", Type: reflect.TypeFor[string](), Field: contentKey}
	}
	return nil
}

func (m *ChatMessage) setExtra(key string, value json.RawMessage) {
	if m.Extra == nil {
		m.Extra = map[string]json.RawMessage{}
	}
	m.Extra[key] = value
}

func textOf(parts []json.RawMessage) string {
	var all strings.Builder
	for _, part := range parts {
		text, _ := partText(part)
		all.WriteString(text)
	}
	return all.String()
}

// partText returns the text of a part that is meant for the reader. It skips other parts, such as
// reasoning, even if they have a "text" key.
func partText(part json.RawMessage) (text string, isText bool) {
	if json.Unmarshal(part, &text) == nil {
		return text, true
	}
	var object struct {
		Type string  `json:"type"`
		Text *string `json:"text"`
	}
	if json.Unmarshal(part, &object) != nil || object.Text == nil {
		return "", false
	}
	switch object.Type {
	case "", "text", "input_text", "output_text":
		return *object.Text, true
	}
	return "", false
}

func textPart(text string) json.RawMessage {
	part, _ := wire.Marshal(map[string]string{"type": "text", "text": text}) // Strings always encode.
	return part
}
