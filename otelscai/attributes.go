package otelscai

import (
	"context"
	"errors"
	"io"
	"net"
	"strconv"
	"strings"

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

// requestAttributes returns the attributes that are known when the span starts, for samplers.
func requestAttributes(call *scai.Call) []attribute.KeyValue {
	attrs := appendString(operationAttributes(call), semconv.HTTPRequestMethodKey, call.Method)
	return appendString(attrs, semconv.URLTemplateKey, call.Operation.Route)
}

func resultAttributes(call *scai.Call, result outcome) []attribute.KeyValue {
	attrs := statusAttributes(call, result)
	attrs = append(attrs, attemptsKey.Int(result.attempts))
	attrs = appendString(attrs, requestIDKey, call.RequestID)
	attrs = appendString(attrs, tenantIDKey, call.TenantID)
	return appendString(attrs, credentialSourceKey, call.CredentialSource)
}

// statusAttributes returns attributes whose cardinality is low enough for a metric.
func statusAttributes(call *scai.Call, result outcome) []attribute.KeyValue {
	attrs := appendString(nil, semconv.ErrorTypeKey, result.errorType)
	if call.Status != 0 {
		attrs = append(attrs, semconv.HTTPResponseStatusCode(call.Status))
	}
	return attrs
}

// appendString adds an attribute unless its value is empty. An exporter drops a whole batch
// over one string that is not UTF-8, and a reply's headers can hold any bytes.
func appendString(attrs []attribute.KeyValue, key attribute.Key, value string) []attribute.KeyValue {
	if value == "" {
		return attrs
	}
	return append(attrs, key.String(strings.ToValidUTF8(value, "\uFFFD")))
}

// errorType returns the error.type attribute, or "" if the call succeeded or its caller canceled it. It
// never uses the error's message, which can contain arguments.
func errorType(ctx context.Context, err error) string {
	apiErr, isAPIErr := errors.AsType[*scai.Error](err)
	_, isNetwork := errors.AsType[net.Error](err)
	switch {
	case err == nil:
		return ""
	case errors.Is(err, context.Canceled) && errors.Is(ctx.Err(), context.Canceled):
		return ""
	case errors.Is(err, context.Canceled):
		return "canceled"
	case errors.Is(err, context.DeadlineExceeded):
		return "timeout"
	case isAPIErr && rest.CodeShape.MatchString(apiErr.Code):
		return apiErr.Code
	case isAPIErr:
		return strconv.Itoa(apiErr.Status)
	case isNetwork, errors.Is(err, io.ErrUnexpectedEOF):
		return "connection"
	}
	return semconv.ErrorTypeOther.Value.AsString()
}
