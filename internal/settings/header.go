package settings

import (
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"unicode"
)

var (
	headerName = regexp.MustCompile(`^[\w.-]+$`)
	hostValue  = regexp.MustCompile(`^[\w.:\[\]-]*$`)
)

// SetHeader sets a user's header, or removes it if value is blank. It returns an error for a header that
// net/http would silently drop.
func SetHeader(header http.Header, name, value string) error {
	key := http.CanonicalHeaderKey(name)
	switch {
	case key == "Accept-Encoding":
		return setAcceptEncoding(header, value)
	case key == "Authorization":
		return errors.New("set Authorization with WithCredential")
	case key == "Content-Length" || key == "Transfer-Encoding" || key == "Trailer":
		return fmt.Errorf("%s follows from the body, and cannot be set", key)
	case !headerName.MatchString(name) || strings.ContainsFunc(value, unicode.IsControl):
		return fmt.Errorf("the name or the value of %q is not allowed in HTTP", name)
	case key == "Host" && !hostValue.MatchString(value):
		return errors.New("the value of Host is not allowed in HTTP; write it as host or host:port")
	}

	// net/http retries any request that has a canonical Idempotency-Key header, so
	// send it in lower case.
	if strings.HasSuffix(key, "Idempotency-Key") {
		key = strings.ToLower(key)
	}

	value = strings.TrimSpace(value)
	// net/http sends its own User-Agent unless the header is there and empty.
	if value == "" && key != "User-Agent" {
		delete(header, key)
		return nil
	}
	header[key] = []string{value}
	return nil
}

// setAcceptEncoding leaves gzip to net/http, which decompresses a reply only if it set the header itself.
func setAcceptEncoding(header http.Header, value string) error {
	switch strings.ToLower(strings.TrimSpace(value)) {
	case "", "gzip":
		delete(header, "Accept-Encoding")
	case "identity":
		header.Set("Accept-Encoding", "identity")
	default:
		return errors.New(`the value of Accept-Encoding must be "gzip", which is the default, or "identity"`)
	}
	return nil
}
