package otelscai

import (
	"context"
	"slices"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/metric"
	semconv "go.opentelemetry.io/otel/semconv/v1.37.0"

	"github.com/scai-go/scai"
)

// The buckets that the conventions advise, for HTTP calls and for GenAI.
var (
	callSeconds      = []float64{0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10}
	inferenceSeconds = geometric(0.01, 2)
	tokenCounts      = geometric(1, 4)
)

func geometric(first, factor float64) []float64 {
	bounds := []float64{first}
	for len(bounds) < 14 {
		bounds = append(bounds, bounds[len(bounds)-1]*factor)
	}
	return bounds
}

// metrics holds the instruments. They omit tenant and request ids, whose cardinality is too high.
type metrics struct {
	duration          metric.Float64Histogram
	retries           metric.Int64Counter
	inferenceDuration metric.Float64Histogram
	tokens            metric.Int64Histogram
}

func newMetrics(meter metric.Meter) (*metrics, error) {
	duration, err := meter.Float64Histogram("scai.client.operation.duration",
		metric.WithDescription("Duration of a call, with its retries."),
		metric.WithUnit("s"),
		metric.WithExplicitBucketBoundaries(callSeconds...),
	)
	if err != nil {
		return nil, err
	}
	retries, err := meter.Int64Counter("scai.client.retries",
		metric.WithDescription("Attempts after a call's first."),
		metric.WithUnit("{retry}"),
	)
	if err != nil {
		return nil, err
	}
	inferenceDuration, err := meter.Float64Histogram("gen_ai.client.operation.duration",
		metric.WithDescription("Duration of a call to a model."),
		metric.WithUnit("s"),
		metric.WithExplicitBucketBoundaries(inferenceSeconds...),
	)
	if err != nil {
		return nil, err
	}
	tokens, err := meter.Int64Histogram("gen_ai.client.token.usage",
		metric.WithDescription("Tokens that a call to a model took in or gave out."),
		metric.WithUnit("{token}"),
		metric.WithExplicitBucketBoundaries(tokenCounts...),
	)
	if err != nil {
		return nil, err
	}
	return &metrics{duration: duration, retries: retries, inferenceDuration: inferenceDuration, tokens: tokens}, nil
}

func (m *metrics) recordCall(ctx context.Context, call *scai.Call, result outcome) {
	operation := operationAttributes(call)
	withStatus := slices.Concat(operation, statusAttributes(call, result))
	m.duration.Record(ctx, result.duration.Seconds(), metric.WithAttributes(withStatus...))
	if result.attempts > 1 {
		m.retries.Add(ctx, int64(result.attempts-1), metric.WithAttributes(operation...))
	}
}

func (m *metrics) recordInference(ctx context.Context, report inferenceReport, result outcome) {
	model := slices.Clip(report.modelAttributes())
	withError := appendString(model, semconv.ErrorTypeKey, result.errorType)
	m.inferenceDuration.Record(ctx, result.duration.Seconds(), metric.WithAttributes(withError...))

	recordTokens := func(kind attribute.KeyValue, count *int64) {
		if count != nil {
			m.tokens.Record(ctx, *count, metric.WithAttributes(append(model, kind)...))
		}
	}
	recordTokens(semconv.GenAITokenTypeInput, report.inputTokens)
	recordTokens(semconv.GenAITokenTypeOutput, report.outputTokens)
}
