package otelscai

import (
	"bytes"
	"cmp"
	"encoding/json"
	"slices"
	"sync"

	"go.opentelemetry.io/otel/attribute"
	semconv "go.opentelemetry.io/otel/semconv/v1.37.0"

	"github.com/scai-go/scai"
)

// inferenceOperations gives the conventions' name for each of ScaiGrid's methods that runs a model.
var inferenceOperations = map[string]attribute.KeyValue{
	"Chat":                 semconv.GenAIOperationNameChat,
	"StreamChat":           semconv.GenAIOperationNameChat,
	"SendSessionMessage":   semconv.GenAIOperationNameChat,
	"StreamSessionMessage": semconv.GenAIOperationNameChat,
	"Embed":                semconv.GenAIOperationNameEmbeddings,
	"GenerateImages":       semconv.GenAIOperationNameGenerateContent,
	"Synthesize":           semconv.GenAIOperationNameGenerateContent,
	"Transcribe":           semconv.GenAIOperationNameGenerateContent,
}

// inferenceReport holds the values found in the bodies of a call to a model. Missing ones are zero.
type inferenceReport struct {
	operation     attribute.KeyValue
	requestModel  string
	responseModel string
	responseID    string
	finishReasons []string
	inputTokens   *int64
	outputTokens  *int64
}

// inference gathers a report. A stream's events arrive on the caller's goroutine, and may
// still do so while the middleware, whose context has ended, takes the report.
type inference struct {
	mu       sync.Mutex
	gathered inferenceReport
}

// watchInference looks at a call's bodies if it runs a model, and otherwise returns nil.
func watchInference(call *scai.Call) *inference {
	operation, runsModel := inferenceOperations[call.Operation.Name]
	if !runsModel || call.Operation.Service != "scaigrid" {
		return nil
	}
	i := &inference{gathered: inferenceReport{operation: operation}}
	call.EditRequest = i.readRequest
	call.EditReply = i.readReply
	return i
}

func (i *inference) readRequest(body []byte) []byte {
	var request struct {
		Model string `json:"model"`
	}
	_ = json.Unmarshal(body, &request) // Telemetry never fails a call.

	i.mu.Lock()
	defer i.mu.Unlock()
	i.gathered.requestModel = request.Model
	return body
}

// answer is the part of a reply, or of a stream's event, that is recorded.
type answer struct {
	ID      string `json:"id"`
	Model   string `json:"model"`
	Choices []struct {
		FinishReason string `json:"finish_reason"`
	} `json:"choices"`
	Usage struct {
		PromptTokens     json.Number `json:"prompt_tokens"`
		CompletionTokens json.Number `json:"completion_tokens"`
	} `json:"usage"`
}

func (i *inference) readReply(body []byte) []byte {
	i.mu.Lock()
	defer i.mu.Unlock()
	if i.gathered.responseModel != "" && !mayEndAnswer(body) {
		return body
	}
	var reply struct {
		answer
		Data answer `json:"data"`
	}
	_ = json.Unmarshal(body, &reply) // The fields that fit are still decoded.
	i.gathered.add(reply.answer)
	i.gathered.add(reply.Data)
	return body
}

// mayEndAnswer reports whether an event may have usage or a finish reason. Others need not be parsed.
func mayEndAnswer(event []byte) bool {
	return mayHaveValue(event, `"usage"`) || mayHaveValue(event, `"finish_reason"`)
}

// mayHaveValue ignores a key that is null, as finish_reason is in all events but the last.
func mayHaveValue(event []byte, quotedKey string) bool {
	return bytes.Count(event, []byte(quotedKey)) > bytes.Count(event, []byte(quotedKey+":null"))
}

func (r *inferenceReport) add(a answer) {
	r.responseID = cmp.Or(a.ID, r.responseID)
	r.responseModel = cmp.Or(a.Model, r.responseModel)
	for _, choice := range a.Choices {
		if choice.FinishReason != "" && !slices.Contains(r.finishReasons, choice.FinishReason) {
			r.finishReasons = append(r.finishReasons, choice.FinishReason)
		}
	}
	if count, err := a.Usage.PromptTokens.Int64(); err == nil {
		r.inputTokens = &count
	}
	if count, err := a.Usage.CompletionTokens.Int64(); err == nil {
		r.outputTokens = &count
	}
}

func (i *inference) report() inferenceReport {
	i.mu.Lock()
	defer i.mu.Unlock()
	return i.gathered
}

// modelAttributes returns attributes whose cardinality is low enough for a metric.
func (r *inferenceReport) modelAttributes() []attribute.KeyValue {
	attrs := []attribute.KeyValue{r.operation, semconv.GenAIProviderNameKey.String("scaigrid")}
	attrs = appendString(attrs, semconv.GenAIRequestModelKey, r.requestModel)
	return appendString(attrs, semconv.GenAIResponseModelKey, r.responseModel)
}

func (r *inferenceReport) spanAttributes() []attribute.KeyValue {
	attrs := appendString(r.modelAttributes(), semconv.GenAIResponseIDKey, r.responseID)
	if len(r.finishReasons) > 0 {
		attrs = append(attrs, semconv.GenAIResponseFinishReasons(r.finishReasons...))
	}
	if r.inputTokens != nil {
		attrs = append(attrs, semconv.GenAIUsageInputTokensKey.Int64(*r.inputTokens))
	}
	if r.outputTokens != nil {
		attrs = append(attrs, semconv.GenAIUsageOutputTokensKey.Int64(*r.outputTokens))
	}
	return attrs
}
