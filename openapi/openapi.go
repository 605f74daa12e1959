// Package openapi holds the OpenAPI 3.1 files that the clients and the fakes'
// route tables are generated from. They are written from the vendor's public
// documentation, not by the vendor: x-evidence and x-assumed mark the guesses.
package openapi

import "embed"

// Specs has one file a service, such as "scaigrid.yaml".
//
//go:embed scaiflow.yaml scaigrid.yaml scaikey.yaml scaisend.yaml scaivault.yaml
var Specs embed.FS
