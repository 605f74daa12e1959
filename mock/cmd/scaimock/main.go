// Scaimock runs the fake ScaiLabs platform as a program, for browsers, curl and other
// languages. Once it is ready it prints NAME=value lines on standard output, the
// last of which is SCAIMOCK_URL, its dashboard and control API. It logs each request on
// standard error, and stops on SIGINT or SIGTERM. See docs/scaimock.md.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"maps"
	"net"
	"net/http"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/scai-go/scai/internal/version"
	"github.com/scai-go/scai/mock/internal/control"
	"github.com/scai-go/scai/mock/internal/fake"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	signal.Ignore(syscall.SIGPIPE) // A reader of the variables may leave once it has them.

	// Reading a large world takes no notice of ctx, so main does not wait for run after a signal.
	// Nothing is lost by that: all state is in memory.
	done := make(chan error, 1)
	go func() { done <- run(ctx, os.Args[1:], os.Stdout, os.Stderr) }()
	var err error
	select {
	case err = <-done:
	case <-ctx.Done():
	}
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "scaimock:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	f, err := parseFlags(args, stderr)
	if err != nil {
		return err
	}
	if f.version {
		fmt.Fprintln(stdout, "scaimock", version.String())
		return nil
	}
	if f.probe {
		return probe(ctx, f.address)
	}
	options, err := f.options()
	if err != nil {
		return err
	}
	listener, url, err := f.address.Listen(ctx, controlPort)
	if err != nil {
		return fmt.Errorf("the control API: %w", err)
	}
	defer listener.Close()

	logger := log.New(stderr, "", log.Ltime)
	options = append(options, func(c *fake.Config) {
		c.Address = f.address
		c.OnCall = func(r fake.Summary) { logger.Print(describe(r)) }
	})
	api, err := control.Start(url, logger, options...)
	if err != nil {
		return err
	}
	defer api.Close()
	printVariables(stdout, api.Variables())
	return serve(ctx, listener, api.Handler(control.Hosts{Public: f.address.PublicHost, Remote: f.allowRemote}))
}

// printVariables writes all the lines at once, with SCAIMOCK_URL last: readers wait for that one.
func printVariables(stdout io.Writer, variables map[string]string) {
	const last = "SCAIMOCK_URL"
	var lines strings.Builder
	for _, name := range slices.Sorted(maps.Keys(variables)) {
		if name != last {
			fmt.Fprintf(&lines, "%s=%s\n", name, variables[name])
		}
	}
	fmt.Fprintf(stdout, "%s%s=%s\n", &lines, last, variables[last])
}

func serve(ctx context.Context, listener net.Listener, handler http.Handler) error {
	server := &http.Server{Handler: handler, ReadHeaderTimeout: time.Minute}
	stop := context.AfterFunc(ctx, func() { _ = server.Close() })
	defer stop()
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

// describe returns a call's line in the log.
func describe(r fake.Summary) string {
	operation := cmp.Or(r.Operation, "(no such route)")
	line := fmt.Sprintf("%s %s %d credential=%s", r.Service, operation, r.Status, r.Credential)
	if r.Caller != "" {
		line += " caller=" + r.Caller
	}
	if r.TenantID != "" {
		line += " tenant=" + r.TenantID
	}
	if r.From != "" {
		line += " from=" + r.From
	}
	if r.Faulted {
		line += " fault"
	}
	if r.Stubbed {
		line += " stub"
	}
	if r.Failed() || r.Stubbed {
		line += fmt.Sprintf(" request=%q", r.Method+" "+r.Path)
	}
	if r.ErrorCode != "" {
		line += fmt.Sprintf(" code=%q", r.ErrorCode)
	}
	if r.ErrorMessage != "" {
		line += fmt.Sprintf(" error=%q", r.ErrorMessage)
	}
	return line
}
