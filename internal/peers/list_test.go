package peers_test

import (
	"fmt"
	"net/http"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaigrid"
)

const pageSize = 100

// BenchmarkList walks every user of a tenant of the fake.
func BenchmarkList(b *testing.B) {
	for _, users := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(users), func(b *testing.B) {
			w := world.World{Tenants: []world.Tenant{{ID: "tnt_big"}}, Users: make([]world.User, users)}
			for i := range w.Users {
				w.Users[i] = world.User{ID: fmt.Sprint("usr_", i), Tenant: "tnt_big"}
			}
			w.Users[0].Admin = world.TenantAdmin
			held := heldByClient(b, users)
			grid := mock.Start(b, mock.WithWorld(w)).Grid("usr_0")
			walk(b, grid, users, func(int) {}) // The first walk also pays for growing the heap.
			for b.Loop() {
				walk(b, grid, users, func(int) {})
			}
			b.ReportMetric(held/1024, "held-KiB")
		})
	}
}

// walk calls visit with the number of each user, from 1.
func walk(b *testing.B, grid *scaigrid.Client, users int, visit func(number int)) {
	seen := 0
	for _, err := range grid.AllUsers(b.Context(), &scaigrid.ListUsersParams{Limit: pageSize}) {
		if err != nil {
			b.Fatal(err)
		}
		seen++
		visit(seen)
	}
	expect.Equal(b, seen, users)
}

// heldByClient is how many more bytes are live at the last user than at the first.
// The pages are canned, since a fake in this process would add its record of calls.
func heldByClient(b *testing.B, users int) float64 {
	pages := &http.Client{Transport: canned(func(r *http.Request) string {
		from, _ := strconv.Atoi(r.URL.Query().Get("cursor"))
		items := make([]string, pageSize)
		for i := range items {
			items[i] = fmt.Sprintf(`{"id":"usr_%06d","roles":[],"custom_role_ids":[]}`, from+i)
		}
		next := from + pageSize
		const page = `{"data":{"items":[%s],"next_cursor":"%d","has_more":%t}}`
		return fmt.Sprintf(page, strings.Join(items, ","), next, next < users)
	})}
	var live []float64
	walk(b, newGrid(b, pages), users, func(number int) {
		if number == 1 || number == users {
			var stats runtime.MemStats
			runtime.GC()
			runtime.GC() // The second empties the pools.
			runtime.ReadMemStats(&stats)
			live = append(live, float64(stats.HeapAlloc))
		}
	})
	return live[1] - live[0]
}
