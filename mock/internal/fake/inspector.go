package fake

import (
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"sync"
	"time"
)

const (
	maxInspected     = 200
	maxInspectedBody = 64 << 10
)

// Inspector keeps the latest calls with their replies, and the latest webhook deliveries, for the
// dashboard. A nil Inspector keeps nothing.
type Inspector struct {
	secrets []string

	mu         sync.Mutex
	calls      Ledger[inspectedCall]
	deliveries Ledger[WebhookAttempt]
}

type inspectedCall struct {
	arrival
	reply Reply
}

// Reply is what a call was answered with.
type Reply struct {
	ContentType string
	Body        string
	Truncated   bool
	// Streamed reports a stream or a download, whose body is not kept.
	Streamed bool
}

// WebhookAttempt is one attempt to deliver an event to a user's receiver.
type WebhookAttempt struct {
	ID      string
	Time    time.Time
	Service string
	// URL has no query and no password.
	URL       string
	EventType string
	// Status is the receiver's. If it gave none, Error says why.
	Status int
	Error  string
}

// NewInspector returns an empty inspector that redacts the given secrets.
func NewInspector(secrets []string) *Inspector {
	i := &Inspector{secrets: secrets}
	i.reset()
	return i
}

func (i *Inspector) reset() {
	if i == nil {
		return
	}
	i.mu.Lock()
	defer i.mu.Unlock()
	i.calls = Ledger[inspectedCall]{Limit: maxInspected}
	i.calls.NewestFirst = true
	i.deliveries = Ledger[WebhookAttempt]{Limit: maxInspected}
	i.deliveries.NewestFirst = true
}

func (i *Inspector) addCall(call arrival, in Input, header http.Header, out reply) {
	if i == nil {
		return
	}
	call.sent = newCapture(in.Request, in.Body, maxInspectedBody)
	kept := Reply{
		ContentType: header.Get("Content-Type"),
		Body:        string(out.body[:min(len(out.body), maxInspectedBody)]),
		Truncated:   len(out.body) > maxInspectedBody,
		Streamed:    out.stream != nil || out.download != nil,
	}
	i.mu.Lock()
	defer i.mu.Unlock()
	i.calls.Put(call.ID, inspectedCall{arrival: call, reply: kept})
}

func (i *Inspector) addDelivery(service string, message Message, attempt Attempt) {
	if i == nil || message.Internal {
		return
	}
	var event struct {
		Type string `json:"event_type"`
	}
	_ = json.Unmarshal(message.Body, &event) // The fakes wrote it.
	kept := WebhookAttempt{
		ID:        ID("attempt_"),
		Time:      attempt.At.Time,
		Service:   service,
		EventType: event.Type,
		Status:    attempt.Status,
	}
	if u, err := url.Parse(message.URL); err == nil {
		kept.URL = redactor{secrets: i.secrets}.text(clip(u.Scheme + "://" + u.Host + u.EscapedPath()))
	}
	if failure, ok := errors.AsType[*url.Error](attempt.Err); ok { // Its own text has the whole URL.
		attempt.Err = failure.Err
	}
	if attempt.Err != nil {
		kept.Error = clip(attempt.Err.Error())
	}
	i.mu.Lock()
	defer i.mu.Unlock()
	i.deliveries.Add(kept)
}

// Calls returns the latest calls, newest first.
func (i *Inspector) Calls(limit int) []Summary {
	i.mu.Lock()
	defer i.mu.Unlock()
	var calls []Summary
	for _, call := range i.calls.Slice(0, limit) {
		calls = append(calls, call.summary(i.secrets))
	}
	return calls
}

// Call returns the redacted request and reply of a call, if it is still kept.
func (i *Inspector) Call(id string) (request Request, reply Reply, found bool) {
	i.mu.Lock()
	defer i.mu.Unlock()
	call := i.calls.Get(id)
	if call == nil {
		return Request{}, Reply{}, false
	}
	reply = call.reply
	reply.Body = redactor{secrets: i.secrets}.reply(call.Service, reply.Body)
	return call.request(i.secrets), reply, true
}

// Deliveries returns the latest attempts at webhook deliveries, newest first.
func (i *Inspector) Deliveries(limit int) []WebhookAttempt {
	i.mu.Lock()
	defer i.mu.Unlock()
	var attempts []WebhookAttempt
	for _, attempt := range i.deliveries.Slice(0, limit) {
		attempts = append(attempts, *attempt)
	}
	return attempts
}
