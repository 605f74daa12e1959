package otelscai_test

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/propagation"
	sdkmetric "go.opentelemetry.io/otel/sdk/metric"
	"go.opentelemetry.io/otel/sdk/metric/metricdata"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"
	"go.opentelemetry.io/otel/trace"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/otelscai"
	"github.com/scai-go/scai/scaigrid"
)

const model = "openai/gpt-4o"

// observed is a platform, a chain with telemetry, and what that has exported.
type observed struct {
	*mock.Platform
	t       *testing.T
	option  scai.Option
	chain   *authchain.Chain
	tracer  trace.Tracer
	spans   *tracetest.InMemoryExporter
	metrics *sdkmetric.ManualReader
}

func observe(t *testing.T) *observed {
	o := &observed{
		Platform: mock.Start(t),
		t:        t,
		spans:    tracetest.NewInMemoryExporter(),
		metrics:  sdkmetric.NewManualReader(),
	}
	provider := sdktrace.NewTracerProvider(sdktrace.WithSyncer(o.spans))
	o.tracer = provider.Tracer("test")
	o.option = otelscai.WithTelemetry(otelscai.Config{
		TracerProvider: provider,
		MeterProvider:  sdkmetric.NewMeterProvider(sdkmetric.WithReader(o.metrics)),
		Propagator:     propagation.TraceContext{},
	})
	config := o.ChainConfig()
	config.Options = append(config.Options, o.option, scai.WithRetry(scai.Retry{MinWait: 1, MaxWait: 1}))
	o.chain = expect.Call(authchain.New(config)).OK(t)
	return o
}

func (o *observed) job() context.Context { return authchain.WithTenant(o.t.Context(), "tnt_acme") }

func (o *observed) ended(name string) (spans tracetest.SpanStubs) {
	for _, span := range o.spans.GetSpans() {
		if span.Name == name {
			spans = append(spans, span)
		}
	}
	return spans
}

// span returns the one ended span of a name.
func (o *observed) span(name string) tracetest.SpanStub {
	o.t.Helper()
	spans := o.ended(name)
	if len(spans) != 1 {
		o.t.Fatalf("%d spans are named %s, want 1", len(spans), name)
	}
	return spans[0]
}

// measured returns a line for each series: the metric, its attributes, and its count or sum.
func (o *observed) measured() string {
	var collected metricdata.ResourceMetrics
	expect.OK(o.t, o.metrics.Collect(o.t.Context(), &collected))
	var lines strings.Builder
	line := func(name string, attrs attribute.Set, what string, value any) {
		fmt.Fprintf(&lines, "%s{%s} %s=%d\n", name, attrs.Encoded(attribute.DefaultEncoder()), what, value)
	}
	for _, metric := range collected.ScopeMetrics[0].Metrics {
		switch data := metric.Data.(type) {
		case metricdata.Histogram[float64]:
			for _, point := range data.DataPoints {
				line(metric.Name, point.Attributes, "count", point.Count)
			}
		case metricdata.Histogram[int64]:
			for _, point := range data.DataPoints {
				line(metric.Name, point.Attributes, "sum", point.Sum)
			}
		case metricdata.Sum[int64]:
			for _, point := range data.DataPoints {
				line(metric.Name, point.Attributes, "sum", point.Value)
			}
		}
	}
	return lines.String()
}

func attributes(span tracetest.SpanStub) map[string]string {
	texts := map[string]string{}
	for _, attr := range span.Attributes {
		texts[string(attr.Key)] = fmt.Sprint(attr.Value.AsInterface())
	}
	return texts
}

func ask(text string) scaigrid.ChatRequest {
	return scaigrid.ChatRequest{Model: model, Messages: []scaigrid.ChatMessage{{Role: "user", Content: text}}}
}

func TestASpanDescribesTheWholeCall(t *testing.T) {
	o := observe(t)
	o.Inject(mock.Fault{Service: mock.Grid, Status: 503, Times: 2})
	var requestID string
	hook := scai.WithResponseHook(func(r scai.Response) { requestID = r.Header.Get("X-Scaigrid-Request-Id") })
	expect.Call(o.chain.Grid().With(hook).GetMe(o.job())).OK(t)

	span := o.span("scaigrid.GetMe")
	expect.Equal(t, span.SpanKind, trace.SpanKindClient)
	expect.Equal(t, span.Status.Code, codes.Unset)
	expect.Equal(t, attributes(span), map[string]string{
		"scai.service":              "scaigrid",
		"scai.operation":            "GetMe",
		"http.request.method":       "GET",
		"url.template":              "/v1/me",
		"http.response.status_code": "200",
		"scai.attempts":             "3",
		"scai.request_id":           requestID,
		"scai.tenant_id":            "tnt_acme",
		"scai.credential_source":    "tenant_key",
	})
	expect.Equal(t, o.ended("scaivault.GetSecret")[0].Parent.SpanID(), span.SpanContext.SpanID())
	expect.Contains(t, o.measured(),
		"scai.client.retries{scai.operation=GetMe,scai.service=scaigrid} sum=2\n",
		"duration{http.response.status_code=200,scai.operation=GetMe,scai.service=scaigrid} count=1\n",
	)
}

