package authchain_test

import (
	"encoding/json"
	"net/http"
	"os"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaivault"
)

const addressA, addressB = "https://a.example", "https://b.example"

// acmesSecrets has a method for each kind of writer.
type acmesSecrets struct {
	t *testing.T
	p *mock.Platform
}

func (s acmesSecrets) store(address string) {
	expect.OK(s.t, s.p.Chain().AsService().StoreGridKey(s.t.Context(), acme, scai.NewSecret("sgk_a"), address))
}

// storeOnlyTheKey is a store whose copy of the address fails.
func (s acmesSecrets) storeOnlyTheKey(address string) {
	s.p.Inject(mock.Fault{Service: mock.Vault, Operation: "PutSecret", Status: 503, Skip: 1, Times: 1})
	err := s.p.Chain().AsService().StoreGridKey(s.t.Context(), acme, scai.NewSecret("sgk_a"), address)
	expect.Says(s.t, err, "the key is stored")
}

func (s acmesSecrets) putURL(address string) {
	put(s.t, s.p, acmeURLPath, map[string]string{"url": address})
}

// putOlderKey writes the key as the second release did.
func (s acmesSecrets) putOlderKey(address string) {
	put(s.t, s.p, acmeKeyPath, map[string]string{"key": "sgk_a", "scaigrid_base_url": address})
}

func TestWhichAddressCounts(t *testing.T) {
	for name, tc := range map[string]struct {
		write func(acmesSecrets)
		want  string
	}{
		"a later one": {func(s acmesSecrets) {
			s.store(addressA)
			s.putURL(addressB)
		}, addressB},
		"a later one where there was none": {func(s acmesSecrets) {
			s.store("")
			s.putURL(addressB)
		}, addressB},
		"one with space around it": {func(s acmesSecrets) { s.store(" " + addressA + "\n") }, addressA},
		"a blank one":              {func(s acmesSecrets) { s.store(" ") }, ""},
		"a later reset": {func(s acmesSecrets) {
			s.store(addressA)
			s.putURL("")
		}, ""},
		"the old one, written again": {func(s acmesSecrets) {
			s.putURL(addressB)
			s.store(addressA)
			s.putURL(addressB)
		}, addressB},
		"a later one with the old one's version": {func(s acmesSecrets) {
			s.putURL(addressA)
			s.store(addressA)
			permanent := &scaivault.DeleteSecretParams{Permanent: true}
			expect.OK(s.t, s.p.Chain().AsService().Vault().DeleteSecret(s.t.Context(), acmeURLPath, permanent))
			s.putURL(addressB)
		}, addressB},
		"an edit of our copy": {func(s acmesSecrets) {
			s.store(addressA)
			put(s.t, s.p, acmeURLPath, map[string]string{"url": addressB, "copy_of": addressA})
		}, addressB},
		"a later one, after a store that failed": {func(s acmesSecrets) {
			s.store(addressA)
			s.putURL(addressB)
			s.p.Inject(mock.Fault{Service: mock.Vault, Operation: "PutSecret", Status: 503, Times: 1})
			err := s.p.Chain().AsService().StoreGridKey(s.t.Context(), acme, scai.NewSecret("sgk_b"), "")
			expect.Says(s.t, err, "503")
		}, addressB},
		"not an earlier one": {func(s acmesSecrets) {
			s.putURL(addressB)
			s.storeOnlyTheKey(addressA)
		}, addressA},
		"not the copy of a racing store": {func(s acmesSecrets) {
			s.store(addressA)
			put(s.t, s.p, acmeURLPath, map[string]string{"url": addressB, "copy_of": addressB})
		}, addressA},
		"a later one, for a key of an earlier release": {func(s acmesSecrets) {
			s.putOlderKey(addressA)
			s.p.Advance(time.Second)
			s.putURL(addressB)
		}, addressB},
		"not an earlier one, for a key of an earlier release": {func(s acmesSecrets) {
			s.putURL(addressB)
			s.p.Advance(time.Second)
			s.putOlderKey(addressA)
		}, addressA},
		"not one that the policy hides": {func(s acmesSecrets) {
			s.store(addressA)
			s.p.Inject(mock.Fault{Service: mock.Vault, Status: 403, Skip: 1})
		}, addressA},
	} {
		t.Run(name, func(t *testing.T) {
			p := start(t)
			tc.write(acmesSecrets{t, p})
			want := authchain.GridKey{Key: scai.NewSecret("sgk_a"), BaseURL: tc.want}
			expect.Equal(t, expect.Call(p.Chain().AsService().GridKey(t.Context(), acme)).OK(t), want)
		})
	}
}

func TestA401FindsAnAddressThatAnotherWriterStored(t *testing.T) {
	for name, batchStatus := range map[string]int{"by a batch": 0, "without batches": 404} {
		t.Run(name, func(t *testing.T) {
			p := start(t)
			if batchStatus != 0 {
				p.Inject(mock.Fault{Service: mock.Vault, Operation: "GetSecrets", Status: batchStatus})
			}
			own := p.Serve(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
				_, _ = w.Write([]byte(`{"data":{"id":"at_own_address"}}`))
			}))
			chain := chainOf(t, p, func(c *authchain.Config) { c.AllowedGridURLs = []string{own} })
			acmesSecrets{t, p}.store("")
			expect.Contains(t, seen(job(t, acme), chain), "401")
			acmesSecrets{t, p}.putURL(own)
			expect.Equal(t, seen(job(t, acme), chain), "at_own_address")
		})
	}
}

func TestAPairThatAnotherWriterStoresBetweenTwoReadsIsNotMixed(t *testing.T) {
	for _, address := range []string{addressB, ""} {
		p := start(t)
		acmesSecrets{t, p}.store(addressA)
		written := false
		service := chainVia(t, p, func(r *http.Request) (*http.Response, error) {
			if strings.HasSuffix(r.URL.Path, "_base_url") && !written {
				written = true
				put(t, p, acmeKeyPath, map[string]string{"key": "sgk_b"})
				acmesSecrets{t, p}.putURL(address)
			}
			return p.RoundTrip(r)
		}).AsService()
		want := authchain.GridKey{Key: scai.NewSecret("sgk_b"), BaseURL: address}
		expect.Equal(t, expect.Call(service.GridKey(t.Context(), acme)).OK(t), want)
	}
}

func TestTheFieldsThatOrderAddressesAreAStoredFormat(t *testing.T) {
	p := start(t)
	acmesSecrets{t, p}.putURL(addressB)
	acmesSecrets{t, p}.store(addressA)
	for path, file := range map[string]string{acmeKeyPath: "key_with_order.json", acmeURLPath: "url_copy.json"} {
		var got, want map[string]string
		expect.OK(t, json.Unmarshal(expect.Call(os.ReadFile("testdata/v1/"+file)).OK(t), &want))
		secret := expect.Call(p.Chain().AsService().Vault().GetSecret(t.Context(), path, nil)).OK(t)
		expect.OK(t, secret.Data.Decode(&got))
		expect.Equal(t, got, want)
	}
}

func TestACopyOfTheAddressThatStallsEndsAfterAMinute(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := start(t)
		chain := chainOf(t, p, func(c *authchain.Config) { c.Options = p.Options(scai.WithTimeout(0)) })
		p.Inject(mock.Fault{Service: mock.Vault, Operation: "PutSecret", Skip: 1, Delay: time.Hour})
		started := time.Now()
		err := chain.AsService().StoreGridKey(t.Context(), acme, scai.NewSecret("sgk_a"), addressA)
		expect.Says(t, err, "the key is stored")
		expect.Equal(t, time.Since(started), time.Minute)
	})
}
