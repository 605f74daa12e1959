package token

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/golang-jwt/jwt/v5"
)

// Payload is a token's claims by name. Numbers are [json.Number].
type Payload map[string]any

// Parse reads a signed payload. Edit, if not nil, may change the claims first, but
// the audience and the times are always those that were signed.
//
// Names are exact: a claim named "Role" is not the role. A claim that no check needs is left zero if it cannot be read.
func Parse(signed []byte, edit func(Payload) error) (*Claims, error) {
	var payload Payload
	decoder := json.NewDecoder(bytes.NewReader(signed))
	decoder.UseNumber()
	if !json.Valid(signed) || decoder.Decode(&payload) != nil || payload == nil {
		return nil, errors.New("the token is malformed: its payload is not a JSON object")
	}
	limits, ok := payload.limits()
	if !ok {
		return nil, errors.New("the token is malformed: its aud, exp or nbf cannot be read")
	}
	if edit != nil {
		if err := edit(payload); err != nil {
			return nil, err
		}
	}
	claims, err := payload.claims()
	if err != nil {
		return nil, err
	}
	claims.Audience = limits.Audience
	claims.ExpiresAt = limits.ExpiresAt
	claims.NotBefore = limits.NotBefore
	claims.IssuedAt = limits.IssuedAt
	return claims, nil
}

// limits reads the audience and the times. It reports false if aud, exp or nbf is there but unreadable.
func (p Payload) limits() (jwt.RegisteredClaims, bool) {
	limits := jwt.RegisteredClaims{
		ExpiresAt: readTime(p["exp"]),
		NotBefore: readTime(p["nbf"]),
		IssuedAt:  readTime(p["iat"]),
	}
	if limits.ExpiresAt == nil && p["exp"] != nil || limits.NotBefore == nil && p["nbf"] != nil {
		return limits, false
	}
	audience, _ := json.Marshal(p["aud"]) // It was decoded from JSON.
	err := limits.Audience.UnmarshalJSON(audience)
	return limits, err == nil
}

// Find returns the claim with a name, or else at a dotted path such as "realm.roles".
func (p Payload) Find(name string) any {
	if value, ok := p[name]; ok {
		return value
	}
	first, rest, _ := strings.Cut(name, ".")
	inner, ok := p[first].(map[string]any)
	if !ok {
		return nil
	}
	return Payload(inner).Find(rest)
}

func (p Payload) claims() (*Claims, error) {
	c := new(Claims)
	checked := []struct {
		name  string
		field *string
	}{
		{"iss", &c.Issuer},
		{"sub", &c.Subject},
		{"tenant_id", &c.TenantID},
		{"client_id", &c.ClientID},
		{"token_type", &c.Type},
		{"nonce", &c.Nonce},
		{"at_hash", &c.AccessHash},
	}
	for _, claim := range checked {
		text, ok := readString(p[claim.name])
		if !ok {
			return nil, fmt.Errorf("the claim %s is not text; rewrite it in VerifierConfig.Mapping", claim.name)
		}
		*claim.field = text
	}
	// Only an ID token's check needs azp, and one that is not a string matches no client.
	if p["azp"] != nil {
		c.AuthorizedParty = fmt.Sprint(p["azp"])
	}
	if p["scope"] != nil {
		c.Scope = new(strings.Join(readList(p["scope"]), " "))
	}
	// An unclear value counts as a service token, because those are rejected by default.
	switch strings.ToLower(fmt.Sprint(p["platform_token"])) {
	case "<nil>", "", "false", "0":
	default:
		c.Platform = true
	}
	c.PartnerID, _ = readString(p["partner_id"])
	c.Role, _ = readString(p["role"])
	c.Email, _ = readString(p["email"])
	c.Name, _ = readString(p["name"])
	c.Permissions = readList(p["permissions"])
	c.Groups = readGroups(p["groups"])
	return c, nil
}

// readString reads a string or a number. An absent claim is "".
func readString(value any) (string, bool) {
	switch value := value.(type) {
	case nil:
		return "", true
	case string:
		return value, true
	case json.Number:
		return value.String(), true
	}
	return "", false
}

// readList returns the strings in a list, or the words of a string. Other items are ignored.
func readList(value any) []string {
	switch value := value.(type) {
	case string:
		return SplitList(value)
	case []string:
		return value
	case []any:
		values := []string{}
		for _, item := range value {
			if text, _ := readString(item); text != "" {
				values = append(values, text)
			}
		}
		return values
	}
	return nil
}

// readGroups also takes objects that have an id. One string is one group, since a
// group's name may hold a space.
func readGroups(value any) []string {
	switch value := value.(type) {
	case string:
		return readList([]any{value})
	case []any:
		ids := make([]any, len(value))
		for i, item := range value {
			ids[i] = item
			if group, ok := item.(map[string]any); ok {
				ids[i] = group["id"]
			}
		}
		return readList(ids)
	}
	return readList(value)
}

func readTime(value any) *jwt.NumericDate {
	text, _ := readString(value)
	var date jwt.NumericDate
	if date.UnmarshalJSON([]byte(text)) != nil {
		return nil
	}
	return &date
}

// SplitList splits a string at spaces and commas.
func SplitList(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
}
