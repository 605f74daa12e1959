package fakegrid

import (
	"context"
	"net/http"
	"strings"

	"github.com/scai-go/scai/scaigrid"
)

// Prompt is a chat call. Package mock documents its fields.
type Prompt struct {
	scaigrid.ChatRequest
	Caller   string
	TenantID string
	Header   http.Header
	Images   []string
}

// Script plays a model.
type Script func(ctx context.Context, prompt Prompt, out *Writer) error

// SetScript makes a script, or with nil the default, answer for a model. A model
// that is not in the catalogue is added, unless only a Core could have its slug.
func (s *Server) SetScript(slug string, script Script) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.scripts[slug] = script
	if s.models.Get(slug) == nil && !strings.HasPrefix(slug, corePrefix) {
		s.addModel(chatModel(slug, slug))
	}
}

// scriptFor returns what answers for a model. Unscripted, if not nil, takes the place of echo.
func (s *Server) scriptFor(c *call, m model, unscripted Script) Script {
	script := s.scripts[m.Slug]
	if script == nil && m.core != nil && s.coreScript(m.core) != nil {
		return s.chatWithCore(c.Caller, m.core)
	}
	if script == nil {
		script = unscripted
	}
	if script == nil {
		script = echo
	}
	if m.core != nil {
		return s.asRunOfCore(c.Caller, m.core, script)
	}
	return script
}

// echo is the default script. It repeats the user's last message, word by word.
func echo(_ context.Context, prompt Prompt, out *Writer) error {
	out.SayWords(echoText(prompt))
	return nil
}

func echoText(prompt Prompt) string {
	text := "You said nothing."
	if said, found := lastUserText(prompt.Messages); found {
		text = "You said: " + said
	}
	for _, stop := range prompt.Stop {
		if stop != "" {
			text, _, _ = strings.Cut(text, stop)
		}
	}
	return text
}

func lastUserText(messages []scaigrid.ChatMessage) (text string, found bool) {
	for _, message := range messages {
		if message.Role == scaigrid.ChatRoleUser {
			text, found = message.Content, true
		}
	}
	return text, found
}
