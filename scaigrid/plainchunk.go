package scaigrid

import (
	"strconv"

	"github.com/scai-go/scai/internal/decode"
)

// readPlainChunk is a fast path for the most common chunk, which has one choice with some text. It is
// several times as fast as the decoder. It reports false for any other event, and for one with an unknown
// member that is not null, since that member may report a failure.
func readPlainChunk(event decode.Value) (ChatChunk, bool) {
	var chunk ChatChunk
	for _, member := range event.Object() {
		key, value := member.Key, member.Value
		var ok bool
		switch key {
		case "id":
			chunk.ID, ok = plainText(value)
		case "model":
			chunk.Model, ok = plainText(value)
		case "choices":
			chunk.Choices, ok = readPlainChoices(value)
		case "object", "created", "system_fingerprint", "service_tier":
			ok = value != `"error"`
		default:
			ok = value == "null"
		}
		if !ok {
			return ChatChunk{}, false
		}
	}
	return chunk, len(chunk.Choices) == 1 && chunk.Choices[0].Delta.Content != ""
}

func readPlainChoices(list decode.Value) ([]ChatChunkChoice, bool) {
	var choices []ChatChunkChoice
	for item := range list.Items() {
		var choice ChatChunkChoice
		for _, member := range item.Object() {
			key, value := member.Key, member.Value
			ok := value == "null"
			switch key {
			case "index":
				index, err := strconv.Atoi(string(value))
				choice.Index, ok = index, err == nil
			case "delta":
				choice.Delta, ok = readPlainDelta(value)
			}
			if !ok {
				return nil, false
			}
		}
		choices = append(choices, choice)
	}
	return choices, true
}

// readPlainDelta reports false for any key but content and role, because it would have to go into Extra.
func readPlainDelta(delta decode.Value) (ChatMessage, bool) {
	var message ChatMessage
	for _, member := range delta.Object() {
		key, value := member.Key, member.Value
		text, ok := plainText(value)
		switch {
		case ok && key == "content":
			message.Content = text
		case ok && key == "role":
			message.Role = ChatRole(text)
		default:
			return ChatMessage{}, false
		}
	}
	return message, true
}

func plainText(value decode.Value) (string, bool) {
	return value.Text(), value.Type() == "string" && value != `""`
}