func TestTheTraceReachesTheService(t *testing.T) {
	o := observe(t)
	var sent trace.SpanContext
	url := o.Serve(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		ctx := propagation.TraceContext{}.Extract(context.Background(), propagation.HeaderCarrier(r.Header))
		sent = trace.SpanContextFromContext(ctx)
	}))
	ctx, parent := o.tracer.Start(t.Context(), "request")
	defer parent.End()
	grid := expect.Call(scaigrid.New(url, o.Options(o.option)...)).OK(t)
	expect.OK(t, grid.Do(ctx, http.MethodGet, "/", nil, nil))

	span := o.span("scaigrid.Do")
	expect.Equal(t, span.Parent.SpanID(), parent.SpanContext().SpanID())
	expect.Equal(t, sent.TraceID(), parent.SpanContext().TraceID())
	expect.Equal(t, sent.SpanID(), span.SpanContext.SpanID())
}

func TestAFailureIsNamedInAWord(t *testing.T) {
	tests := map[string]struct {
		fault  mock.Fault
		option scai.Option
	}{
		"AUTHZ_PERMISSION_DENIED": {fault: mock.Fault{Status: 403, Code: "AUTHZ_PERMISSION_DENIED"}},
		"400":                     {fault: mock.Fault{Status: 400, Code: "no user usr_private"}},
		"connection":              {fault: mock.Fault{DropBefore: true}},
		"timeout":                 {fault: mock.Fault{Delay: time.Hour}, option: scai.WithTimeout(time.Millisecond)},
	}
	for want, test := range tests {
		t.Run(want, func(t *testing.T) {
			o := observe(t)
			test.fault.Service = mock.Grid
			o.Inject(test.fault)
			_, err := o.Grid("usr_bob").With(o.option, test.option).GetMe(t.Context())
			expect.Says(t, err, "GetMe")

			span := o.span("scaigrid.GetMe")
			expect.Equal(t, span.Status, sdktrace.Status{Code: codes.Error, Description: want})
			expect.Equal(t, attributes(span)["error.type"], want)
			expect.Contains(t, o.measured(), "scai.client.operation.duration{error.type="+want)
		})
	}
}

func TestInferenceGivesItsModelAndTokens(t *testing.T) {
	chats := map[string]func(o *observed) scaigrid.TokenUsage{
		"scaigrid.Chat": func(o *observed) scaigrid.TokenUsage {
			return expect.Call(o.chain.Grid().Chat(o.job(), ask("one two"))).OK(o.t).Usage
		},
		"scaigrid.StreamChat": func(o *observed) scaigrid.TokenUsage {
			chunks := expect.All(o.chain.Grid().StreamChat(o.job(), ask("one two"))).OK(o.t)
			return chunks[len(chunks)-1].Usage
		},
	}
	for name, chat := range chats {
		t.Run(name, func(t *testing.T) {
			o := observe(t)
			usage := chat(o)
			got := attributes(o.span(name))
			expect.Equal(t, got["gen_ai.operation.name"], "chat")
			expect.Equal(t, got["gen_ai.request.model"], model)
			expect.Equal(t, got["gen_ai.response.model"], model)
			expect.Equal(t, got["gen_ai.response.finish_reasons"], "[stop]")
			expect.Equal(t, got["gen_ai.usage.input_tokens"], fmt.Sprint(usage.PromptTokens))
			expect.Equal(t, got["gen_ai.usage.output_tokens"], fmt.Sprint(usage.CompletionTokens))
			expect.Contains(t, o.measured(),
				"gen_ai.client.operation.duration{gen_ai.operation.name=chat,gen_ai.provider.name=scaigrid",
				fmt.Sprintf("gen_ai.token.type=input} sum=%d\n", usage.PromptTokens),
				fmt.Sprintf("gen_ai.token.type=output} sum=%d\n", usage.CompletionTokens),
			)
		})
	}
}

