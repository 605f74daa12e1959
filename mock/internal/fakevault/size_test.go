package fakevault_test

import (
	"fmt"
	"strconv"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

// BenchmarkWrite has a user write a secret that expires, in a tenant with so many secrets, policies
// and alarms. The cost should not depend on the size.
func BenchmarkWrite(b *testing.B) {
	for _, size := range []int{2_000, 20_000} {
		b.Run(strconv.Itoa(size), func(b *testing.B) {
			p := mock.Start(b, mock.InMemory())
			ctx := b.Context()
			alice := p.Vault("usr_alice")
			bob := p.Vault("usr_bob")
			in := request(b, "x")
			in.Options.ExpiresIn = "90d"
			for i := range size {
				grant(b, alice, fmt.Sprintf("user:%d@acme.example", i), rules("other/**", "read"))
				expect.Call(alice.PutSecret(ctx, fmt.Sprint("other/", i), in)).OK(b)
			}
			grant(b, alice, bobID, rules("db", "write"))
			in.Options.ExpiresIn = "1h"
			for b.Loop() {
				expect.Call(bob.PutSecret(ctx, "db", in)).OK(b)
			}
		})
	}
}
