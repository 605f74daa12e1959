package mirror_test

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock/internal/mirror"
	"github.com/scai-go/scai/scaikey"
)

func TestNestingAgreesWithTheClientsDirectory(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var nesting mirror.Nesting
	var model scaikey.Directory
	for range 2000 {
		group, member := strconv.Itoa(random.IntN(12)), strconv.Itoa(random.IntN(12))
		event := &scaikey.Event{ResourceID: group, Data: []byte(`{"member_id":"` + member + `"}`)}
		switch random.IntN(6) {
		case 0:
			event.Type = "group.deleted"
			nesting.Forget(group)
		case 1, 2:
			event.Type = "group.member_removed"
			nesting.Leave(group, member)
		default:
			event.Type = "group.member_added"
			nesting.Join(group, member)
		}
		model.Apply(event)
		expect.Equal(t, nesting.Members, model.Members, cmpopts.EquateEmpty())
		expect.Equal(t, nesting.GroupsOf(member), model.GroupsOf(member), cmpopts.EquateEmpty())
	}
}
