package fakevault

import (
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
)

// The identities of the vault's own work. Only the first is published.
const (
	rotationScheduler = "system:rotation-scheduler"
	expiryScheduler   = "system:expiry-scheduler"
	webhookDispatcher = "system:webhook-dispatcher"
	certificateAdmin  = "system:pki"
)

// cause is what changes a vault: a call, or the vault's own work.
type cause struct {
	vault     *vault
	now       scai.Time
	actorID   string
	requestID string
	// after takes work that has to run without the lock, such as a delivery.
	after func(work func())
}

func (s *Server) causedBy(c *call) cause {
	return cause{
		vault:     s.vaultOf(c),
		now:       c.Now,
		actorID:   c.Caller.IdentityID,
		requestID: c.RequestID,
		after:     c.After,
	}
}

// run does some of the vault's own work under the lock, and then what that left for afterwards.
func (s *Server) run(v *vault, actorID string, work func(by cause)) {
	var later []func()
	s.mu.Lock()
	work(cause{
		vault:     v,
		now:       s.env.Clock.Stamp(),
		actorID:   actorID,
		requestID: fake.ID("req_"),
		after:     func(work func()) { later = append(later, work) },
	})
	s.mu.Unlock()
	for _, work := range later {
		work()
	}
}

// alarm is work that waits on the platform's clock. The zero alarm is not set.
type alarm struct{ cancel func() }

// stop needs the lock.
func (a alarm) stop() {
	if a.cancel != nil {
		a.cancel()
	}
}

// at sets an alarm.
func (s *Server) at(v *vault, due time.Time, actorID string, work func(by cause)) alarm {
	stopped := false // The clock may have taken up the job, which then waits for the lock.
	cancel := s.env.Clock.At(due, func() {
		s.run(v, actorID, func(by cause) {
			if !stopped && !v.dropped {
				work(by)
			}
		})
	})
	return alarm{cancel: func() {
		stopped = true
		cancel()
	}}
}
