package dashboard

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/scai-go/scai/mock/internal/fake"
)

// exchange is a call's request and reply, as text.
type exchange struct{ Request, Reply string }

func (d *dashboard) showCall(w http.ResponseWriter, r *http.Request) {
	request, reply, found := d.internals.Traffic.Inspector.Call(r.PathValue("id"))
	if !found {
		render(w, "gone", nil)
		return
	}
	render(w, "exchange", exchange{Request: describeRequest(request), Reply: describeReply(request.Status, reply)})
}

func describeRequest(r fake.Request) string {
	var text strings.Builder
	fmt.Fprint(&text, r.Method, " ", r.Path)
	if len(r.Query) > 0 {
		fmt.Fprint(&text, "?", r.Query.Encode())
	}
	for _, name := range slices.Sorted(maps.Keys(r.Header)) {
		fmt.Fprint(&text, "\n", name, ": ", strings.Join(r.Header[name], ", "))
	}
	return strings.ToValidUTF8(text.String(), "\uFFFD") + describeBody(r.Body, r.Truncated)
}

func describeReply(status int, r fake.Reply) string {
	if status == 0 {
		return "The connection was dropped."
	}
	head := fmt.Sprint(status, " ", http.StatusText(status))
	if r.ContentType != "" {
		head += "\nContent-Type: " + r.ContentType
	}
	if r.Streamed {
		return head + "\n\n(The body was streamed, and is not kept.)"
	}
	return head + describeBody([]byte(r.Body), r.Truncated)
}

// describeBody returns a body with the empty line before it. JSON is indented.
func describeBody(body []byte, truncated bool) string {
	var indented bytes.Buffer
	switch {
	case len(body) == 0:
		return ""
	case truncated:
		return "\n\n" + strings.ToValidUTF8(string(body), "\uFFFD") + "\n(The rest is not kept.)"
	case !utf8.Valid(body):
		return fmt.Sprintf("\n\n(%d bytes that are not text)", len(body))
	case json.Indent(&indented, body, "", "  ") == nil:
		return "\n\n" + indented.String()
	}
	return "\n\n" + string(body)
}
