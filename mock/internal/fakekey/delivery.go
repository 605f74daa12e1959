package fakekey

import (
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaikey"
)

// retryWaits are the waits before each further attempt at a delivery.
var retryWaits = []time.Duration{time.Minute, 5 * time.Minute, 30 * time.Minute}

type delivery struct {
	url       string
	secret    scai.Secret
	webhookID string // Empty for another fake.
	followUp  bool   // The delivery is the second call that another fake asked for.
	eventID   string
	kind      string
	requestID string // Of the change.
	body      []byte
	number    int // For X-ScaiKey-Webhook-ID.
	tries     int
}

// HoldWebhooks keeps events queued until release is called, which sends them.
func (s *Server) HoldWebhooks() (release func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.holds++
	return sync.OnceFunc(func() {
		s.mu.Lock()
		s.holds--
		s.mu.Unlock()
		s.flush("")
	})
}

// flush sends what one request queued, so that no other request takes it and lets
// this one reply early; "" sends all. A user's receiver is called with nothing
// held, since it may well call back and cause another event.
func (s *Server) flush(requestID string) {
	s.flushMirrors()
	ofRequest := func(d delivery) bool { return !d.toMirror() && fake.Is(requestID, d.requestID) }
	for _, d := range s.dequeue(ofRequest) {
		s.deliver(d)
	}
}

// flushMirrors delivers to the other fakes in order. If an event sets off a fake's
// own webhooks, that fake keeps them for a second call, whose address is the
// Location of its reply.
func (s *Server) flushMirrors() {
	s.delivering <- struct{}{}
	defer func() { <-s.delivering }()
	for _, d := range s.dequeue(delivery.toMirror) {
		if location := s.deliver(d); location != "" {
			d.url = location
			d.followUp = true
			s.enqueue(d)
		}
	}
}

func (s *Server) enqueue(d delivery) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.queue = append(s.queue, d)
}

// dequeue takes the deliveries that match, unless webhooks are held.
func (s *Server) dequeue(match func(delivery) bool) (taken []delivery) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.holds > 0 {
		return nil
	}
	s.queue = slices.DeleteFunc(s.queue, func(d delivery) bool {
		gone := d.webhookID != "" && s.webhooks.Get(d.webhookID) == nil
		due := match(d)
		if due && !gone {
			taken = append(taken, d)
		}
		return due || gone
	})
	return taken
}

// deliver makes one attempt, and returns the Location of the reply. A retry goes through the queue
// again, so that it is held with the others.
func (s *Server) deliver(d delivery) (location string) {
	sender := fake.Sender{Env: s.env, Service: fake.Key, Sign: scaikey.SignWebhook, Waits: retryWaits}
	attempt := sender.Post(d.message())
	if attempt.Accepted() {
		return attempt.Header.Get("Location")
	}
	d.tries++
	sender.Retry(d.tries, func() {
		s.enqueue(d)
		s.flush(d.requestID)
	})
	return ""
}

func (d delivery) message() fake.Message {
	return fake.Message{
		URL:      d.url,
		Secret:   d.secret,
		Body:     d.body,
		Internal: d.webhookID == "",
		Header: map[string]string{
			"User-Agent":           "ScaiKey-Webhook/1.0",
			"X-ScaiKey-Webhook-ID": strconv.Itoa(d.number),
			"X-ScaiKey-Event-ID":   d.eventID,
			"X-ScaiKey-Event-Type": d.kind,
		},
	}
}

// toMirror reports whether a delivery must keep its place among those to the other fakes.
func (d delivery) toMirror() bool { return d.webhookID == "" && !d.followUp }
