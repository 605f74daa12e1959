package scaigrid

import (
	"bytes"
	"encoding/json"
	"strings"

	"github.com/scai-go/scai/internal/wire"
)

// gatheredValue is a JSON value that arrives in pieces.
type gatheredValue struct {
	last    json.RawMessage // The latest piece that is not null. It determines the JSON type.
	text    strings.Builder
	items   []json.RawMessage
	members map[string]*gatheredValue
}

// add appends a piece. The key is the name that the value has in its object.
func (v *gatheredValue) add(key string, piece json.RawMessage) {
	piece = bytes.TrimSpace(piece)
	if len(piece) == 0 || string(piece) == "null" {
		return
	}
	v.last = piece
	var text string
	var items []json.RawMessage
	var members map[string]json.RawMessage
	switch {
	case json.Unmarshal(piece, &text) == nil:
		isLabel := key == "id" || key == "type" || key == "name"
		if !isLabel || v.text.String() != text {
			v.text.WriteString(text)
		}
	case json.Unmarshal(piece, &items) == nil:
		v.items = append(v.items, items...)
	case json.Unmarshal(piece, &members) == nil:
		v.addMembers(members)
	}
}

func (v *gatheredValue) addMembers(members map[string]json.RawMessage) {
	for key, piece := range members {
		if piece == nil { // The key was absent.
			continue
		}
		if v.members == nil {
			v.members = map[string]*gatheredValue{}
		}
		if v.members[key] == nil {
			v.members[key] = new(gatheredValue)
		}
		v.members[key].add(key, piece)
	}
}

// at returns the value at a path of keys, which is empty if none has arrived.
func (v *gatheredValue) at(keys ...string) *gatheredValue {
	for _, key := range keys {
		v = v.members[key]
		if v == nil {
			return new(gatheredValue)
		}
	}
	return v
}

// isWholeObject reports whether the value is an object, or a string that holds all of one.
func (v *gatheredValue) isWholeObject() bool {
	if bytes.HasPrefix(v.last, []byte("{")) {
		return true
	}
	text := strings.TrimSpace(v.text.String())
	return strings.HasSuffix(text, "}") && json.Valid([]byte(text))
}

func (v *gatheredValue) encode() json.RawMessage {
	var whole any
	switch {
	case v.last == nil:
	case v.last[0] == '"':
		whole = v.text.String()
	case v.last[0] == '[':
		whole = v.items
	case v.last[0] == '{':
		members := map[string]json.RawMessage{}
		for key, member := range v.members {
			members[key] = member.encode()
		}
		whole = members
	default:
		return v.last
	}
	encoded, _ := wire.Marshal(whole) // Every piece was valid JSON.
	return encoded
}
