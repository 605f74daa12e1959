package fakekey

import (
	"net/http"
	"regexp"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaikey"
)

var (
	slugShape  = regexp.MustCompile(`^[a-z0-9_-]+$`)
	emailShape = regexp.MustCompile(`^[^@\s]+@[^@\s]+$`)
)

func forbidden(why string) error { return fake.Errorf(http.StatusForbidden, "", "%s", why) }

func conflict(why string) error { return fake.Errorf(http.StatusConflict, "", "%s", why) }

// notFound is also the answer for what lies beyond the caller's reach.
func notFound(what string) error { return fake.Errorf(http.StatusNotFound, "", "%s not found", what) }

func checkShape(field, value string, shape *regexp.Regexp) error {
	if !shape.MatchString(value) {
		return fake.Invalid(field, "must match %s", shape)
	}
	return nil
}

func checkStatus(status scaikey.Status) error {
	return fake.OneOf("status", status, scaikey.StatusActive, scaikey.StatusSuspended)
}

// checkLimit rejects one more of something, if there are limit already. Zero is no limit.
func checkLimit(what string, count, limit int) error {
	if limit > 0 && count >= limit {
		return conflict("The partner's limit on " + what + " is reached")
	}
	return nil
}
