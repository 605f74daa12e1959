package fakegrid

import (
	"encoding/json"
	"fmt"
	"reflect"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/wire"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

var chatRoles = []scaigrid.ChatRole{
	scaigrid.ChatRoleSystem, scaigrid.ChatRoleUser, scaigrid.ChatRoleAssistant, scaigrid.ChatRoleTool,
}

func (s *Server) chat(c *call) (any, error) {
	q, err := bindQuestion(c)
	if err != nil {
		return nil, err
	}
	for i, message := range q.Messages {
		_, hasNoContent := message.Extra["content"]
		if hasNoContent && len(message.ToolCalls) == 0 {
			return nil, fake.Invalid(fmt.Sprintf("messages.%d.content", i), "is required")
		}
	}
	a, err := s.ask(c, q)
	if err != nil {
		return nil, err
	}
	if q.streamed {
		return a.stream(nativeFrames{a}), nil
	}
	c.Envelope = "data"
	return a.whole()
}

// bindQuestion decodes what both dialects share, and keeps the other keys in Extra.
func bindQuestion(c *call) (question, error) {
	var q question
	c.Body = listed(c.Body, "stop")
	if err := c.BindJSON(&q.ChatRequest); err != nil {
		return question{}, err
	}
	streamed, err := bindStream(c)
	if err != nil {
		return question{}, err
	}
	q.streamed = streamed

	var extra map[string]json.RawMessage
	if err := c.BindJSON(&extra); err != nil {
		return question{}, err
	}
	delete(extra, "stream")
	for _, field := range wire.Fields(reflect.TypeFor[scaigrid.ChatRequest]()) {
		delete(extra, field.Name)
	}
	if len(extra) > 0 {
		q.Extra = extra
	}
	return q, nil
}

func bindStream(c *call) (bool, error) {
	var in struct {
		Stream bool `json:"stream,omitzero"`
	}
	err := c.BindJSON(&in)
	return in.Stream, err
}

func checkChat(in scaigrid.ChatRequest) error {
	switch {
	case len(in.Messages) == 0:
		return fake.Invalid("messages", "must not be empty")
	case in.MaxTokens < 0:
		return fake.Invalid("max_tokens", "must be positive")
	case in.Temperature != nil && (*in.Temperature < 0 || *in.Temperature > 2):
		return fake.Invalid("temperature", "must be between 0 and 2")
	case in.TopP != nil && (*in.TopP < 0 || *in.TopP > 1):
		return fake.Invalid("top_p", "must be between 0 and 1")
	}
	for i, message := range in.Messages {
		if err := fake.OneOf(fmt.Sprintf("messages.%d.role", i), message.Role, chatRoles...); err != nil {
			return err
		}
	}
	if choice := omitNull(in.ToolChoice); len(choice) > 0 && choice[0] != '"' && choice[0] != '{' {
		return fake.Invalid("tool_choice", "must be a string or an object")
	}
	return fake.FirstError(fake.Objects("tools", in.Tools...), fake.Objects("metadata", omitNull(in.Metadata)))
}

// imagesIn returns the address of each image part that has OpenAI's shape.
func imagesIn(messages []scaigrid.ChatMessage) []string {
	var urls []string
	for _, message := range messages {
		for _, raw := range message.Parts {
			var part struct {
				Image struct {
					URL string `json:"url"`
				} `json:"image_url"`
			}
			if json.Unmarshal(raw, &part) == nil && part.Image.URL != "" {
				urls = append(urls, part.Image.URL)
			}
		}
	}
	return urls
}

// nativeFrames writes a stream in ScaiGrid's own dialect.
type nativeFrames struct{ answer *answer }

func (f nativeFrames) piece(piece scaigrid.ChatChunkChoice) string {
	return dataFrame(f.answer.chunk(piece))
}

func (f nativeFrames) end() string {
	last := f.answer.chunk(scaigrid.ChatChunkChoice{FinishReason: f.answer.finishReasons[0]})
	last.Usage = f.answer.usage
	return dataFrame(last)
}

func (f nativeFrames) failure(e *scai.Error) string {
	return "event: error\n" + dataFrame(fake.Object{"code": codeOf(e), "message": e.Message})
}
