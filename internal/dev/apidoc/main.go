// Apidoc writes the table of operations, docs/api.md, from the specs.
package main

import (
	"cmp"
	_ "embed"
	"fmt"
	"log"
	"net/http"
	"os"
	"strings"

	"github.com/scai-go/scai/internal/spec"
)

//go:embed header.md.tmpl
var header string

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: apidoc FILE")
	}
	var page strings.Builder
	page.WriteString(header)
	for _, service := range spec.Services {
		s, err := spec.Load(service)
		if err != nil {
			log.Fatal(err)
		}
		writeService(&page, service, s)
	}
	if err := os.WriteFile(os.Args[1], []byte(page.String()), 0o644); err != nil {
		log.Fatal(err)
	}
}

func writeService(page *strings.Builder, service string, s *spec.Spec) {
	count := map[string]int{}
	for _, op := range s.Operations {
		count[op.Text("x-evidence")]++
	}
	fmt.Fprintf(page, "\n## %s\n\n%d operations: %d documented, %d partial, %d named, %d assumed.\n\n",
		service, len(s.Operations), count["documented"], count["partial"], count["named"], count["assumed"])

	page.WriteString("| Operation | Route | Needs | Retried | Evidence |\n|---|---|---|---|---|\n")
	for _, op := range s.Operations {
		fmt.Fprintf(page, "| %s | `%s %s` | %s | %s | [%s](%s) |\n",
			name(op), op.Method, op.Path, needs(op), retried(op), op.Text("x-evidence"), op.ExternalDocs.URL)
	}

	groups, _ := s.Extensions["x-untyped-groups"].([]any)
	if len(groups) > 0 {
		page.WriteString("\nThe service also has these routes, which you can call with `Do`:\n\n")
	}
	for _, group := range groups {
		fmt.Fprintf(page, "- %s\n", group)
	}
}

func name(op spec.Operation) string {
	if through := op.Text("x-raw"); through != "" {
		return op.OperationID + " (" + through + ")"
	}
	return "`" + op.OperationID + "`"
}

func needs(op spec.Operation) string {
	permission := op.Text("x-permission")
	if permission == "any" {
		return "a credential"
	}
	return cmp.Or(permission, "no token")
}

func retried(op spec.Operation) string {
	through := op.Text("x-raw")
	hasMethod := through == "" || strings.HasPrefix(through, "Client.") || strings.Contains(through, "Credential")
	switch {
	case !hasMethod:
		return "n/a"
	case op.Method == http.MethodGet || op.Extensions["x-idempotent"] == true:
		return "yes"
	}
	return "no"
}
