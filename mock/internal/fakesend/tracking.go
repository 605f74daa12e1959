package fakesend

import (
	"net/http"
	"strconv"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

// pixel is a transparent GIF of 42 bytes.
var pixel = []byte("GIF89a\x01\x00\x01\x00\x80\x00\x00\x00\x00\x00\xff\xff\xff" +
	"!\xf9\x04\x01\x00\x00\x00\x00,\x00\x00\x00\x00\x01\x00\x01\x00\x00\x02\x01D\x00;")

// recipientOf finds whose link a token is from.
func (s *Server) recipientOf(token string) (m *message, email string, _ error) {
	id, suffix, _ := strings.Cut(token, "-")
	m = s.trackedMail[id]
	number, err := strconv.Atoi(suffix)
	if m == nil || err != nil || number < 0 || number >= len(m.tracking.recipients) {
		return nil, "", fake.Errorf(http.StatusNotFound, "", "The link is not valid")
	}
	return m, m.tracking.recipients[number], nil
}

// trackOpen answers every token alike, so that a reply tells nothing about it.
func (s *Server) trackOpen(c *call, filename string) (any, error) {
	token, isGIF := strings.CutSuffix(filename, ".gif")
	if !isGIF {
		return nil, fake.Errorf(http.StatusNotFound, "", "Not Found")
	}
	if m, email, err := s.recipientOf(token); err == nil {
		s.count(m, scaisend.Metrics{Opens: 1, UniqueOpens: countFirst(m.tracking.opened, email)})
		s.emit(m, scaisend.EventTypeOpen, email, metadata{})
	}
	c.Header.Set("Cache-Control", "private, no-cache, no-store, must-revalidate")
	c.Header.Set("Pragma", "no-cache")
	return download("image/gif", pixel), nil
}

// trackClick redirects only to an address that the mail held, and so is no open redirect.
func (s *Server) trackClick(c *call, token string) (any, error) {
	m, email, err := s.recipientOf(token)
	if err != nil {
		return nil, err
	}
	target := c.Request.URL.Query().Get("u")
	if !s.linksTo(m, target) {
		return nil, badRequest("The parameter u is missing, or is not a link of this mail")
	}
	s.count(m, scaisend.Metrics{Clicks: 1, UniqueClicks: countFirst(m.tracking.clicked, email)})
	s.emit(m, scaisend.EventTypeClick, email, metadata{URL: target})
	c.Status = http.StatusFound
	c.Header.Set("Location", target)
	return nil, nil
}

// countFirst records an address, and returns 1 if it is new and otherwise 0.
func countFirst(seen map[string]bool, email string) int {
	if seen[email] {
		return 0
	}
	seen[email] = true
	return 1
}
