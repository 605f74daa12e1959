// Package webhook signs and receives webhooks for all services. A client package describes its service's
// signature as a [Scheme], chooses a [Parser], and wraps a [Verifier]. The documentation of package scai
// states the rules for users.
package webhook

import (
	"cmp"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/scai-go/scai"
)

// Scheme describes how a service signs a delivery. The algorithm is always HMAC-SHA256.
type Scheme struct {
	// Service is the name of the client's package, for errors.
	Service string
	// SignatureHeader holds sha256=<hex>, unless Versioned is set.
	SignatureHeader string
	// TimestampHeader holds a Unix time. The signed message is that time, a period, and the body. If
	// TimestampHeader is empty, only the body is signed.
	TimestampHeader string
	// AgeHeader holds a Unix time that is not signed. If a delivery has it, it must not be too old.
	AgeHeader string
	// Versioned means that the signature header is t=<seconds>,v1=<hex>.
	Versioned bool
}

// Sign returns the headers with which the service would deliver body at a given time.
func (s Scheme) Sign(secret scai.Secret, at time.Time, body []byte) (http.Header, error) {
	if secret.IsZero() {
		return nil, fmt.Errorf("%s: the webhook secret is empty", s.Service)
	}
	timestamp := strconv.FormatInt(at.Unix(), 10)
	digest := hex.EncodeToString(s.digest(secret, timestamp, body))

	header := http.Header{"Content-Type": {"application/json"}}
	if s.signsTimestamp() {
		header.Set(s.TimestampHeader, timestamp)
	}
	if s.AgeHeader != "" {
		header.Set(s.AgeHeader, timestamp)
	}
	if s.Versioned {
		header.Set(s.SignatureHeader, "t="+timestamp+",v1="+digest)
	} else {
		header.Set(s.SignatureHeader, "sha256="+digest)
	}
	return header, nil
}

func (s Scheme) signsTimestamp() bool { return s.TimestampHeader != "" }

func (s Scheme) digest(secret scai.Secret, timestamp string, body []byte) []byte {
	mac := hmac.New(sha256.New, []byte(secret.Reveal()))
	if s.signsTimestamp() {
		mac.Write([]byte(timestamp + "."))
	}
	mac.Write(body)
	return mac.Sum(nil)
}

// signature is the content of a delivery's signature headers, before it is verified.
type signature struct {
	timestamp string // Kept as a string, because the exact characters are signed.
	digests   [][]byte
}

func (s Scheme) read(header http.Header) (signature, error) {
	digestKey, form := "sha256", "sha256=<hex>"
	if s.Versioned {
		digestKey, form = "v1", "t=<seconds>,v1=<hex>"
	}
	found := signature{timestamp: firstValue(header, s.TimestampHeader)}
	for _, part := range headerValues(header, s.SignatureHeader) {
		key, value, _ := strings.Cut(part, "=")
		switch {
		case key == "t" && s.Versioned:
			found.timestamp = value
		case key == digestKey:
			if digest, err := hex.DecodeString(value); err == nil {
				found.digests = append(found.digests, digest)
			}
		}
	}
	if len(found.digests) == 0 {
		return signature{}, fmt.Errorf("%s is missing, or is not %s", s.SignatureHeader, form)
	}
	return found, nil
}

// headerValues returns the comma-separated values of a header. Adapters such as those for AWS
// Lambda fill the map themselves: they may split a header at its commas, and keep any case.
func headerValues(header http.Header, name string) []string {
	var values []string
	for _, key := range slices.Sorted(maps.Keys(header)) {
		if !strings.EqualFold(key, name) {
			continue
		}
		for value := range strings.SplitSeq(strings.Join(header[key], ","), ",") {
			values = append(values, strings.TrimSpace(value))
		}
	}
	return values
}

func firstValue(header http.Header, name string) string {
	return cmp.Or(headerValues(header, name)...)
}
