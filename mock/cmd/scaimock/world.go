package main

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"os"

	"github.com/scai-go/scai/mock/world"
)

// maxRead exceeds the limit of world.Parse, so that Parse reports an endless file as too large.
const maxRead = 65 << 20

// loadWorld reads a world file, or with no path returns the default world.
func loadWorld(path string) (world.World, error) {
	if path == "" {
		return world.Default(), nil
	}
	file, err := os.Open(path)
	if err != nil {
		return world.World{}, err
	}
	defer func() { _ = file.Close() }() // It was only read.
	data, err := io.ReadAll(io.LimitReader(file, maxRead))
	if err != nil {
		return world.World{}, err
	}
	w, err := world.Parse(data)
	if err != nil {
		return world.World{}, fmt.Errorf("%s: %w", path, err)
	}
	return w, nil
}

// fillStableSecrets makes up the keys and secrets that a world leaves out. Each follows from what
// it is for, so it is the same on every start, and after the rest of the world is edited.
// They are no secret from anyone who has this program.
func fillStableSecrets(w *world.World) {
	w.Key.ClientID = cmp.Or(w.Key.ClientID, derive("client id")[:32])
	w.Key.ClientSecret = cmp.Or(w.Key.ClientSecret, derive("client secret"))
	w.Key.WebhookSecret = cmp.Or(w.Key.WebhookSecret, derive("webhook secret"))
	w.Vault.Token = cmp.Or(w.Vault.Token, "skt_"+derive("vault token"))
	w.Flow.DevToken = cmp.Or(w.Flow.DevToken, derive("dev token"))

	keys := keyMaker{given: map[string]bool{}, made: map[string]int{}}
	for _, key := range w.GridKeys {
		keys.given[key.Key] = true
	}
	for _, key := range w.SendKeys {
		keys.given[key.Key] = true
	}
	for i, key := range w.GridKeys {
		if key.Key == "" {
			w.GridKeys[i].Key = keys.next("sgk_", key.Owner)
		}
	}
	for i, key := range w.SendKeys {
		if key.Key == "" {
			w.SendKeys[i].Key = keys.next("sg_live_", key.Tenant)
		}
	}
}

func derive(purpose string) string {
	return fmt.Sprintf("%x", sha256.Sum256([]byte("scaimock "+purpose)))[:40]
}

type keyMaker struct {
	given map[string]bool // A world may hold a key that an earlier start made up.
	made  map[string]int  // By owner.
}

func (m keyMaker) next(prefix, owner string) string {
	for {
		m.made[owner]++
		key := prefix + derive(fmt.Sprintf("key %d of %s", m.made[owner], owner))
		if !m.given[key] {
			return key
		}
	}
}
