package control

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"runtime"
	"strings"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaisend"
)

func liveHeap() int {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

// heapWatcher is a client that keeps nothing, and notes the size of the heap now and then.
type heapWatcher struct {
	http.ResponseWriter
	writes, written, peak int
}

func (w *heapWatcher) Write(data []byte) (int, error) {
	w.writes++
	w.written += len(data)
	if w.writes%100 == 2 {
		w.peak = max(w.peak, liveHeap())
	}
	return len(data), nil
}

func TestMemoryFollowsWhatWasSent(t *testing.T) {
	const recipients, part = 200, 128 << 10
	large := strings.Repeat("a", part)
	in := scaisend.SendMailRequest{
		From:        scaisend.Address{Email: "hello@acme.example"},
		Subject:     "News",
		Content:     []scaisend.Content{{Type: "text/html", Value: "<p>-name- " + large + "</p>"}},
		Attachments: []scaisend.Attachment{{Filename: "a.txt", Content: []byte(large)}},
		CustomArgs:  map[string]string{"note": large},
	}
	for i := range recipients {
		in.Personalizations = append(in.Personalizations, scaisend.Personalization{
			To:            []scaisend.Address{{Email: fmt.Sprintf("u%d@example.com", i)}},
			Substitutions: map[string]string{"-name-": fmt.Sprint(i)},
		})
	}
	c := newTester(t, map[string]bool{})
	bob := c.Send("usr_bob")
	before := liveHeap()
	expect.Call(bob.SendMail(t.Context(), in)).OK(t)

	client := &heapWatcher{ResponseWriter: httptest.NewRecorder()}
	c.handler.ServeHTTP(client, httptest.NewRequest(http.MethodGet, "http://localhost/outbox?tenant_id=tnt_acme", nil))
	if client.written < 3*recipients*part {
		t.Errorf("the outbox has only %d bytes", client.written)
	}
	if grown := client.peak - before; grown > recipients*part/2 {
		t.Errorf("the heap grew by %d bytes, as if each recipient had a copy of a part", grown)
	}

	var page struct{ Outbox []mail }
	expect.OK(t, json.Unmarshal([]byte(c.call("GET /outbox?tenant_id=tnt_acme&offset=7&limit=2", "")), &page))
	expect.Equal(t, len(page.Outbox), 2)
	expect.Equal(t, page.Outbox[1].HTML[:5], "<p>8 ")

	outbox := c.Outbox("tnt_acme")
	clear(outbox[0].Attachments[0].Content)
	expect.Equal(t, outbox[1].Attachments[0].Content[0], 0) // They share one copy, which is not the fake's.
	received := expect.Call(c.ReceivedMail(outbox[0].MessageID, "u0@example.com")).OK(t)
	expect.Equal(t, bytes.Count(received.Attachments[0].Content, []byte("a")), part)
}
