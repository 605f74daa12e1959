package scaivault_test

import (
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/jarcoal/httpmock"
	"go.opentelemetry.io/otel/trace"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaivault"
)

const secretV1 = `{"path":"db","version":1,"data":{"user":"v1"}}`

func TestWatchesAndEventsShareOneRule(t *testing.T) {
	const forever = 120
	untrusted := httpmock.NewErrorResponder(&tls.CertificateVerificationError{Err: io.EOF})
	for name, tc := range map[string]struct {
		failure httpmock.Responder
		minutes int
	}{
		"an outage":                {httpmock.NewStringResponder(503, ""), forever},
		"a proxy's 404":            {httpmock.NewStringResponder(404, "<h1>Not Found</h1>"), 15},
		"token_invalid":            {httpmock.NewStringResponder(401, `{"error":{"code":"token_invalid"}}`), 15},
		"an untrusted certificate": {untrusted, 15},
		"a revoked token":          {httpmock.NewStringResponder(401, `{"error":{"code":"token_revoked"}}`), 0},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				ctx, cancel := context.WithTimeout(t.Context(), forever*time.Minute)
				defer cancel()
				started := time.Now()
				reports := 0
				config := scaivault.EventsConfig{OnError: func(error) { reports++ }}
				expect.Says(t, expect.All(answeredBy(t, tc.failure).EventsWith(ctx, "sub_1", config)).Err())
				expect.Equal(t, int(time.Since(started).Minutes()), tc.minutes)
				expect.Equal(t, reports > 0, tc.minutes > 0)

				vault := answeredBy(t, httpmock.NewStringResponder(200, secretV1).Then(tc.failure))
				often := scaivault.WatchConfig[login]{Interval: 10 * time.Second}
				watch := expect.Call(scaivault.WatchSecret(t.Context(), vault, "db", often)).OK(t)
				defer watch.Close()
				minutes := 0
				for pass(time.Minute); minutes < forever && expect.Call(watch.Get()).Err() == nil; pass(time.Minute) {
					minutes++
				}
				expect.Equal(t, minutes, tc.minutes)
			})
		})
	}
}

// mailbox serves its events until they are acknowledged.
type mailbox map[string]string

func (m mailbox) respond(req *http.Request) (*http.Response, error) {
	if req.Method == http.MethodPost {
		var in scaivault.AcknowledgeEventsRequest
		err := json.NewDecoder(req.Body).Decode(&in)
		for _, id := range in.EventIDs {
			delete(m, id)
		}
		return httpmock.NewStringResponse(http.StatusNoContent, ""), err
	}
	var events []string
	for _, id := range []string{"1", "2", "3", "4"} {
		if m[id] != "" {
			events = append(events, m[id])
		}
	}
	return httpmock.NewStringResponse(http.StatusOK, `{"events":[`+strings.Join(events, ",")+`]}`), nil
}

func goodEvent(id string) string {
	return fmt.Sprintf(`{"event_id":%q,"event_type":"secret.created","path":"a"}`, id)
}

func TestAnUnreadableEventIsReportedOnceAndBlocksNothing(t *testing.T) {
	for name, tc := range map[string]struct {
		event string
		left  int
	}{
		"a path that is an object": {`{"event_id":"2","event_type":"secret.created","path":{}}`, 0},
		"no type":                  {`{"event_id":"2"}`, 0},
		"no id":                    {`{"event_type":"secret.created"}`, 1},
		"no object":                {`7`, 1},
	} {
		t.Run(name, func(t *testing.T) {
			for _, hasOnError := range []bool{false, true} {
				synctest.Test(t, func(t *testing.T) {
					box := mailbox{"1": goodEvent("1"), "2": tc.event, "3": goodEvent("3")}
					ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
					defer cancel()
					var got []string
					var config scaivault.EventsConfig
					want := "yielded"
					if hasOnError {
						want = "reported"
						config.OnError = func(error) { got = append(got, "reported") }
					}
					for event, err := range answeredBy(t, box.respond).EventsWith(ctx, "sub_1", config) {
						switch {
						case errors.Is(err, scaivault.ErrUnreadableEvent):
							got = append(got, "yielded")
						case err == nil:
							got = append(got, event.ID)
						}
						if len(got) == 1 {
							box["4"] = goodEvent("4")
						}
					}
					expect.Equal(t, got, []string{"1", "3", want, "4"})
					expect.Equal(t, len(box), tc.left)
				})
			}
		})
	}
}

func TestALoopThatLeavesOnAnUnreadableEventDoesNotMeetItAgain(t *testing.T) {
	box := mailbox{"1": `{"event_id":"1"}`}
	expect.Is(t, expect.All(answeredBy(t, box.respond).Events(t.Context(), "sub_1")).Err(), scaivault.ErrUnreadableEvent)
	expect.Equal(t, len(box), 0)
}

// replica is a vault whose next answer a test chooses, and a watch on it that holds version 5.
type replica struct {
	t     *testing.T
	reply atomic.Value // A string, which is empty if the secret is deleted.
	watch *scaivault.Watch[login]
}

// has sets the version to serve. It was written in the given hour, or at no known time if that is 0.
func (r *replica) has(version, hour int) {
	written := ""
	if hour != 0 {
		written = fmt.Sprintf(`"updated_at":"1999-01-01T%02d:00:00Z",`, hour)
	}
	r.reply.Store(fmt.Sprintf(`{"path":"db",%s"version":%d,"data":{"user":"v%[2]d"}}`, written, version))
}

func (r *replica) serves(user string) {
	r.t.Helper()
	expect.Equal(r.t, expect.Call(r.watch.Get()).OK(r.t).User, user)
}

