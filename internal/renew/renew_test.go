package renew_test

import (
	"context"
	"errors"
	"fmt"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/renew"
)

// issuer refreshes a session whose first tokens are a0 and r0.
type issuer struct {
	now      time.Time
	issued   int
	gate     chan struct{}
	down     error
	attempts int
	stored   []string
}

func (i *issuer) clock() time.Time { return i.now }

func (i *issuer) tokens() scai.Tokens {
	return scai.Tokens{
		AccessToken:  scai.NewSecret(fmt.Sprint("a", i.issued)),
		RefreshToken: scai.NewSecret(fmt.Sprint("r", i.issued)),
		Expiry:       i.now.Add(time.Hour),
	}
}

func (i *issuer) refresh(ctx context.Context, spent scai.Secret) (scai.Tokens, error) {
	i.attempts++
	if i.gate != nil {
		<-i.gate
	}
	if err := errors.Join(i.down, ctx.Err()); err != nil {
		return scai.Tokens{}, err
	}
	if spent != i.tokens().RefreshToken {
		return scai.Tokens{}, scai.ErrUnauthorized
	}
	i.issued++
	return i.tokens(), nil
}

func (i *issuer) session() scai.Session {
	i.now = time.Now()
	onRotate := func(next scai.Tokens) { i.stored = append(i.stored, next.RefreshToken.Reveal()) }
	return renew.Session(i.clock, i.tokens(), onRotate, i.refresh)
}

func token(t *testing.T, c scai.Session) string {
	t.Helper()
	return expect.Call(c.Token(t.Context())).OK(t).Reveal()
}

func TestRenewsEarlyAndKeepsTheOldTokenWhileThatFails(t *testing.T) {
	i := &issuer{down: errors.New("down")}
	c := i.session()
	i.now = i.now.Add(59*time.Minute + time.Second)
	expect.Equal(t, []string{token(t, c), token(t, c)}, []string{"a0", "a0"})
	expect.Equal(t, i.attempts, 1)
	i.now = i.now.Add(time.Minute)
	expect.Is(t, expect.Call(c.Token(t.Context())).Err(), i.down)
	i.down = nil
	expect.Equal(t, token(t, c), "a1")
}

func TestOnlyTheRejectedTokenIsReplaced(t *testing.T) {
	i := &issuer{}
	c := i.session()
	for range 2 {
		expect.Equal(t, expect.Call(c.Renew(t.Context(), scai.NewSecret("a0"))).OK(t).Reveal(), "a1")
	}
	expect.Equal(t, i.stored, []string{"r1"})
}

func TestACallerThatGivesUpLosesNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		i := &issuer{gate: make(chan struct{})}
		c := i.session()
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		expect.Is(t, expect.Call(c.Renew(ctx, scai.NewSecret("a0"))).Err(), context.DeadlineExceeded)
		close(i.gate)
		synctest.Wait()
		expect.Equal(t, i.stored, []string{"r1"})
		expect.Equal(t, token(t, c), "a1")
	})
}

func TestAStalledEarlyRenewalHoldsNoCallPastItsDeadline(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		i := &issuer{gate: make(chan struct{})}
		defer close(i.gate)
		c := i.session()
		i.now = i.now.Add(59*time.Minute + time.Second)
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		for range 3 {
			expect.Equal(t, expect.Call(c.Token(ctx)).OK(t).Reveal(), "a0")
		}
		expect.OK(t, ctx.Err())
	})
}

func TestADeadRefreshTokenIsSentOnce(t *testing.T) {
	i := &issuer{down: &scai.Error{Status: 400, Code: "invalid_grant"}}
	c := i.session()
	i.now = i.now.Add(time.Hour)
	for range 3 {
		expect.Is(t, expect.Call(c.Token(t.Context())).Err(), i.down)
	}
	expect.Is(t, i.down, scai.ErrUnauthorized)
	expect.Equal(t, i.attempts, 1)
}

func TestAFaultThatIsNotTheTokensLeavesTheSessionAlive(t *testing.T) {
	for _, down := range []*scai.Error{
		{Status: 401, Code: "invalid_client"},
		{Status: 400, Code: "server_error"},
		{Status: 400, Message: "temporarily_unavailable: try later"},
	} {
		i := &issuer{down: down}
		c := i.session()
		i.now = i.now.Add(time.Hour)
		expect.Is(t, expect.Call(c.Token(t.Context())).Err(), down)
		i.down = nil
		expect.Equal(t, token(t, c), "a1")
	}
}

func TestWhenARenewalIsDue(t *testing.T) {
	for name, tc := range map[string]struct {
		life, left time.Duration
		want       string
	}{
		"before the last minute":          {time.Hour, 61 * time.Second, "a0"},
		"in the last minute":              {time.Hour, 59 * time.Second, "a1"},
		"before a short life's last part": {2 * time.Minute, 31 * time.Second, "a0"},
		"in a short life's last quarter":  {2 * time.Minute, 29 * time.Second, "a1"},
	} {
		t.Run(name, func(t *testing.T) {
			i := &issuer{now: time.Now()}
			tokens := i.tokens()
			tokens.Expiry = i.now.Add(tc.life)
			session := renew.Session(i.clock, tokens, nil, i.refresh)
			i.now = i.now.Add(tc.life - tc.left)
			expect.Equal(t, token(t, session), tc.want)
		})
	}
}
