package fake

import (
	"context"
	"net/http"
	"strings"
	"sync"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/token"
)

// Call is one request, as a handler sees it.
type Call[P any] struct {
	Input
	// Operation is zero if no route matched. A handler may change its Status.
	Operation
	// Stubbed reports that a stub answers the call, in place of the handler.
	Stubbed bool
	// Args are the path parameters, unescaped.
	Args []string
	// Caller is what Authenticate returned.
	Caller P
	// Now is when the request arrived, by the platform's clock.
	Now       scai.Time
	RequestID string
	// Header is the reply's.
	Header http.Header

	// Bearer is the token as sent, or "".
	Bearer string
	// Claims are those of a valid JWT. Otherwise TokenErr says what is wrong.
	Claims   *token.Claims
	TokenErr error
	// Record starts out with what a JWT says. For any other credential,
	// Authenticate or the handler fills in Caller and TenantID.
	Record Record

	lock  sync.Locker
	after []func()
}

// Context ends when the caller hangs up or the platform stops.
func (c *Call[P]) Context() context.Context { return c.Request.Context() }

// Unlocked runs work, such as a call to another fake, without the service's
// lock. Any state may have changed by the time that it returns.
func (c *Call[P]) Unlocked(work func()) {
	c.lock.Unlock()
	defer c.lock.Lock()
	work()
}

// After runs work once the lock is released, and before the reply is sent.
func (c *Call[P]) After(work func()) { c.after = append(c.after, work) }

// identify reads the credential as far as that is the same for every service.
func (c *Call[P]) identify(tokens *Tokens) {
	scheme, bearer, _ := strings.Cut(c.Request.Header.Get("Authorization"), " ")
	if strings.EqualFold(scheme, "Bearer") {
		c.Bearer = strings.TrimSpace(bearer)
	}
	c.TokenErr = ErrTokenInvalid
	prefix, _, _ := strings.Cut(c.Bearer, "_")
	switch {
	case scheme == "" && c.Request.Header.Get("X-Scaikey-Signature") != "":
		c.Record.Credential = Signature
	case scheme == "":
		c.Record.Credential = NoCredential
	case prefix == "sgk" || prefix == "sg" || prefix == "skt":
		c.Record.Credential = APIKey
	default:
		c.identifyJWT(tokens)
	}
}

func (c *Call[P]) identifyJWT(tokens *Tokens) {
	c.Claims, c.TokenErr = tokens.Verify(c.Bearer)
	if c.TokenErr != nil {
		c.Record.Credential = Unrecognised
		return
	}
	c.Record.Caller = c.Claims.Subject
	c.Record.TenantID = c.Claims.TenantID
	c.Record.Credential = UserJWT
	if c.Claims.IsService() {
		c.Record.Credential = ServiceJWT
	}
}
