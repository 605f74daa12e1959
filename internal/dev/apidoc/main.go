// Apidoc writes the table of operations, docs/api.md, from the specs.
package main

import (
	"cmp"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/scai-go/scai/internal/spec"
)

const header = `<!-- Generated from the openapi directory by go generate. DO NOT EDIT. -->

# Operations

Each operation is a method of its service's client, unless its row says how it is reached. A paged ` + "`List…`" + ` also has an
` + "`All…`" + ` iterator, and ` + "`Do`" + ` calls any route that is not here. The evidence links to the vendor's page:

| Evidence | What the vendor publishes |
|---|---|
| documented | the request and the reply |
| partial | some of the shape; the rest is [assumed](assumptions.md) |
| named | only the method and the path |
| assumed | at most that the operation exists; the route is our guess |
`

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
	page.WriteString("| Operation | Route | Needs | Evidence |\n|---|---|---|---|\n")
	for _, op := range s.Operations {
		name, needs := "`"+op.OperationID+"`", cmp.Or(op.Text("x-permission"), "no token")
		if through := op.Text("x-raw"); through != "" {
			name = op.OperationID + " (" + through + ")"
		}
		if needs == "any" {
			needs = "a credential"
		}
		fmt.Fprintf(page, "| %s | `%s %s` | %s | [%s](%s) |\n", name, op.Method, op.Path, needs, op.Text("x-evidence"), op.ExternalDocs.URL)
	}
}
