package fakekey_test

import (
	"net/http"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
)

func TestOnlyStrictRefusesAFieldThatAPatchCannotChange(t *testing.T) {
	for field, path := range map[string]string{"password": "users/usr_bob", "scope": "applications/app_platform"} {
		t.Run(field, func(t *testing.T) {
			patch := func(p *mock.Platform, body map[string]string) error {
				return p.Key("usr_root").Do(t.Context(), http.MethodPatch, "/api/v1/admin/"+path, body, nil)
			}
			lax, strict := contract.Start(t), contract.Start(t, mock.Strict())
			expect.OK(t, patch(lax, map[string]string{field: "TENANT"}))
			expect.Says(t, patch(strict, map[string]string{field: "TENANT"}), "cannot be changed")
			expect.OK(t, patch(strict, map[string]string{}))
		})
	}
}
