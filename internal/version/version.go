// Package version reads the SDK's version from the build information of the running program.
package version

import (
	"cmp"
	"runtime/debug"
	"slices"
	"sync"
)

const modulePath = "github.com/scai-go/scai"

// devel is what the go command records for a module that has no version, such as a local directory.
const devel = "(devel)"

// String returns the SDK's version, such as "v1.2.0", or "(devel)" if the build recorded none.
func String() string { return current() }

// UserAgent returns the default User-Agent header: "scai-go/v1.2.0", or "scai-go" if there is no version.
func UserAgent() string {
	if current() == devel {
		return "scai-go"
	}
	return "scai-go/" + current()
}

var current = sync.OnceValue(func() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return devel
	}
	return find(info)
})

func find(info *debug.BuildInfo) string {
	for _, module := range slices.Concat([]*debug.Module{&info.Main}, info.Deps) {
		if module.Path != modulePath {
			continue
		}
		// After a replace directive, the required version says nothing about the code that was built.
		if module.Replace != nil {
			module = module.Replace
		}
		return cmp.Or(module.Version, devel)
	}
	return devel
}
