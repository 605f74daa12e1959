package fakegrid

import (
	"cmp"
	"encoding/json"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

const maxChoices = 128

// openAIOptions are the keys that OpenAI's chat has beyond the native one.
type openAIOptions struct {
	MaxCompletionTokens int            `json:"max_completion_tokens,omitzero"`
	N                   int            `json:"n,omitzero"`
	ResponseFormat      responseFormat `json:"response_format,omitzero"`
	StreamOptions       struct {
		IncludeUsage bool `json:"include_usage,omitzero"`
	} `json:"stream_options,omitzero"`
}

func (s *Server) openAIChat(c *call) (any, error) {
	q, err := bindQuestion(c)
	if err != nil {
		return nil, err
	}
	var options openAIOptions
	if err := c.BindJSON(&options); err != nil {
		return nil, err
	}
	if err := options.applyTo(&q); err != nil {
		return nil, err
	}
	if c.Strict {
		if err := checkAsOpenAI(c, q); err != nil {
			return nil, err
		}
	}
	a, err := s.ask(c, q)
	if err != nil {
		return nil, err
	}
	if q.streamed {
		dialect := &openAIFrames{answer: a, withUsage: options.StreamOptions.IncludeUsage, begun: map[int]bool{}}
		return a.stream(dialect), nil
	}
	completion, err := a.whole()
	if err != nil {
		return nil, err
	}
	var choices []fake.Object
	for _, choice := range completion.Choices {
		message := choice.Message
		message.Extra = map[string]json.RawMessage{"refusal": encode(nil)}
		if message.Content == "" && len(message.ToolCalls) > 0 {
			message.Extra["content"] = encode(nil)
		}
		choices = append(choices, fake.Object{
			"index":         choice.Index,
			"message":       message,
			"finish_reason": choice.FinishReason,
			"logprobs":      nil,
		})
	}
	reply := a.openAIReply("chat.completion", choices)
	reply["usage"] = completion.Usage
	return reply, nil
}

func (o openAIOptions) applyTo(q *question) error {
	q.MaxTokens = cmp.Or(o.MaxCompletionTokens, q.MaxTokens)
	q.choices = cmp.Or(o.N, 1)
	if err := fake.Between("n", q.choices, 1, maxChoices); err != nil {
		return err
	}
	for i, message := range q.Messages {
		if message.Role == "developer" {
			q.Messages[i].Role = scaigrid.ChatRoleSystem
		}
	}
	script, err := defaultOpenAIScript(q.ChatRequest, o.ResponseFormat)
	if err != nil {
		return err
	}
	q.unscripted = script
	return nil
}

func (a *answer) openAIReply(object string, choices []fake.Object) fake.Object {
	return fake.Object{
		"id":      a.id,
		"object":  object,
		"created": a.call.Now.Unix(),
		"model":   a.Model,
		"choices": choices,
	}
}

// openAIFrames writes a stream in OpenAI's dialect.
type openAIFrames struct {
	answer    *answer
	withUsage bool
	begun     map[int]bool // The choices whose role has been sent.
}

// chunk leaves usage null if it is asked for but nil, as OpenAI does until the last chunk.
func (f *openAIFrames) chunk(choices []fake.Object, usage *scaigrid.TokenUsage) string {
	reply := f.answer.openAIReply("chat.completion.chunk", choices)
	if f.withUsage {
		reply["usage"] = usage
	}
	return dataFrame(reply)
}

func (f *openAIFrames) piece(piece scaigrid.ChatChunkChoice) string {
	f.begun[piece.Index] = true
	return f.choice(piece.Index, encode(piece.Delta), nil)
}

// choice is a chunk with one choice, whose finish reason is null until its last.
func (f *openAIFrames) choice(index int, delta json.RawMessage, finishReason *string) string {
	choice := fake.Object{"index": index, "delta": delta, "finish_reason": finishReason, "logprobs": nil}
	return f.chunk([]fake.Object{choice}, nil)
}

func (f *openAIFrames) end() string {
	var last strings.Builder
	for index, reason := range f.answer.finishReasons {
		if !f.begun[index] {
			empty := scaigrid.ChatMessage{Role: scaigrid.ChatRoleAssistant}
			last.WriteString(f.piece(scaigrid.ChatChunkChoice{Index: index, Delta: empty}))
		}
		last.WriteString(f.choice(index, json.RawMessage("{}"), &reason))
	}
	if f.withUsage {
		last.WriteString(f.chunk([]fake.Object{}, &f.answer.usage))
	}
	return last.String()
}

func (f *openAIFrames) failure(e *scai.Error) string { return dataFrame(openAIError(e)) }
