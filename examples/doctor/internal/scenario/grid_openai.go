package scenario

import (
	"context"
	"encoding/json"
	"net/http"
	"net/url"
	"slices"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/doctor/internal/observe"
	"github.com/scai-go/scai/examples/doctor/internal/report"
	"github.com/scai-go/scai/internal/spec"
	"github.com/scai-go/scai/scaigrid"
)

// OpenAI's dialect has no client methods, since it is for OpenAI's SDKs. So these calls go
// through Do or through their native twins, and the spec judges their replies.

func openAIOperation(name string) spec.Operation {
	grid, err := spec.Load("scaigrid")
	if err != nil {
		panic(err) // The spec is part of the program, and the log has loaded it before.
	}
	op, _ := grid.Operation(name)
	return op
}

func readOpenAIModels(ctx context.Context, t *T, slug string) {
	t.doOpenAI(ctx, "OpenAIListModels", http.MethodGet, "/oai/v1/models", nil)
	t.doOpenAI(ctx, "OpenAIGetModel", http.MethodGet, "/oai/v1/models/"+url.PathEscape(slug), nil)
}

func (t *T) postOpenAI(ctx context.Context, name string, body any) {
	t.doOpenAI(ctx, name, http.MethodPost, openAIOperation(name).Path, body)
}

func (t *T) doOpenAI(ctx context.Context, name, method, path string, body any) {
	var reply json.RawMessage
	if t.Grid.Do(observe.As(ctx, name), method, path, body, &reply) != nil {
		return
	}
	differences := openAIOperation(name).CheckReply(http.StatusOK, "application/json", reply)
	// Their texts are left out, since they may quote the keys of a map.
	if slices.ContainsFunc(differences, func(d spec.Difference) bool { return !d.Harmless }) {
		t.Log.Differ(observe.Key{Service: "scaigrid", Name: name}, report.Difference{
			Kind:   report.KindReply,
			Result: report.Note,
			Detail: "the reply is not in the form of OpenAI's that the spec describes",
			Remedy: report.Remedy{Advice: "none is needed in the SDK; check the reply with the OpenAI client that you use"},
		})
	}
}

// openAIClient returns a client and a context that send a native method's call to its
// twin, for the two that Do cannot make: an upload and a download.
func (t *T) openAIClient(ctx context.Context, name string) (*scaigrid.Client, context.Context) {
	redirect := func(ctx context.Context, call *scai.Call, next func(context.Context) error) error {
		call.Path = openAIOperation(name).Path
		call.EditReply = func(body []byte) []byte { return slices.Concat([]byte(`{"data":`), body, []byte("}")) }
		return next(ctx)
	}
	return t.Grid.With(scai.WithMiddleware(redirect)), observe.As(ctx, name)
}
