package main

import (
	"encoding/json"
	"io"
	"net/url"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"go.yaml.in/yaml/v4"

	"github.com/scai-go/scai/internal/dev/expect"
)

const composeDir = "../../../examples/compose"

// dockerfileArgs returns the program's arguments in one of the Dockerfile's instructions.
func dockerfileArgs(t *testing.T, instruction string) []string {
	dockerfile := expect.Call(os.ReadFile("../../../Dockerfile")).OK(t)
	var args []string
	expect.OK(t, json.Unmarshal(regexp.MustCompile(instruction + `.*(\[.*\])`).FindSubmatch(dockerfile)[1], &args))
	return args[1:]
}

func (p *program) port(variable string) int {
	address := expect.Call(url.Parse(p.env[variable])).OK(p.t)
	return expect.Call(strconv.Atoi(address.Port())).OK(p.t)
}

// No image is built here. The program gets the flags that it would get in one, but stays on loopback.
func TestTheFlagsOfTheComposeExample(t *testing.T) {
	var compose struct {
		Services map[string]struct {
			Command     []string
			Environment map[string]string
		}
	}
	expect.OK(t, yaml.Unmarshal(expect.Call(os.ReadFile(composeDir+"/compose.yaml")).OK(t), &compose))
	args := slices.Concat(dockerfileArgs(t, "ENTRYPOINT"), compose.Services["scaimock"].Command)
	inImage := expect.Call(parseFlags(args, io.Discard)).OK(t)
	p := start(t, append(args, "-host", "127.0.0.1", "-world", composeDir+inImage.worldFile)...)

	app := compose.Services["app"].Environment
	for i, name := range []string{
		"SCAIFLOW_BASE_URL", "SCAIKEY_BASE_URL", "SCAIVAULT_URL", "SCAIGRID_BASE_URL", "SCAISEND_BASE_URL",
	} {
		expect.Equal(t, app[name], inImage.address.URL(inImage.address.FirstPort+i))
		expect.Equal(t, p.env[name], inImage.address.URL(p.port(name)))
	}
	for _, name := range []string{"SCAIKEY_CLIENT_ID", "SCAIKEY_CLIENT_SECRET", "SCAIVAULT_TOKEN"} {
		expect.Equal(t, p.env[name], app[name])
	}

	discovery := p.curl("GET", "$SCAIKEY_BASE_URL/api/v1/platform/oauth/.well-known/openid-configuration", "")
	expect.Contains(t, discovery, p.expand(`"issuer":"$SCAIKEY_BASE_URL"`))
	expect.Equal(t, strings.Contains(discovery, "127.0.0.1"), false)
	const grant = "grant_type=client_credentials&client_id=shop&client_secret=shop%2Dsecret"
	expect.Contains(t, p.curl("POST", "$SCAIKEY_BASE_URL/oauth/token", grant), `200 {"access_token"`)
	p.signIn("usr_erin")
	expect.Contains(t, p.curl("GET", "$SCAIFLOW_BASE_URL/api/v1/tenants/me/scaigrid_credentials", "", bearer,
		"Origin: http://localhost:5173"), "200 http://localhost:5173{", "sgk_") // ScaiFlow has asked the vault.
	expect.Contains(t, p.curl("GET", "$SCAIMOCK_URL/health", "", "Host: other.example"), "403")

	firstPort := strconv.Itoa(p.port("SCAIMOCK_URL") - controlPort)
	probe := append(dockerfileArgs(t, "HEALTHCHECK"), "-port", firstPort)
	expect.OK(t, command(t, probe...).Run())
	notControl := strconv.Itoa(p.port("SCAIKEY_BASE_URL") - controlPort)
	expect.Says(t, command(t, "-health", "-port", notControl).Run(), "exit status 1")
}
