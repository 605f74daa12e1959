package fakegrid

import (
	"cmp"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"math"
	"net/http"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

const (
	openAIRoutes = "/oai/"
	// openAIRequestID is where OpenAI's clients look for a request's id. That ScaiGrid sends it is assumed.
	openAIRequestID = "X-Request-Id"
)

func withOpenAIRequestID(serve func(*call) (any, error)) func(*call) (any, error) {
	return func(c *call) (any, error) {
		c.Header.Set(openAIRequestID, c.RequestID)
		return serve(c)
	}
}

// openAIErrorBody is openAIError, with the 400 that OpenAI gives a request that is not valid.
func openAIErrorBody(e *scai.Error) fake.Object {
	if e.Status == http.StatusUnprocessableEntity && len(e.Problems) > 0 {
		e.Status = http.StatusBadRequest
	}
	return openAIError(e)
}

func openAIError(e *scai.Error) fake.Object {
	cause := fake.Object{"message": e.Message, "type": "invalid_request_error", "code": codeOf(e), "param": nil}
	switch {
	case e.Code == scaigrid.CodeBudgetExceeded:
		cause["type"] = "insufficient_quota"
	case e.Status == http.StatusTooManyRequests:
		cause["type"] = "rate_limit_error"
	case e.Status >= 500:
		cause["type"] = "server_error"
	}
	if len(e.Problems) > 0 {
		first := e.Problems[0]
		cause["param"] = first.Field
		cause["message"] = strings.TrimSpace(first.Field + " " + first.Message)
	}
	return fake.Object{"error": cause}
}

func openAIModel(m scaigrid.Model) fake.Object {
	owner, _, _ := strings.Cut(m.Slug, "/")
	return fake.Object{
		"id":                m.Slug,
		"object":            "model",
		"created":           0,
		"owned_by":          owner,
		"context_window":    m.ContextWindow,
		"max_output_tokens": m.MaxOutputTokens,
	}
}

func (s *Server) openAIListModels(c *call) (any, error) {
	models := fake.Select(&s.models, func(m *model) (fake.Object, bool) {
		return openAIModel(m.Model), m.visibleTo(c.Caller)
	})
	return fake.Object{"object": "list", "data": models}, nil
}

func (s *Server) openAIGetModel(c *call, slug string) (any, error) {
	m, err := s.getModel(c, slug)
	if err != nil {
		return nil, err
	}
	return openAIModel(*m), nil
}

func (s *Server) openAIEmbed(c *call) (any, error) {
	var in struct {
		Model          string          `json:"model"`
		Input          json.RawMessage `json:"input"`
		Dimensions     int             `json:"dimensions,omitzero"`
		EncodingFormat string          `json:"encoding_format,omitzero"`
	}
	if err := c.BindJSON(&in); err != nil {
		return nil, err
	}
	if err := fake.OneOf("encoding_format", in.EncodingFormat, "", "float", "base64"); err != nil {
		return nil, err
	}
	texts, err := embeddingTexts(in.Input)
	if err != nil {
		return nil, err
	}
	vectors, err := s.embed(c, scaigrid.EmbedRequest{Model: in.Model, Input: texts, Dimensions: in.Dimensions})
	if err != nil {
		return nil, err
	}
	var data []fake.Object
	for _, vector := range vectors.Data {
		item := fake.Object{"object": "embedding", "index": vector.Index, "embedding": vector.Embedding}
		if in.EncodingFormat == "base64" {
			item["embedding"] = packFloats(vector.Embedding)
		}
		data = append(data, item)
	}
	usage := fake.Object{"prompt_tokens": vectors.Usage.PromptTokens, "total_tokens": vectors.Usage.TotalTokens}
	return fake.Object{"object": "list", "model": vectors.Model, "data": data, "usage": usage}, nil
}

// embeddingTexts reads the four forms of an input: a string, a list of tokens, or a
// list of either. A token's number stands for a word.
func embeddingTexts(input json.RawMessage) ([]string, error) {
	if text, ok := embeddingText(input); ok {
		return []string{text}, nil
	}
	var items []json.RawMessage
	if json.Unmarshal(input, &items) != nil {
		return nil, fake.Invalid("input", "must be a text or a list")
	}
	texts := make([]string, len(items))
	for i, item := range items {
		text, ok := embeddingText(item)
		if !ok {
			return nil, fake.Invalid("input", "must hold texts or lists of tokens")
		}
		texts[i] = text
	}
	return texts, nil
}

func embeddingText(raw json.RawMessage) (string, bool) {
	var text string
	if json.Unmarshal(raw, &text) == nil {
		return text, true
	}
	var tokens []int
	if json.Unmarshal(raw, &tokens) != nil || len(tokens) == 0 {
		return "", false
	}
	return strings.ReplaceAll(strings.Trim(string(encode(tokens)), "[]"), ",", " "), true
}

// packFloats writes a vector as OpenAI's SDKs ask for it by default.
func packFloats(vector []float64) string {
	packed := make([]byte, 0, 4*len(vector))
	for _, x := range vector {
		packed = binary.LittleEndian.AppendUint32(packed, math.Float32bits(float32(x)))
	}
	return base64.StdEncoding.EncodeToString(packed)
}

func (s *Server) openAIGenerateImages(c *call) (any, error) {
	var in scaigrid.GenerateImagesRequest
	if err := c.BindJSON(&in); err != nil {
		return nil, err
	}
	images, err := s.generateImages(c, in)
	if err != nil {
		return nil, err
	}
	return fake.Object{"created": c.Now.Unix(), "data": images.Data}, nil
}

func (s *Server) openAITranscribe(c *call) (any, error) {
	var in scaigrid.TranscribeRequest
	if err := c.BindMultipart(&in); err != nil {
		return nil, err
	}
	transcription, err := s.transcribe(c, in)
	if err != nil {
		return nil, err
	}
	switch cmp.Or(in.ResponseFormat, "json") {
	case "json", "verbose_json":
		return transcription, nil
	case "text":
		return transcription.Text + "\n", nil
	}
	return transcription.Text, nil
}

func (s *Server) openAISynthesize(c *call) (any, error) {
	var in scaigrid.SynthesizeRequest
	if err := c.BindJSON(&in); err != nil {
		return nil, err
	}
	if c.Strict && in.Voice == "" {
		return nil, fake.Invalid("voice", "is required")
	}
	return s.synthesize(c, in)
}
