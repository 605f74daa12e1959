// Package outage decides whether an error from the vault is temporary, and how long to keep retrying.
// Watches, subscriptions and the key cache all use it.
package outage

import (
	"context"
	"crypto/tls"
	"errors"
	"net"
	"net/http"
	"time"

	"github.com/scai-go/scai"
)

// AmbiguousTimeout is how long [Ambiguous] errors are tolerated.
const AmbiguousTimeout = 15 * time.Minute

// Kind says what an error tells about later attempts. A greater kind is more likely to pass.
type Kind int

const (
	// Final is the vault's own answer about the request, or a mistake of the caller.
	Final Kind = iota
	// Ambiguous is either a brief disturbance or a wrong setting, such as a proxy's 404.
	Ambiguous
	// Transient is an outage: a network error, a timeout, a 429 or a 5xx.
	Transient
)

// KindOf classifies an error.
func KindOf(err error) Kind {
	// A 401 comes joined with the failure to renew the credential, which may be the outage.
	for cause := err; cause != nil; cause = errors.Unwrap(cause) {
		if joined, ok := cause.(interface{ Unwrap() []error }); ok {
			kind := Final
			for _, part := range joined.Unwrap() {
				kind = max(kind, KindOf(part))
			}
			return kind
		}
		if isTLSFailure(cause) {
			return Ambiguous
		}
	}
	if response, ok := errors.AsType[*scai.Error](err); ok {
		return kindOfResponse(response)
	}
	if _, isNetwork := errors.AsType[net.Error](err); isNetwork || errors.Is(err, context.DeadlineExceeded) {
		return Transient
	}
	return Final
}

func kindOfResponse(e *scai.Error) Kind {
	if e.Status >= http.StatusInternalServerError ||
		e.Status == http.StatusTooManyRequests ||
		e.Status == http.StatusRequestTimeout {
		return Transient
	}
	switch e.Code {
	case "", scai.CodeUnexpectedReply: // A proxy answered.
		return Ambiguous
	case "token_invalid": // For some minutes after ScaiKey changes its key, the vault says this of good tokens.
		return Ambiguous
	case "invalid_client": // The application's secret may be in rotation.
		return Ambiguous
	}
	return Final
}

func isTLSFailure(err error) bool {
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	_, notTLS := errors.AsType[tls.RecordHeaderError](err)
	op, isOp := errors.AsType[*net.OpError](err)
	rejectedByPeer := isOp && op.Op == "remote error"
	return untrusted || notTLS || rejectedByPeer || errors.Is(err, http.ErrSchemeMismatch)
}

// Streak is the failures since the last success. Its zero value has none.
type Streak struct{ ambiguousSince time.Time }

// Tolerate adds a failure, and reports whether to carry on as in an outage.
func (s *Streak) Tolerate(err error, now time.Time) bool {
	kind := KindOf(err)
	if kind != Ambiguous {
		return kind == Transient
	}
	if s.ambiguousSince.IsZero() {
		s.ambiguousSince = now
	}
	return now.Sub(s.ambiguousSince) < AmbiguousTimeout
}
