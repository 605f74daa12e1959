package world

import (
	"errors"
	"fmt"
)

const maxMistakes = 20

// mistake is one thing wrong with a world, at a path such as users[2].tenant.
type mistake struct{ path, why string }

// mistakes keeps the first few, and counts them all.
type mistakes struct {
	first []mistake
	count int
}

func (m *mistakes) add(path, format string, args ...any) {
	m.count++
	if len(m.first) < maxMistakes {
		m.first = append(m.first, mistake{path, fmt.Sprintf(format, args...)})
	}
}

// report joins the mistakes into an error. Place gives a path's prefix, such as its line.
func (m *mistakes) report(place func(path string) string) error {
	var errs []error
	for _, found := range m.first {
		errs = append(errs, fmt.Errorf("world: %s%s: %s", place(found.path), found.path, found.why))
	}
	if more := m.count - len(m.first); more > 0 {
		errs = append(errs, fmt.Errorf("world: and %d more", more))
	}
	return errors.Join(errs...)
}

// nowhere is the place of a mistake in a world that came from no file.
func nowhere(string) string { return "" }
