package fakegrid

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

// question is a chat call in either dialect, or a session's next turn.
type question struct {
	scaigrid.ChatRequest
	streamed bool
	// choices is how many answers to give. Zero means one.
	choices int
	// unscripted answers for a model that has no script. Nil means echo.
	unscripted Script
	// onSuccess, if set, gets the whole answer with the lock held.
	onSuccess func(*scaigrid.ChatCompletion)
}

// answer is a question that has passed its checks.
type answer struct {
	question
	server *Server
	call   *call
	id     string
	model  model
	script Script

	gathered      scaigrid.ChatAccumulator
	usage         scaigrid.TokenUsage
	finishReasons []string // By choice.
}

func (s *Server) ask(c *call, q question) (*answer, error) {
	if err := checkChat(q.ChatRequest); err != nil {
		return nil, err
	}
	m, err := s.modelFor(c, q.Model, scaigrid.ModalityChat)
	if err != nil {
		return nil, err
	}
	if q.streamed && m.core != nil {
		return nil, fake.Invalid("stream", "a published Core does not stream")
	}
	a := &answer{question: q, server: s, call: c, id: fake.ID("chatcmpl_"), model: m}
	for _, message := range q.Messages {
		a.usage.PromptTokens += countTokens(message.Content)
	}
	if err := checkContextWindow(c, "messages", a.usage.PromptTokens, m); err != nil {
		return nil, err
	}
	if err := s.applyBudgets(c); err != nil {
		return nil, err
	}
	a.script = s.scriptFor(c, m, q.unscripted)
	return a, nil
}

// countTokens counts words.
func countTokens(text string) int { return len(strings.Fields(text)) }

func (a *answer) prompt() Prompt {
	header := a.call.Request.Header.Clone()
	header.Del("Authorization")
	return Prompt{
		ChatRequest: a.ChatRequest,
		Caller:      a.call.Caller.id,
		TenantID:    a.call.Caller.tenantID,
		Header:      header,
		Images:      imagesIn(a.Messages),
	}
}

// run plays the script for each choice, and hands on each piece. The lock must not be held.
func (a *answer) run(deliver func(scaigrid.ChatChunkChoice) error) *scai.Error {
	s := a.server
	ctx, cancel := context.WithCancelCause(a.call.Context())
	defer cancel(nil)
	s.mu.Lock()
	s.flights[a.call.Caller] = cancel
	s.cutOff() // The credential may have gone since the call was admitted.
	s.mu.Unlock()

	succeeded := false
	defer func() { a.settle(succeeded) }() // A connection that a fault breaks unwinds through here.
	for index := range max(a.choices, 1) {
		reason, err := a.runChoice(ctx, index, deliver)
		if err != nil {
			return modelFailure(err)
		}
		a.finishReasons = append(a.finishReasons, reason)
	}
	succeeded = true
	return nil
}

func (a *answer) runChoice(ctx context.Context, index int, send func(scaigrid.ChatChunkChoice) error) (string, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	limit := a.model.MaxOutputTokens
	out := &Writer{ctx: ctx, stop: stop, maxTokens: min(cmp.Or(a.MaxTokens, limit), limit)}
	out.deliver = func(delta scaigrid.ChatMessage) error {
		piece := scaigrid.ChatChunkChoice{Index: index, Delta: delta}
		a.usage.CompletionTokens++
		a.gather(piece)
		return send(piece)
	}
	reason, err := out.outcome(a.script(ctx, a.prompt(), out))
	a.gather(scaigrid.ChatChunkChoice{Index: index, FinishReason: reason})
	return reason, err
}

func (a *answer) gather(piece scaigrid.ChatChunkChoice) {
	if !a.streamed || a.onSuccess != nil {
		a.gathered.Add(a.chunk(piece))
	}
}

func (a *answer) chunk(choices ...scaigrid.ChatChunkChoice) scaigrid.ChatChunk {
	return scaigrid.ChatChunk{ID: a.id, Model: a.Model, Choices: choices}
}

// settle bills a call that has ended, and sends its events.
func (a *answer) settle(succeeded bool) {
	s := a.server
	who := a.call.Caller
	a.usage.TotalTokens = a.usage.PromptTokens + a.usage.CompletionTokens
	s.mu.Lock()
	delete(s.flights, who)
	s.bill(a.call, a.model, a.usage, succeeded)
	if succeeded && a.onSuccess != nil {
		a.onSuccess(a.gathered.Completion())
	}
	deliveries := s.takeOutbox(who)
	s.mu.Unlock()
	s.send(deliveries)
}

// cutOff ends the answers whose callers' credentials are no longer good.
func (s *Server) cutOff() {
	for who, cancel := range s.flights {
		if err := s.checkStillValid(who); err != nil {
			cancel(err)
		}
	}
}

// modelFailure converts a script's error to an error response.
func modelFailure(err error) *scai.Error {
	given, ok := errors.AsType[*scai.Error](err)
	if !ok {
		return fake.Errorf(http.StatusBadGateway, "", "%v", err)
	}
	status := given.Status
	if status < 400 || status > 599 {
		status = http.StatusBadGateway
	}
	return &scai.Error{
		Status:     status,
		Code:       given.Code,
		Message:    cmp.Or(given.Message, http.StatusText(status)),
		RetryAfter: given.RetryAfter,
		Problems:   given.Problems,
	}
}

// whole runs the answer to its end. The lock must be held.
func (a *answer) whole() (*scaigrid.ChatCompletion, error) {
	var apiErr *scai.Error
	a.call.Unlocked(func() {
		apiErr = a.run(func(scaigrid.ChatChunkChoice) error { return nil })
	})
	if apiErr != nil {
		return nil, apiErr
	}
	completion := a.gathered.Completion()
	completion.Usage = a.usage
	return completion, nil
}

// frames is how a dialect writes a stream.
type frames interface {
	piece(scaigrid.ChatChunkChoice) string
	end() string
	failure(*scai.Error) string
}

func dataFrame(value any) string { return "data: " + string(encode(value)) + "\n\n" }

// stream runs the answer as its reply is written. [DONE] follows a failure too.
func (a *answer) stream(dialect frames) fake.Stream {
	// If a fault drops the connection first, the stream never begins.
	begin := context.AfterFunc(a.call.Context(), func() { a.settle(false) })
	return func(send func([]byte) error) {
		if !begin() {
			return
		}
		_ = send([]byte(": keep-alive\n\n")) // If the caller has gone, the first piece finds out.
		apiErr := a.run(func(piece scaigrid.ChatChunkChoice) error {
			return send([]byte(dialect.piece(piece)))
		})
		var last string
		if apiErr != nil {
			last = dialect.failure(apiErr)
		} else {
			last = dialect.end()
		}
		if send([]byte(last)) == nil {
			_ = send([]byte("data: [DONE]\n\n")) // There is nothing left to stop.
		}
	}
}
