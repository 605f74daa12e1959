package authchain_test

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"pgregory.net/rapid"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

const (
	acmeKeyPath = "tenants/tnt_acme/scaigrid_api_key"
	acmeURLPath = "tenants/tnt_acme/scaigrid_base_url"
)

// chainVia returns a chain whose requests pass through a function.
func chainVia(t *testing.T, p *mock.Platform, via roundTripper) *authchain.Chain {
	return chainOf(t, p, func(c *authchain.Config) {
		c.Options = p.Options(scai.WithHTTPClient(&http.Client{Transport: via}))
	})
}

// readAsVersion1 reads Acme's two secrets as a reader of version 1 does.
func readAsVersion1(t *testing.T, p *mock.Platform) authchain.GridKey {
	vault := p.Chain().AsService().Vault()
	key, _ := expect.Call(vault.GetSecret(t.Context(), acmeKeyPath, nil)).OK(t).Data.Field("key")
	address, _ := expect.Call(vault.GetSecret(t.Context(), acmeURLPath, nil)).OK(t).Data.Field("url")
	return authchain.GridKey{Key: key, BaseURL: address.Reveal()}
}

func TestVersion1ValuesStillRead(t *testing.T) {
	p := start(t)
	service := p.Chain().AsService()
	for _, step := range []struct{ path, file, address string }{
		{acmeKeyPath, "scaigrid_api_key.json", ""},
		{acmeURLPath, "scaigrid_base_url.json", "https://scaigrid.scailabs.ai"},
		{acmeURLPath, "scaigrid_base_url_reset.json", ""},
	} {
		put(t, p, step.path, json.RawMessage(expect.Call(os.ReadFile("testdata/v1/"+step.file)).OK(t)))
		want := authchain.GridKey{Key: scai.NewSecret("sgk_version1"), BaseURL: step.address}
		expect.Equal(t, expect.Call(service.GridKey(t.Context(), acme)).OK(t), want)
	}
}

func TestAVersion1ReaderReadsWhatIsStored(t *testing.T) {
	p := start(t)
	for _, address := range []string{"https://a.example", ""} {
		expect.OK(t, p.Chain().AsService().StoreGridKey(t.Context(), acme, scai.NewSecret(" sgk_a\n"), address))
		expect.Equal(t, readAsVersion1(t, p), authchain.GridKey{Key: scai.NewSecret("sgk_a"), BaseURL: address})
	}
}

func TestANullAddressIsNoAddress(t *testing.T) {
	p := start(t)
	for _, data := range []string{`{"url":null}`, `{"url":null,"note":"moved"}`, `{"base_url":null}`, `{"url":" "}`} {
		put(t, p, acmeURLPath, json.RawMessage(data))
		expect.Equal(t, seen(job(t, acme), p.Chain()), "usr_acme_bot")
	}
	put(t, p, acmeURLPath, json.RawMessage(`{"url":7}`))
	expect.Contains(t, seen(job(t, acme), p.Chain()), "store it again")
}

func TestAVaultThatAnswersAWriteWithNothing(t *testing.T) {
	p := start(t)
	service := chainVia(t, p, func(r *http.Request) (*http.Response, error) {
		resp, err := p.RoundTrip(r)
		if err != nil || r.Method != http.MethodPut {
			return resp, err
		}
		return &http.Response{StatusCode: http.StatusNoContent, Body: http.NoBody}, resp.Body.Close()
	}).AsService()
	want := authchain.GridKey{Key: scai.NewSecret("sgk_a"), BaseURL: "https://a.example"}
	expect.OK(t, service.StoreGridKey(t.Context(), acme, want.Key, want.BaseURL))
	expect.Equal(t, readAsVersion1(t, p), want)
}

// Two processes store keys while a third reads, and each seed orders their requests differently.
func TestAKeyIsNeverPairedWithAnotherKeysAddress(t *testing.T) {
	pair := func(name string) authchain.GridKey {
		return authchain.GridKey{Key: scai.NewSecret("sgk_" + name), BaseURL: "https://" + name + ".example"}
	}
	for seed := range 60 {
		synctest.Test(t, func(t *testing.T) {
			p := start(t)
			put(t, p, acmeKeyPath, map[string]string{"key": "sgk_old"})
			put(t, p, acmeURLPath, map[string]string{"url": "https://old.example"})
			process := func(n int) *authchain.Service {
				delays := rapid.SliceOfN(rapid.IntRange(1, 1000), 30, 30).Example(3*seed + n)
				return chainVia(t, p, func(r *http.Request) (*http.Response, error) {
					time.Sleep(time.Duration(delays[0]) * time.Microsecond)
					delays = delays[1:]
					return p.RoundTrip(r)
				}).AsService()
			}
			read := func(ctx context.Context, service *authchain.Service) authchain.GridKey {
				got := expect.Call(service.GridKey(ctx, acme)).OK(t)
				expect.Equal(t, got, pair(strings.TrimPrefix(got.Key.Reveal(), "sgk_")))
				return got
			}
			var processes sync.WaitGroup
			for n := range 2 {
				next, service := pair(fmt.Sprint("new", n)), process(n)
				processes.Go(func() { expect.OK(t, service.StoreGridKey(t.Context(), acme, next.Key, next.BaseURL)) })
			}
			reader := process(2)
			for range 3 {
				read(t.Context(), reader)
			}
			processes.Wait()
			expect.Equal(t, readAsVersion1(t, p), read(t.Context(), reader))
		})
	}
}
