package fake_test

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock/internal/fake"
)

func TestATableKeepsItsOrderThroughDeletes(t *testing.T) {
	for _, newestFirst := range []bool{false, true} {
		random := rand.New(rand.NewPCG(1, 2))
		table := fake.Table[string]{NewestFirst: newestFirst}
		var model []string
		for range 500 {
			id := strconv.Itoa(random.IntN(20))
			if i := slices.Index(model, id); i >= 0 {
				table.Delete(id)
				model = slices.Delete(model, i, i+1)
			} else {
				table.Put(id, id)
				model = append(model, id)
			}
			got := fake.Select(&table, func(id *string) (string, bool) { return *id, true })
			if random.IntN(10) == 0 { // Seldom, since a page closes the gaps that walks must cope with.
				page := fake.ByNumberInTable(&table, 2, 4, func(id *string) string { return *id })
				expect.Equal(t, page, fake.ByNumber(got, 2, 4), cmpopts.EquateEmpty())
			}
			if newestFirst {
				slices.Reverse(got)
			}
			if !slices.Equal(got, model) {
				t.Fatalf("got %v, want %v", got, model)
			}
			expect.Equal(t, table.Len(), len(model))
		}
	}
}
