package scaikey_test

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaikey"
)

const (
	ping = `{"event_type":"ping"}`
	// From: printf '1800000000.{"event_type":"ping"}' | openssl dgst -sha256 -hmac new
	pingSignature = "1a26a2fc3e99dc77eb572220d8b0c4a3745d1de1a0ccd1aefba6e7eea9bcc89e"
)

var sentAt = time.Unix(1_800_000_000, 0)

func webhooks(t testing.TB, skew time.Duration) *scaikey.WebhookVerifier {
	return expect.Call(scaikey.NewWebhookVerifier(scaikey.WebhookConfig{
		Secrets: []scai.Secret{scai.NewSecret("old"), scai.NewSecret("new")},
		Now:     func() time.Time { return sentAt.Add(skew) },
	})).OK(t)
}

func signed(t testing.TB, secret, body string) http.Header {
	return expect.Call(scaikey.SignWebhook(scai.NewSecret(secret), sentAt, []byte(body))).OK(t)
}

func event(t *testing.T, body string) *scaikey.Event {
	return expect.Call(webhooks(t, 0).Verify(signed(t, "new", body), []byte(body))).OK(t)
}

func TestWebhookSignatures(t *testing.T) {
	header := func(value string) http.Header { return http.Header{"X-Scaikey-Signature": {value}} }
	expect.Equal(t, signed(t, "new", ping).Get("X-ScaiKey-Signature"), "t=1800000000,v1="+pingSignature)
	for name, tc := range map[string]struct {
		header http.Header
		body   string
		skew   time.Duration
		ok     bool
	}{
		"the old secret":      {signed(t, "old", ping), ping, 0, true},
		"one of two":          {header("t=1800000000, v1=00, v1=" + pingSignature), ping, 0, true},
		"300 seconds late":    {signed(t, "new", ping), ping, 300 * time.Second, true},
		"300 seconds early":   {signed(t, "new", ping), ping, -300 * time.Second, true},
		"301 seconds late":    {signed(t, "new", ping), ping, 301 * time.Second, false},
		"301 seconds early":   {signed(t, "new", ping), ping, -301 * time.Second, false},
		"another secret":      {signed(t, "other", ping), ping, 0, false},
		"a re-encoded body":   {signed(t, "new", ping), ping + "\n", 0, false},
		"a moved timestamp":   {header("t=1800000001,v1=" + pingSignature), ping, 0, false},
		"a shorter signature": {header("t=1800000000,v1=" + pingSignature[:32]), ping, 0, false},
		"an empty signature":  {header("t=1800000000,v1="), ping, 0, false},
		"no header":           {nil, ping, 0, false},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := webhooks(t, tc.skew).Verify(tc.header, []byte(tc.body))
			if tc.ok {
				expect.OK(t, err)
			} else {
				expect.Is(t, err, scai.ErrUnauthorized)
			}
		})
	}
	for _, secrets := range [][]scai.Secret{nil, {{}}, {scai.NewSecret("a"), scai.NewSecret(" \n")}} {
		expect.Says(t, expect.Call(scaikey.NewWebhookVerifier(scaikey.WebhookConfig{Secrets: secrets})).Err(), "empty")
	}
}

func TestBothEnvelopesGiveTheSameEvent(t *testing.T) {
	for _, body := range []string{
		`{"event_id":"evt_1","event_type":"user.created","timestamp":"2026-05-01T10:00:00Z",
			"resource":{"type":"user","id":"usr_1"},"actor":{"id":null,"type":"system"},
			"tenant_id":"tnt_a","data":{"email":"a@b.example"}}`,
		`{"event_id":"evt_1","event_type":"user.created","timestamp":"2026-05-01T10:00:00",
			"data":{"id":"usr_1","email":"a@b.example","tenant":{"id":"tnt_a","name":"A","slug":"a"}}}`,
		`{"id":"evt_1","type":"user.created","created_at":"2026-05-01T10:00:00Z",
			"data":{"user_id":"usr_1","tenant_id":"tnt_a","email":"a@b.example"}}`,
	} {
		got := event(t, body)
		var d scaikey.Directory
		d.Apply(got)
		expect.Equal(t, d.Users["usr_1"], scaikey.User{
			ID:       "usr_1",
			TenantID: "tnt_a",
			Email:    "a@b.example",
			Status:   scaikey.StatusActive,
		})
		got.Data = nil
		expect.Equal(t, *got, scaikey.Event{
			ID:         "evt_1",
			Type:       "user.created",
			Time:       time.Date(2026, 5, 1, 10, 0, 0, 0, time.UTC),
			TenantID:   "tnt_a",
			ResourceID: "usr_1",
		})
	}
	expect.Equal(t, *event(t, `{"type":"tenant.suspended","data":{"tenant_id":"tnt_a"}}`), scaikey.Event{
		Type:       "tenant.updated",
		TenantID:   "tnt_a",
		ResourceID: "tnt_a",
		Data:       json.RawMessage(`{"status":"SUSPENDED","tenant_id":"tnt_a"}`),
	})
}