func TestEmbeddingsGiveTheirInputTokens(t *testing.T) {
	o := observe(t)
	request := scaigrid.EmbedRequest{Model: "openai/text-embedding-3-small", Input: []string{"one two"}}
	usage := expect.Call(o.chain.Grid().Embed(o.job(), request)).OK(t).Usage
	got := attributes(o.span("scaigrid.Embed"))
	expect.Equal(t, got["gen_ai.operation.name"], "embeddings")
	expect.Equal(t, got["gen_ai.usage.input_tokens"], fmt.Sprint(usage.PromptTokens))
}

func TestAStreamsSpanEndsWithTheStream(t *testing.T) {
	tests := map[string]struct {
		cut, leave bool
		want       codes.Code
	}{
		"read to its end": {want: codes.Unset},
		"left early":      {leave: true, want: codes.Unset},
		"cut short":       {cut: true, want: codes.Error},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			o := observe(t)
			if test.cut {
				o.Inject(mock.Fault{Service: mock.Grid, CutStream: true})
			}
			for _, err := range o.chain.Grid().StreamChat(o.job(), ask("one two three")) {
				if err == nil {
					expect.Equal(t, len(o.ended("scaigrid.StreamChat")), 0)
				}
				if test.leave {
					break
				}
			}
			expect.Equal(t, o.span("scaigrid.StreamChat").Status.Code, test.want)
		})
	}
}

func TestADownloadsSpanEndsWhenItIsRead(t *testing.T) {
	o := observe(t)
	request := scaigrid.SynthesizeRequest{Model: "openai/tts-1", Input: "Hello."}
	speech := expect.Call(o.chain.Grid().Synthesize(o.job(), request)).OK(t)
	defer speech.Close()
	expect.Equal(t, len(o.ended("scaigrid.Synthesize")), 0)
	expect.Call(io.Copy(io.Discard, speech)).OK(t)
	expect.Equal(t, attributes(o.span("scaigrid.Synthesize"))["gen_ai.request.model"], "openai/tts-1")
}

func TestNoSecretArgumentOrPromptIsRecorded(t *testing.T) {
	const mark = "confidential"
	o := observe(t)
	token := o.Token("usr_alice")
	user := authchain.WithUserToken(t.Context(), token)
	grid, vault := o.chain.Grid(), o.chain.AsService().Vault()

	expect.Contains(t, expect.Call(grid.Chat(o.job(), ask(mark))).OK(t).Text(), mark)
	expect.All(grid.StreamChat(o.job(), ask(mark))).OK(t)
	key := expect.Call(grid.CreateAPIKey(user, scaigrid.CreateAPIKeyRequest{Name: mark})).OK(t)
	expect.Is(t, expect.Call(grid.GetUser(user, mark)).Err(), scai.ErrNotFound)
	expect.Is(t, expect.Call(vault.GetSecret(user, "tenants/"+mark, nil)).Err(), scai.ErrNotFound)
	expect.Says(t, grid.Do(user, http.MethodGet, "/"+mark+"?q="+mark, nil, nil), mark)

	recorded := o.measured()
	for _, span := range o.spans.GetSpans() {
		recorded += fmt.Sprintln(span.Name, span.Status, span.Events, attributes(span))
	}
	expect.Contains(t, recorded, "scaigrid.Do", "scaivault.GetSecret")
	for _, private := range []string{mark, token, key.Key.Reveal(), o.World().GridKeys[0].Key} {
		if strings.Contains(recorded, private) {
			t.Errorf("%.12s was recorded in:\n%s", private, recorded)
		}
	}
}

func TestACallThatItsCallerCancelsIsNotAFailure(t *testing.T) {
	o := observe(t)
	ctx, cancel := context.WithCancel(o.job())
	cancel()
	expect.Is(t, expect.Call(o.chain.Grid().GetMe(ctx)).Err(), context.Canceled)
	span := o.span("scaigrid.GetMe")
	expect.Equal(t, span.Status.Code, codes.Unset)
	expect.Equal(t, attributes(span)["error.type"], "")

	ctx, cancel = context.WithTimeout(o.job(), 0)
	defer cancel()
	expect.Is(t, expect.Call(o.chain.Grid().GetUser(ctx, "usr_bob")).Err(), context.DeadlineExceeded)
	expect.Equal(t, o.span("scaigrid.GetUser").Status.Code, codes.Error)
}

func TestAttributesAreValidUTF8(t *testing.T) {
	o := observe(t)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("X-Scaigrid-Request-Id", "req\xff")
	}))
	defer server.Close()
	grid := expect.Call(scaigrid.New(server.URL, o.option, scai.WithCredential(scai.StaticToken("key")))).OK(t)
	expect.OK(t, grid.DeleteUser(t.Context(), "usr_bob"))
	expect.Equal(t, attributes(o.span("scaigrid.DeleteUser"))["scai.request_id"], "req\uFFFD")
}
