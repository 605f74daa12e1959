package outage_test

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/outage"
)

func response(status int, code string) error { return &scai.Error{Status: status, Code: code} }

func TestKinds(t *testing.T) {
	sending := func(err error) error { return &url.Error{Op: "Get", Err: err} }
	for name, tc := range map[string]struct {
		err  error
		want outage.Kind
	}{
		"a 500":                  {response(500, "internal_error"), outage.Transient},
		"a 429":                  {response(429, "rate_limited"), outage.Transient},
		"a 408":                  {response(408, ""), outage.Transient},
		"a lost connection":      {sending(io.EOF), outage.Transient},
		"a timeout":              {context.DeadlineExceeded, outage.Transient},
		"a failed renewal":       {errors.Join(response(401, "token_expired"), response(503, "")), outage.Transient},
		"a proxy's 404":          {response(404, ""), outage.Ambiguous},
		"a maintenance page":     {response(200, scai.CodeUnexpectedReply), outage.Ambiguous},
		"a new signing key":      {response(401, "token_invalid"), outage.Ambiguous},
		"a new client secret":    {response(401, "invalid_client"), outage.Ambiguous},
		"an untrusted server":    {sending(&tls.CertificateVerificationError{Err: io.EOF}), outage.Ambiguous},
		"an untrusted client":    {sending(&net.OpError{Op: "remote error", Err: io.EOF}), outage.Ambiguous},
		"a server without TLS":   {sending(tls.RecordHeaderError{}), outage.Ambiguous},
		"an HTTP server":         {sending(http.ErrSchemeMismatch), outage.Ambiguous},
		"a deleted secret":       {response(404, "secret_not_found"), outage.Final},
		"a revoked token":        {response(401, "token_revoked"), outage.Final},
		"a mistake in arguments": {errors.New("the id is empty"), outage.Final},
	} {
		t.Run(name, func(t *testing.T) { expect.Equal(t, outage.KindOf(fmt.Errorf("reading: %w", tc.err)), tc.want) })
	}
}

func TestOnlyAmbiguousErrorsRunOutOfTime(t *testing.T) {
	var streak outage.Streak
	start := time.Now()
	expect.Equal(t, streak.Tolerate(response(503, ""), start.Add(-time.Hour)), true)
	expect.Equal(t, streak.Tolerate(response(404, ""), start), true)
	expect.Equal(t, streak.Tolerate(response(404, ""), start.Add(outage.AmbiguousTimeout-time.Second)), true)
	expect.Equal(t, streak.Tolerate(response(404, ""), start.Add(outage.AmbiguousTimeout)), false)
	expect.Equal(t, streak.Tolerate(response(503, ""), start.Add(time.Hour)), true)
}
