package fakegrid

import (
	"net/http"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

// session is a stored conversation.
type session struct {
	scaigrid.Session
	history []scaigrid.ChatMessage
}

func (s *Server) listSessions(c *call, q scaigrid.ListSessionsParams) (*fake.Page[scaigrid.Session], error) {
	if err := fake.OneOf("scope", q.Scope, "", "tenant"); err != nil {
		return nil, err
	}
	wholeTenant := q.Scope == "tenant"
	if wholeTenant && !c.Caller.has(viewTenant) {
		return nil, lacks(viewTenant)
	}
	return page(&s.tenant(c.Caller.tenantID).sessions, q.Cursor, q.Limit, func(row *session) (scaigrid.Session, bool) {
		return row.Session, wholeTenant || row.UserID == c.Caller.id
	})
}

func (s *Server) createSession(c *call, in scaigrid.CreateSessionRequest) (*scaigrid.Session, error) {
	if err := fake.Objects("metadata", omitNull(in.Metadata)); err != nil {
		return nil, err
	}
	if _, err := s.modelFor(c, in.Model, scaigrid.ModalityChat); err != nil {
		return nil, err
	}
	created := scaigrid.Session{
		ID:           fake.ID("sess_"),
		TenantID:     c.Caller.tenantID,
		UserID:       c.Caller.id,
		Model:        in.Model,
		Title:        in.Title,
		SystemPrompt: in.SystemPrompt,
		Metadata:     omitNull(in.Metadata),
		Status:       scaigrid.SessionStatusActive,
		CreatedAt:    c.Now,
		UpdatedAt:    c.Now,
	}
	s.tenant(created.TenantID).sessions.Put(created.ID, session{Session: created})
	c.Caller.created = created.ID
	return &created, nil
}

func (s *Server) ownSession(c *call, id string) (*session, error) {
	row := s.tenant(c.Caller.tenantID).sessions.Get(id)
	if row == nil || row.UserID != c.Caller.id {
		return nil, notFound("Session")
	}
	return row, nil
}

func (s *Server) getSession(c *call, id string) (*scaigrid.Session, error) {
	row, err := s.ownSession(c, id)
	if err != nil {
		return nil, err
	}
	whole := row.Session
	whole.Messages = append([]scaigrid.ChatMessage{}, row.history...)
	return &whole, nil
}

func (s *Server) updateSession(c *call, id string, in scaigrid.UpdateSessionRequest) (*scaigrid.Session, error) {
	row, err := s.ownSession(c, id)
	if err != nil {
		return nil, err
	}
	next := row.Session
	fake.Patch(&next.Title, in.Title)
	fake.Patch(&next.SystemPrompt, in.SystemPrompt)
	fake.Patch(&next.Status, in.Status)
	fake.PatchList(&next.Metadata, omitNull(in.Metadata))
	err = fake.FirstError(
		fake.OneOf("status", next.Status, scaigrid.SessionStatusActive, scaigrid.SessionStatusClosed),
		fake.Objects("metadata", next.Metadata),
	)
	if err != nil {
		return nil, err
	}
	next.UpdatedAt = c.Now
	row.Session = next
	return &next, nil
}

// deleteSession drops the row, since no route shows a soft-deleted session.
func (s *Server) deleteSession(c *call, id string) error {
	if _, err := s.ownSession(c, id); err != nil {
		return err
	}
	s.tenant(c.Caller.tenantID).sessions.Delete(id)
	return nil
}

func (s *Server) sendSessionMessage(
	c *call, id string, in scaigrid.SendSessionMessageRequest,
) (*scaigrid.ChatCompletion, error) {
	a, err := s.askInSession(c, id, in, false)
	if err != nil {
		return nil, err
	}
	return a.whole()
}

// orSessionStream serves the messages that ask for a stream, and leaves the rest to plain.
func (s *Server) orSessionStream(plain func(*call) (any, error)) func(*call) (any, error) {
	return func(c *call) (any, error) {
		streamed, err := bindStream(c)
		if err != nil {
			return nil, err
		}
		if !streamed {
			return plain(c)
		}
		var in scaigrid.SendSessionMessageRequest
		if err := c.BindJSON(&in); err != nil {
			return nil, err
		}
		a, err := s.askInSession(c, c.Args[0], in, true)
		if err != nil {
			return nil, err
		}
		return a.stream(nativeFrames{a}), nil
	}
}

// askInSession stores the message and its answer together, and neither if the model fails.
func (s *Server) askInSession(
	c *call, id string, in scaigrid.SendSessionMessageRequest, streamed bool,
) (*answer, error) {
	row, err := s.ownSession(c, id)
	if err != nil {
		return nil, err
	}
	if err := fake.NotBlank("content", in.Content); err != nil {
		return nil, err
	}
	if row.Status != scaigrid.SessionStatusActive {
		return nil, fake.Errorf(http.StatusConflict, "SESSION_CLOSED", "The session is closed")
	}
	var messages []scaigrid.ChatMessage
	if row.SystemPrompt != "" {
		messages = append(messages, scaigrid.ChatMessage{Role: scaigrid.ChatRoleSystem, Content: row.SystemPrompt})
	}
	said := scaigrid.ChatMessage{Role: scaigrid.ChatRoleUser, Content: in.Content}
	messages = append(messages, row.history...)
	messages = append(messages, said)
	return s.ask(c, question{
		ChatRequest: scaigrid.ChatRequest{Model: row.Model, Messages: messages, MaxTokens: in.MaxTokens},
		streamed:    streamed,
		onSuccess: func(completion *scaigrid.ChatCompletion) {
			row.history = append(row.history, said, completion.Choices[0].Message)
			row.UpdatedAt = s.env.Clock.Stamp()
		},
	})
}
