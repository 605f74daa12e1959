package version

import (
	"runtime/debug"
	"testing"
)

func TestFind(t *testing.T) {
	const sdk = "github.com/scai-go/scai"
	importer := func(replace *debug.Module) debug.BuildInfo {
		return debug.BuildInfo{
			Main: debug.Module{Path: "example.com/service", Version: "v9.0.0"},
			Deps: []*debug.Module{
				{Path: "golang.org/x/oauth2", Version: "v0.30.0"},
				{Path: sdk, Version: "v1.2.0", Replace: replace},
			},
		}
	}
	for name, test := range map[string]struct {
		info debug.BuildInfo
		want string
	}{
		"main module":             {debug.BuildInfo{Main: debug.Module{Path: sdk, Version: "v1.3.0"}}, "v1.3.0"},
		"dependency":              {importer(nil), "v1.2.0"},
		"replaced by a fork":      {importer(&debug.Module{Path: "example.com/fork", Version: "v1.2.1"}), "v1.2.1"},
		"replaced by a directory": {importer(&debug.Module{Path: "../scai"}), "(devel)"},
		"not listed":              {debug.BuildInfo{}, "(devel)"},
	} {
		t.Run(name, func(t *testing.T) {
			if got := find(&test.info); got != test.want {
				t.Errorf("got %q, want %q", got, test.want)
			}
		})
	}
}
