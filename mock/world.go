package mock

import (
	"slices"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/live"
	"github.com/scai-go/scai/mock/world"
)

// World returns the world that the platform started with, including defaults and generated keys.
func (p *Platform) World() world.World {
	w, err := p.env.World.Complete() // For the copy.
	p.check(err)
	return w
}

// AddWorld adds partners, tenants, users, groups, keys, sender domains and secrets to all five fakes
// at once. The piece may refer to anything that exists, including objects created through an API. It
// cannot replace an object or contain server settings.
//
// AddWorld returns the piece with its defaults and generated keys. If any part is invalid, nothing is
// added. Like the initial world, a piece triggers no webhooks. [Platform.Reset] removes it.
func (p *Platform) AddWorld(piece world.World) (world.World, error) {
	p.resetting.Lock()
	defer p.resetting.Unlock()
	f := p.fakes.Load()
	seeders := []fake.Seeder{f.key.Seeder(), f.vault.Seeder(), f.grid.Seeder(), f.send.Seeder(), f.flow.Seeder()}
	for _, seeder := range seeders { // No fake waits for another's lock while it holds its own.
		seeder.Lock.Lock()
		defer seeder.Lock.Unlock()
	}

	piece, err := world.CompletePiece(piece, live.Platform{
		Operator: p.env.World.Operator,
		Partner:  p.env.World.Partners[0].ID,
		Lookup:   f.key.Lookup,
		Has: func(name live.Name) bool {
			return slices.ContainsFunc(seeders, func(s fake.Seeder) bool { return s.Has != nil && s.Has(name) })
		},
	})
	if err != nil {
		return world.World{}, err
	}
	for _, seeder := range seeders {
		if seeder.Check == nil {
			continue
		}
		if err := seeder.Check(piece); err != nil {
			return world.World{}, err
		}
	}
	for _, seeder := range seeders {
		seeder.Add(piece)
	}
	return piece, nil
}