func TestOnlyAnUnreadableTypeOrTenantLosesAnEvent(t *testing.T) {
	for fields, wantTenant := range map[string]string{
		`"tenant_id":"tnt_a","timestamp":"yesterday","actor":"root"`: "tnt_a",
		`"tenant_id":"tnt_a","data":{"tenant":"Acme"}`:               "tnt_a",
		`"data":{"tenant_id":42,"user_id":[]}`:                       "42",
	} {
		got := event(t, `{"event_type":"user.deleted","resource":{"id":"usr_1"},`+fields+`}`)
		expect.Equal(t, []string{got.TenantID, got.ResourceID}, []string{wantTenant, "usr_1"})
	}
	for _, body := range []string{
		`{"event_type":{"name":"user.deleted"}}`,
		`{"event_type":"user.deleted","tenant_id":{"id":"tnt_a"}}`,
		`{"event_type":"user.deleted","data":{"tenant_id":["tnt_a","tnt_b"]}}`,
		`{"event_type":"user.deleted","data":{"tenant":{"id":{}}}}`,
	} {
		_, err := webhooks(t, 0).Verify(signed(t, "new", body), []byte(body))
		expect.Says(t, err, "is not an event", "OnDrift")
	}
}

func TestApply(t *testing.T) {
	d := scaikey.Directory{TenantID: "tnt_a", Groups: map[string]scaikey.Group{"g": {ID: "g"}, "h": {ID: "h"}}}
	for _, step := range []struct {
		body    string
		applied bool
		groups  []string
	}{
		{`{"type":"group_membership.added","data":{"group_id":"g","user_id":"u"}}`, true, []string{"g"}},
		{`{"type":"group.member_added","data":{"group_id":"g","user_id":"u"}}`, true, []string{"g"}},
		{`{"type":"group.member_added","resource":{"id":"h"},"data":{"member_id":"g"}}`, true, []string{"g", "h"}},
		{`{"type":"group.member_added","resource":{"id":"g"},"data":{"member_id":"h"}}`, true, []string{"g", "h"}},
		{`{"type":"group.deleted","tenant_id":"tnt_b","data":{"id":"g"}}`, false, []string{"g", "h"}},
		{`{"type":"session.started","data":[1]}`, false, []string{"g", "h"}},
		{`{"type":"group.deleted","data":{"id":"h"}}`, true, []string{"g"}},
		{`{"type":"group_membership.removed","data":{"group_id":"g","user_id":"u"}}`, true, []string{}},
	} {
		expect.Equal(t, d.Apply(event(t, step.body)), step.applied)
		expect.Equal(t, d.GroupsOf("u"), step.groups)
	}
}

func TestWebhookHandler(t *testing.T) {
	handler := webhooks(t, 0).Handler(func(_ context.Context, event *scaikey.Event) error {
		if event.Type != "ping" {
			return errors.New("the database is down")
		}
		return nil
	})
	for _, tc := range []struct {
		method, secret, body string
		status               int
	}{
		{"POST", "new", ping, 200},
		{"POST", "new", `{"type":"other"}`, 500},
		{"POST", "other", ping, 400},
		{"POST", "new", `{}`, 400},
		{"POST", "new", strings.Repeat(" ", 4<<20) + ping, 413},
		{"GET", "new", ping, 405},
	} {
		w, r := httptest.NewRecorder(), httptest.NewRequest(tc.method, "/", strings.NewReader(tc.body))
		r.Header = signed(t, tc.secret, tc.body)
		handler.ServeHTTP(w, r)
		expect.Equal(t, w.Code, tc.status)
	}
}

func FuzzWebhook(f *testing.F) {
	f.Add("t=1800000000,v1="+pingSignature, ping)
	f.Add("t=-9223372036854775808,v1=,t=", `{"type":"tenant.suspended","data":null}`)
	f.Add("v1=zz", `{"type":"user.updated","data":{"id":"u","email":7}}`)
	verifier := webhooks(f, 0)
	f.Fuzz(func(t *testing.T, signature, body string) {
		_, err := verifier.Verify(http.Header{"X-Scaikey-Signature": {signature}}, []byte(body))
		if err == nil && (body != ping || !strings.Contains(strings.ToLower(signature), pingSignature)) {
			t.Fatal("a signature that nobody made was accepted")
		}
		event, err := verifier.Verify(signed(t, "new", body), []byte(body))
		if errors.Is(err, scai.ErrUnauthorized) {
			t.Fatal(err)
		}
		if err == nil {
			var once, twice scaikey.Directory
			once.Apply(event)
			twice.Apply(event)
			twice.Apply(event)
			expect.Equal(t, twice, once)
		}
	})
}
