package fakevault

import (
	"fmt"
	"slices"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaivault"
)

const (
	defaultBufferSize = 1000
	maxBufferSize     = 100_000
)

type subscription struct {
	scaivault.Subscription
	filters scaivault.EventFilters
	owner   caller
	waiting fake.Table[scaivault.Event] // Those not yet acknowledged, by id.
	changed chan struct{}               // Closed, and replaced, to wake the polls.
}

func (sub *subscription) view() *scaivault.Subscription {
	out := sub.Subscription
	out.Delivery.Secret = scai.Secret{}
	return &out
}

// wants gives an event with no path only to a subscription to every path.
func (sub *subscription) wants(e event) bool {
	covers := func(glob string) bool {
		return glob == "**" || (e.path != "" && doublestar.MatchUnvalidated(glob, e.path))
	}
	return slices.Contains(sub.Events, e.kind) && slices.ContainsFunc(sub.Paths, covers) && e.passes(sub.filters)
}

// maySee keeps a subscription from telling its owner more than the policies now allow.
func (s *Server) maySee(owner caller, now scai.Time, e event) bool {
	if owner.userID != "" {
		if s.revoked(owner.userID) {
			return false
		}
		s.readGroups(&owner)
	}
	if e.secret == nil {
		return s.mayAdminister(&owner, now) == nil
	}
	return s.may(&owner, now, scaivault.PermissionRead, e.path) == nil ||
		s.may(&owner, now, scaivault.PermissionList, e.path) == nil
}

func (s *Server) deliverToSubscription(by cause, sub *subscription, e scaivault.Event) {
	if sub.Delivery.Type == scaivault.DeliveryTypePolling {
		sub.enqueue(e)
		return
	}
	target := func() (fake.Message, bool) {
		wanted := by.vault.subscriptions.Get(sub.ID) != nil && sub.Delivery.Type == scaivault.DeliveryTypeWebhook
		return message(sub.Delivery.URL, sub.Delivery.Secret, e), wanted
	}
	s.send(by, e.Path, target, func(fake.Attempt, bool) {}) // A subscription has no history.
}

func checkSubscription(sub scaivault.Subscription, filters scaivault.EventFilters) error {
	if len(sub.Paths) == 0 {
		return fake.Invalid("paths", "must not be empty")
	}
	for i, glob := range sub.Paths {
		if err := checkGlob(fmt.Sprintf("paths.%d", i), glob); err != nil {
			return err
		}
	}
	return fake.FirstError(
		fake.NotBlank("name", sub.Name),
		checkInterest(sub.Events, filters),
		checkDelivery(sub.Delivery),
	)
}

func checkDelivery(d scaivault.SubscriptionDelivery) error {
	if d.Type == scaivault.DeliveryTypeWebhook {
		return fake.FirstError(
			fake.SecureURL("delivery.url", d.URL),
			fake.NotBlank("delivery.secret", d.Secret.Reveal()),
		)
	}
	return fake.FirstError(
		fake.OneOf("delivery.type", d.Type, scaivault.DeliveryTypePolling, scaivault.DeliveryTypeWebhook),
		fake.Between("delivery.buffer_size", d.BufferSize, 0, maxBufferSize),
	)
}

// ownSubscription rejects all but the owner, admins included.
func (s *Server) ownSubscription(c *call, id string) (*subscription, error) {
	sub, err := find(&s.vaultOf(c).subscriptions, "subscription", id)
	if err != nil {
		return nil, err
	}
	if sub.IdentityID != c.Caller.IdentityID {
		return nil, forbidden("forbidden", "The subscription belongs to another identity")
	}
	return sub, nil
}

func (s *Server) listSubscriptions(c *call) ([]scaivault.Subscription, error) {
	return fake.Select(&s.vaultOf(c).subscriptions, func(sub *subscription) (scaivault.Subscription, bool) {
		return *sub.view(), sub.IdentityID == c.Caller.IdentityID
	}), nil
}

func (s *Server) createSubscription(c *call, in scaivault.CreateSubscriptionRequest) (*scaivault.Subscription, error) {
	sub := subscription{
		filters: in.Filters,
		owner:   *c.Caller,
		changed: make(chan struct{}),
		Subscription: scaivault.Subscription{
			ID:         fake.ID("sub_"),
			Name:       in.Name,
			Status:     "active",
			IdentityID: c.Caller.IdentityID,
			Paths:      in.Paths,
			Events:     in.Events,
			Delivery:   in.Delivery,
		},
	}
	if err := checkSubscription(sub.Subscription, sub.filters); err != nil {
		return nil, err
	}
	s.vaultOf(c).subscriptions.Put(sub.ID, sub)
	return sub.view(), nil
}

func (s *Server) getSubscription(c *call, id string) (*scaivault.Subscription, error) {
	sub, err := s.ownSubscription(c, id)
	if err != nil {
		return nil, err
	}
	return sub.view(), nil
}

func (s *Server) updateSubscription(
	c *call, id string, in scaivault.UpdateSubscriptionRequest,
) (*scaivault.Subscription, error) {
	sub, err := s.ownSubscription(c, id)
	if err != nil {
		return nil, err
	}
	next := sub.Subscription
	fake.PatchList(&next.Paths, in.Paths)
	fake.PatchList(&next.Events, in.Events)
	fake.Patch(&next.Delivery, in.Delivery)
	if err := checkSubscription(next, sub.filters); err != nil {
		return nil, err
	}
	sub.Subscription = next
	sub.wake()
	return sub.view(), nil
}

func (s *Server) deleteSubscription(c *call, id string) error {
	sub, err := s.ownSubscription(c, id)
	if err != nil {
		return err
	}
	s.vaultOf(c).subscriptions.Delete(id)
	sub.wake()
	return nil
}
