package fake

import (
	"bytes"
	"net/http"
	"time"

	"github.com/scai-go/scai"
)

// Sender delivers one service's webhooks, and retries them by the platform's clock. A receiver
// may call the service back, so none of its methods may be called with the service's lock held:
// use [Call.After], or a job of the clock.
type Sender struct {
	Env *Env
	// Service is the sending fake, such as [Vault].
	Service string
	// Sign is the SignWebhook function of the service's client.
	Sign func(secret scai.Secret, at time.Time, body []byte) (http.Header, error)
	// Waits are the pauses before the second and each later attempt.
	Waits []time.Duration
	// Timeout bounds an attempt, in real time. Zero means 30 seconds.
	Timeout time.Duration
}

// Message is one event on its way to one receiver.
type Message struct {
	URL    string
	Secret scai.Secret
	// Header is sent beside the signature.
	Header map[string]string
	Body   []byte
	// Internal marks a message to another fake, which never leaves the platform's network.
	Internal bool
}

// Attempt is the outcome of sending a message once.
type Attempt struct {
	// At is when the attempt began, by the platform's clock.
	At       scai.Time
	Duration time.Duration
	// Status and Header are the receiver's answer. If it gave none, Err says why.
	Status int
	Header http.Header
	Err    error
}

// Accepted reports whether the receiver answered with a 2xx.
func (a Attempt) Accepted() bool { return a.Status/100 == 2 }

// Delivery is a message that is sent until it is accepted. Its functions take the service's lock
// for themselves.
type Delivery struct {
	// Message runs before each attempt, so that a changed address or secret applies to retries.
	// It reports false to give up, as when the webhook is gone.
	Message func() (Message, bool)
	// Record runs after each attempt. Last is true if no other attempt will follow.
	Record func(attempt Attempt, last bool)
}

// Deliver makes the first attempt at once, and leaves the others to the clock.
func (s Sender) Deliver(d Delivery) { s.deliver(d, 1) }

func (s Sender) deliver(d Delivery, number int) {
	message, wanted := d.Message()
	if !wanted {
		return
	}
	attempt := s.Post(message)
	last := attempt.Accepted() || number > len(s.Waits)
	d.Record(attempt, last)
	if !last {
		s.Retry(number, func() { s.deliver(d, number+1) })
	}
}

// Retry runs again after the wait that follows so many failed attempts, unless they are used up.
func (s Sender) Retry(failures int, again func()) {
	if failures <= len(s.Waits) {
		s.Env.Clock.At(s.Env.Clock.Now().Add(s.Waits[failures-1]), again)
	}
}

// Post signs a message and sends it once.
func (s Sender) Post(message Message) Attempt {
	attempt := Attempt{At: s.Env.Clock.Stamp()}
	started := time.Now()
	resp, err := s.send(message)
	attempt.Duration = time.Since(started)
	if err != nil {
		attempt.Err = err
	} else {
		defer resp.Body.Close()
		attempt.Status = resp.StatusCode
		attempt.Header = resp.Header
	}
	s.Env.Traffic.Inspector.addDelivery(s.Service, message, attempt)
	return attempt
}

func (s Sender) send(message Message) (*http.Response, error) {
	network := s.Env.Network
	body := bytes.NewReader(message.Body)
	req, err := http.NewRequestWithContext(network.Context(), http.MethodPost, message.URL, body)
	if err != nil {
		return nil, err
	}
	req.Header, err = s.Sign(message.Secret, s.Env.Clock.Now(), message.Body)
	if err != nil {
		return nil, err
	}
	for name, value := range message.Header {
		req.Header.Set(name, value)
	}
	client := network.Receivers(s.Service)
	if message.Internal {
		client.Transport = network.Transport(s.Service)
	}
	if s.Timeout > 0 {
		client.Timeout = s.Timeout
	}
	return client.Do(req)
}
