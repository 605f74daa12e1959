package fake

import (
	"encoding/json"
	"net/url"
	"regexp"
	"slices"
	"strings"
)

const (
	redacted = "[redacted]"
	// shortestSecret keeps a world's secret such as "dev" from being cut out of ordinary words.
	shortestSecret = 8
)

var (
	// credentialShape is the platform's API keys, refresh tokens and JWTs, wherever they stand.
	credentialShape = regexp.MustCompile(`\b((sgk|sg_live|sg_test|skt)_[\w-]+|rt_\w{32,}|eyJ[\w-]+\.eyJ[\w-]+\.[\w-]*)`)

	// credentialFields hold a credential in a query, in a form, or at the top of a JSON body.
	credentialFields = []string{
		"access_token", "api_key", "client_secret", "code", "code_verifier", "id_token_hint", "oauth_client_secret",
		"password", "refresh_token", "secret", "token", "verifier",
	}

	// nestedSecrets are a service's other fields that hold a credential or a secret's value.
	nestedSecrets = map[string][]string{
		Vault: {"data", "delivery.secret"},
		Grid:  {"environment"},
	}
)

func isCredentialHeader(name string) bool {
	for _, secret := range [...]string{"Authorization", "Proxy-Authorization", "Cookie", "X-Api-Key", "Api-Key"} {
		if len(name) == len(secret) && strings.EqualFold(name, secret) {
			return true
		}
	}
	return strings.HasSuffix(name, "-Signature") || strings.HasSuffix(name, "-Token")
}

// redactor takes the credentials out of one request, and leaves the rest byte for byte.
type redactor struct {
	fields  []string // Dotted paths.
	secrets []string
}

func newRedactor(service string, secrets []string) redactor {
	return redactor{fields: slices.Concat(credentialFields, nestedSecrets[service]), secrets: secrets}
}

// text redacts what is a credential by its value alone.
func (r redactor) text(text string) string {
	for _, secret := range r.secrets {
		if len(secret) >= shortestSecret {
			text = strings.ReplaceAll(text, secret, redacted)
		}
	}
	return credentialShape.ReplaceAllLiteralString(text, redacted)
}

// query redacts a query or a form.
func (r redactor) query(query string) string {
	pairs := strings.Split(query, "&")
	for i, pair := range pairs {
		escaped, _, hasValue := strings.Cut(pair, "=")
		name, _ := url.QueryUnescape(escaped) // A name that is badly escaped is none of ours.
		if hasValue && slices.Contains(credentialFields, name) {
			pairs[i] = escaped + "=" + redacted
		}
	}
	return r.text(strings.Join(pairs, "&"))
}

func (r redactor) body(body string) string {
	if strings.HasPrefix(strings.TrimSpace(body), "{") {
		return r.text(r.object(body, ""))
	}
	return r.query(body)
}

// object redacts the fields of a JSON object whose path is prefix. If the JSON breaks off, as a
// truncated body does, then so does the result at the first field that may hold a credential.
func (r redactor) object(text, prefix string) string {
	var out strings.Builder
	copied := 0
	decoder := json.NewDecoder(strings.NewReader(text))
	_, _ = decoder.Token() // The opening brace.
	for decoder.More() {
		key, _ := decoder.Token() // After an error, decoding the value fails too.
		name, _ := key.(string)
		path := prefix + strings.ToLower(name)
		afterKey := int(decoder.InputOffset())
		var value json.RawMessage
		if key == nil || decoder.Decode(&value) != nil {
			return out.String() + text[copied:afterKey] + r.remainder(text[afterKey:], path)
		}
		end := int(decoder.InputOffset())
		out.WriteString(text[copied : end-len(value)])
		out.WriteString(r.value(string(value), path))
		copied = end
	}
	return out.String() + text[copied:]
}

func (r redactor) value(value, path string) string {
	switch {
	case slices.Contains(r.fields, path):
		return `"` + redacted + `"`
	case value[0] == '{' && r.hasFieldsIn(path):
		return r.object(value, path+".")
	}
	return value
}

func (r redactor) hasFieldsIn(path string) bool {
	return slices.ContainsFunc(r.fields, func(field string) bool { return strings.HasPrefix(field, path+".") })
}

// remainder returns what is safe of the JSON after a key, from where it could not be read.
func (r redactor) remainder(text, path string) string {
	if slices.Contains(r.fields, path) || r.hasFieldsIn(path) {
		return ":" + redacted
	}
	for _, field := range r.fields {
		top, _, _ := strings.Cut(field, ".")
		if before, _, found := strings.Cut(text, `"`+top+`"`); found {
			text = before + redacted
		}
	}
	return text
}

// replyFields hold a credential or a secret's value, at any depth of a reply.
var replyFields = []string{
	"access_token", "api_key", "client_secret", "environment", "id_token", "key", "oauth_client_secret", "password",
	"private_key", "refresh_token", "secret", "signing_secret", "token",
}

// reply redacts the body of a reply. JSON that breaks off inside a redacted value ends there.
func (r redactor) reply(service, body string) string {
	var out strings.Builder
	copied := 0
	decoder := json.NewDecoder(strings.NewReader(body))
	decoder.UseNumber()
	for {
		token, err := decoder.Token()
		if err != nil {
			return r.text(out.String() + body[copied:])
		}
		afterKey := int(decoder.InputOffset())
		name, _ := token.(string)
		value, isKey := strings.CutPrefix(strings.TrimSpace(body[afterKey:]), ":")
		isSecretData := service == Vault && name == "data" && !strings.HasPrefix(strings.TrimSpace(value), "[")
		if !isKey || !isSecretData && !slices.Contains(replyFields, name) {
			continue
		}
		out.WriteString(body[copied:afterKey] + `:"` + redacted + `"`)
		if decoder.Decode(new(json.RawMessage)) != nil {
			return r.text(out.String())
		}
		copied = int(decoder.InputOffset())
	}
}
