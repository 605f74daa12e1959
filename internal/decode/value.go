package decode

import (
	"bytes"
	"cmp"
	"encoding/json"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"
)

// Value is the text of one valid JSON value, or "" for a value that is absent.
// Its methods return their zero value for JSON of another type.
type Value string

// Member is one key of an object, with its value.
type Member struct {
	Key   string
	Value Value
}

// Object is the members of a JSON object, in order.
type Object []Member

// Parse reports false if data is neither JSON nor blank.
func Parse(data []byte) (Value, bool) {
	data = bytes.TrimSpace(data)
	if !json.Valid(data) {
		return "", len(data) == 0
	}
	return Value(data), true
}

// typeNames has the JSON type that each first byte stands for.
var typeNames = [256]string{'{': "object", '[': "array", '"': "string", 't': "boolean", 'f': "boolean", 'n': "null"}

// Type names the JSON type of v, or says "nothing".
func (v Value) Type() string {
	if v == "" {
		return "nothing"
	}
	return cmp.Or(typeNames[v[0]], "number")
}

// IsNull reports whether v is null or absent.
func (v Value) IsNull() bool { return v == "" || v == "null" }

// IsEmpty reports whether v is null, absent, or a string, array or object with nothing in it.
func (v Value) IsEmpty() bool {
	isContainer := v.Type() == "array" || v.Type() == "object"
	return v.IsNull() || v == `""` || isContainer && len(skipSeparators(v[1:])) == 1
}

// Text returns the content of a string, or a number as it was written. The result keeps
// the whole reply in memory, so clone it to store it.
func (v Value) Text() string {
	switch v.Type() {
	case "string":
		return unquote(v)
	case "number":
		return string(v)
	}
	return ""
}

// Items iterates over the items of an array.
func (v Value) Items() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		if v.Type() != "array" {
			return
		}
		for rest := skipSeparators(v[1:]); len(rest) > 1; {
			var item Value
			item, rest = cutValue(rest)
			if !yield(item) {
				return
			}
		}
	}
}

// Object collects the members of an object. It is short enough to be inlined, so that most
// objects are never allocated.
func (v Value) Object() Object { return v.appendMembers(make(Object, 0, 12)) }

func (v Value) appendMembers(object Object) Object {
	if v.Type() != "object" {
		return nil
	}
	for rest := skipSeparators(v[1:]); len(rest) > 1; {
		var key, value Value
		key, rest = cutValue(rest)
		value, rest = cutValue(rest)
		object = append(object, Member{Key: unquote(key), Value: value})
	}
	return object
}

// Get returns the value of a key. As in encoding/json, the last of two counts.
func (o Object) Get(key string) Value {
	for _, member := range slices.Backward(o) {
		if member.Key == key {
			return member.Value
		}
	}
	return ""
}

// with returns a copy of o in which a key has another value. An absent value removes the key.
func (o Object) with(key string, value Value) Object {
	o = slices.DeleteFunc(slices.Clone(o), func(member Member) bool { return member.Key == key })
	if value != "" {
		o = append(o, Member{Key: key, Value: value})
	}
	return o
}

func (o Object) encode() Value {
	members := make([]string, len(o))
	for i, member := range o {
		members[i] = string(quote(member.Key) + ":" + member.Value)
	}
	return Value("{" + strings.Join(members, ",") + "}")
}

func quote(text string) Value {
	quoted, _ := json.Marshal(text) // A string always encodes.
	return Value(quoted)
}

func unquote(quoted Value) string {
	for i := range len(quoted) {
		if quoted[i] == '\\' || quoted[i] >= utf8.RuneSelf {
			var unescaped string
			_ = json.Unmarshal([]byte(quoted), &unescaped) // It is valid JSON.
			return unescaped
		}
	}
	return string(quoted[1 : len(quoted)-1])
}

// cutValue splits the inside of a valid array or object after its first value.
func cutValue(text Value) (value, rest Value) {
	depth := 0
	for i := 0; ; i++ {
		switch text[i] {
		case '"':
			i = closingQuote(text, i)
		case '{', '[':
			depth++
		case '}', ']':
			depth--
		}
		if depth == 0 && (isSeparator(text[i+1]) || text[i+1] == '}' || text[i+1] == ']') {
			return text[:i+1], skipSeparators(text[i+1:])
		}
	}
}

func closingQuote(text Value, opening int) int {
	i := opening + 1
	for text[i] != '"' {
		if text[i] == '\\' {
			i++
		}
		i++
	}
	return i
}

func skipSeparators(text Value) Value {
	for isSeparator(text[0]) {
		text = text[1:]
	}
	return text
}

func isSeparator(c byte) bool { return c <= ' ' || c == ',' || c == ':' }
