package world

import (
	"cmp"
	"reflect"

	"github.com/scai-go/scai/mock/internal/live"
)

// ParsePiece reads a file as [Parse] does, for mock.Platform.AddWorld. It leaves references
// unchecked, since a piece may refer to what the platform has already.
func ParsePiece(data []byte) (World, error) {
	w, d, err := decodeFile(data)
	if err != nil {
		return World{}, err
	}
	if d.mistakes.count > 0 {
		return World{}, d.mistakes.report(d.place)
	}
	return w, nil
}

func init() { live.CompletePiece = World.completePiece }

// completePiece is [World.Complete] for a piece that joins a running platform.
func (w World) completePiece(on live.Platform) (World, error) {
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
	if c.mistakes.count > 0 {
		return World{}, c.mistakes.report(nowhere)
	}
	return w, nil
}

// alone stands for a platform that holds nothing yet, which is what a whole world joins.
func (w *World) alone() live.Platform {
	return live.Platform{
		Operator: w.Operator,
		Lookup:   func(string) live.Entry { return live.Entry{} },
		Has:      func(live.Name) bool { return false },
	}
}
