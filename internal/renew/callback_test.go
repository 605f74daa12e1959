package renew_test

import (
	"net/url"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/renew"
)

func TestABadCallbackSaysWhatIsWrong(t *testing.T) {
	for name, tc := range map[string]struct{ state, query, want string }{
		"another state":  {"s", "state=x&code=c", "state is not this sign-in's"},
		"no state":       {"", "code=c", "state is not this sign-in's"},
		"an error":       {"s", "state=s&code=c&error=denied&error_description=no", `"denied": "no"`},
		"a missing code": {"s", "state=s", "has no code"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := renew.Code(tc.state, expect.Call(url.ParseQuery(tc.query)).OK(t))
			expect.Is(t, err, scai.ErrUnauthorized)
			expect.Says(t, err, tc.want)
		})
	}
}
