// Scaimock runs the fake ScaiLabs platform as a program, for curl and for other
// languages. Once it is ready it prints NAME=value lines on standard output, the
// last of which is SCAIMOCK_URL, its control API. It logs each request on standard
// error, and stops on SIGINT or SIGTERM. See docs/scaimock.md.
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
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/fake"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	signal.Ignore(syscall.SIGPIPE) // A reader of the variables may leave once it has them.
	err := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "scaimock:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	flags, err := parseFlags(args, stderr)
	if err != nil {
		return err
	}
	address := fake.Address{Host: flags.host, FirstPort: flags.port}
	logger := log.New(stderr, "", log.Ltime)
	api := &control{log: logger, remote: flags.allowRemote}
	api.platform, err = mock.New(append(flags.options, func(c *fake.Config) {
		c.Address = address
		c.OnCall = func(r fake.Record) { logger.Print(describe(r)) }
		c.OnStart = func(in fake.Insides) { api.env = in }
	})...)
	if err != nil {
		return err
	}
	defer api.platform.Close()

	listener, url, err := address.Listen(ctx, len(fake.Services))
	if err != nil {
		return fmt.Errorf("the control API: %w", err)
	}
	var lines strings.Builder
	variables := api.platform.Env()
	for _, name := range slices.Sorted(maps.Keys(variables)) {
		fmt.Fprintf(&lines, "%s=%s\n", name, variables[name])
	}
	fmt.Fprintf(stdout, "%sSCAIMOCK_URL=%s\n", &lines, url)
	return serve(ctx, listener, api.handler())
}

func serve(ctx context.Context, listener net.Listener, handler http.Handler) error {
	server := &http.Server{Handler: handler, ReadHeaderTimeout: time.Minute}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func describe(r fake.Record) string {
	words := []string{r.Service, cmp.Or(r.Operation, "(no such route)"), strconv.Itoa(r.Status), "credential=" + r.Credential}
	for _, field := range [][2]string{{"caller", r.Caller}, {"tenant", r.TenantID}, {"from", r.From}} {
		if field[1] != "" {
			words = append(words, field[0]+"="+field[1])
		}
	}
	if r.Faulted {
		words = append(words, "fault")
	}
	return strings.Join(words, " ")
}
