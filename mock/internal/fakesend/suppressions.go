package fakesend

import (
	"strconv"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

// addressList holds spam reports or unsubscribes, by address in lower case.
type addressList = fake.Table[scaisend.Suppression]

// isListed applies the filters that all the suppression lists share.
func isListed(q scaisend.ListBouncesParams, email string, created int64) bool {
	isInRange := created >= q.StartTime && (q.EndTime == 0 || created <= q.EndTime)
	return isInRange && fake.Is(strings.ToLower(q.Email), email)
}

func addressPage(list *addressList, q scaisend.ListBouncesParams) *fake.Page[scaisend.Suppression] {
	entries := fake.Select(list, func(entry *scaisend.Suppression) (scaisend.Suppression, bool) {
		return *entry, isListed(q, entry.Email, entry.Created)
	})
	return suppressionPage(entries, q)
}

// suppress puts an address on a list, and reports whether it is new there.
func (s *Server) suppress(list *addressList, email string) bool {
	email = strings.ToLower(email)
	if list.Get(email) != nil {
		return false
	}
	list.Put(email, scaisend.Suppression{Email: email, Created: s.now().Unix()})
	return true
}

func (s *Server) listSpamReports(c *call, q scaisend.ListSpamReportsParams) (*fake.Page[scaisend.Suppression], error) {
	return addressPage(&c.Caller.tenant.spamReports, scaisend.ListBouncesParams(q)), nil
}

func (s *Server) getSpamReports(c *call, email string) ([]scaisend.Suppression, error) {
	report, err := find(&c.Caller.tenant.spamReports, "Spam report", strings.ToLower(email))
	if err != nil {
		return nil, err
	}
	return []scaisend.Suppression{*report}, nil
}

func (s *Server) deleteSpamReports(c *call, email string) error {
	if _, err := s.getSpamReports(c, email); err != nil {
		return err
	}
	c.Caller.tenant.spamReports.Delete(strings.ToLower(email))
	return nil
}

func (s *Server) listUnsubscribes(
	c *call, q scaisend.ListUnsubscribesParams,
) (*fake.Page[scaisend.Suppression], error) {
	return addressPage(&c.Caller.tenant.unsubscribes, scaisend.ListBouncesParams{Limit: q.Limit, Offset: q.Offset}), nil
}

func (s *Server) createUnsubscribes(c *call, in scaisend.CreateUnsubscribesRequest) error {
	if err := checkCount("recipient_emails", len(in.RecipientEmails), 1, 1000); err != nil {
		return err
	}
	if err := checkEach("recipient_emails", in.RecipientEmails, checkEmail); err != nil {
		return err
	}
	for _, email := range in.RecipientEmails {
		s.suppress(&c.Caller.tenant.unsubscribes, email)
	}
	return nil
}

func (s *Server) listUnsubscribeGroups(c *call) ([]scaisend.UnsubscribeGroup, error) {
	return fake.Select(&c.Caller.tenant.groups, func(g *scaisend.UnsubscribeGroup) (scaisend.UnsubscribeGroup, bool) {
		return *g, true
	}), nil
}

func (s *Server) createUnsubscribeGroup(
	c *call, in scaisend.CreateUnsubscribeGroupRequest,
) (*scaisend.UnsubscribeGroup, error) {
	t := c.Caller.tenant
	if err := t.claimName("An unsubscribe group", in.Name); err != nil {
		return nil, err
	}
	s.lastGroupID++
	id := strconv.Itoa(s.lastGroupID)
	return t.groups.Put(id, scaisend.UnsubscribeGroup{
		ID:          scaisend.UnsubscribeGroupID(id),
		Name:        in.Name,
		Description: in.Description,
	}), nil
}
