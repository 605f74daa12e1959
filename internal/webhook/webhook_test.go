package webhook_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/webhook"
)

// The clients' tests cover the schemes that sign a timestamp.
func TestASchemeThatSignsOnlyTheBody(t *testing.T) {
	scheme := webhook.Scheme{Service: "test", SignatureHeader: "X-Signature"}
	secret, body := scai.NewSecret("Jefe"), []byte("what do ya want for nothing?")
	header := expect.Call(scheme.Sign(secret, time.Unix(0, 0), body)).OK(t)
	// Test case 2 of RFC 4231.
	const want = "sha256=5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843"
	expect.Equal(t, header.Get("X-Signature"), want)

	parse := func(body []byte, _ webhook.Decoder) (*string, error) { return new(string(body)), nil }
	verifier := expect.Call(webhook.NewVerifier(scheme, webhook.Config{Secrets: []scai.Secret{secret}}, parse)).OK(t)
	expect.Equal(t, *expect.Call(verifier.Verify(header, body)).OK(t), string(body))
	expect.Is(t, expect.Call(verifier.Verify(header, body[1:])).Err(), scai.ErrUnauthorized)
	expect.Is(t, expect.Call(verifier.Verify(header, make([]byte, 4<<20+1))).Err(), scai.ErrTooLarge)
}

func TestHeadersAsAnAdapterFillsThemIn(t *testing.T) {
	scheme := webhook.Scheme{SignatureHeader: "X-Signature", TimestampHeader: "X-Time", Versioned: true}
	secret, body := scai.NewSecret("secret"), []byte("body")
	signature := expect.Call(scheme.Sign(secret, time.Now(), body)).OK(t).Get("X-Signature")
	seconds, digest, _ := strings.Cut(signature, ",")
	parse := func([]byte, webhook.Decoder) (*string, error) { return new(""), nil }
	config := webhook.Config{Secrets: []scai.Secret{secret}}
	verifier := expect.Call(webhook.NewVerifier(scheme, config, parse)).OK(t)
	for name, header := range map[string]http.Header{
		"split at the comma":        {"X-Signature": {seconds, " " + digest}},
		"in lower case":             {"x-signature": {signature}},
		"a timestamp in lower case": {"X-SIGNATURE": {digest}, "x-time": {strings.TrimPrefix(seconds, "t=")}},
	} {
		t.Run(name, func(t *testing.T) { expect.Call(verifier.Verify(header, body)).OK(t) })
	}

	aged := webhook.Scheme{SignatureHeader: "X-Signature", AgeHeader: "X-Time"}
	header := expect.Call(aged.Sign(secret, time.Now(), body)).OK(t)
	header = http.Header{"X-Signature": header["X-Signature"], "x-time": {"1"}}
	verifier = expect.Call(webhook.NewVerifier(aged, config, parse)).OK(t)
	expect.Says(t, expect.Call(verifier.Verify(header, body)).Err(), "seconds old")
}
