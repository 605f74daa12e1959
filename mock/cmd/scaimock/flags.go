package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"net/netip"
	"regexp"
	"strings"

	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/control"
	"github.com/scai-go/scai/mock/internal/fake"
)

// controlPort is the place of the control API's port, after those of the five services.
var controlPort = len(fake.Services)

var hostName = regexp.MustCompile(`^[\w-]+(\.[\w-]+)*$`)

type flags struct {
	address     fake.Address
	allowRemote bool
	probe       bool
	version     bool

	worldFile    string
	deployAuth   *string
	origins      []string
	schedules    bool
	strict       bool
	mustacheOnly bool
}

func parseFlags(args []string, output io.Writer) (*flags, error) {
	f := &flags{}
	set := f.define()
	set.SetOutput(output)
	if err := set.Parse(args); err != nil {
		return nil, err
	}
	if set.NArg() > 0 {
		return nil, fmt.Errorf("%q is not a flag; a world file goes after -world", set.Arg(0))
	}
	f.address.PublicHost = strings.ToLower(f.address.PublicHost)
	return f, f.check()
}

func (f *flags) define() *flag.FlagSet {
	set := flag.NewFlagSet("scaimock", flag.ContinueOnError)
	set.StringVar(&f.address.Host, "host", "127.0.0.1", "the `address` to listen on")
	set.IntVar(&f.address.FirstPort, "port", 8410,
		"the first of six ports: ScaiFlow, ScaiKey, ScaiVault, ScaiGrid, ScaiSend, control; 0 picks free ports")
	set.StringVar(&f.address.PublicHost, "public-host", "",
		"the host `name` that clients use; it appears in the printed URLs, the token issuer and discovery")
	set.BoolVar(&f.allowRemote, "allow-remote", false,
		"allow a -host other than loopback; anyone who can connect can then create tokens")
	set.BoolVar(&f.probe, "health", false,
		"check the scaimock at -host and -port instead of starting one; exit with 0 if it is ready")
	set.BoolVar(&f.version, "version", false, "print the version and exit")
	set.StringVar(&f.worldFile, "world", "", "a YAML or JSON `file` with the tenants, users and keys to start with")
	set.Func("deploy-auth", "force ScaiFlow's `credential` for ScaiGrid: user_jwt or api_key", func(pin string) error {
		f.deployAuth = &pin
		return nil
	})
	set.Func("allow-origin", "allow browser calls from this `origin`; repeat the flag or use commas for several",
		func(origins string) error {
			for origin := range strings.SplitSeq(origins, ",") {
				f.origins = append(f.origins, strings.TrimSpace(origin))
			}
			return nil
		})
	set.BoolVar(&f.schedules, "schedules", false, "run scheduled flows when they are due")
	set.BoolVar(&f.strict, "strict", false, "also reject requests that the real services probably reject")
	set.BoolVar(&f.mustacheOnly, "mustache-only", false, "render mail templates as Mustache, with no #if or #each")
	return set
}

func (f *flags) check() error {
	lastPort := math.MaxUint16 - controlPort
	switch {
	case f.address.FirstPort < 0 || f.address.FirstPort > lastPort:
		return fmt.Errorf("-port must be between 0 and %d", lastPort)
	case f.probe && f.address.FirstPort == 0:
		return errors.New("-health needs the -port that scaimock was started with, which must not be 0")
	case !f.probe && !f.allowRemote && !control.IsLoopback(f.address.Host):
		return fmt.Errorf("-host %q is not loopback, and the control API creates tokens for anyone; "+
			"add -allow-remote if you intend this", f.address.Host)
	case f.address.PublicHost != "" && !isHost(f.address.PublicHost):
		return fmt.Errorf("-public-host %q is not a bare name or IP address, such as scaimock", f.address.PublicHost)
	}
	return nil
}

func isHost(text string) bool {
	_, err := netip.ParseAddr(text)
	return err == nil || hostName.MatchString(text)
}

// options reads the world, and returns what the flags say about the platform.
func (f *flags) options() ([]mock.Option, error) {
	w, err := loadWorld(f.worldFile)
	if err != nil {
		return nil, err
	}
	fillStableSecrets(&w)
	if f.mustacheOnly {
		w.Send.MustacheOnly = true
	}
	options := []mock.Option{mock.WithWorld(w), mock.WithAllowedOrigins(f.origins...)}
	if f.deployAuth != nil {
		options = append(options, mock.WithDeployAuth(*f.deployAuth))
	}
	if f.strict {
		options = append(options, mock.Strict())
	}
	if f.schedules {
		options = append(options, mock.WithSchedules())
	}
	return options, nil
}