func (r *replica) handle(kind scaivault.EventType, hour int, data string) error {
	at := scai.Time{Time: time.Date(1999, 1, 1, hour, 0, 0, 0, time.UTC)}
	return r.watch.HandleEvent(r.t.Context(), &scaivault.Event{Type: kind, Path: "db", Time: at, Data: []byte(data)})
}

func withReplica(t *testing.T, hour int, test func(t *testing.T, r *replica)) {
	synctest.Test(t, func(t *testing.T) {
		r := &replica{t: t}
		r.has(5, hour)
		vault := answeredBy(t, func(*http.Request) (*http.Response, error) {
			reply := r.reply.Load().(string)
			if reply == "" {
				return httpmock.NewStringResponse(404, `{"error":{"code":"secret_not_found"}}`), nil
			}
			return httpmock.NewStringResponse(200, reply), nil
		})
		config := scaivault.WatchConfig[login]{Interval: time.Hour}
		r.watch = expect.Call(scaivault.WatchSecret(t.Context(), vault, "db", config)).OK(t)
		defer r.watch.Close()
		test(t, r)
	})
}

func TestAStaleReadDoesNotTakeAWatchBack(t *testing.T) {
	for name, hours := range map[string][2]int{"with times": {5, 4}, "without": {0, 0}, "in one instant": {5, 5}} {
		t.Run(name, func(t *testing.T) {
			withReplica(t, hours[0], func(t *testing.T, r *replica) {
				r.has(4, hours[1])
				expect.Says(t, r.watch.Refresh(t.Context()), "older version")
				pass(14 * time.Minute)
				r.serves("v5")
				pass(3 * time.Minute) // A vault that insists has been restored from a backup.
				r.serves("v4")
			})
		})
	}
}

func TestASecretThatIsMadeAgainStartsOver(t *testing.T) {
	for name, tc := range map[string]struct {
		hour  int
		learn func(*replica) error
	}{
		"by its time":             {6, func(r *replica) error { return r.watch.Refresh(r.t.Context()) }},
		"by an event":             {0, func(r *replica) error { return r.handle("secret.created", 6, `{"version":1}`) }},
		"by the deletion's event": {6, func(r *replica) error { return r.handle("secret.deleted", 6, `{}`) }},
		"by a read in between": {0, func(r *replica) error {
			r.reply.Store("")
			expect.Is(r.t, r.watch.Refresh(r.t.Context()), scai.ErrNotFound)
			r.has(1, 0)
			return r.watch.Refresh(r.t.Context())
		}},
	} {
		t.Run(name, func(t *testing.T) {
			withReplica(t, 5, func(t *testing.T, r *replica) {
				r.has(1, tc.hour)
				expect.OK(t, tc.learn(r))
				r.serves("v1")
			})
		})
	}
}

func TestAnEventIsHandledOnlyOnceAReadShowsIt(t *testing.T) {
	for _, kind := range []scaivault.EventType{"secret.updated", "secret.rotated"} {
		withReplica(t, 5, func(t *testing.T, r *replica) {
			r.has(6, 6)
			expect.Says(t, r.handle(kind, 7, `{"new_version":7}`), "older version")
			r.serves("v6")
			synctest.Wait()
			r.has(7, 7)
			pass(time.Second) // The watch tries again by itself.
			r.serves("v7")
			expect.OK(t, r.watch.Err())
			expect.OK(t, r.handle(kind, 7, `{"new_version":7}`))

			expect.OK(t, r.handle(kind, 2, `{"new_version":9}`)) // It is from an earlier secret at this path.
			r.has(6, 6)
			expect.Says(t, r.handle("secret.created", 1, `{"version":1}`), "older version")
			r.serves("v7")

			r.has(7, 7)
			expect.Says(t, r.handle("secret.deleted", 8, `{}`), "older version")
			synctest.Wait()
			r.reply.Store("")
			expect.OK(t, r.handle("secret.deleted", 8, `{}`))
		})
	}
}

func TestBackgroundCallsLeaveTheirStartersTrace(t *testing.T) {
	type key struct{}
	synctest.Test(t, func(t *testing.T) {
		span := trace.NewSpanContext(trace.SpanContextConfig{TraceID: trace.TraceID{1}, SpanID: trace.SpanID{1}})
		ctx := trace.ContextWithSpanContext(context.WithValue(t.Context(), key{}, "kept"), span)
		var traced []bool
		vault := answeredBy(t, func(req *http.Request) (*http.Response, error) {
			traced = append(traced, trace.SpanContextFromContext(req.Context()).IsValid())
			expect.Equal(t, req.Context().Value(key{}), "kept")
			if strings.HasSuffix(req.URL.Path, "/poll") {
				return httpmock.NewStringResponse(404, `{"error":{"code":"subscription_not_found"}}`), nil
			}
			return httpmock.NewStringResponse(200, secretV1), nil
		})
		watch := expect.Call(scaivault.WatchSecret(ctx, vault, "db", scaivault.WatchConfig[login]{})).OK(t)
		defer watch.Close()
		pass(time.Minute)
		expect.Is(t, expect.All(vault.Events(ctx, "sub_1")).Err(), scai.ErrNotFound)
		expect.Equal(t, traced, []bool{true, false, false})
	})
}

func TestASecretThatIsMadeAgainInTheSameInstantStartsOver(t *testing.T) {
	withWatch(t, scaivault.WatchConfig[login]{}, func(t *testing.T, w *watching) {
		w.put(`{"user":"green"}`, "")
		expect.OK(t, w.watch.Refresh(t.Context()))
		expect.OK(t, w.vault.DeleteSecret(t.Context(), "db", &scaivault.DeleteSecretParams{Permanent: true}))
		w.put(`{"user":"red"}`, "")
		expect.OK(t, w.watch.Refresh(t.Context()))
		expect.Equal(t, w.user(), "red")
	})
}
