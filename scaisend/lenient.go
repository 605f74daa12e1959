package scaisend

import (
	"encoding/json"
	"regexp"
)

// The types of these values are not published, so each likely form is accepted.

// UnsubscribeGroupID identifies an [UnsubscribeGroup]. The vendor does not say whether these ids are
// strings or, like SendGrid's, numbers. Both are accepted in a reply, and an id that is a whole number is
// sent as a JSON number.
type UnsubscribeGroupID string

var wholeNumber = regexp.MustCompile(`^(0|[1-9][0-9]*)$`)

// MarshalJSON encodes the id as a number if it is a whole number, and otherwise as a string.
func (id UnsubscribeGroupID) MarshalJSON() ([]byte, error) {
	if wholeNumber.MatchString(string(id)) {
		return []byte(id), nil
	}
	return json.Marshal(string(id))
}

// UnmarshalJSON decodes a number or a string.
func (id *UnsubscribeGroupID) UnmarshalJSON(data []byte) error {
	if wholeNumber.Match(data) {
		*id = UnsubscribeGroupID(data)
		return nil
	}
	return json.Unmarshal(data, (*string)(id))
}

// UnmarshalJSON accepts each role as a string, or as an object with a "name" key.
func (m *Me) UnmarshalJSON(data []byte) error {
	type plain Me
	in := struct {
		*plain
		Roles []json.RawMessage `json:"roles"`
	}{plain: (*plain)(m)}
	err := json.Unmarshal(data, &in)
	if err == nil {
		m.Roles, err = names[string](in.Roles)
	}
	return err
}

// UnmarshalJSON accepts each permission as a string, or as an object with a "name" key.
func (r *Role) UnmarshalJSON(data []byte) error {
	type plain Role
	in := struct {
		*plain
		Permissions []json.RawMessage `json:"permissions"`
	}{plain: (*plain)(r)}
	err := json.Unmarshal(data, &in)
	if err == nil {
		r.Permissions, err = names[Permission](in.Permissions)
	}
	return err
}

// UnmarshalJSON accepts errors of any JSON type. An error that is not a string is stored as its JSON text.
func (v *Verification) UnmarshalJSON(data []byte) error {
	type plain Verification
	in := struct {
		*plain
		Errors []json.RawMessage `json:"errors"`
	}{plain: (*plain)(v)}
	err := json.Unmarshal(data, &in)
	v.Errors = nil
	for _, entry := range in.Errors {
		text := string(entry)
		_ = json.Unmarshal(entry, &text) // Anything but a string is kept as its JSON text.
		v.Errors = append(v.Errors, text)
	}
	return err
}

// names reads each entry as a string, or as an object with a string under "name".
func names[S ~string](entries []json.RawMessage) ([]S, error) {
	var out []S
	for _, entry := range entries {
		var object struct {
			Name json.RawMessage `json:"name"`
		}
		if json.Unmarshal(entry, &object) == nil && object.Name != nil {
			entry = object.Name
		}
		var name S
		if err := json.Unmarshal(entry, &name); err != nil {
			return nil, err
		}
		out = append(out, name)
	}
	return out, nil
}
