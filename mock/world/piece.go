package world

import (
	"cmp"
	"reflect"

	"github.com/scai-go/scai/mock/internal/live"
)

// ParsePiece is like [Parse], but reads a file for mock.Platform.AddWorld. It does not check
// references, because they may point to objects that the platform already has.
func ParsePiece(data []byte) (World, error) {
	w, d, err := decodeFile(data)
	if err != nil {
		return World{}, err
	}
	if d.problems.count > 0 {
		return World{}, d.problems.report(d.place)
	}
	return w, nil
}

// CompletePiece is like [World.Complete], for objects that are added to a running platform.
// Only package mock can call it. Use mock.Platform.AddWorld instead.
func CompletePiece(w World, on live.Platform) (World, error) {
	w = w.clone()
	w.Version = cmp.Or(w.Version, 1)
	w.fillLists(on)
	c := newChecker(on)
	c.checkLists(&w)
	c.enter("", 0, "")
	const fixed = "it is a setting, which only the world that a platform starts with can have"
	c.require(w.Operator == "", "operator", fixed)
	c.require(reflect.ValueOf(w.Flow).IsZero(), "flow", fixed)
	c.require(reflect.ValueOf(w.Key).IsZero(), "key", fixed)
	c.require(w.Vault == Vault{}, "vault", fixed)
	c.require(w.Send == Send{}, "send", fixed)
	if c.problems.count > 0 {
		return World{}, c.problems.report(noPosition)
	}
	return w, nil
}

// emptyPlatform returns a platform with no objects. A complete world is checked against it.
func (w *World) emptyPlatform() live.Platform {
	return live.Platform{
		Operator: w.Operator,
		Lookup:   func(string) live.Entry { return live.Entry{} },
		Has:      func(live.Name) bool { return false },
	}
}
