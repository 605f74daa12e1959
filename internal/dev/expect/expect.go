// Package expect holds the few assertions that the tests of every package share.
package expect

import (
	"errors"
	"iter"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/scai-go/scai"
)

// Result is what a call returned.
type Result[T any] struct {
	value T
	err   error
}

// Call wraps a call's two results: expect.Call(grid.GetMe(ctx)).OK(t).
func Call[T any](value T, err error) Result[T] { return Result[T]{value, err} }

// All drains an iterator.
func All[T any](items iter.Seq2[T, error]) Result[[]T] {
	var all []T
	for item, err := range items {
		if err != nil {
			return Call(all, err)
		}
		all = append(all, item)
	}
	return Call(all, nil)
}

// OK returns the value, or stops the test.
func (r Result[T]) OK(t testing.TB) T {
	t.Helper()
	OK(t, r.err)
	return r.value
}

// Err returns the error.
func (r Result[T]) Err() error { return r.err }

// Refused is [Refused] for the call's error.
func (r Result[T]) Refused(t testing.TB, status int, code string) scai.Error {
	t.Helper()
	return Refused(t, r.err, status, code)
}

// OK stops the test on an error.
func OK(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Refused stops the test unless err is an error response with that status and code.
func Refused(t testing.TB, err error, status int, code string) scai.Error {
	t.Helper()
	e, ok := errors.AsType[*scai.Error](err)
	if !ok || e.Status != status || e.Code != code {
		t.Fatalf("got error %v, want a refusal with status %d and code %q", err, status, code)
	}
	return *e
}

// Is fails the test unless err matches target.
func Is(t testing.TB, err, target error) {
	t.Helper()
	if !errors.Is(err, target) {
		t.Errorf("got error %v, want %v", err, target)
	}
}

// Says fails the test unless err has each of the substrings in its message.
func Says(t testing.TB, err error, substrings ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("got no error, want one that says %q", substrings)
	}
	Contains(t, err.Error(), substrings...)
}

// Contains fails the test unless got has each of the substrings in it.
func Contains(t testing.TB, got string, substrings ...string) {
	t.Helper()
	for _, text := range substrings {
		if !strings.Contains(got, text) {
			t.Errorf("want %q in:\n%s", text, got)
		}
	}
}

// Equal fails the test if two values differ.
func Equal[T any](t testing.TB, got, want T, options ...cmp.Option) {
	t.Helper()
	if diff := cmp.Diff(want, got, options...); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
