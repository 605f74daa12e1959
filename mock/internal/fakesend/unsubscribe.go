package fakesend

import (
	_ "embed" // For the page.
	"html/template"
	"net/url"
	"strings"
	"sync"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

//go:embed unsubscribe.html
var unsubscribeHTML string

var unsubscribeTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("unsubscribe").Parse(unsubscribeHTML))
})

// optOut is an address, in lower case, that has left one unsubscribe group.
type optOut struct {
	group scaisend.UnsubscribeGroupID
	email string
}

type unsubscribePage struct {
	Email, Sender string
	Landing       string // The tenant's own HTML, which is shown in a sandbox.
	Unsubscribed  bool
	Groups        []groupChoice
}

type groupChoice struct {
	scaisend.UnsubscribeGroup
	OptedOut bool
}

func (s *Server) getUnsubscribePage(c *call, token string) (any, error) {
	m, email, err := s.recipientOf(token)
	if err != nil {
		return nil, err
	}
	t := m.tenant
	address := strings.ToLower(email)
	page := unsubscribePage{
		Email:        email,
		Sender:       m.FromEmail,
		Landing:      t.tracking.SubscriptionTrackingLandingHTML,
		Unsubscribed: t.unsubscribes.Get(address) != nil,
	}
	asm := m.request.ASM
	shown := append([]scaisend.UnsubscribeGroupID{asm.GroupID}, asm.GroupsToDisplay...)
	for _, id := range fake.Set(shown) {
		if group := t.groups.Get(string(id)); group != nil {
			optedOut := t.optOuts[optOut{group: id, email: address}]
			page.Groups = append(page.Groups, groupChoice{UnsubscribeGroup: *group, OptedOut: optedOut})
		}
	}

	var out strings.Builder
	if err := unsubscribeTemplate().Execute(&out, page); err != nil {
		return nil, err
	}
	c.Header.Set("Content-Type", "text/html; charset=utf-8")
	c.Header.Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'")
	return out.String(), nil
}

func (s *Server) submitUnsubscribe(c *call, token string) (any, error) {
	form, err := url.ParseQuery(string(c.Body))
	if err != nil {
		return nil, badRequest("The body is not a form")
	}
	action := form.Get("action")
	if err := fake.OneOf("action", action, "unsubscribe_all", "unsubscribe_group", "resubscribe_group"); err != nil {
		return nil, err
	}
	m, email, err := s.recipientOf(token)
	if err != nil {
		return nil, err
	}

	if action == "unsubscribe_all" {
		s.unsubscribeFromAll(m, email)
		return s.getUnsubscribePage(c, token)
	}
	group := m.tenant.groups.Get(form.Get("group_id"))
	if group == nil {
		return nil, fake.Invalid("group_id", "is not an unsubscribe group of the sender")
	}
	s.setOptOut(m, email, group.ID, action == "unsubscribe_group")
	return s.getUnsubscribePage(c, token)
}

func (s *Server) unsubscribeFromAll(m *message, email string) {
	if s.suppress(&m.tenant.unsubscribes, email) {
		s.count(m, scaisend.Metrics{Unsubscribes: 1})
		s.emit(m, scaisend.EventTypeUnsubscribe, email, metadata{})
	}
}

func (s *Server) setOptOut(m *message, email string, group scaisend.UnsubscribeGroupID, optedOut bool) {
	key := optOut{group: group, email: strings.ToLower(email)}
	if m.tenant.optOuts[key] == optedOut {
		return
	}
	m.tenant.optOuts[key] = optedOut
	kind := scaisend.EventTypeGroupResubscribe
	if optedOut {
		kind = scaisend.EventTypeGroupUnsubscribe
	}
	s.emit(m, kind, email, metadata{GroupID: group})
}
