package fake

import (
	"sync"

	"github.com/scai-go/scai/mock/internal/live"
	"github.com/scai-go/scai/mock/world"
)

// Seeder adds a piece of world to a running fake. Its functions run with the locks of all five
// fakes held, so that nobody sees a part of the piece; none of them may call another fake.
type Seeder struct {
	Lock sync.Locker
	// Has, if set, reports whether the fake has something of that name.
	Has func(live.Name) bool
	// Check, if set, rejects a complete piece that Add could not take.
	Check func(world.World) error
	// Add cannot fail.
	Add func(world.World)
}
