package world

import (
	"errors"
	"fmt"
)

const maxProblems = 20

// problem is one thing wrong with a world, at a path such as users[2].tenant.
type problem struct{ path, why string }

// problems keeps the first few problems, and counts them all.
type problems struct {
	first []problem
	count int
}

func (p *problems) add(path, format string, args ...any) {
	p.count++
	if len(p.first) < maxProblems {
		p.first = append(p.first, problem{path, fmt.Sprintf(format, args...)})
	}
}

// report joins the problems into an error. Place gives a path's prefix, such as its line.
func (p *problems) report(place func(path string) string) error {
	var errs []error
	for _, found := range p.first {
		errs = append(errs, fmt.Errorf("world: %s%s: %s", place(found.path), found.path, found.why))
	}
	if more := p.count - len(p.first); more > 0 {
		errs = append(errs, fmt.Errorf("world: and %d more", more))
	}
	return errors.Join(errs...)
}

// noPosition is the place of a problem in a world that came from no file.
func noPosition(string) string { return "" }
