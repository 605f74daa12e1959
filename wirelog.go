package scai

import (
	"context"
	"log/slog"
	"net/http"

	"github.com/scai-go/scai/internal/settings"
	"github.com/scai-go/scai/internal/wirelog"
)

// WithWireLog logs each HTTP request with its response, at info level: the method, URL, status,
// request id, headers, and the first 4 KiB of JSON and form bodies. Nil turns the log off.
//
// Credentials, cookies and every [Secret] of the APIs are redacted. Other content is not, such as
// prompts, mail and names, so use the log for debugging only. Streams and files are left out.
func WithWireLog(logger *slog.Logger) Option {
	return func(s *settings.Settings) error {
		s.WrapTransport = nil
		if logger != nil {
			s.WrapTransport = func(next http.RoundTripper) http.RoundTripper {
				return wirelog.Transport{Next: next, Logger: logger, Describe: describeOperation}
			}
		}
		return nil
	}
}

func describeOperation(ctx context.Context) []slog.Attr {
	operation, ok := OperationFromContext(ctx)
	if !ok {
		return nil
	}
	return []slog.Attr{slog.String("service", operation.Service), slog.String("operation", operation.Name)}
}
