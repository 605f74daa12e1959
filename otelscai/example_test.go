package otelscai_test

import (
	"context"
	"fmt"
	"log"

	"go.opentelemetry.io/otel/propagation"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"
	"go.opentelemetry.io/otel/trace"

	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/otelscai"
)

func newTracedChain(config authchain.Config, provider trace.TracerProvider) (*authchain.Chain, error) {
	config.Options = append(config.Options, otelscai.WithTelemetry(otelscai.Config{
		TracerProvider: provider,
		Propagator:     propagation.TraceContext{},
	}))
	return authchain.New(config)
}

func ExampleWithTelemetry() {
	p, err := mock.New()
	if err != nil {
		log.Fatal(err)
	}
	defer p.Close()
	spans := tracetest.NewInMemoryExporter()
	chain, err := newTracedChain(p.ChainConfig(), sdktrace.NewTracerProvider(sdktrace.WithSyncer(spans)))
	if err != nil {
		fmt.Println(err)
		return
	}

	job := authchain.WithTenant(context.Background(), "tnt_acme")
	if _, err := chain.Grid().GetMe(job); err != nil {
		fmt.Println(err)
		return
	}
	for _, span := range spans.GetSpans() {
		fmt.Println(span.Name)
	}
	// Output:
	// scaivault.GetSecret
	// scaivault.GetSecret
	// scaigrid.GetMe
}
