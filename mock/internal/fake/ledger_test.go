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
