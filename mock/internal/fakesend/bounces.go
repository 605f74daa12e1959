package fakesend

import (
	"cmp"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

// bounceList holds a tenant's bounces, of which one address can have several.
type bounceList struct {
	records fake.Table[scaisend.Bounce]
	ids     map[string][]string // Of the records, by address in lower case.
}

func (l *bounceList) add(bounce scaisend.Bounce) {
	if l.ids == nil {
		l.ids = map[string][]string{}
	}
	id := fake.ID("")
	l.records.Put(id, bounce)
	l.ids[bounce.Email] = append(l.ids[bounce.Email], id)
}

func (l *bounceList) has(email string) bool { return len(l.ids[email]) > 0 }

func (s *Server) listBounces(c *call, q scaisend.ListBouncesParams) (*fake.Page[scaisend.Bounce], error) {
	bounces := fake.Select(&c.Caller.tenant.bounces.records, func(b *scaisend.Bounce) (scaisend.Bounce, bool) {
		return *b, isListed(q, b.Email, b.Created)
	})
	return suppressionPage(bounces, q), nil
}

func (s *Server) createBounce(c *call, in scaisend.CreateBounceRequest) (*scaisend.Bounce, error) {
	if err := checkEmail("email", in.Email); err != nil {
		return nil, err
	}
	if err := fake.OneOf("bounce_type", in.BounceType, "", "hard", "soft", "block"); err != nil {
		return nil, err
	}
	bounce := scaisend.Bounce{
		Email:      strings.ToLower(in.Email),
		Created:    s.now().Unix(),
		Reason:     in.Reason,
		BounceType: cmp.Or(in.BounceType, scaisend.BounceTypeHard),
	}
	c.Caller.tenant.bounces.add(bounce)
	return &bounce, nil
}

func (s *Server) getBounces(c *call, email string) ([]scaisend.Bounce, error) {
	list := &c.Caller.tenant.bounces
	var found []scaisend.Bounce
	for _, id := range list.ids[strings.ToLower(email)] {
		found = append(found, *list.records.Get(id))
	}
	if found == nil {
		return nil, notFound("Bounce", email)
	}
	return found, nil
}

func (s *Server) deleteBounces(c *call, email string) error {
	list := &c.Caller.tenant.bounces
	address := strings.ToLower(email)
	if !list.has(address) {
		return notFound("Bounce", email)
	}
	for _, id := range list.ids[address] {
		list.records.Delete(id)
	}
	delete(list.ids, address)
	return nil
}

func (s *Server) deleteAllBounces(c *call, q scaisend.DeleteAllBouncesParams) error {
	if !q.DeleteAll {
		return fake.Invalid("delete_all", "must be true")
	}
	c.Caller.tenant.bounces = bounceList{}
	return nil
}
