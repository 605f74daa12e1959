package otelscai

import (
	"context"
	"errors"
	"io"
	"net"
	"strconv"

	"go.opentelemetry.io/otel/attribute"
	semconv "go.opentelemetry.io/otel/semconv/v1.37.0"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/rest"
)

const (
	serviceKey          = attribute.Key("scai.service")
	operationKey        = attribute.Key("scai.operation")
	attemptsKey         = attribute.Key("scai.attempts")
	requestIDKey        = attribute.Key("scai.request_id")
	tenantIDKey         = attribute.Key("scai.tenant_id")
	credentialSourceKey = attribute.Key("scai.credential_source")
)

func operationAttributes(call *scai.Call) []attribute.KeyValue {
	return []attribute.KeyValue{serviceKey.String(call.Operation.Service), operationKey.String(call.Operation.Name)}
}

// requestAttributes are those that a sampler can go by.
func requestAttributes(call *scai.Call) []attribute.KeyValue {
	attrs := append(operationAttributes(call), semconv.HTTPRequestMethodKey.String(call.Method))
	return appendText(attrs, semconv.URLTemplateKey, call.Operation.Route)
}

func resultAttributes(call *scai.Call, result outcome) []attribute.KeyValue {
	attrs := statusAttributes(call, result)
	attrs = append(attrs, attemptsKey.Int(result.attempts))
	attrs = appendText(attrs, requestIDKey, call.RequestID)
	attrs = appendText(attrs, tenantIDKey, call.TenantID)
	return appendText(attrs, credentialSourceKey, call.CredentialSource)
}

// statusAttributes have few enough values for a metric.
func statusAttributes(call *scai.Call, result outcome) []attribute.KeyValue {
	attrs := appendText(nil, semconv.ErrorTypeKey, result.errorType)
	if call.Status != 0 {
		attrs = append(attrs, semconv.HTTPResponseStatusCode(call.Status))
	}
	return attrs
}

// appendText adds an attribute unless its value is empty.
func appendText(attrs []attribute.KeyValue, key attribute.Key, value string) []attribute.KeyValue {
	if value == "" {
		return attrs
	}
	return append(attrs, key.String(value))
}

// errorType names a failure in a word. Messages are left out, since they can hold arguments.
func errorType(err error) string {
	refusal, isRefusal := errors.AsType[*scai.Error](err)
	_, isNetwork := errors.AsType[net.Error](err)
	switch {
	case err == nil:
		return ""
	case errors.Is(err, context.Canceled):
		return "canceled"
	case errors.Is(err, context.DeadlineExceeded):
		return "timeout"
	case isRefusal && rest.CodeShape.MatchString(refusal.Code):
		return refusal.Code
	case isRefusal:
		return strconv.Itoa(refusal.Status)
	case isNetwork, errors.Is(err, io.ErrUnexpectedEOF):
		return "connection"
	}
	return semconv.ErrorTypeOther.Value.AsString()
}
