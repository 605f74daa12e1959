package scaivault

import (
	"context"
	"log/slog"
	"maps"
	"net/http"
	"slices"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/internal/wire"
)

const maxBatch = 100

var unanswered = BatchFailure{Code: scai.CodeUnexpectedReply, Message: "the reply says nothing about this path"}

// BatchSecrets holds the secrets that a batch read, by path.
type BatchSecrets map[string]BatchSecret

// LogValue keeps the secrets out of slog output.
func (v BatchSecrets) LogValue() slog.Value { return wire.LogValue(v) }

// GetSecrets reads any number of secrets, with one request for every 100. A path that is missing or denied
// appears in the batch's Errors and does not affect the others. Each path is therefore in one of the two
// maps, unless FailFast stopped the read early. If a whole request fails, GetSecrets returns only the
// error.
//
// POST /v1/secrets/batch needs secrets:read.
// It is retried after a temporary failure; see [scai.Retry].
// Evidence: partial; some of the shape is assumed.
// See https://www.scailabs.ai/en/docs/scaivault/api-guides/batch-operations
func (c *Client) GetSecrets(ctx context.Context, body GetSecretsRequest) (*SecretBatch, error) {
	all := &SecretBatch{Secrets: BatchSecrets{}, Errors: map[string]BatchFailure{}}
	for paths := range slices.Chunk(distinct(body.Paths), maxBatch) {
		part, err := rest.One[SecretBatch](ctx, c.rest, rest.Call{
			Op:         "GetSecrets",
			Method:     http.MethodPost,
			Path:       "/v1/secrets/batch",
			Idempotent: true,
			Read:       true,
			Body:       GetSecretsRequest{Paths: paths, Options: body.Options},
		})
		if err != nil {
			return nil, err
		}
		maps.Copy(all.Secrets, part.Secrets)
		maps.Copy(all.Errors, part.Errors)
		if body.Options.FailFast && len(part.Errors) > 0 {
			break
		}
		for _, path := range paths {
			_, read := part.Secrets[path]
			_, failed := part.Errors[path]
			if !read && !failed {
				all.Errors[path] = unanswered
			}
		}
	}
	return all, nil
}

// distinct keeps the order, which decides where FailFast stops.
func distinct(paths []string) []string {
	seen := make(map[string]bool, len(paths))
	return slices.DeleteFunc(slices.Clone(paths), func(path string) bool {
		repeated := seen[path]
		seen[path] = true
		return repeated
	})
}
