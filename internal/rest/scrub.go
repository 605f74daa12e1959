package rest

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/wire"
)

const (
	maxMessage = 1000 // Runes kept of each text in an error.
	minSecret  = 6    // Shorter values would match ordinary words.
	redacted   = "[redacted]"
)

// secretShape matches the platform's API keys, and any JWT.
var secretShape = regexp.MustCompile(
	`\b(?:(?:sgk|skt|sg_live|sg_test|whsec)_[\w-]{16,}|eyJ[\w-]{8,}\.[\w-]+\.[\w-]*)`,
)

// CodeShape tells a service's code from a sentence in its place, which may quote an argument.
var CodeShape = regexp.MustCompile(`^[A-Za-z_]{1,64}$`)

// scrub makes an error safe to log: one line of bounded length, without the
// secrets that a server or proxy may have repeated from the request.
func (x *exchange) scrub(e *scai.Error) *scai.Error {
	secrets := x.secrets()

	// Callers switch on the code, which a secret such as "secret" must not spoil.
	isPlainCode := CodeShape.MatchString(e.Code) && !secretShape.MatchString(e.Code)
	if !isPlainCode || slices.Contains(secrets, e.Code) {
		e.Code = clean(e.Code, secrets)
	}
	e.Message = clean(e.Message, secrets)
	e.Fix = clean(e.Fix, secrets)
	e.RequestID = clean(e.RequestID, secrets)
	for i, problem := range e.Problems {
		e.Problems[i].Field = clean(problem.Field, secrets)
		e.Problems[i].Message = clean(problem.Message, secrets)
	}
	if e.Details != nil {
		details := make(map[string]string, len(e.Details))
		for key, value := range e.Details {
			details[clean(key, secrets)] = clean(value, secrets)
		}
		e.Details = details
	}
	return e
}

// secrets lists what the request held, as it is and as JSON escapes it. The longest
// comes first, since one may hold another.
func (x *exchange) secrets() []string {
	var secrets []string
	for _, secret := range append(wire.Secrets(x.sensitive), x.token()) {
		if len(secret) < minSecret {
			continue
		}
		quoted, _ := json.Marshal(secret) // A string always encodes.
		secrets = append(secrets, secret, string(quoted[1:len(quoted)-1]))
	}
	slices.SortFunc(secrets, func(a, b string) int { return len(b) - len(a) })
	return secrets
}

func clean(text string, secrets []string) string {
	for _, secret := range secrets {
		text = strings.ReplaceAll(text, secret, redacted)
	}
	runes := []rune(secretShape.ReplaceAllString(text, redacted))
	if len(runes) > maxMessage {
		runes = append(runes[:maxMessage], '…')
	}
	for i, r := range runes {
		if unicode.IsControl(r) {
			runes[i] = ' '
		}
	}
	return string(runes)
}
