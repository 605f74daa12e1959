package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/scai-go/scai/examples/doctor/internal/report"
)

var errDeclined = errors.New("cancelled; nothing was changed")

// isTerminal tells a terminal from a pipe, a file and the null device, which is a character device too.
func isTerminal(file *os.File) bool {
	info, err := file.Stat()
	if err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return false
	}
	null, err := os.Stat(os.DevNull)
	return err != nil || !os.SameFile(info, null)
}

func isPipe(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeNamedPipe != 0
}

// approve prints the plan, and if mustAsk is set waits for the user to accept it.
func approve(ctx context.Context, plan report.Plan, mustAsk bool) error {
	if err := plan.WriteText(os.Stderr); err != nil || !mustAsk {
		return err
	}
	screen := os.Stderr
	if !isTerminal(screen) && !isPipe(screen) {
		screen = os.Stdin // Standard error goes to a file, where nobody would see the question.
		if err := plan.WriteText(screen); err != nil {
			return fmt.Errorf("cannot ask for confirmation, so pass -yes: %w", err)
		}
	}
	return confirm(ctx, os.Stdin, screen)
}

func confirm(ctx context.Context, keyboard io.Reader, screen io.Writer) error {
	fmt.Fprint(screen, "Continue? [y/N] ")
	answers := make(chan string, 1)
	go func() {
		line, _ := bufio.NewReader(keyboard).ReadString('\n') // The end of the input counts as no.
		answers <- strings.ToLower(strings.TrimSpace(line))
	}()
	select {
	case answer := <-answers:
		if answer == "y" || answer == "yes" {
			return nil
		}
	case <-ctx.Done():
	}
	return errDeclined
}

// watchedWriter ends the run when its reader has gone, as after a closed pipe or terminal.
type watchedWriter struct {
	io.Writer
	onError func()
}

func (w watchedWriter) Write(text []byte) (int, error) {
	n, err := w.Writer.Write(text)
	if err != nil {
		w.onError()
	}
	return n, err
}
