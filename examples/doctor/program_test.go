//go:build unix

package main

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

// TestMain lets a test run this binary as the doctor.
func TestMain(m *testing.M) {
	if os.Getenv("RUN_AS_DOCTOR") != "" {
		main()
		return
	}
	os.Exit(m.Run())
}

func TestItCleansUpAfterItsOutputIsClosed(t *testing.T) {
	tests := map[string]os.Signal{
		"Ctrl-C ends the pipe's reader too": os.Interrupt,
		"the terminal is closed":            syscall.SIGHUP,
		"only the pipe is closed":           nil,
	}
	for name, signal := range tests {
		t.Run(name, func(t *testing.T) {
			p := mock.Start(t)
			reader, writer, err := os.Pipe()
			expect.OK(t, err)
			doctor := exec.CommandContext(t.Context(), os.Args[0], "-write")
			doctor.Stdout = writer
			doctor.Stderr = writer

			started := make(chan struct{})
			proxy := httputil.NewSingleHostReverseProxy(expect.Call(url.Parse(p.URL(mock.Grid))).OK(t))
			closeOutput := sync.OnceFunc(func() {
				<-started
				_ = reader.Close()
				if signal != nil {
					_ = doctor.Process.Signal(signal)
				}
			})
			grid := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
				if r.Method == http.MethodPost && r.URL.Path == "/v1/api-keys" {
					closeOutput()
				}
				proxy.ServeHTTP(w, r)
			}))
			defer grid.Close()
			doctor.Env = []string{
				"RUN_AS_DOCTOR=1",
				"SCAIGRID_BASE_URL=" + grid.URL,
				"SCAIKEY_ACCESS_TOKEN=" + p.Token("usr_alice"),
			}
			expect.OK(t, doctor.Start())
			close(started)
			expect.OK(t, writer.Close())

			expect.Says(t, doctor.Wait(), "exit status 1")
			expect.Equal(t, len(p.Calls(mock.Grid, "RevokeAPIKey")), 1)
			expect.Equal(t, len(p.Calls(mock.Grid, "CreateSession")), 0)
		})
	}
}

func closeAll(t *testing.T, files ...io.Closer) {
	for _, file := range files {
		expect.OK(t, file.Close())
	}
}

func TestOnlyYesApprovesThePlan(t *testing.T) {
	answers := map[string]error{"y\n": nil, "YES\r\n": nil, "n\n": errDeclined, "\n": errDeclined, "": errDeclined}
	for typed, want := range answers {
		var screen strings.Builder
		expect.Is(t, confirm(t.Context(), strings.NewReader(typed), &screen), want)
		expect.Equal(t, screen.String(), "Continue? [y/N] ")
	}
}

func TestCtrlCAtTheQuestionDeclines(t *testing.T) {
	keyboard, typist := io.Pipe()
	defer closeAll(t, typist)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	expect.Is(t, confirm(ctx, bufio.NewReader(keyboard), io.Discard), errDeclined)
}

func TestTheNullDeviceAndAPipeAreNoTerminal(t *testing.T) {
	null := expect.Call(os.Open(os.DevNull)).OK(t)
	reader, writer, err := os.Pipe()
	expect.OK(t, err)
	defer closeAll(t, null, reader, writer)
	expect.Equal(t, []bool{isTerminal(null), isTerminal(reader)}, []bool{false, false})
}
