package peers_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/oauth2-proxy/mockoidc"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

// BenchmarkStart starts and stops five services on loopback, beside mockoidc's one.
func BenchmarkStart(b *testing.B) {
	mock.Start(b).Token("usr_bob") // The first platform of a process makes the signing key.
	b.Run("mockoidc", func(b *testing.B) {
		for b.Loop() {
			expect.OK(b, expect.Call(mockoidc.Run()).OK(b).Shutdown())
		}
	})
	b.Run("mock", func(b *testing.B) {
		for b.Loop() {
			expect.Call(mock.New()).OK(b).Close()
		}
	})
}

// BenchmarkRead is GET /v1/me over loopback, by a plain net/http client. The bare handler gets the same request.
func BenchmarkRead(b *testing.B) {
	p := mock.Start(b)
	bareServer := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		_, _ = io.WriteString(w, enveloped)
	}))
	defer bareServer.Close()

	reading := func(name, baseURL, token string) side {
		req := expect.Call(http.NewRequest(http.MethodGet, baseURL+"/v1/me", nil)).OK(b)
		req.Header.Set("Authorization", "Bearer "+token)
		return side{name, func() error {
			resp, err := http.DefaultClient.Do(req)
			if err != nil {
				return err
			}
			defer resp.Body.Close()
			if resp.StatusCode != http.StatusOK {
				return fmt.Errorf("status %d", resp.StatusCode)
			}
			_, err = io.Copy(io.Discard, resp.Body)
			return err
		}}
	}
	measure := func(name, token string) {
		b.Run(name, func(b *testing.B) {
			inTurns(b, reading("bare", bareServer.URL, token), reading("fake", p.URL(mock.Grid), token))
		})
	}
	measure("api-key", p.World().GridKeys[0].Key)
	measure("jwt", p.Token("usr_bob"))
}
