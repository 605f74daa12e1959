package rest_test

import (
	"context"
	"fmt"
	"log/slog"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"golang.org/x/oauth2"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaiflow"
)

// counter is a credential whose token changes with each renewal.
type counter struct{ n int }

func (c *counter) Token(context.Context) (scai.Secret, error) {
	return scai.NewSecret(fmt.Sprint("t", c.n)), nil
}

func (c *counter) Renew(ctx context.Context, _ scai.Secret) (scai.Secret, error) {
	c.n++
	return c.Token(ctx)
}

func TestA401RenewsOnce(t *testing.T) {
	eachService(t, func(t *testing.T, s service) {
		server := serve(t, reply(401, ""), reply(200, good), reply(401, ""))
		c := s.at(t, server.URL, scai.WithCredential(&counter{}))
		expect.OK(t, c.write(t.Context()))
		expect.Is(t, c.write(t.Context()), scai.ErrUnauthorized)
		expect.Equal(t, server.seen(bearer), []string{"Bearer t0", "Bearer t1", "Bearer t1", "Bearer t2"})
	})
}

func TestABadCredentialIsRefusedBeforeSending(t *testing.T) {
	eachService(t, func(t *testing.T, s service) {
		server := serve(t, reply(200, good))
		expect.Says(t, expect.Call(s.build(server.URL)).OK(t).read(t.Context(), "x"), "no credential", "WithCredential")
		for given, want := range map[string]string{" \n": "empty", "Bearer abc": "alone", "a\r\nX-Evil: 1": "printable"} {
			expect.Says(t, s.at(t, server.URL, scai.WithCredential(scai.StaticToken(given))).read(t.Context(), "x"), want)
		}
		source := scai.FromTokenSource(oauth2.StaticTokenSource(&oauth2.Token{AccessToken: "from-source"}))
		expect.OK(t, s.at(t, server.URL, scai.WithCredential(source)).read(t.Context(), "x"))
		expect.Equal(t, server.seen(bearer), []string{"Bearer from-source"})
	})
}

func TestRedirectsStayInTheOrigin(t *testing.T) {
	eachService(t, func(t *testing.T, s service) {
		other := serve(t, reply(200, good))
		for _, status := range []int{302, 307} {
			expect.Refused(t, s.at(t, serve(t, reply(status, "", "Location", other.URL)).URL).read(t.Context(), "x"), status, "")
		}
		expect.Equal(t, other.count(), 0)

		home := serve(t, reply(307, "", "Location", "/moved"), reply(200, good))
		expect.OK(t, s.at(t, home.URL).write(t.Context()))
		expect.Equal(t, home.seen(bearer), []string{"Bearer " + token, "Bearer " + token})
		expect.Refused(t, s.at(t, serve(t, reply(302, "", "Location", "/as-a-get")).URL).write(t.Context()), 302, "")
		expect.Refused(t, s.at(t, serve(t, reply(302, "", "Location", "/again")).URL).read(t.Context(), "x"), 302, "")
	})
}

func TestSecretsStayOutOfErrorsLogsAndPrinting(t *testing.T) {
	eachService(t, func(t *testing.T, s service) {
		var out strings.Builder
		logger := slog.New(slog.NewJSONHandler(&out, &slog.HandlerOptions{Level: slog.LevelDebug}))
		var last scai.Response
		server := serve(t, reply(503, `{"detail":"bad header: Bearer `+token+`"}`))
		c := s.at(t, server.URL, scai.WithLogger(logger), scai.WithResponseHook(func(r scai.Response) { last = r }))
		err := c.read(t.Context(), "x")
		logger.Info("all", "client", c.value, "error", err, "response", last)
		fmt.Fprintf(&out, "%v %+v %#v %#v %+v", c.value, c.value, c.value, err, last)

		expect.Contains(t, out.String(), "retrying", "Bearer [redacted]")
		expect.Equal(t, strings.Contains(out.String(), token), false)
		expect.Contains(t, last.Body.Reveal(), token)
	})
	flow := expect.Call(scaiflow.New(serve(t, reply(422, `{"detail":"no good: opaque-key-1"}`)).URL, quick()...)).OK(t)
	err := flow.SetGridCredentials(t.Context(), scaiflow.SetGridCredentialsRequest{APIKey: scai.NewSecret("opaque-key-1")})
	expect.Equal(t, expect.Refused(t, err, 422, "").Message, "no good: [redacted]")
}

type sourceFunc func() (*oauth2.Token, error)

func (f sourceFunc) Token() (*oauth2.Token, error) { return f() }

func TestACallerCanStopWaitingForATokenSource(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		tokens := make(chan *oauth2.Token, 1)
		credential := scai.FromTokenSource(sourceFunc(func() (*oauth2.Token, error) { return <-tokens, nil }))
		c := services[0].at(t, "https://h.example", inMemory(reply(200, good)), scai.WithCredential(credential))
		tokens <- nil
		expect.Says(t, c.read(t.Context(), "x"), "empty")
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		expect.Is(t, c.read(ctx, "x"), context.DeadlineExceeded)
		tokens <- &oauth2.Token{AccessToken: "late"}
		expect.OK(t, c.read(t.Context(), "x"))
	})
}

func TestASecretThatContainsAnotherIsRemovedWhole(t *testing.T) {
	const inner = "inner-secret"
	credential := scai.WithCredential(scai.StaticToken(inner + "-and-more"))
	flow := answering(t, scaiflow.New, 422, `{"detail":"no good: `+inner+`-and-more"}`, credential)
	err := flow.SetGridCredentials(t.Context(), scaiflow.SetGridCredentialsRequest{APIKey: scai.NewSecret(inner)})
	expect.Equal(t, expect.Refused(t, err, 422, "").Message, "no good: [redacted]")
}
