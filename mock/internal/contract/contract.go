// Package contract holds the fakes' tests to the specs. The clients and the fakes
// share their types, so without it they could be wrong together.
package contract

import (
	"flag"
	"fmt"
	"os"
	"sync"
	"testing"

	"github.com/scai-go/scai/internal/spec"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/fake"
)

var succeeded sync.Map // Of "service operation".

// Start starts a platform in memory, and fails the test for each reply, and each
// request that was accepted, that does not fit the spec.
func Start(t *testing.T, options ...mock.Option) *mock.Platform {
	t.Helper()
	tap := func(c *fake.Config) { c.Tap = func(x fake.Exchange) { check(t, x) } }
	return mock.Start(t, append([]mock.Option{mock.InMemory(), tap}, options...)...)
}

func check(t *testing.T, x fake.Exchange) {
	s, err := spec.Load(x.Service)
	if err != nil {
		t.Error(err)
		return
	}
	op, listed := s.Operation(x.Operation)
	if !listed { // One of the few routes that only a fake has.
		return
	}
	if op.Extensions["x-download"] == true && x.Status < 300 {
		x.Body = []byte("[]") // The tap does not see a download's body, so only its type is checked.
	}
	for _, difference := range op.CheckReply(x.Status, x.Header.Get("Content-Type"), x.Body) {
		t.Errorf("%s %s, reply %d: %s", x.Service, x.Operation, x.Status, difference.Text)
	}
	if x.Status < 300 {
		for _, difference := range op.CheckRequest(x.Request.URL.Query(), x.RequestBody) {
			if !difference.Harmless { // A service ignores the keys that it does not know.
				t.Errorf("%s %s, request: %s", x.Service, x.Operation, difference.Text)
			}
		}
	}
	if x.Status < 400 {
		succeeded.Store(x.Service+" "+x.Operation, true)
	}
}

// Main runs a fake's tests, and then fails if an operation of its service never
// succeeded. A run of only some tests is let off.
func Main(m *testing.M, service string) {
	code := m.Run()
	s, err := spec.Load(service)
	if err != nil {
		panic(err)
	}
	for _, name := range []string{"test.run", "test.skip", "test.list"} {
		if flag.Lookup(name).Value.String() != "" {
			os.Exit(code)
		}
	}
	for _, op := range s.Operations {
		if _, ok := succeeded.Load(service + " " + op.OperationID); !ok {
			fmt.Printf("FAIL: no test made %s %s succeed\n", service, op.OperationID)
			code = 1
		}
	}
	os.Exit(code)
}
