package scai_test

import (
	"context"
	"fmt"
	"log"
	"log/slog"
	"os"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock"
)

func ExampleWithWireLog() {
	p, err := mock.New(mock.InMemory())
	if err != nil {
		log.Fatal(err)
	}
	defer p.Close()

	// This handler leaves out the attributes that change from run to run.
	handler := slog.NewTextHandler(os.Stdout, &slog.HandlerOptions{
		ReplaceAttr: func(_ []string, attr slog.Attr) slog.Attr {
			switch attr.Key {
			case "operation", "method", "status", "Authorization":
				return attr
			}
			return slog.Attr{}
		},
	})
	grid := p.Grid("usr_bob").With(scai.WithWireLog(slog.New(handler)))
	if _, err := grid.GetMe(context.Background()); err != nil {
		panic(err)
	}
	// Output: operation=GetMe method=GET request.header.Authorization=[redacted] status=200
}

func ExampleError_LogValue() {
	err := &scai.Error{Service: "scaigrid", Operation: "GetMe", Status: 401, CredentialSource: "tenant_key"}
	fmt.Println(err.LogValue())
	// Output: [service=scaigrid operation=GetMe status=401 credential_source=tenant_key]
}
