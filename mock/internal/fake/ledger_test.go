package fake

import (
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
)

func TestALedgerDropsItsOldestRows(t *testing.T) {
	var l Ledger[int]
	for i := range maxRows + 5 {
		l.Add(i)
	}
	expect.Equal(t, l.Len(), maxRows)
	expect.Equal(t, *l.Find(func(*int) bool { return true }), 5)
}

func TestALedgerWithIDsReportsWhatItDrops(t *testing.T) {
	var dropped []string
	l := Ledger[string]{Limit: 2, OnDrop: func(row *string) { dropped = append(dropped, *row) }}
	for _, id := range []string{"a", "b", "a", "c"} {
		l.Put(id, id)
	}
	l.Delete("b")
	l.Put("d", "d")
	l.Put("e", "e")
	expect.Equal(t, dropped, []string{"a", "c"})
	expect.Equal(t, l.Get("a"), nil)
	expect.Equal(t, *l.Get("d"), "d")
}
