package dashboard

import (
	"cmp"
	"encoding/base64"
	"html"
	"net/http"
	"regexp"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
)

const (
	maxLinks = 20
	// maxInlineCopies bounds how often one image is copied into a document.
	maxInlineCopies = 10
)

var (
	// connectingTag opens an element that may connect to a host although the page's policy lets it
	// load nothing, as <link rel=preconnect> does. Mail readers drop these too.
	connectingTag = regexp.MustCompile(`(?i)<(link|meta|iframe|frame|object|embed)\b`)
	webLink       = regexp.MustCompile(`(?i)<a\s[^>]*?\bhref\s*=\s*["']?(https?://[^"'\s>]+)[^>]*>([^<]*)`)
)

// mail is a message as the outbox shows it.
type mail struct {
	fake.Mail
	// Document goes into a frame whose sandbox allows nothing.
	Document string
	// Links are listed under the frame, since none can be followed inside it.
	Links []link
}

type link struct{ URL, Text string }

func (d *dashboard) showMail(w http.ResponseWriter, r *http.Request) {
	received, found := d.internals.PreviewMail(r.PathValue("id"))
	if !found {
		render(w, "gone", nil)
		return
	}
	render(w, "mail", newMail(received))
}

func newMail(received fake.Mail) mail {
	m := mail{Mail: received}
	if received.HTML == "" {
		return m
	}
	body := connectingTag.ReplaceAllString(received.HTML, "<dropped-$1")
	for _, attachment := range received.Attachments {
		if attachment.ContentID == "" {
			continue
		}
		inline := "data:" + html.EscapeString(attachment.Type) + ";base64,"
		inline += base64.StdEncoding.EncodeToString(attachment.Content)
		for _, quote := range []string{`"`, `'`} {
			body = strings.Replace(body, quote+"cid:"+attachment.ContentID+quote, quote+inline+quote, maxInlineCopies)
		}
	}
	m.Document = `<style>body { font-family: system-ui, sans-serif } a { pointer-events: none }</style>` + body
	for _, match := range webLink.FindAllStringSubmatch(received.HTML, maxLinks) {
		url := html.UnescapeString(match[1])
		text := html.UnescapeString(strings.TrimSpace(match[2]))
		m.Links = append(m.Links, link{URL: url, Text: cmp.Or(text, url)})
	}
	return m
}
