package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

func TestOnTheFakes(t *testing.T) {
	expect.Contains(t, expect.Call(demo.Output(t.Context(), run, nil)).OK(t),
		"WEB application", "tnt_acme, by effective_users: users 1, groups 1", "users 6, groups 1, super admins 1")
}

func TestOnADeployment(t *testing.T) {
	p, out := mock.Start(t), filepath.Join(t.TempDir(), "scaiflow.env")
	variables := p.Env()
	try := func(args ...string) expect.Result[string] {
		return expect.Call(demo.Output(t.Context(), run, variables, append(args, "-out", out)...))
	}
	variables["SCAIKEY_ACCESS_TOKEN"] = p.Token("usr_root")
	expect.Contains(t, try().OK(t), "real deployment", "Pass -write")
	expect.OK(t, os.WriteFile(out, nil, 0o600))
	expect.Is(t, try("-write").Err(), os.ErrExist)
	expect.OK(t, os.Remove(out))
	expect.Says(t, try("-write", "-group", "grp_none").Err(), "-group", "404")
	expect.Equal(t, len(p.Calls(mock.Key, "CreateApplication")), 0)

	variables["SCAIKEY_ACCESS_TOKEN"] = p.Token("usr_alice")
	expect.Is(t, try("-write").Err(), scai.ErrForbidden)
	expect.Says(t, try("-write").Err(), "needs the token of a ScaiKey super admin in SCAIKEY_ACCESS_TOKEN")

	variables["SCAIKEY_ACCESS_TOKEN"] = p.Token("usr_root")
	printed := try("-write", "-group", "grp_devs").OK(t)
	expect.Contains(t, printed, out, "users 1, groups 1")
	_, secret, saved := strings.Cut(string(expect.Call(os.ReadFile(out)).OK(t)), "SCAIFLOW_SCAIKEY_CLIENT_SECRET=")
	if !saved || strings.Contains(printed, strings.TrimSpace(secret)) {
		t.Error("the secret must be in the file, and only there")
	}
	expect.Says(t, try("-write").Err(), "registered already")

	delete(variables, "SCAI_TENANT_ID")
	expect.Says(t, try().Err(), "SCAI_TENANT_ID")
}
