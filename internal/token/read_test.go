package token_test

import (
	"errors"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/token"
)

func TestParse(t *testing.T) {
	at := func(seconds int64) *jwt.NumericDate { return jwt.NewNumericDate(time.Unix(seconds, 0)) }
	tests := map[string]struct {
		payload string
		want    token.Claims
	}{
		"names are exact": {
			`{"role":"viewer","Role":"super_admin","Tenant_ID":"tnt_b","AUD":"a","Exp":9,"SCOPE":"all","ſub":"x"}`,
			token.Claims{Role: "viewer"},
		},
		"registered claims": {
			`{"iss":"i","sub":7,"aud":"a","exp":3,"nbf":2,"iat":"1"}`,
			token.Claims{RegisteredClaims: jwt.RegisteredClaims{
				Issuer: "i", Subject: "7", Audience: []string{"a"}, ExpiresAt: at(3), NotBefore: at(2), IssuedAt: at(1),
			}},
		},
		"a scope as a list":       {`{"scope":["a","b"]}`, token.Claims{Scope: new("a b")}},
		"an empty scope":          {`{"scope":""}`, token.Claims{Scope: new("")}},
		"permissions as a string": {`{"permissions":"a, b"}`, token.Claims{Permissions: []string{"a", "b"}}},
		"odd permissions":         {`{"permissions":["a",{"b":true},true]}`, token.Claims{Permissions: []string{"a"}}},
		"one group with a space":  {`{"groups":"Site Admins"}`, token.Claims{Groups: []string{"Site Admins"}}},
		"groups as objects":       {`{"groups":[{"id":"g"},{"name":"n"}]}`, token.Claims{Groups: []string{"g"}}},
		"an unreadable name":      {`{"name":{"given":"A"},"email":"e"}`, token.Claims{Email: "e"}},
		"not a platform token":    {`{"platform_token":"False"}`, token.Claims{}},
		"maybe a platform token":  {`{"platform_token":"maybe"}`, token.Claims{Platform: true}},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			got := expect.Call(token.Parse([]byte(test.payload), nil)).OK(t)
			expect.Equal(t, *got, test.want, cmpopts.EquateEmpty())
		})
	}
}

func TestParseRejects(t *testing.T) {
	tests := map[string]struct{ payload, want string }{
		"null":                 {`null`, "not a JSON object"},
		"a list":               {`[]`, "not a JSON object"},
		"trailing data":        {`{} {}`, "malformed"},
		"an unreadable expiry": {`{"exp":"soon"}`, "exp"},
		"an unreadable start":  {`{"nbf":true}`, "nbf"},
		"a number as audience": {`{"aud":["a",1]}`, "aud"},
		"a tenant as a list":   {`{"tenant_id":["tnt_a"]}`, "tenant_id"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			expect.Says(t, expect.Call(token.Parse([]byte(test.payload), nil)).Err(), test.want)
		})
	}
}

func TestAnEditCannotChangeTheAudienceOrTheTimes(t *testing.T) {
	signed := []byte(`{"aud":"a","exp":1,"realm":{"role":"admin"}}`)
	claims := expect.Call(token.Parse(signed, func(p token.Payload) error {
		p["aud"], p["exp"], p["role"] = "b", 2, p.Find("realm.role")
		return nil
	})).OK(t)
	expect.Equal(t, claims.Audience, jwt.ClaimStrings{"a"})
	expect.Equal(t, claims.ExpiresAt.Unix(), 1)
	expect.Equal(t, claims.Role, "admin")

	failure := errors.New("no")
	expect.Is(t, expect.Call(token.Parse(signed, func(token.Payload) error { return failure })).Err(), failure)
}

func TestKindsOfToken(t *testing.T) {
	tests := map[string]struct {
		payload             string
		isAccess, isService bool
	}{
		"a user's":               {`{"sub":"u","client_id":"c","scope":""}`, true, false},
		"no scope":               {`{"sub":"u"}`, false, false},
		"a nonce":                {`{"sub":"u","scope":"a","nonce":"n"}`, false, false},
		"an at_hash":             {`{"sub":"u","scope":"a","at_hash":"h"}`, false, false},
		"client credentials":     {`{"sub":"u","scope":"a","token_type":"client_credentials"}`, true, true},
		"the platform's":         {`{"sub":"u","scope":"a","platform_token":true}`, true, true},
		"the client as its user": {`{"sub":"c","client_id":"c","scope":"a"}`, true, true},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			claims := expect.Call(token.Parse([]byte(test.payload), nil)).OK(t)
			expect.Equal(t, claims.IsAccess(), test.isAccess)
			expect.Equal(t, claims.IsService(), test.isService)
		})
	}
}
