package mock_test

import (
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

func TestUserContextIsThatOfAVerifiedUser(t *testing.T) {
	p := mock.Start(t)
	p.Advance(48 * time.Hour)
	p.RotateSigningKey()
	p.Inject(mock.Fault{Service: mock.Key, Status: 503})
	before := len(p.Calls("", ""))

	handler := authchain.Require(authchain.PermissionManage, http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))
	for user, want := range map[string]int{"usr_bob": 200, "usr_carol": 403} {
		w := httptest.NewRecorder()
		handler.ServeHTTP(w, httptest.NewRequestWithContext(p.UserContext(t.Context(), user), "GET", "/", nil))
		expect.Equal(t, w.Code, want)
	}
	ctx := p.UserContext(t.Context(), "usr_dave")
	expect.Equal(t, authchain.Claims(ctx).TenantID, "tnt_globex")
	expect.Equal(t, len(p.Calls("", "")), before)
	expect.Equal(t, expect.Call(p.Chain().Grid().GetMe(ctx)).OK(t).ID, "usr_dave")
}
