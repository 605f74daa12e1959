package wirelog

import (
	"bytes"
	"encoding/json"
	"log/slog"
	"maps"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
)

const (
	redacted = "[redacted]"
	// minSecret is the shortest value that is looked for elsewhere. Shorter ones match ordinary words.
	minSecret = 6
	// maxSecrets bounds the work of looking for them.
	maxSecrets = 1000
)

var (
	// secretName matches the fields, parameters and headers whose values are hidden. It goes by the end
	// of the name, which also covers most fields that the specs do not have. FastAPI's errors repeat
	// the request as "input".
	secretName = regexp.MustCompile(`(?i)(secret|password|passphrase|token|token_hint|jwt|key|verifier|assertion|` +
		`credential|authorization|auth|cookie|signature|session)$|^(code|sig|environment|env|input|headers|credentials)$`)
	// publicVaultName matches all that is shown of a vault secret. A deployment may wrap the data in
	// another way than we expect, so other fields are hidden whatever their name.
	publicVaultName = regexp.MustCompile(`^(paths?|version|secret_type|cursor|has_more|code|message|\w+_at)$`)

	// secretShape matches the platform's API keys, any JWT, and a private key.
	secretShape = regexp.MustCompile(`\b(?:(?:sgk|skt|sg_live|sg_test|whsec)_[\w-]{16,}|eyJ[\w-]{8,}\.[\w-]+\.[\w-]*)|` +
		`(?s)-----BEGIN [A-Z ]*PRIVATE KEY.*`)
	parameter = regexp.MustCompile(`(^|[?&#])([\w.-]+)=([^&#\s"]*)`)
	userInfo  = regexp.MustCompile(`://[^/\s@"]+@`)
)

// redactor hides the secrets of one exchange. It remembers them, and hides them wherever they come again.
type redactor struct {
	isVaultSecret bool
	secrets       []string // The longest first, since one may contain another.
}

func newRedactor(path string) *redactor {
	return &redactor{isVaultSecret: strings.Contains(path, "/secrets/")}
}

func (r *redactor) remember(secret string) {
	if len(secret) < minSecret || len(r.secrets) >= maxSecrets {
		return
	}
	quoted, _ := json.Marshal(secret) // A string always encodes.
	for _, spelling := range []string{secret, url.QueryEscape(secret), string(quoted[1 : len(quoted)-1])} {
		if !slices.Contains(r.secrets, spelling) {
			shorter := func(other string, length int) int { return length - len(other) }
			at, _ := slices.BinarySearchFunc(r.secrets, len(spelling), shorter)
			r.secrets = slices.Insert(r.secrets, at, spelling)
		}
	}
}

// text redacts free text, a URL or a form.
func (r *redactor) text(text string) string {
	text = parameter.ReplaceAllStringFunc(text, func(match string) string {
		parts := parameter.FindStringSubmatch(match)
		if !secretName.MatchString(parts[2]) {
			return match
		}
		if value, err := url.QueryUnescape(parts[3]); err == nil {
			r.remember(value)
		}
		return parts[1] + parts[2] + "=" + redacted
	})
	for _, secret := range r.secrets {
		text = strings.ReplaceAll(text, secret, redacted)
	}
	text = userInfo.ReplaceAllString(text, "://"+redacted+"@")
	return secretShape.ReplaceAllString(text, redacted)
}

func (r *redactor) header(header http.Header) slog.Attr {
	r.rememberAuthorization(header)
	var attrs []slog.Attr
	for _, name := range slices.Sorted(maps.Keys(header)) {
		value := strings.Join(header[name], ", ")
		if secretName.MatchString(name) {
			r.remember(value)
			value = redacted
		}
		attrs = append(attrs, slog.String(name, bounded(r.text(value))))
	}
	return slog.GroupAttrs("header", attrs...)
}

func (r *redactor) rememberAuthorization(header http.Header) {
	_, token, _ := strings.Cut(header.Get("Authorization"), " ")
	r.remember(token)
	if _, password, ok := (&http.Request{Header: header}).BasicAuth(); ok {
		r.remember(password)
		if unescaped, err := url.QueryUnescape(password); err == nil { // OAuth escapes it.
			r.remember(unescaped)
		}
	}
}

// body redacts JSON, a form or the text of an error response. In anything else a secret cannot be found.
func (r *redactor) body(body []byte, contentType string, failed bool) string {
	body = bytes.TrimSpace(bytes.TrimPrefix(body, []byte("\ufeff")))
	switch {
	case len(body) == 0:
		return ""
	case body[0] == '{' || body[0] == '[':
		return bounded(r.json(body, failed))
	case failed, strings.HasPrefix(contentType, "application/x-www-form-urlencoded"):
		return bounded(r.text(string(body)))
	}
	return "[not JSON]"
}

func bounded(text string) string {
	if len(text) <= maxLogged {
		return text
	}
	return strings.ToValidUTF8(text[:maxLogged], "") + "…"
}
