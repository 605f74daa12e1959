package fakesend

import (
	"cmp"
	"slices"
	"time"

	"github.com/scai-go/scai/mock/internal/fake"
)

// LatestMail returns the latest deliveries of all tenants, newest first.
func (s *Server) LatestMail(limit int) []fake.Delivered {
	s.mu.Lock()
	defer s.mu.Unlock()
	type delivery struct {
		fake.Delivered
		at time.Time
	}
	var all []delivery
	for id, t := range s.tenants {
		for _, mail := range slices.Backward(t.outbox.Slice(max(0, t.outbox.Len()-limit), limit)) {
			delivered := fake.Delivered{TenantID: id, MessageID: mail.MessageID, Recipient: mail.recipients()[0].Email}
			all = append(all, delivery{Delivered: delivered, at: mail.Time})
		}
	}
	slices.SortStableFunc(all, func(a, b delivery) int {
		return cmp.Or(b.at.Compare(a.at), cmp.Compare(a.TenantID, b.TenantID))
	})
	var latest []fake.Delivered
	for _, d := range all[:min(limit, len(all))] {
		latest = append(latest, d.Delivered)
	}
	return latest
}
