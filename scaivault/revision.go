package scaivault

import (
	"errors"
	"time"

	"github.com/scai-go/scai/internal/outage"
)

var errStaleRead = errors.New("scaivault: the vault gave an older version of the secret than it is known to have")

// revision places a value in its secret's history. Either field is zero if it is not known.
type revision struct {
	version   int
	writtenAt time.Time
}

// precedes reports whether r is older than other. A lower version that was written later belongs to
// a secret that was deleted and created again.
func (r revision) precedes(other revision) bool {
	writtenLater := !other.writtenAt.IsZero() && r.writtenAt.After(other.writtenAt)
	return r.version != 0 && r.version < other.version && !writtenLater
}

// announcement is what an event says about the watched secret.
type announcement struct {
	revision      // What a read should now find, at least.
	restarts bool // Whether versions count from 1 again.
}

// minimum is a revision that reads must reach. It lapses if they keep falling short, since the
// vault may have been restored from a backup.
type minimum struct {
	revision
	missedSince time.Time
}

// admits reports whether a read is recent enough.
func (m *minimum) admits(read revision, now time.Time) bool {
	if !read.precedes(m.revision) {
		return true
	}
	if m.missedSince.IsZero() {
		m.missedSince = now
	}
	return now.Sub(m.missedSince) >= outage.AmbiguousTimeout
}
