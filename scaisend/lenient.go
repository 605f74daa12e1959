package scaisend

import (
	"encoding/json"
	"regexp"
)

// The types of these values are not published, and a wrong guess must not fail a call.

// UnsubscribeGroupID names an [UnsubscribeGroup]. Whether ScaiSend's are numbers,
// as SendGrid's are, is not published. Both kinds are read, and an id that spells
// a whole number is sent as one.
type UnsubscribeGroupID string

var wholeNumber = regexp.MustCompile(`^(0|[1-9][0-9]*)$`)

// MarshalJSON writes a number or a string.
func (id UnsubscribeGroupID) MarshalJSON() ([]byte, error) {
	if wholeNumber.MatchString(string(id)) {
		return []byte(id), nil
	}
	return json.Marshal(string(id))
}

// UnmarshalJSON reads a number or a string.
func (id *UnsubscribeGroupID) UnmarshalJSON(data []byte) error {
	if wholeNumber.Match(data) {
		*id = UnsubscribeGroupID(data)
		return nil
	}
	return json.Unmarshal(data, (*string)(id))
}

// UnmarshalJSON takes each of the roles as a name, or as an object with one.
func (m *Me) UnmarshalJSON(data []byte) error {
	type plain Me
	in := struct {
		*plain
		Roles []json.RawMessage `json:"roles"`
	}{plain: (*plain)(m)}
	err := json.Unmarshal(data, &in)
	m.Roles = texts[string](in.Roles, "name")
	return err
}

// UnmarshalJSON takes each of the permissions as a name, or as an object with one.
func (r *Role) UnmarshalJSON(data []byte) error {
	type plain Role
	in := struct {
		*plain
		Permissions []json.RawMessage `json:"permissions"`
	}{plain: (*plain)(r)}
	err := json.Unmarshal(data, &in)
	r.Permissions = texts[Permission](in.Permissions, "name")
	return err
}

// UnmarshalJSON takes errors of any type.
func (v *Verification) UnmarshalJSON(data []byte) error {
	type plain Verification
	in := struct {
		*plain
		Errors []json.RawMessage `json:"errors"`
	}{plain: (*plain)(v)}
	err := json.Unmarshal(data, &in)
	v.Errors = texts[string](in.Errors, "")
	return err
}

// texts reads each entry as a string, or as an object with a string under key.
// Anything else is kept as its JSON text.
func texts[S ~string](entries []json.RawMessage, key string) []S {
	var out []S
	for _, entry := range entries {
		var object map[string]json.RawMessage
		if json.Unmarshal(entry, &object) == nil && object[key] != nil {
			entry = object[key]
		}
		var text S
		if json.Unmarshal(entry, &text) != nil {
			text = S(entry)
		}
		out = append(out, text)
	}
	return out
}
