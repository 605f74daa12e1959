package fakesend

import (
	"cmp"
	"html"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

// tracking is what ties a delivered message to its links. A token is the id, a dash,
// and the recipient's number.
type tracking struct {
	id         string
	recipients []string        // By number.
	numbers    map[string]int  // By address.
	opened     map[string]bool // By address, as is clicked.
	clicked    map[string]bool
}

func (t *tracking) token(email string) string { return t.id + "-" + strconv.Itoa(t.numbers[email]) }

// track gives each recipient of a message a token. After a retry, the earlier ones stay good.
func (s *Server) track(m *message, recipients []scaisend.Address) {
	if m.tracking == nil {
		m.tracking = &tracking{
			id:      fake.Random(32),
			numbers: map[string]int{},
			opened:  map[string]bool{},
			clicked: map[string]bool{},
		}
		s.trackedMail[m.tracking.id] = m
	}
	t := m.tracking
	for _, recipient := range recipients {
		if _, known := t.numbers[recipient.Email]; !known {
			t.numbers[recipient.Email] = len(t.recipients)
			t.recipients = append(t.recipients, recipient.Email)
		}
	}
}

// trackedBody is the body of a mail with one recipient's token in its links.
type trackedBody struct {
	token      string
	text, html string
	targets    map[string]bool // Where its tracked links lead.
}

// trackBody rewrites the body of a delivery's mail. A send's own settings go over its tenant's.
func (s *Server) trackBody(d *delivery, mail fake.Mail, token string) *trackedBody {
	t := &trackedBody{token: token, text: mail.Text, html: mail.HTML, targets: map[string]bool{}}
	base := s.env.URLs[fake.Send]
	own := d.message.request.TrackingSettings
	if enabled(own.ClickTracking.Enable, d.defaults.ClickTrackingEnabled) {
		t.rewriteLinks(base, enabled(own.ClickTracking.EnableText, d.defaults.ClickTrackingEnableText))
	}
	hasGroup := d.message.request.ASM.GroupID != ""
	if enabled(own.SubscriptionTracking.Enable, d.defaults.SubscriptionTrackingEnabled || hasGroup) {
		t.addUnsubscribeLink(base, own.SubscriptionTracking)
	}
	if enabled(own.OpenTracking.Enable, d.defaults.OpenTrackingEnabled) {
		t.addPixel(base, own.OpenTracking.SubstitutionTag)
	}
	return t
}

// linksTo reports whether a message had a tracked link to an address.
func (s *Server) linksTo(m *message, target string) bool {
	return slices.ContainsFunc(m.deliveries, func(d *delivery) bool {
		return s.trackBody(d, s.mailOf(d), d.firstToken).targets[target]
	})
}

func enabled(own *bool, byDefault bool) bool {
	if own != nil {
		return *own
	}
	return byDefault
}

var (
	anchorTarget = regexp.MustCompile(`(?i)(<a\s(?:[^>]*?\s)?href\s*=\s*)("[^"]*"|'[^']*'|[^\s>]+)`)
	entity       = regexp.MustCompile(`&#?\w+;`)
	textLink     = regexp.MustCompile(`https?://[^\s<>"]+`)
	bodyEnd      = regexp.MustCompile(`(?i)</body\s*>`)
	// linkMarker is SendGrid's way to say where the link goes: <% %> or <% its words %>.
	linkMarker = regexp.MustCompile(`<%(.*?)%>`)
)

func (t *trackedBody) rewriteLinks(base string, inText bool) {
	trackedLink := func(target string) string {
		t.targets[target] = true
		return base + "/t/c/" + t.token + "?u=" + url.QueryEscape(target)
	}
	t.html = anchorTarget.ReplaceAllStringFunc(t.html, func(anchor string) string {
		parts := anchorTarget.FindStringSubmatch(anchor)
		target := strings.TrimSpace(attributeValue(parts[2]))
		if !isWebAddress(target) {
			return anchor
		}
		return parts[1] + `"` + trackedLink(target) + `"`
	})
	if !inText {
		return
	}
	t.text = textLink.ReplaceAllStringFunc(t.text, func(word string) string {
		target := trimPunctuation(word)
		if !isWebAddress(target) {
			return word
		}
		return trackedLink(target) + word[len(target):]
	})
}

// attributeValue reads an attribute as it is written in a tag. Only entities with a semicolon are
// decoded: html.UnescapeString alone would turn the "&reg" of "&region=eu" into a sign, and a browser does not.
func attributeValue(written string) string {
	if quote := written[:1]; quote == `"` || quote == "'" {
		written = strings.TrimSuffix(written[1:], quote)
	}
	return entity.ReplaceAllStringFunc(written, html.UnescapeString)
}

// trimPunctuation drops what belongs to the sentence around a link. A bracket that the link opened stays.
func trimPunctuation(word string) string {
	const punctuation = ".,;:!?'"
	strayBrackets := strings.Count(word, ")") - strings.Count(word, "(")
	word = strings.TrimRight(word, punctuation)
	for strayBrackets > 0 && strings.HasSuffix(word, ")") {
		word = strings.TrimRight(strings.TrimSuffix(word, ")"), punctuation)
		strayBrackets--
	}
	return word
}

func isWebAddress(target string) bool {
	u, err := url.Parse(target)
	return err == nil && u.Host != "" && (u.Scheme == "http" || u.Scheme == "https")
}

func (t *trackedBody) addUnsubscribeLink(base string, settings scaisend.SubscriptionTracking) {
	address := base + "/t/u/" + t.token
	if tag := settings.SubstitutionTag; tag != "" {
		t.text = strings.ReplaceAll(t.text, tag, address)
		t.html = strings.ReplaceAll(t.html, tag, address)
		return
	}
	if t.text != "" {
		footer := cmp.Or(settings.Text, "Unsubscribe: <% %>")
		t.text += "\n\n" + linkMarker.ReplaceAllLiteralString(footer, address)
	}
	footer := cmp.Or(settings.HTML, "<p><% %></p>")
	t.appendHTML(linkMarker.ReplaceAllStringFunc(footer, func(marker string) string {
		words := strings.TrimSpace(linkMarker.FindStringSubmatch(marker)[1])
		return `<a href="` + address + `">` + cmp.Or(words, "Unsubscribe") + "</a>"
	}))
}

func (t *trackedBody) addPixel(base, tag string) {
	pixel := `<img src="` + base + "/t/o/" + t.token + `.gif" width="1" height="1" alt="">`
	if tag != "" && strings.Contains(t.html, tag) {
		t.html = strings.Replace(t.html, tag, pixel, 1)
		return
	}
	t.appendHTML(pixel)
}

// appendHTML adds to the end of the HTML body, if the mail has one.
func (t *trackedBody) appendHTML(addition string) {
	if t.html == "" {
		return
	}
	end := len(t.html)
	if at := bodyEnd.FindStringIndex(t.html); at != nil {
		end = at[0]
	}
	t.html = t.html[:end] + addition + t.html[end:]
}
