package pgsession

// The tests that need a server are in internal/peers, which has a driver.

import (
	"database/sql"
	"encoding/hex"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
)

var (
	oldKey = scai.NewSecret("a key of version 1, for tests only")
	newKey = scai.NewSecret(strings.Repeat("n", keySize))
)

func TestAVersion1RowStillOpens(t *testing.T) {
	dump := string(expect.Call(os.ReadFile("testdata/v1/sessions.sql")).OK(t))
	columns := regexp.MustCompile(`\\x(\w+)`).FindAllStringSubmatch(dump, -1)
	sealed := expect.Call(hex.DecodeString(columns[1][1])).OK(t)

	store := expect.Call(New(new(sql.DB), Config{Keys: []scai.Secret{newKey, oldKey}})).OK(t)
	id := store.Session("session-1").(*session).id
	expect.Equal(t, hex.EncodeToString(id), columns[0][1])
	expect.Equal(t, expect.Call(store.keys.open(id, sealed)).OK(t), scai.Tokens{
		AccessToken:  scai.NewSecret("access-1"),
		RefreshToken: scai.NewSecret("refresh-1"),
		IDToken:      scai.NewSecret("id-1"),
		Expiry:       time.Date(2026, 5, 1, 8, 0, 0, 0, time.UTC),
	})

	expect.Is(t, expect.Call(store.keys.open([]byte("another row"), sealed)).Err(), errNoKeyFits)
	expect.Is(t, expect.Call(store.keys[:1].open(id, sealed)).Err(), errNoKeyFits)
	expect.Is(t, expect.Call(store.keys.open(id, sealed[:5])).Err(), errNoKeyFits)
	sealed[0]++
	expect.Says(t, expect.Call(store.keys.open(id, sealed)).Err(), "format 2")
}

func TestBadSettingsAreRefused(t *testing.T) {
	keys := []scai.Secret{newKey}
	for name, tc := range map[string]struct {
		config Config
		want   string
	}{
		"no key":         {Config{}, "Config.Keys is empty"},
		"a short key":    {Config{Keys: []scai.Secret{newKey, scai.NewSecret("short")}}, "Config.Keys[1]"},
		"SQL for a name": {Config{Keys: keys, Table: `a"; --`}, "Config.Table"},
		"a tiny lease":   {Config{Keys: keys, Lease: 15}, "Config.Lease"},
	} {
		t.Run(name, func(t *testing.T) { expect.Says(t, expect.Call(New(new(sql.DB), tc.config)).Err(), tc.want) })
	}
	expect.Says(t, expect.Call(New(nil, Config{Keys: keys})).Err(), "database is nil")

	store := expect.Call(New(new(sql.DB), Config{Keys: keys})).OK(t)
	expect.Says(t, expect.Call(store.DeleteIdle(t.Context(), 0)).Err(), "positive")
	nameless := store.Session("")
	expect.Is(t, expect.Call(nameless.Load(t.Context())).Err(), errNoID)
	expect.Is(t, expect.Call(nameless.Lock(t.Context())).Err(), errNoID)
	expect.Is(t, nameless.Save(t.Context(), scai.Tokens{}), errNoID)
}
