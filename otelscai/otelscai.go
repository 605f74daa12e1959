// Package otelscai reports the calls of any client to OpenTelemetry. It creates a span for each operation,
// adds trace headers to each request, and records metrics for durations, retries and model tokens. A
// program links OpenTelemetry only if it imports this package.
//
// It never records secrets, arguments, prompts, answers or error messages. The only value that it records
// from a request body is the model's name, as the GenAI semantic conventions require.
package otelscai

import (
	"context"
	"fmt"
	"time"

	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/metric"
	"go.opentelemetry.io/otel/propagation"
	semconv "go.opentelemetry.io/otel/semconv/v1.37.0"
	"go.opentelemetry.io/otel/trace"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/settings"
)

const scopeName = "github.com/scai-go/scai/otelscai"

// Config selects the OpenTelemetry providers. A nil field means the global default.
type Config struct {
	// TracerProvider creates the spans.
	TracerProvider trace.TracerProvider
	// MeterProvider records the metrics.
	MeterProvider metric.MeterProvider
	// Propagator adds the trace context to each request's headers. The global propagator adds nothing until
	// [otel.SetTextMapPropagator] is called.
	Propagator propagation.TextMapPropagator
}

// WithTelemetry creates a span and records metrics for each call. The span covers the wait for the
// credential, all attempts, and the reading of a stream or a download. If you pass the option to a chain
// from package authchain, it applies to all of the chain's clients.
func WithTelemetry(config Config) scai.Option {
	t, err := newTelemetry(config)
	if err != nil {
		return func(*settings.Settings) error { return fmt.Errorf("otelscai.WithTelemetry: %w", err) }
	}
	return scai.WithMiddleware(t.wrap)
}

type telemetry struct {
	tracer     trace.Tracer
	propagator propagation.TextMapPropagator
	metrics    *metrics
}

func newTelemetry(config Config) (*telemetry, error) {
	if config.TracerProvider == nil {
		config.TracerProvider = otel.GetTracerProvider()
	}
	if config.MeterProvider == nil {
		config.MeterProvider = otel.GetMeterProvider()
	}
	if config.Propagator == nil {
		config.Propagator = otel.GetTextMapPropagator()
	}
	metrics, err := newMetrics(config.MeterProvider.Meter(scopeName, metric.WithSchemaURL(semconv.SchemaURL)))
	if err != nil {
		return nil, err
	}
	return &telemetry{
		tracer:     config.TracerProvider.Tracer(scopeName, trace.WithSchemaURL(semconv.SchemaURL)),
		propagator: config.Propagator,
		metrics:    metrics,
	}, nil
}

// wrap is the middleware.
func (t *telemetry) wrap(ctx context.Context, call *scai.Call, next func(context.Context) error) error {
	started := time.Now()
	ctx, span := t.tracer.Start(ctx, call.Operation.Service+"."+call.Operation.Name,
		trace.WithSpanKind(trace.SpanKindClient),
		trace.WithAttributes(requestAttributes(call)...),
	)
	// Deferred directly, End would record a panic's message.
	defer func() { span.End() }()
	t.propagator.Inject(ctx, propagation.HeaderCarrier(call.Header))
	inference := watchInference(call)
	earlierAttempts := call.Attempts // Middleware further out may send a call twice.

	err := next(ctx)

	result := outcome{
		duration:  time.Since(started),
		attempts:  call.Attempts - earlierAttempts,
		errorType: errorType(ctx, err),
	}
	span.SetAttributes(resultAttributes(call, result)...)
	if result.errorType != "" {
		span.SetStatus(codes.Error, result.errorType)
	}
	t.metrics.recordCall(ctx, call, result)

	if inference != nil {
		report := inference.report()
		span.SetAttributes(report.spanAttributes()...)
		t.metrics.recordInference(ctx, report, result)
	}
	return err
}

// outcome is how a call ended.
type outcome struct {
	duration  time.Duration
	attempts  int
	errorType string // Empty unless the call failed.
}
